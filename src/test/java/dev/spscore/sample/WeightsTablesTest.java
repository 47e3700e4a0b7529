package dev.spscore.sample;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.spscore.testing.BinaryFixtures;
import dev.spscore.testing.Cli;
import dev.spscore.testing.Formats;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.IntConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A table of weights means the same in any container, and is never joined against the evidence. */
class WeightsTablesTest {
  @TempDir Path folder;

  private List<Path> containers(List<String> lines) throws IOException {
    List<String[]> cells = lines.stream().map(line -> line.split(",", -1)).toList();
    String text = String.join("\n", lines);
    List<Path> files =
        new ArrayList<>(
            List.of(
                Cli.write(folder, "w.csv", text),
                Cli.write(folder, "w.txt", text.replace(',', '\t')),
                Cli.write(folder, "w.xlsx", BinaryFixtures.workbook(cells)),
                Cli.write(folder, "w.zip", BinaryFixtures.zip(Map.of("w.csv", text)))));
    if (lines.get(0).matches("[A-Za-z].*")
        && lines.stream().skip(1).allMatch(line -> line.matches("[\\d.,]+"))) {
      files.add(Cli.write(folder, "w.dbf", BinaryFixtures.dbase(cells)));
    }
    return files;
  }

  private void assertRook(List<String> lines, String flags) throws IOException {
    for (Path file : containers(lines)) {
      assertEquals(
          Formats.onRook(folder),
          Formats.numbers("--id id --data", Formats.PLAIN, "--weights", file, flags),
          file.toString());
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "Field1,MYID,NID,WEIGHT | 0,FROM,TO,0.5",
        "OBJECTID,MYID,NID,WEIGHT | ROW,FROM,TO,1",
        "id,unit,neighbor | ROW,FROM,TO",
        "n,a,b | ROW,FROM,TO",
        "weight,a,b | 2,FROM,TO",
        "year,length,a,b | 2020,0.ROW,FROM,TO",
        "a,b | FROM,TO",
        "'' | FROM,TO",
        "'' | FROM,TO,1"
      })
  void theEndsAreFoundWhereverTheyStand(String header, String pattern) throws IOException {
    assertRook(Formats.links(header, pattern), "");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"NID,MYID", "nbr_code,src_code", "toZone,fromZone"})
  void namesGiveTheDirection(String header) throws IOException {
    Path written = folder.resolve("out.csv");
    Cli.json(
        "weights --weights",
        Cli.write(folder, "w.csv", header + "\n2,1\n3,1\n3,2\n1,4\n1,5\n"),
        "--write",
        written);
    assertTrue(Files.readAllLines(written).containsAll(List.of("1,2,1", "4,1,1")));
  }

  @Test
  void columnsThatCannotBeToldApartMustBeNamed() throws IOException {
    List<String> lines = Formats.links("a,b,c,share", "FROM,FROM,TO,0.5");
    for (Path file : containers(lines)) {
      Cli.run("weights --weights", file).assertRefused("--link-columns");
      Cli.run("weights --weights", file, "--link-columns b,d").assertRefused("no column 'd'");
    }
    assertRook(lines, "--link-columns b,c,share");
    Cli.run("weights --weights w.csv --link-columns a").assertRefused("FROM,TO");
    for (Path file : containers(Formats.links("", "ROW,FROM,TO"))) {
      Cli.run("weights --weights", file).assertRefused("only counts the rows");
    }
  }

  private static List<String> matrix(String corner, String diagonal) {
    List<String> lines = new ArrayList<>();
    for (int i = corner.isEmpty() ? 0 : -1; i < 25; i++) {
      int row = i;
      lines.add(
          (corner.isEmpty() ? "" : (row < 0 ? corner : 101 + row) + ",")
              + IntStream.range(0, 25)
                  .mapToObj(
                      j ->
                          row < 0
                              ? "X" + (101 + j)
                              : row == j ? diagonal : Formats.touch(row, j) ? "1" : "0")
                  .collect(Collectors.joining(",")));
    }
    return lines;
  }

  @ParameterizedTest
  @CsvSource({"id, 0", "'', 0", "id, Inf", "'', inf", "'', NA", "id, #DIV/0!"})
  void aMatrixIsOneWhateverItsDiagonal(String corner, String diagonal) throws IOException {
    assertRook(matrix(corner, diagonal), "");
  }

  @Test
  void onlyASelfLinkMayBeInfinite() throws IOException {
    List<String> lines = Formats.links("src,dst,weight", "FROM,TO,2");
    lines.addAll(List.of("101,101,Inf", "102,102,"));
    assertRook(lines, "");
    Path kernel = Cli.write(folder, "w.kwt", "0 2 a id\n1 1 inf\n1 2 1\n2 1 1\n");
    assertEquals(2, Cli.json("weights --weights", kernel).get("links").asInt());
    for (String text :
        List.of(
            "src,dst,weight\n1,2,Inf\n",
            "0,1,1\n1,0,inf\n1,1,0\n",
            "%%MatrixMarket matrix coordinate real general\n2 2 1\n1 2 inf\n")) {
      Cli.run("weights --weights", Cli.write(folder, "w.txt", text)).assertRefused("finite");
    }
  }

  /** Units 1 to 4 in a row, with the data's column NEIG in another order than its column row. */
  private Path shuffled() {
    return Cli.write(folder, "d.csv", "row,NEIG,y\n1,2,5\n2,1,3\n3,3,8\n4,4,1\n");
  }

  private static byte[] swm(String header, boolean wide) {
    ByteBuffer bytes =
        ByteBuffer.allocate(999)
            .order(ByteOrder.LITTLE_ENDIAN)
            .put((header + "\n").getBytes(StandardCharsets.US_ASCII));
    IntConsumer whole =
        value -> {
          if (wide) {
            bytes.putLong(value);
          } else {
            bytes.putInt(value);
          }
        };
    IntStream.of(4, 0).forEach(whole);
    for (int unit = 1; unit <= 4; unit++) {
      IntStream.of(unit, 1, unit % 4 + 1).forEach(whole);
      bytes.putDouble(1).putDouble(1);
    }
    return Arrays.copyOf(bytes.array(), bytes.position());
  }

  @Test
  void everyFormatThatNamesItsIdIsHeldToIt() throws IOException {
    Path written = folder.resolve("out.csv");
    for (Path file :
        List.of(
            Cli.write(folder, "old.swm", swm("NEIG;Unknown", false)),
            Cli.write(folder, "new.swm", swm("VERSION@10.1;UNIQUEID@NEIG;SPATIALREFNAME@x", false)),
            Cli.write(folder, "long.swm", swm("VERSION@10.1;UNIQUEID@NEIG;HASID64@True", true)),
            Cli.write(folder, "w.gal", "0 4 map NEIG\n1 1\n2\n2 1\n3\n3 1\n4\n4 1\n1\n"),
            Cli.write(folder, "table.csv", "NEIG,NID\n1,2\n2,3\n3,4\n4,1\n"),
            Cli.write(folder, "pairs.csv", "src_NEIG,nbr_NEIG\n1,2\n2,3\n3,4\n4,1\n"),
            Cli.write(
                folder,
                "matrix.csv",
                "NEIG,1,2,3,4\n1,0,1,0,0\n2,0,0,1,0\n3,0,0,0,1\n4,1,0,0,0\n"))) {
      for (String id : List.of("", "--id row")) {
        Cli.run("weights --data", shuffled(), "--weights", file, id).assertRefused("--id NEIG");
      }
      Cli.json("weights --data", shuffled(), "--weights", file, "--id row --match id");
      Cli.json("weights --data", shuffled(), "--weights", file, "--id NEIG --write", written);
      assertEquals(
          List.of("src,dst,weight", "1,2,1", "2,3,1", "3,4,1", "4,1,1"),
          Files.readAllLines(written));
    }
  }

  @Test
  void aMapAndDataThatShareAColumnInAnotherOrderAreNotPairedByRow() throws IOException {
    List<String> lines = new ArrayList<>(Files.readAllLines(Formats.PLAIN));
    Object[] map = {"--contiguity rook --weights", Formats.FOLDER.resolve("shapefile.zip")};
    assertEquals(Formats.onRook(folder), Formats.numbers("--data", Formats.PLAIN, map[0], map[1]));
    Collections.swap(lines, 1, 9);
    Path swapped = Cli.write(folder, "d.csv", String.join("\n", lines));
    Cli.run("weights --data", swapped, map[0], map[1]).assertRefused("--id id", "different orders");
    assertEquals(
        Formats.onRook(folder), Formats.numbers("--id id --data", swapped, map[0], map[1]));
    assertEquals(
        80,
        Cli.json("weights --match position --data", swapped, map[0], map[1]).get("links").asInt());
  }

  @Test
  void aBareMatrixOnUnsortedRowsGetsANote() {
    Path matrix = Cli.write(folder, "w.csv", "0,1,0\n1,0,1\n0,1,0\n");
    for (String ids : List.of("10,20,30", "20,10,30")) {
      Path data =
          Cli.write(
              folder,
              "d.csv",
              "id,t\n"
                  + Stream.of(ids.split(","))
                      .map(id -> id + ",1\n" + id + ",2\n")
                      .collect(Collectors.joining()));
      assertEquals(
          ids.startsWith("20"),
          Cli.json("weights --id id --data", data, "--weights", matrix)
              .get("notes")
              .toString()
              .contains("--match id"));
    }
  }
}
