package dev.spscore.sample;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.spscore.io.Limits;
import dev.spscore.testing.BinaryFixtures;
import dev.spscore.testing.Cli;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Data as people save them give the same answer as the plain file, or a message with the cause. */
class DataFilesTest {
  private static final String REST =
      "--formula CRIME~INC+HOVAL --id NEIG --weights data-samples/columbus.gal";
  private static final JsonNode EXPECTED = numbers(Cli.json("diagnose", Cli.COLUMBUS));
  private static String plain;

  @TempDir Path folder;

  @BeforeAll
  static void read() throws IOException {
    plain = Files.readString(Path.of("data-samples/columbus.csv"));
  }

  private static JsonNode numbers(JsonNode result) {
    return ((com.fasterxml.jackson.databind.node.ObjectNode) result).retain("tests", "regression");
  }

  private void assertSame(String name, byte[] bytes) {
    assertEquals(
        EXPECTED, numbers(Cli.json("diagnose --data", Cli.write(folder, name, bytes), REST)), name);
  }

  private Cli diagnose(String text) {
    return Cli.run("diagnose --data", Cli.write(folder, "data.csv", text), REST);
  }

  private static String eachRow(String text, String header, IntFunction<String> prefix) {
    List<String> lines = text.lines().toList();
    return header
        + lines.get(0)
        + "\n"
        + IntStream.range(1, lines.size())
            .mapToObj(i -> prefix.apply(i) + lines.get(i) + "\n")
            .collect(Collectors.joining());
  }

  @Test
  void dialectsGiveTheSameAnswer() {
    String german = plain.replace(',', ';').replace('.', ',');
    Map<String, String> dialects = new LinkedHashMap<>();
    dialects.put("semicolons", german);
    dialects.put("declared separator", "sep=;\r\n" + german);
    dialects.put("tabs with decimal commas", german.replace(';', '\t'));
    dialects.put("quoted decimal commas", german.replaceAll("[^;\n]+", "\"$0\"").replace(';', ','));
    dialects.put("spaces", plain.replace(",", "   "));
    dialects.put("carriage returns", plain.replace('\n', '\r'));
    dialects.put("title", "Crime, Columbus 1980,,,,,,\n,,,,,,,\n" + plain);
    dialects.put("blank rows", plain.replace("\n7,", "\n\n,,,,,,,\n7,") + "\n\n");
    dialects.put("footnote", plain + "Source: Anselin\n");
    dialects.put("pandas index", eachRow(plain, ",", i -> i - 1 + ","));
    dialects.put("R row names", eachRow(plain, "", i -> "\"" + i + "\","));
    dialects.put("trailing separators", plain.replace("\n", ",\n"));
    dialects.put("full-width digits", plain.replace("4.477", "４．４７７"));
    dialects.put("padding", plain.replace(",", " , "));
    dialects.put("ids as floats", plain.replaceAll("(?m)^(\\d+),", "$1.0,"));
    dialects.put("padded ids", plain.replaceAll("(?m)^(\\d+),", "00$1,"));
    dialects.forEach((name, text) -> assertSame(name, text.getBytes(StandardCharsets.UTF_8)));
  }

