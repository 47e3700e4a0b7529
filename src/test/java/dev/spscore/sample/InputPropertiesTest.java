package dev.spscore.sample;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.spscore.io.Decimals;
import dev.spscore.io.InputFile;
import dev.spscore.io.Labels;
import dev.spscore.io.LocalStorage;
import dev.spscore.io.Notes;
import dev.spscore.io.weights.WeightsFiles;
import dev.spscore.io.weights.WeightsWriter;
import dev.spscore.testing.BinaryFixtures;
import dev.spscore.testing.Cli;
import dev.spscore.testing.Dense;
import dev.spscore.testing.RandomCase;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.ejml.simple.SimpleMatrix;

class InputPropertiesTest {
  private static final List<String> AWKWARD =
      List.of(
          "New York",
          "=1+1",
          "'=x",
          "-a",
          "\"q\"",
          "a,b",
          "a;b",
          "#1",
          "%x",
          "007",
          "7",
          "1e3",
          "NA",
          "São",
          "src",
          "O'Neil",
          "@",
          "0");
  private static final byte[] NOISE =
      "0123456789 \n\r\t,;.\"-+e%#x\0".getBytes(StandardCharsets.US_ASCII);

  private Path folder;

  @net.jqwik.api.lifecycle.BeforeProperty
  void makeFolder() throws IOException {
    folder = Files.createTempDirectory("spscore");
  }

