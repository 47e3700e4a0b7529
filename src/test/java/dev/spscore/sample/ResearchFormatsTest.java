package dev.spscore.sample;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.spscore.io.InputFile;
import dev.spscore.io.LocalStorage;
import dev.spscore.io.Notes;
import dev.spscore.io.ReadOptions;
import dev.spscore.io.table.Table;
import dev.spscore.io.table.Wanted;
import dev.spscore.io.text.Tables;
import dev.spscore.testing.BinaryFixtures;
import dev.spscore.testing.Cli;
import dev.spscore.testing.Formats;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Stata, GeoPackage, workbooks, archives and folders give what the plain file gives. */
class ResearchFormatsTest {
  private static final String GROUPS = "--id id --groups town --data";
  private static final JsonNode EXPECTED = Formats.numbers(GROUPS, Formats.PLAIN);

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "v113.dta",
        "v114.dta",
        "v114-big-endian.dta",
        "v115.dta",
        "v117.dta",
        "v118.dta",
        "v118-big-endian.dta",
        "v119.dta"
      })
  void stataKeepsItsNumbersTextAndLabels(String name) {
    Path file = Formats.FOLDER.resolve(name);
    assertEquals(EXPECTED, Formats.numbers(GROUPS, file));
    assertEquals(EXPECTED, Formats.numbers("--id id --groups note --data", file));
    JsonNode labelled =
        Cli.json("diagnose --formula y~factor(size)+town --groups town --tests moran --data", file)
            .at("/regression/coefficients");
    JsonNode plain =
        Cli.json(
                "diagnose --formula y~factor(size)+town --groups town --tests moran --data",
                Formats.PLAIN)
            .at("/regression/coefficients");
    assertEquals(
        plain.toString().replace("size)1", "size)médium").replace("size)2", "size)large"),
        labelled.toString());
  }

  @Test
  void theStataFormatThatRWritesIsRead() {
    Path file = Formats.FOLDER.resolve("v110.dta");
    assertEquals(EXPECTED, Formats.numbers("--id id --groups note --data", file));

    assertTrue(
        Cli.json("fit --model ols --formula y~factor(size) --data", file)
            .at("/coefficients")
            .has("factor(size)médium"));
  }

  /** Formats 120 and 121 are 118 and 119 with one more type, which takes no room in a row. */
  @ParameterizedTest
  @CsvSource({"118, 120", "119, 121"})
  void stataFormatsWithAliasesAreRead(String older, String newer) throws IOException {
    String bytes =
        Files.readString(Formats.FOLDER.resolve("v" + older + ".dta"), StandardCharsets.ISO_8859_1)
            .replace("<release>" + older, "<release>" + newer)
            .replace("<K>\7", "<K>\10")
            .replace("</variable_types>", "\u00f5\u00ff</variable_types>")
            .replace("</varnames>", "far" + "\0".repeat(126) + "</varnames>");
    for (Map.Entry<String, Integer> part :
        Map.of(
                "sortlist",
                older.equals("118") ? 2 : 4,
                "formats",
                57,
                "value_label_names",
                129,
                "variable_labels",
                321)
            .entrySet()) {
      bytes =
          bytes.replace(
              "</" + part.getKey() + ">",
              "\0".repeat(part.getValue()) + "</" + part.getKey() + ">");
    }
    Path file = Cli.write(folder, "d.dta", bytes.getBytes(StandardCharsets.ISO_8859_1));
    assertEquals(EXPECTED, Formats.numbers("--id id --groups note --data", file));
    Cli.run("weights --groups far --data", file).assertRefused("'far' is an alias", "frunalias");
  }

  @Test
  void stataMissingCodesAreMissingAndTheLargestValuesAreNot() {
    Table table =
        Tables.read(
            new InputFile(new LocalStorage(), Formats.FOLDER + "/missing.dta", ReadOptions.DETECT),
            Wanted.ALL,
            new Notes());
    Map.of("b", 100.0, "i", 32740.0, "l", 2147483620.0, "f", (double) 1e38f, "d", 8e307)
        .forEach(
            (name, largest) ->
                assertArrayEquals(
                    new double[] {largest, Double.NaN, Double.NaN}, table.numbers(name), name));
  }

  @ParameterizedTest
  @ValueSource(strings = {"map.gpkg.gz", "shapefile.zip"})
  void mapsGiveTheirColumnsShapesAndUnits(String name) {
    Path map = Formats.FOLDER.resolve(name);
    assertEquals(EXPECTED, Formats.numbers(GROUPS, map));
    assertEquals(Formats.onRook(folder), Formats.numbers("--contiguity rook --data", map));
    assertTrue(
        Cli.json("weights --id id --knn 2 --metric planar --data", map)
            .get("notes")
            .toString()
            .contains("great-circle"));
  }

  @Test
  void aCoordinateSystemGivesTheUnitOfDistances() {
    String map = "--data " + Formats.FOLDER.resolve("map.gpkg.gz") + " --metric planar --sheet ";
    assertTrue(
        Cli.json("weights --knn 2", map + "heights")
            .get("notes")
            .toString()
            .contains("are degrees"));
    String conley = "fit --model ols --formula y~x " + map + "feet --vcov conley:";
    String notes = Cli.json(conley + "0.5").get("notes").toString();
    assertTrue(
        notes.contains("the US survey foot")
            && notes.contains("Warning: 25 of the 25 rows have no other"),
        notes);
    assertFalse(Cli.json(conley + "1.2").get("notes").toString().contains("no other"));
  }

  @Test
  void aGeoPackagesLayerCanBeNamed() {
    Path map = Formats.FOLDER.resolve("map.gpkg.gz");
    assertEquals(
        2, Cli.json("weights --contiguity rook --sheet outline --data", map).get("n").asInt());
    assertEquals(
        Formats.onRook(folder),
        Formats.numbers("--id id --data", map, "--weights", map, "--weights-sheet links"));
    Cli.run("weights --contiguity rook --sheet cell --data", map)
        .assertRefused("no layer 'cell'", "cells");
  }

  @Test
  void aDeflate64WorkbookIsRead() {
    assertEquals(
        EXPECTED.get("n"),
        Formats.numbers(GROUPS, Formats.FOLDER.resolve("deflate64.xlsx")).get("n"));
    assertEquals(
        EXPECTED.at("/tests/0/statistic").asDouble(),
        Formats.numbers(GROUPS, Formats.FOLDER.resolve("deflate64.xlsx"))
            .at("/tests/0/statistic")
            .asDouble(),
        1e-12);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "--decimal comma"})
  void aDecimalMarkAppliesToTextAlone(String flag) throws IOException {
    List<String[]> cells =
        Files.readAllLines(Formats.PLAIN).stream().map(line -> line.split(",")).toList();
    cells.get(1)[1] = "-2,0";
    assertEquals(
        EXPECTED,
        Formats.numbers(GROUPS, Cli.write(folder, "d.xlsx", BinaryFixtures.workbook(cells)), flag));
    assertEquals(EXPECTED, Formats.numbers(GROUPS, Formats.FOLDER.resolve("shapefile.zip"), flag));
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8, absent",
    "UTF-8, ''",
    "UTF-8, System",
    "UTF-8, utf8",
    "UTF-8, 65001",
    "ISO-8859-1, absent",
    "ISO-8859-2, ISO 88592",
    "windows-1250, ANSI 1250"
  })
  void aDbaseTablesTextIsDecodedWithOrWithoutACodePage(String encoding, String page) {
    byte[] id = "Zürich".getBytes(Charset.forName(encoding));
    ByteBuffer bytes =
        ByteBuffer.allocate(97 + 17)
            .order(ByteOrder.LITTLE_ENDIAN)
            .put(0, (byte) 3)
            .putInt(4, 1)
            .putShort(8, (short) 97)
            .putShort(10, (short) 17);
    bytes
        .put(32, new byte[] {'i', 'd'})
        .put(43, (byte) 'C')
        .put(48, (byte) 8)
        .put(64, (byte) 'z')
        .put(75, (byte) 'N')
        .put(80, (byte) 8)
        .put(96, (byte) 13);
    bytes.put(97, "              inf".getBytes(StandardCharsets.US_ASCII)).put(98, id);
    if (!page.equals("absent")) {
      Cli.write(folder, "d.cpg", page);
    }
    InputFile file =
        new InputFile(
            new LocalStorage(),
            Cli.write(folder, "d.dbf", bytes.array()).toString(),
            ReadOptions.DETECT);
    assertEquals("Zürich", Tables.read(file, Wanted.ALL, new Notes()).column("id").text(0));
  }

  private Map<String, String> parts(String layout) throws IOException {
    List<String> lines = Files.readAllLines(Formats.PLAIN);
    Map<String, String> parts =
        new TreeMap<>(
            Map.of(
                "_SUCCESS", "", ".part-0.csv.crc", "x", "README.md", "Words", "part-99.csv", ""));
    for (int part = 0; part < 5; part++) {
      List<String> own = new ArrayList<>(lines.subList(1 + 5 * part, 6 + 5 * part));
      String town = own.get(0).replaceFirst(".*,", "");
      if (part == 0 || !layout.equals("cut")) {
        own.add(0, lines.get(0));
      }
      if (layout.equals("reordered") && part == 2) {
        own.replaceAll(line -> line.replaceFirst("([^,]*),(.*)", "$2,$1"));
      }
      if (layout.equals("partitioned")) {
        own.replaceAll(line -> line.replaceFirst(",[^,]*$", ""));
      }
      parts.put(
          (layout.equals("partitioned")
                  ? "n=" + part + "/town=" + town.replaceAll("[^A-Za-z]", "%20") + "/"
                  : "")
              + "part-"
              + (8 + part)
              + ".csv",
          String.join("\n", own));
    }
    return parts;
  }

  private List<Path> folderAndZip(Map<String, String> files) throws IOException {
    for (Map.Entry<String, String> file : files.entrySet()) {
      Files.createDirectories(folder.resolve("parts").resolve(file.getKey()).getParent());
      Files.writeString(folder.resolve("parts").resolve(file.getKey()), file.getValue());
    }
    return List.of(
        folder.resolve("parts"), Cli.write(folder, "parts.zip", BinaryFixtures.zip(files)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"headed", "cut", "reordered", "partitioned"})
  void partsAreOneTableInTheOrderOfTheirNames(String layout) throws IOException {
    for (Path parts : folderAndZip(parts(layout))) {
      assertEquals(EXPECTED, Formats.numbers("--groups town --data", parts));
    }
  }

  @Test
  void aFaultNamesItsPartAndUnlikeFilesAreNotJoined() throws IOException {
    Map<String, String> files = parts("headed");
    files.compute("part-10.csv", (name, text) -> text.replaceFirst("\n112,[^,]*", "\n112,oops"));
    for (Path parts : folderAndZip(files)) {
      Cli.run("diagnose --formula y~x", GROUPS, parts)
          .assertRefused("line 3 of part-10.csv", "oops");
    }
    files.put("whole.csv", Files.readString(Formats.PLAIN).replace("size", "kind"));
    for (Path parts : folderAndZip(files)) {
      Cli.run("diagnose --formula y~x", GROUPS, parts)
          .assertRefused("not the parts of one table", "--sheet");
      assertEquals(EXPECTED, Formats.numbers(GROUPS, parts, "--sheet whole.csv"));
    }
  }

  @Test
  void anArchiveIsHeldToItsChecksumAndALimit() throws IOException {
    byte[] zip = BinaryFixtures.zip(Map.of("d.csv", Files.readString(Formats.PLAIN)));
    int directory = new String(zip, StandardCharsets.ISO_8859_1).lastIndexOf("PK\1\2");
    for (Map.Entry<Integer, String> field : Map.of(16, "damaged", 24, "limit of 4 GB").entrySet()) {
      byte[] changed =
          ByteBuffer.wrap(zip.clone())
              .order(ByteOrder.LITTLE_ENDIAN)
              .putInt(directory + field.getKey(), -2)
              .array();
      Cli.run("weights", GROUPS, Cli.write(folder, "d.zip", changed))
          .assertRefused(field.getValue());
    }
  }

  @ParameterizedTest
  @CsvSource({
    "m.kml, <kml>, KML, GeoPackage",
    "m.fgb, 'fgb\3x', FlatGeobuf, GeoPackage",
    "d.sav, $FL2, SPSS, dta",
    "d.rds, x, R data, st_write",
    "m.json, '{\"type\":\"Topology\"}', TopoJSON, GeoPackage",
    "d.bin, ARROW1, Feather, Parquet"
  })
  void aFormatThatIsRefusedIsNamedWithAnExport(
      String name, String start, String kind, String export) {
    Path file = Cli.write(folder, name, start);
    Cli.run("weights", GROUPS, file).assertRefused(kind, export);
    Cli.run("weights --weights", file).assertRefused(kind, export);
  }
}
