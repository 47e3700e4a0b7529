package dev.spscore.sample;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.spscore.InputException;
import dev.spscore.io.InputFile;
import dev.spscore.io.LocalStorage;
import dev.spscore.io.Notes;
import dev.spscore.io.ReadOptions;
import dev.spscore.io.text.Tables;
import dev.spscore.io.weights.WeightsFiles;
import dev.spscore.numeric.Vectors;
import dev.spscore.option.Match;
import dev.spscore.option.WeightValues;
import dev.spscore.testing.BinaryFixtures;
import dev.spscore.testing.Cli;
import dev.spscore.testing.Dense;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WeightsFilesTest {
  /** Directed, so that a transposed reading would show. Unit 5 is an island. */
  static final double[][] WEIGHTED = {
    {0, 2, 0.5, 0, 0}, {1, 0, 0, 0, 0}, {0, 3, 0, 4, 0}, {0, 0, 4, 0, 0}, {0, 0, 0, 0, 0}
  };

  static final double[][] BINARY =
      Vectors.map(WEIGHTED, row -> Arrays.stream(row).map(Math::signum).toArray());
  static final String GAL = "0 5 layer id\n1 2\n2 3\n2 1\n1\n3 2\n2 4\n4 1\n3\n5 0\n\n";
  static final String TRIPLETS = "1 2 2\n1 3 0.5\n2 1 1\n3 2 3\n3 4 4\n4 3 4\n";
  static final String ROWS = "0 2 .5 0 0\n1 0 0 0 0\n0 3 0 4 0\n0 0 4 0 0\n0 0 0 0 0\n";
  static final String IDS = "id\n1\n2\n3\n4\n5\n";

  @TempDir Path folder;
  private Notes notes;

  static InputFile input(Path file) {
    return new InputFile(new LocalStorage(), file.toString(), ReadOptions.DETECT);
  }

  private double[][] read(String data, Path file, LinkOptions options) {
    notes = new Notes();
    WeightsSource source =
        new ListedWeights("test", own -> WeightsFiles.read(input(file), null, null, own), options);
    TableSource table =
        (wanted, own) -> Tables.read(input(Cli.write(folder, "ids.csv", data)), wanted, own);
    return Dense.of(
            Samples.weightsOn(table, data.startsWith("id") ? "id" : null, source, notes).weights())
        .toArray2();
  }

  private double[][] read(String data, String name, String text) {
    return read(data, Cli.write(folder, name, text), LinkOptions.DEFAULT);
  }

  private void assertRefused(String data, String name, String text, String phrase) {
    String message =
        assertThrows(InputException.class, () -> read(data, name, text), phrase).getMessage();
    assertTrue(message.contains(phrase) && message.contains(name), message);
  }

  private static String numbered(String rows, String format) {
    List<String> lines = rows.lines().toList();
    return IntStream.range(0, lines.size())
        .mapToObj(i -> format.replace("#", "" + (i + 1)) + lines.get(i) + "\n")
        .collect(Collectors.joining());
  }

  static Map<String, String> weightedFiles() {
    Map<String, String> files = new LinkedHashMap<>();
    files.put("w.kwt", "0 5 layer id\n" + TRIPLETS);
    files.put("kernel.gwt", "0 5 layer id\n1 1 1\n" + TRIPLETS);
    files.put("pasted.kwt", TRIPLETS.replace(' ', (char) 0xa0));
    files.put("arcgis.txt", "ID\n" + TRIPLETS);
    files.put("w.dat", TRIPLETS.replaceAll("(?m)^(\\d) (\\d)", " $1.0000 $2.0e+00"));
    files.put(
        "w.mtx", "%%MatrixMarket matrix coordinate real general\n% a comment\n5 5 6\n" + TRIPLETS);
    files.put(
        "array.txt",
        "%%MatrixMarket matrix array real general\n5 5\n"
            + IntStream.range(0, 25)
                .mapToObj(at -> WEIGHTED[at % 5][at / 5] + "\n")
                .collect(Collectors.joining()));
    files.put("numpy.txt", ROWS);
    files.put(
        "r.csv",
        "\"\",\"V1\",\"V2\",\"V3\",\"V4\",\"V5\"\n" + numbered(ROWS, "\"#\" ").replace(' ', ','));
    files.put("r-table.txt", "\"X1\" \"X2\" \"X3\" \"X4\" \"X5\"\n" + numbered(ROWS, "\"#\" "));
    files.put("pandas.csv", "0,1,2,3,4\n" + ROWS.replace(' ', ','));
    files.put("german.csv", ROWS.replace(' ', ';').replace(".5", "0,5"));
    files.put("stata.txt", "5\n" + numbered(ROWS, "# "));
    files.put("stata-without-ids.txt", "5\n" + ROWS);
    files.put(
        "edges.csv",
        "Weight,focal,neighbor\n" + TRIPLETS.replaceAll("(\\S+) (\\S+) (\\S+)", "$3,$1,$2"));
    files.put("bare.csv", TRIPLETS.replace(' ', ','));
    return files;
  }

  static Map<String, String> binaryFiles() {
    return Map.of(
        "w.gal",
        GAL,
        "old.txt",
        "5\n5 0\n4 1\n3\n3 2\n4 2\n1 2\n3 2\n2 1\n1",
        "padded.GAL",
        "5\r\n01 2\r\n02 03\r\n02 1\r\n01\r\n03 2\r\n02 04\r\n04 1\r\n03\r\n05 0\r\n",
        "w.gwt",
        "0 5 layer id\n" + TRIPLETS,
        "spmat.txt",
        "5\n1 2 3\n2 1\n3 2 4\n4 3\n5\n",
        "pattern.mtx",
        "%%MatrixMarket matrix coordinate pattern general\n5 5 6\n"
            + TRIPLETS.replaceAll("(?m) \\S+$", ""),
        "pairs.tsv",
        "from\tto\n" + TRIPLETS.replaceAll("(?m) \\S+$", "").replace(' ', '\t'));
  }

  @Test
  void everyFormatIsRecognizedAndRead() {
    weightedFiles()
        .forEach((name, text) -> assertArrayEquals(WEIGHTED, read(IDS, name, text), name));
    binaryFiles().forEach((name, text) -> assertArrayEquals(BINARY, read(IDS, name, text), name));
    assertArrayEquals(
        WEIGHTED,
        read(
            IDS,
            Cli.write(folder, "old.swm", BinaryFixtures.swm(WEIGHTED, false)),
            LinkOptions.DEFAULT));
    assertArrayEquals(
        BINARY,
        read(
            IDS,
            Cli.write(folder, "new.swm", BinaryFixtures.swm(BINARY, true)),
            LinkOptions.DEFAULT));
  }

  @Test
  void namedRowsAndColumnsMayComeInAnyOrder() {
    double[][] expected = {{0, 1, 2, 0}, {3, 0, 0, 0}, {0, 4, 0, 0}, {0, 0, 5, 0}};
    assertArrayEquals(
        expected,
        read(
            "id\nc\nNew York\nb\nd\n",
            "named.csv",
            ",d,c,b,New York\nb,0,0,0,3\nNew York,0,2,1,0\nd,0,5,0,0\nc,0,0,4,0\n"));
  }

  @Test
  void distancesAreUsedOnlyAsAsked() {
    Path file = Cli.write(folder, "w.gwt", "0 5 layer id\n" + TRIPLETS);
    read(IDS, file, LinkOptions.DEFAULT);
    assertTrue(notes.list().toString().contains("--weight-values"));
    assertArrayEquals(WEIGHTED, read(IDS, file, new LinkOptions(WeightValues.WEIGHT, null, false)));
    assertArrayEquals(
        new double[] {0, 0.5, 2, 0, 0},
        read(IDS, file, new LinkOptions(WeightValues.INVERSE, null, false))[0]);
    Path zero = Cli.write(folder, "zero.gwt", "0 5 layer id\n" + TRIPLETS.replace("0.5", "0"));
    assertArrayEquals(BINARY, read(IDS, zero, LinkOptions.DEFAULT));
    assertTrue(
        assertThrows(
                InputException.class,
                () -> read(IDS, zero, new LinkOptions(WeightValues.INVERSE, null, false)))
            .getMessage()
            .contains("from '1' to '3' has a distance of zero"));
  }

  @Test
  void aOneWayEdgeListIsNotedAndCanBeSymmetrized() {
    Path file = Cli.write(folder, "once.csv", "src,dst,weight\n1,2,3\n2,2,1\n");
    assertArrayEquals(
        new double[][] {{0, 3}, {0, 0}}, read("id\n1\n2\n", file, LinkOptions.DEFAULT));
    assertTrue(
        notes.list().toString().contains("--symmetrize")
            && notes.list().toString().contains("1 self-link"));
    assertArrayEquals(
        new double[][] {{0, 3}, {3, 0}},
        read("id\n1\n2\n", file, new LinkOptions(null, null, true)));
  }

  @Test
  void positionsAreUsedOnlyWhenTheyAreSafe() {
    String rows = "x\n7\n7\n7\n7\n7\n";
    assertArrayEquals(
        BINARY, read(rows, "zero.gal", "5\n4 0\n0 2\n1 2\n1 1\n0\n2 2\n1 3\n3 1\n2\n"));
    assertTrue(notes.list().toString().contains("by position"));
    assertRefused(rows, "named.gal", GAL.replace("5 0", "50 0"), "--id");
    assertRefused("x\n7\n7\n", "long.txt", ROWS, "cannot be matched by position");
    String reversed = "id\n5\n4\n3\n2\n1\n";
    assertRefused(reversed, "numpy.txt", ROWS, "--match");
    assertRefused(reversed, "r.csv", weightedFiles().get("r.csv"), "--match");
    Path file = Cli.write(folder, "numpy.txt", ROWS);
    assertArrayEquals(WEIGHTED, read(reversed, file, new LinkOptions(null, Match.ID, false)));
    assertArrayEquals(
        new double[] {0, 0, 0.5, 2, 0},
        read(reversed, file, new LinkOptions(null, Match.POSITION, false))[4]);
    assertArrayEquals(
        new double[] {0, 0, 0.5, 2, 0}, read("id\ne\nd\nc\nb\na\n", file, LinkOptions.DEFAULT)[4]);
  }

  @Test
  void faultsAreNamed() {
    assertRefused(IDS, "cut.gal", GAL.substring(0, 18), "should have 2 neighbours");
    assertRefused(IDS, "short.gal", GAL.replace("5 0\n", ""), "cut short");
    assertRefused(IDS, "huge.gal", "2000000000\n1 0\n", "100,000,000");
    assertRefused(IDS, "large.gal", "90000000\n1 0\n", "ends after 1");
    assertRefused(IDS, "twice.gal", GAL.replace("5 0", "4 0"), "two records");
    assertRefused(IDS, "stranger.gal", GAL.replace("2 4", "2 9"), "no record of their own: '9'");
    assertRefused(IDS, "repeat.gal", GAL.replace("2 4", "2 2"), "from '3' to '2' is repeated");
    assertRefused(IDS + "6\n", "w.gal", GAL, "not in");
    assertRefused(IDS + "6\n", "w.gwt", "0 5 layer id\n" + TRIPLETS, "not in");
    assertRefused(IDS, "other.csv", "src,dst\n1,2\n2,77\n", "'77'");
    assertRefused(IDS, "negative.kwt", "0 5 layer id\n1 2 -1\n", "negative");
    assertRefused(IDS, "word.kwt", "0 5 layer id\n1 2 nan\n", "line 2");
    assertRefused(IDS, "wide.txt", ROWS.replace("\n", " 0 0\n"), "not a square matrix");
    assertRefused(
        IDS,
        "few.mtx",
        "%%MatrixMarket matrix coordinate real general\n5 5 7\n" + TRIPLETS,
        "cut short");
    assertRefused(
        IDS,
        "newer.mtx",
        "%%MatrixMarket matrix coordinate real general\n%spscore-weights 2\n5 5 0\n",
        "version");
    assertRefused("id\n1\n01\n2\n", "clash.csv", "src,dst\n001,2\n", "only as a number");
  }

  @Test
  void weightsAreDescribed() {
    var described =
        Cli.json("weights --weights", Cli.write(folder, "w.gwt", "0 5 layer id\n" + TRIPLETS));
    assertEquals(
        "5 6 1 2 false",
        Stream.of("n", "links", "islands", "components", "symmetric_links")
            .map(name -> described.get(name).asText())
            .collect(Collectors.joining(" ")));
    assertEquals("{\"0\":1,\"1\":2,\"2\":2}", described.get("neighbour_counts").toString());
    Path groups = folder.resolve("groups.gal");
    assertEquals(
        24 * 23 + 25 * 24,
        Cli.json("weights --data data-samples/columbus.csv --id NEIG --groups CP --write", groups)
            .get("links")
            .asInt());
    String regression = "diagnose --data data-samples/columbus.csv --id NEIG --formula CRIME~INC";
    assertEquals(
        Cli.json(regression, "--groups CP").at("/tests/3/statistic").asDouble(),
        Cli.json(regression, "--weights", groups).at("/tests/3/statistic").asDouble(),
        1e-10);
    Cli.run(
            "weights --weights",
            Cli.write(folder, "w.txt", ROWS),
            "--write",
            folder.resolve("lossy.gal"))
        .assertRefused("GAL holds neighbours but not weights");
    assertFalse(Files.exists(folder.resolve("lossy.gal")));
  }

  @Test
  void theColumnThatAHeaderNamesIsRespected() {
    String gal = GAL.replace("layer id", "layer code");
    assertArrayEquals(BINARY, read("code\n1\n2\n3\n4\n5\n", "w.gal", gal));
    assertRefused("code\n2\n1\n3\n4\n5\n", "w.gal", gal, "Give --id code");
    assertRefused("id,code\n1,2\n2,1\n3,3\n4,4\n5,5\n", "w.gal", gal, "Give --id code");
    read("id,code\n1,12\n2,11\n3,13\n4,14\n5,15\n", "w.gal", gal);
    assertTrue(
        notes.list().toString().contains("the column 'code', but they were matched to 'id'"));
  }

  @Test
  void columnNamesLabelAMatrixWhoseRowsMerelyCount() {
    double[][] expected = {{0, 0, 4, 0}, {0, 0, 0, 5}, {1, 2, 0, 0}, {3, 0, 0, 0}};
    assertArrayEquals(
        expected,
        read(
            "id\n1\n2\n3\n4\n", "r.csv", ",3,4,1,2\n1,0,0,1,2\n2,0,0,3,0\n3,4,0,0,0\n4,0,5,0,0\n"));
  }

  @Test
  void edgeListsNeitherLoseNorInventLinks() {
    String pairs = TRIPLETS.replaceAll("(?m) \\S+$", "");
    assertArrayEquals(BINARY, read(IDS, "networkx.txt", pairs.replace("\n", " {}\n")));
    assertArrayEquals(
        BINARY, read(IDS, "commented.txt", "# a graph of five units\n# ends\n" + pairs));
    assertArrayEquals(BINARY, read(IDS, "points.csv", "src,dst,x\n" + TRIPLETS.replace(' ', ',')));
    assertArrayEquals(
        BINARY,
        read(
            "id\nu1\nu2\nu3\nu4\nu5\n",
            "text.csv",
            pairs.replace(' ', ',').replaceAll("\\d", "u$0")));
    assertRefused(
        "id\n0\n1\n2\n", "pandas.csv", "0,1\n1,2\n2,1\n0,2\n2,0\n", "header that pandas gives");
    read(IDS, "self.gwt", "0 5 layer id\n1 1 0\n" + TRIPLETS);
    assertTrue(notes.list().toString().contains("used as weights"));
  }

  @Test
  void weightsWithoutACycleHaveNoSpectralScaling() {
    String chain =
        IntStream.range(1, 40)
            .mapToObj(i -> i + "," + (i + 1) + "\n" + i + "," + (i + 2) + "\n")
            .collect(Collectors.joining("", "src,dst\n", ""));
    Cli.run("weights --scale spectral --weights", Cli.write(folder, "chain.csv", chain))
        .assertRefused("is zero");
  }
}