  @Test
  void encodingsAndCompressionGiveTheSameAnswer() throws IOException {
    for (String encoding : List.of("UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE")) {
      assertSame(encoding, ((char) 0xfeff + plain).getBytes(encoding));
    }
    assertSame("unmarked", plain.getBytes(StandardCharsets.UTF_16LE));
    assertSame("western", ("Kriminalität\n" + plain).getBytes("windows-1252"));
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      out.write(plain.getBytes(StandardCharsets.UTF_8));
    }
    assertSame("data.csv.gz", packed.toByteArray());
    Cli.run(
            "diagnose --data",
            Cli.write(folder, "cut.csv.gz", Arrays.copyOf(packed.toByteArray(), 500)),
            REST)
        .assertRefused("cut.csv.gz", "ends too early");
  }

  @Test
  void workbooksAndDbaseTablesGiveTheSameAnswer() throws IOException {
    List<String[]> rows = plain.lines().map(line -> line.split(",")).toList();
    assertSame("data.xlsx", BinaryFixtures.workbook(rows));
    byte[] dbase = BinaryFixtures.dbase(rows);
    assertSame("data.dbf", dbase);
    Cli.run(
            "diagnose --data",
            Cli.write(folder, "cut.dbf", Arrays.copyOf(dbase, dbase.length - 400)),
            REST)
        .assertRefused("cut short");
    Cli.run(
            "diagnose --data",
            Cli.write(folder, "cut.xlsx", Arrays.copyOf(BinaryFixtures.workbook(rows), 900)),
            REST)
        .assertRefused("cut.xlsx");
  }

  @Test
  void theLocaleChangesNothing() {
    String before = Cli.run("diagnose", Cli.COLUMBUS).out();
    Locale usual = Locale.getDefault();
    try {
      for (String tag : List.of("tr-TR", "de-DE", "ar-EG")) {
        Locale.setDefault(Locale.forLanguageTag(tag));
        assertEquals(before, Cli.run("diagnose", Cli.COLUMBUS, "--alternative TWO-SIDED").out());
      }
    } finally {
      Locale.setDefault(usual);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "NA", ".", ".b", "NaN", "#N/A"})
  void aMissingValueLosesItsRowAndSaysSo(String mark) {
    JsonNode result =
        Cli.json(
            "diagnose --data",
            Cli.write(folder, "missing.csv", plain.replace("32.38776", mark)),
            REST);
    JsonNode without =
        Cli.json(
            "diagnose --data",
            Cli.write(folder, "short.csv", plain.replaceFirst("\n2,.*", "")),
            REST);
    assertEquals(48, result.get("n").asInt());
    assertEquals(without.get("tests"), result.get("tests"));
    assertTrue(
        result
            .get("notes")
            .toString()
            .contains("Dropped 1 row with missing values (CRIME: 1): line 3"));
    assertTrue(without.get("notes").toString().contains("Cut 1 unit"));
  }

  @Test
  void islandsMadeByMissingValuesAreCounted() {
    String text = plain.replaceAll("(?m)^([256]),[^,]*", "$1,NA");
    assertTrue(
        Cli.json("diagnose --data", Cli.write(folder, "data.csv", text), REST)
            .get("notes")
            .toString()
            .contains("1 new island"));
  }

  @Test
  void faultsAreNamed() {
    diagnose(plain.replace("4.477", "4.4x")).assertRefused("line 3", "'INC'", "'4.4x'");
    diagnose(plain.replace("4.477", "Inf")).assertRefused("line 3", "'Inf'");
    diagnose(plain.replace("4.477", "\"4,47\"")).assertRefused("'4,47'", "decimal mark");
    diagnose(plain.replace("4.477", "4,477")).assertRefused("line 3", "9 fields");
    diagnose(plain.replace(",4.477", "")).assertRefused("line 3", "7 fields");
    diagnose(plain.replace(",40.52", ",\"40.52")).assertRefused("quote");
    diagnose(plain.replace("\n2,", "\n1,"))
        .assertRefused("repeated ids", "'1' (line 2 and line 3)", "--time");
    diagnose(plain.replace("\n2,", "\n902,")).assertRefused("'902'", "'2'");
    diagnose(plain.replace("HOVAL", "HOVEL"))
        .assertRefused("no column 'HOVAL'", "Did you mean 'HOVEL'");
    diagnose(plain.replace("DISCBD", "INC")).assertRefused("2 columns");
    diagnose(plain.lines().findFirst().orElseThrow()).assertRefused("no rows");
    diagnose("").assertRefused("empty");
    diagnose("a,b\n" + "1".repeat(Limits.LINE_LENGTH + 100_000))
        .assertRefused("limit of 16,000,000");
    Cli.run("diagnose --data", folder.resolve("absent.csv"), REST)
        .assertRefused("absent.csv", "no such file");
  }

  @Test
  void aNumberThatCouldBeEitherIsNotGuessed() {
    Path file = Cli.write(folder, "either.txt", "y\tg\n1,234\ta\n2,345\ta\n7,001\tb\n4,500\tb\n");
    Cli.run("diagnose --formula y~1 --groups g --data", file)
        .assertRefused("'1,234' could be 1234 or 1.234", "--decimal");
    assertEquals(
        3.77,
        Cli.json("diagnose --formula y~1 --groups g --decimal comma --data", file)
            .at("/regression/coefficients/(Intercept)/estimate")
            .asDouble(),
        1e-12);
    assertEquals(
        3770,
        Cli.json("diagnose --formula y~1 --groups g --decimal point --data", file)
            .at("/regression/coefficients/(Intercept)/estimate")
            .asDouble(),
        1e-9);
  }

  @Test
  void panelsMayComeInAnyOrderAndRandomEffectsNeedThemWhole() throws IOException {
    String produc = Files.readString(Path.of("data-samples/produc.csv"));
    List<String> lines = new ArrayList<>(produc.lines().toList());
    Collections.shuffle(lines.subList(1, lines.size()), new Random(1));
    String rest = Cli.PRODUC.replace("--data data-samples/produc.csv", "--effects fixed");
    Function<String, Path> file = text -> Cli.write(folder, "panel.csv", text);
    assertEquals(
        Cli.json("diagnose --data data-samples/produc.csv", rest).get("tests"),
        Cli.json("diagnose --data", file.apply(String.join("\n", lines)), rest).get("tests"));
    String holed = produc.replaceFirst("UT,1972.*\n", "");
    Cli.run("diagnose --data", file.apply(holed), rest.replace("fixed", "random"))
        .assertRefused("'UT' in '1972'", "--balance");
    JsonNode balanced = Cli.json("diagnose --balance --data", file.apply(holed), rest);
    assertEquals(
        Cli.json("diagnose --data", file.apply(produc.replaceAll("UT,.*\n", "")), rest)
            .get("tests"),
        balanced.get("tests"));
    Cli.run("diagnose --data", file.apply(produc.replace("UT,1972", "UT,1971")), rest)
        .assertRefused("repeated rows", "'UT' in '1971'");
    Cli.run("diagnose --data", file.apply(produc.replaceAll("(?m)^..,19(?!70).*\n", "")), rest)
        .assertRefused("single period", "'1970'");
    Cli.run(
            "diagnose --data",
            file.apply(produc.replace("UT,1972,8", "UT,1972,3")),
            rest.replace("--weights data-samples/usa48.gal", "--groups region")
                .replace("fixed", "random"))
        .assertRefused("keep its group", "'UT'");
    Cli.run("diagnose", Cli.PRODUC.replace("--time year", "")).assertRefused("--time");
    assertTrue(
        Cli.json("diagnose", Cli.PRODUC.replace("+unemp", "+region"), "--effects fixed")
            .get("notes")
            .toString()
            .contains("do not vary over time, so that the fixed effects absorb them: region"));
  }

  @Test
  void unusedTextCannotLoseRowsOrMoveTheDecimalMark() {
    diagnose(eachRow(plain, "name,", i -> i == 6 ? "\"Big," : i == 7 ? "12\"," : "a,"))
        .assertRefused("swallows");
    diagnose(eachRow(plain, "name,", i -> i == 6 ? "\"Big," : i == 16 ? "12\"," : "a,"))
        .assertRefused("swallows");
    assertSame(
        "lines.csv",
        eachRow(plain, "name,", i -> "\"one, two\nthree\",").getBytes(StandardCharsets.UTF_8));
    Path file =
        Cli.write(folder, "codes.csv", "y,g,codes\n1.234,a,\"2,3\"\n2,a,\n7,b,\n4.500,b,\n");
    assertEquals(
        3.6835,
        Cli.json("diagnose --formula y~1 --groups g --data", file)
            .at("/regression/coefficients/(Intercept)/estimate")
            .asDouble(),
        1e-12);
  }

  @Test
  void wordsAndCodesAreNeverTakenSilently() {
    diagnose(plain.replaceAll("(?m)^([1-3]?\\d,[^,]*),[^,]*", "$1,n.d.")).assertRefused("'n.d.'");
    diagnose(plain.replaceAll("(?m)^(\\d+,[^,]*,\\d)[^,]*", "$1.0 km")).assertRefused(".0 km'");
    diagnose(plain.replace("NEIG,CRIME", "CRIME").replaceAll("(?m)^\\d+,", "0.5,"))
        .assertRefused("8 fields");
    Path file =
        Cli.write(
            folder,
            "codes.csv",
            "y,g,kind\nTRUE,1,p\nFALSE,1.0,q\ntrue,2,q\nTrue,2.0,p\nFALSE,2,p\n");
    JsonNode result = Cli.json("diagnose --formula y~kind --groups g --data", file);
    assertEquals(8, result.at("/weights/links").asInt());
    assertEquals(
        2 / 3.0, result.at("/regression/coefficients/(Intercept)/estimate").asDouble(), 1e-12);
    assertTrue(
        result
            .get("notes")
            .toString()
            .contains("'kind' holds text, and is a factor with 2 levels"));
  }
}