  @net.jqwik.api.lifecycle.AfterProperty
  void removeFolder() throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      files.sorted(Comparator.reverseOrder()).forEach(file -> file.toFile().delete());
    }
  }

  @Property(tries = 300, seed = "1")
  void writingThenReadingIsTheIdentity(@ForAll long seed) {
    Random random = new Random(seed);
    int n = 1 + random.nextInt(9);
    List<String> pool = new ArrayList<>(AWKWARD);
    Collections.shuffle(pool, random);
    Labels labels = new Labels();
    int style = random.nextInt(3);
    IntStream.range(0, n)
        .forEach(i -> labels.add(style == 2 ? pool.get(i) : Integer.toString(i + style)));
    List<String> ids = Arrays.stream(labels.order()).mapToObj(labels::text).toList();
    boolean binary = random.nextBoolean();
    SimpleMatrix matrix = new SimpleMatrix(n, n);
    for (int link = random.nextInt(3 * n); link > 0; link--) {
      int i = random.nextInt(n);
      int j = random.nextInt(n);
      matrix.set(
          i,
          j,
          i == j
              ? 0
              : binary
                  ? 1
                  : random.nextBoolean() ? 1.234 : Math.exp(40 * (random.nextDouble() - 0.5)));
    }
    for (String name :
        binary
            ? List.of("w.gal", "w.gwt", "w.mtx", "w.csv")
            : List.of("w.gwt", "w.kwt", "w.mtx.gz", "w.csv")) {
      InputFile file = WeightsFilesTest.input(folder.resolve(name));
      WeightsWriter.write(
          new LocalStorage(), file.path(), RandomCase.sparse(matrix), ids, new Notes());
      NamedWeights back =
          new ListedWeights(
                  name, notes -> WeightsFiles.read(file, null, null, notes), LinkOptions.DEFAULT)
              .alone(new Notes());
      assertEquals(ids, back.ids(), name);
      assertArrayEquals(matrix.toArray2(), Dense.of(back.weights()).toArray2(), name);
    }
  }

  private static byte[] damaged(byte[] whole, Random random) {
    byte[] bytes =
        random.nextInt(4) == 0 ? Arrays.copyOf(whole, random.nextInt(whole.length)) : whole.clone();
    for (int count = random.nextInt(4); count > 0 && bytes.length > 0; count--) {
      bytes[random.nextInt(bytes.length)] =
          random.nextInt(5) == 0 ? (byte) random.nextInt() : NOISE[random.nextInt(NOISE.length)];
    }
    return bytes;
  }

  private static void assertResultOrOwnError(Object... arguments) {
    Cli run =
        org.junit.jupiter.api.Assertions.assertTimeoutPreemptively(
            Duration.ofMinutes(1), () -> Cli.run(arguments));
    assertTrue(
        run.status() == 0 || (run.status() == 2 && !run.err().contains("out of memory")),
        run.err());
  }

  @Property(tries = 600, seed = "2")
  void aDamagedWeightsFileGivesAResultOrOurOwnError(@ForAll long seed) {
    Random random = new Random(seed);
    Map<String, byte[]> files =
        new TreeMap<>(Map.of("w.swm", BinaryFixtures.swm(WeightsFilesTest.WEIGHTED, false)));
    Stream.of(WeightsFilesTest.weightedFiles(), WeightsFilesTest.binaryFiles())
        .forEach(
            more ->
                more.forEach(
                    (name, text) -> files.put(name, text.getBytes(StandardCharsets.UTF_8))));
    String name = List.copyOf(files.keySet()).get(random.nextInt(files.size()));
    Path file = Cli.write(folder, name, damaged(files.get(name), random));
    if (random.nextBoolean()) {
      assertResultOrOwnError("weights --weights", file);
    } else {
      assertResultOrOwnError(
          "diagnose --formula y~1 --id id --weights",
          file,
          "--data",
          Cli.write(folder, "data.csv", "id,y\n1,3\n2,1\n3,4\n4,1\n5,9\n"));
    }
  }

  @Property(tries = 400, seed = "3")
  void aDamagedDataFileGivesAResultOrOurOwnError(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    String text = "id,y,x\n1,3,2.5\n2,1,7\n3,4,1\n4,1,8\n";
    List<String[]> rows = text.lines().map(line -> line.split(",")).toList();
    Map<String, byte[]> files =
        new TreeMap<>(
            Map.of(
                "d.csv",
                text.getBytes(StandardCharsets.UTF_8),
                "d.dbf",
                BinaryFixtures.dbase(rows),
                "d.xlsx",
                BinaryFixtures.workbook(rows),
                "d.shp",
                BinaryFixtures.shapefile(GeometryTest.RINGS),
                "d.geojson",
                GeometryTest.geoJson().getBytes(StandardCharsets.UTF_8),
                "wkt.csv",
                GeometryTest.wkt().getBytes(StandardCharsets.UTF_8)));
    files.forEach((name, bytes) -> Cli.write(folder, name, bytes));
    String name = List.copyOf(files.keySet()).get(random.nextInt(files.size()));
    Path file = Cli.write(folder, name, damaged(files.get(name), random));
    assertResultOrOwnError(
        name.matches("d.(csv|dbf|xlsx)")
            ? "diagnose --formula y~x --coords x,y --metric planar --knn 2"
            : "weights --contiguity rook",
        "--id id --data",
        file);
  }

  @Property(tries = 400, seed = "4")
  void aDamagedFormulaGivesAResultOrOurOwnError(@ForAll long seed) {
    Random random = new Random(seed);
    StringBuilder formula =
        new StringBuilder("log(CRIME) ~ (INC + `HOVAL`)^2 + factor(CP):X + I(Y / 2 > 9) - 1");
    String symbols = "~+-*/:^()`. 019eIX'\"=<";
    for (int count = 1 + random.nextInt(3); count > 0; count--) {
      int at = random.nextInt(formula.length());
      formula.replace(
          at, at + random.nextInt(5), "" + symbols.charAt(random.nextInt(symbols.length())));
    }
    assertResultOrOwnError(
        "diagnose --data data-samples/columbus.csv --groups CP --tests lm-error",
        new StringBuilder("--formula=").append(formula));
  }

  @Property(tries = 2000, seed = "5")
  void numbersAreReadAsTheJdkReadsThem(
      @ForAll long digits, @ForAll @IntRange(min = -25, max = 25) int scale) {
    BigDecimal number = BigDecimal.valueOf(digits >> (digits & 63), scale);
    assertEquals(Double.parseDouble(number.toString()), Decimals.plain(number.toString()));
    assertEquals(
        Double.parseDouble(number.toPlainString()), Decimals.plain(number.toPlainString()));
  }
}
