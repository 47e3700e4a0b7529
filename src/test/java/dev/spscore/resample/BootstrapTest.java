package dev.spscore.resample;

import static dev.spscore.testing.Dense.assertClose;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.spscore.InputException;
import dev.spscore.analysis.DiagnosisResult;
import dev.spscore.kernel.Kernels;
import dev.spscore.likelihood.Fits;
import dev.spscore.likelihood.ModelFit;
import dev.spscore.likelihood.Models;
import dev.spscore.model.Design;
import dev.spscore.model.LeastSquares;
import dev.spscore.model.Periods;
import dev.spscore.model.Sample;
import dev.spscore.numeric.RandomStream;
import dev.spscore.numeric.ShiftedSolver;
import dev.spscore.numeric.Vectors;
import dev.spscore.option.Alternative;
import dev.spscore.option.Effects;
import dev.spscore.option.Model;
import dev.spscore.option.Scheme;
import dev.spscore.statistic.Catalogue;
import dev.spscore.statistic.PreparedTests;
import dev.spscore.statistic.TestSelection;
import dev.spscore.testing.Cli;
import dev.spscore.testing.Dense;
import dev.spscore.testing.DenseLeastSquares;
import dev.spscore.testing.RandomCase;
import dev.spscore.weights.GroupWeights;
import dev.spscore.weights.Weights;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class BootstrapTest {
  private static final int N = 31;
  static final long SEED = 17;

  static List<BootstrapJob> jobs(
      RandomCase data, Effects effects, Scheme scheme, int replications, String... names) {
    Sample sample = data.sample(effects);
    PreparedTests prepared = new PreparedTests(sample.design());
    Fits fits = prepared.models().fitsTo(sample.design().transform(data.y()));
    return Bootstrap.prepare(
            prepared,
            TestSelection.narrow(
                TestSelection.choose(List.of(names), prepared, note -> {}), List.of(names)),
            Stream.ofNullable(scheme).toList())
        .stream()
        .map(group -> group.on(fits, SEED, replications).job())
        .toList();
  }

  /** The draw of one replication, written out from the stream's definition. */
  static SimpleMatrix draw(double[] residuals, double variance, long key) {
    double[] centred = Vectors.centred(residuals);
    double scale = Math.sqrt(variance * centred.length) / Vectors.norm(centred);
    RandomStream stream = new RandomStream(key);
    double[] drawn = new double[centred.length];
    long word = 0;
    for (int i = 0; i < drawn.length; i++) {
      word = i % 2 == 0 ? stream.nextLong() : word << 32;
      drawn[i] = scale * centred[(int) ((word >>> 32) / 0x1p32 * drawn.length)];
    }
    return Dense.column(drawn);
  }

  private static double replication(
      RandomCase data, Effects effects, Scheme scheme, String test, int number) {
    return jobs(data, effects, scheme, 20, test)
        .get(0)
        .newWorker(Kernels.fastest())
        .run(number, number + 1)[0];
  }

  @Test
  void theStreamsArePinned() {
    var reference = new org.apache.commons.rng.core.source64.SplitMix64(Long.valueOf(42));
    RandomStream stream = new RandomStream(42);
    for (int i = 0; i < 10; i++) {
      assertEquals(reference.nextLong(), RandomStream.word(42, i));
      assertEquals(RandomStream.word(42, i), stream.nextLong());
    }
    assertEquals(
        "bfef8030ddc2d772 b6f47539f601a504",
        Long.toHexString(RandomStream.key(1, 0))
            + " "
            + Long.toHexString(RandomStream.key(7, "queen")));
  }

  @ParameterizedTest
  @CsvSource({
    "lm-error, ERROR",
    "slm-lag, LAG",
    "robust-lm-lag, SARAR",
    "lm-sarma, SARAR",
    "slm-sec, SEC",
    "lm-error-given-lag, SARAR",
    "lm-lag-given-error, SARAR"
  })
  void aReplicationIsTheStatisticOfASampleBuiltAsItsSchemeSays(String test, Model alternative) {
    RandomCase data = RandomCase.of(RandomCase.Kind.TWO_MATRICES, N, 1, 1);
    Design design = data.sample(null).design();
    Fits fits = new Models(design).fitsTo(data.y());
    Model kept = Catalogue.named(test).nullModel();
    ModelFit restricted = fits.of(kept);
    long key = RandomStream.key(SEED, 13);
    for (Scheme scheme : List.of(Scheme.RR, Scheme.UU, Scheme.UR, Scheme.RU, Scheme.WILD)) {
      ModelFit parameters = scheme.name().charAt(0) == 'U' ? fits.of(alternative) : restricted;
      ModelFit residuals = scheme.name().charAt(1) == 'U' ? fits.of(alternative) : restricted;
      SimpleMatrix shocks =
          scheme == Scheme.WILD
              ? Dense.column(
                  IntStream.range(0, N)
                      .mapToDouble(
                          i ->
                              residuals.residuals()[i]
                                  * ((RandomStream.word(key, 0) >>> i & 1) == 0 ? 1 : -1))
                      .toArray())
              : draw(residuals.residuals(), parameters.variance(), key);
      SimpleMatrix errors =
          Dense.filter(data.w2(), kept == Model.ERROR ? parameters.error() : 0).solve(shocks);
      SimpleMatrix y =
          Dense.filter(data.w1(), kept == Model.LAG ? parameters.lag() : 0)
              .solve(errors.plus(Dense.column(design.basis().combine(parameters.coordinates()))));
      assertClose(
          data.withResponse(Dense.array(y)).statistics(null, test).get(test),
          replication(data, null, scheme, test, 13),
          1e-7,
          scheme.name());
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"ASYMMETRIC", "GROUPS"})
  void theFilteredSchemeTestsTheEstimateItself(RandomCase.Kind kind) {
    RandomCase data = RandomCase.of(kind, N, 1, 2);
    Design design = data.sample(null).design();
    for (String test : List.of("lm-error", "slm-error", "lm-lag", "slm-lag")) {
      ModelFit fit =
          new Models(design).fitsTo(data.y()).of(test.endsWith("lag") ? Model.LAG : Model.ERROR);
      SimpleMatrix b = Dense.filter(data.w1(), fit.error());
      SimpleMatrix g = data.w1().mult(Dense.filter(data.w1(), fit.lag() + fit.error()).invert());
      SimpleMatrix centred = g.minus(Dense.eye(N).scale(g.trace() / N));
      SimpleMatrix y =
          b.mult(Dense.column(design.basis().combine(fit.coordinates())))
              .plus(draw(fit.residuals(), fit.variance(), RandomStream.key(SEED, 3)));
      assertClose(
          DenseLeastSquares.all(b.mult(data.x()), y, centred, centred).get(test),
          replication(data, null, Scheme.UF, test, 3),
          1e-9,
          test);
    }
  }

  @Test
  void panelReplicationsAreBuiltAsDocumented() {
    RandomCase data = RandomCase.of(RandomCase.Kind.ROW_SCALED, N, 3, 3);
    Periods periods = new Periods(N, 3);
    long key = RandomStream.key(SEED, 4);
    Design random = data.sample(Effects.RANDOM).design();
    ModelFit fit = new Models(random).fitsTo(data.y()).of(Model.RE);
    SimpleMatrix effects =
        draw(
            periods.means(fit.residuals()),
            fit.variance() * fit.varianceRatio(),
            RandomStream.key(key, 0));
    SimpleMatrix y =
        draw(periods.scaleMeans(0, fit.residuals()), fit.variance(), key)
            .plus(SimpleMatrix.ones(3, 1).kron(effects));
    assertClose(
        data.withResponse(Dense.array(y)).statistics(Effects.RANDOM).get("re-slm-error"),
        replication(data, Effects.RANDOM, null, "re-slm-error", 4),
        1e-7,
        "random");

    Design fixed = data.sample(Effects.FIXED).design();
    LeastSquares within = LeastSquares.of(fixed.basis(), fixed.transform(data.y()));
    double[] wild = fixed.basis().combine(within.coordinates());
    Arrays.setAll(
        wild,
        i ->
            wild[i]
                + within.residuals()[i]
                    * ((RandomStream.word(key, 0) >>> (i % N) & 1) == 0 ? 1 : -1));
    for (String test : List.of("fe-slm-error", "fe-lm-lag")) {
      assertClose(
          data.withResponse(periods.restore(wild)).statistics(Effects.FIXED).get(test),
          replication(data, Effects.FIXED, Scheme.WILD, test, 4),
          1e-9,
          test);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 7, 500})
  void partitionsChangeNothing(int partitions) {
    String command = "diagnose " + Cli.COLUMBUS + " --tests all --bootstrap 99";
    assertEquals(
        Cli.json(command).get("tests"),
        Cli.json(command, "--partitions " + partitions).get("tests"));
  }

  @Test
  void rowOrderChangesNothing(@TempDir Path folder) throws IOException {
    List<String> lines = new ArrayList<>(Files.readAllLines(Path.of("data-samples/columbus.csv")));
    Collections.shuffle(lines.subList(1, lines.size()), new Random(1));
    Path shuffled = Files.write(folder.resolve("shuffled.csv"), lines);
    for (String weights : List.of("--weights data-samples/columbus.gal", "--groups CP")) {
      String rest = "--formula CRIME~INC+HOVAL --id NEIG --bootstrap 99 " + weights;
      assertEquals(
          Cli.json("diagnose --data data-samples/columbus.csv", rest).get("tests"),
          Cli.json("diagnose --data", shuffled, rest).get("tests"));
    }
  }

  @Test
  void jobsSurviveSerialization() throws Exception {
    RandomCase section = RandomCase.of(RandomCase.Kind.MIXED, N, 1, 5);
    RandomCase panel = RandomCase.of(RandomCase.Kind.ROW_SCALED, N, 3, 5);
    List<BootstrapJob> all =
        Stream.of(
                jobs(section, null, null, 3, "all"),
                jobs(section, null, Scheme.UF, 3, "slm-error", "lm-lag"),
                jobs(panel, Effects.RANDOM, null, 3),
                jobs(panel, Effects.FIXED, null, 3, "het-sarma"),
                jobs(panel, Effects.TWO_WAY, null, 3, "fe-slm-lag", "het-lag"),
                jobs(
                    RandomCase.of(RandomCase.Kind.GROUPS, N, 3, 5),
                    Effects.TWO_WAY,
                    null,
                    3,
                    "fe-lm-sarma",
                    "het-lag"),
                jobs(panel, Effects.FIXED, Scheme.UF, 3, "fe-slm-error"),
                jobs(RandomCase.lattice(25, 0.3, true), null, null, 3, "lm-error-given-lag"))
            .flatMap(List::stream)
            .toList();
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(all);
    }
    List<?> copies =
        (List<?>) new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
    for (int j = 0; j < all.size(); j++) {
      assertArrayEquals(
          all.get(j).newWorker(Kernels.PLAIN).run(0, 3),
          ((Job) copies.get(j)).newWorker(Kernels.PLAIN).run(0, 3));
    }
  }

  @Test
  void pValuesAndCriticalValuesFollowTheRanks() {
    Draws draws =
        Draws.column(
            DoubleStream.concat(
                    IntStream.rangeClosed(1, 39).asDoubleStream(), DoubleStream.of(Double.NaN))
                .toArray(),
            1,
            0);
    assertEquals(1, draws.failed());
    assertEquals(3 / 40.0, draws.pValue(38, Alternative.GREATER));
    assertEquals(39 / 40.0, draws.pValue(38, Alternative.LESS));
    assertEquals(6 / 40.0, draws.pValue(38, Alternative.TWO_SIDED));
    assertEquals(1, draws.pValue(20, Alternative.TWO_SIDED));
    assertArrayEquals(
        new double[] {Double.NaN, 1, 2, 4, 36, 38, 39, Double.NaN},
        Draws.LEVELS.stream().mapToDouble(draws::criticalValue).toArray());
  }

  @Test
  void failedReplicationsAreCounted() {
    // With four units, some replications draw one residual four times, and fit perfectly.
    Weights pairs = GroupWeights.of(new int[] {0, 0, 1, 1});
    DiagnosisResult result =
        new RandomCase(
                pairs,
                pairs,
                null,
                null,
                new double[][] {Vectors.filled(4, 1)},
                new double[] {1, 2, 4, 8},
                1)
            .diagnose(null, 6400, Scheme.RR, "lm-error");
    int failed = result.tests().get(0).bootstrap().orElseThrow().failed();
    assertEquals(100, failed, 40);
    assertTrue(
        result.notes().stream()
            .anyMatch(
                note -> note.startsWith(failed + " of 6,400 replications of lm-error failed")));
  }

  @Test
  void onlyTheDefaultSchemeFallsBack() {
    RandomCase data = RandomCase.lattice(7, 0, true);
    RandomCase exact =
        data.withResponse(new ShiftedSolver(data.lag()::multiply, 0.5).solve(data.columns()[1]));
    DiagnosisResult result = exact.diagnose(null, 19, null, "lm-lag", "lm-error");
    assertEquals(
        List.of(Scheme.RR, Scheme.UU),
        result.tests().stream().map(test -> test.bootstrap().orElseThrow().scheme()).toList());
    assertTrue(result.notes().toString().contains("lm-lag fell back to the scheme rr"));
    assertTrue(
        assertThrows(InputException.class, () -> exact.diagnose(null, 19, Scheme.UU, "lm-lag"))
            .getMessage()
            .contains("--scheme rr"));
  }

  @Test
  void aPairingThatDoesNotExistIsRefusedByName() {
    Cli.run("diagnose", Cli.COLUMBUS, "--tests lm-error,lm-sarma --bootstrap 9 --scheme uf")
        .assertRefused("no uf bootstrap for lm-sarma");
    Cli.run("diagnose", Cli.PRODUC, "--effects random --bootstrap 9 --scheme uu")
        .assertRefused("no uu bootstrap for re-lm-error, re-slm-error");
  }
}
