package dev.spscore.simulate;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.spscore.api.Spscore;
import dev.spscore.api.Study;
import dev.spscore.io.InputFile;
import dev.spscore.io.LocalStorage;
import dev.spscore.io.ReadOptions;
import dev.spscore.numeric.RandomStream;
import dev.spscore.numeric.Vectors;
import dev.spscore.option.Scheme;
import dev.spscore.request.Setting;
import dev.spscore.result.BootstrapPerformance;
import dev.spscore.result.Rate;
import dev.spscore.result.Rejections;
import dev.spscore.result.TestPerformance;
import dev.spscore.support.Names;
import dev.spscore.testing.Cli;
import dev.spscore.testing.Dense;
import dev.spscore.weights.GroupWeights;
import dev.spscore.weights.Weights;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SimulationTest {
  private static final String SMALL =
      "simulate --layout rook --n 25 --error 0 --error 0.5 --tests lm-error,slm-lag --replications 40 --bootstrap 19";

  @TempDir Path folder;

  private static List<TestPerformance> run(Study study) {
    return Spscore.create().simulate(study).cells().get(0).tests();
  }

  private static void assertRate(double expected, Rate rate, int replications) {
    assertEquals(expected, rate.value(), 4 * Math.sqrt(expected * (1 - expected) / replications));
  }

  @ParameterizedTest
  @ValueSource(strings = {"normal", "mixture", "mixture:0.1:4", "lognormal", "chi2:3", "t:7"})
  void errorLawsHaveMeanZeroAndVarianceOne(String name) {
    double[] draws =
        DoubleStream.generate(ErrorLaw.parse(name).sampler(new RandomStream(1)))
            .limit(1_000_000)
            .toArray();
    assertEquals(0, Vectors.mean(draws), 0.004);
    // Four standard errors for the log-normal, whose kurtosis is the largest.
    assertEquals(1, Vectors.squaredNorm(draws) / draws.length, 0.043);
  }

  @ParameterizedTest
  @CsvSource({
    "rook, 81, 288",
    "queen, 81, 544",
    "rook:5, 50, 170",
    "circular:3, 20, 120",
    "'group-sizes:2,3,4', 18, 40"
  })
  void layoutsHaveTheirLinks(String layout, int n, long links) {
    Weights weights = DrawnWeights.draw(layout, n, new RandomStream(1));
    assertEquals(links, weights.links());
    assertArrayEquals(Vectors.filled(n, 1), weights.rowSums(), 1e-12);
  }

  @Test
  void drawnGroupsFollowTheirRecipe() {
    GroupWeights groups = (GroupWeights) DrawnWeights.draw("group:0.5", 200, new RandomStream(1));
    assertEquals(14, groups.groups());
    assertEquals(200, groups.size());
    assertEquals(0, DrawnWeights.draw("group:0.8", 50, new RandomStream(1)).islands());
    // Half the squares are taken, so an inner unit has four neighbours on average.
    assertEquals(
        4, DrawnWeights.draw("scattered", 20_000, new RandomStream(1)).links() / 20_000.0, 0.1);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"sar-error", "sma-error", "lag", "sarma", "sarar", "sec", "kkp", "general"})
  void processesHaveTheirMeanAndCovariance(String name) {
    Dependence.Kind process = Names.parse(Dependence.Kind.class, "process", name);
    int periods = name.equals("kkp") || name.equals("general") ? 2 : 1;
    Map<Setting, String> values =
        new EnumMap<>(
            Map.of(
                Setting.LAYOUT,
                "queen",
                Setting.N,
                "6",
                Setting.PROCESS,
                name,
                Setting.PERIODS,
                "" + periods));
    Map<Setting, Double> used = new EnumMap<>(Setting.class);
    process
        .parameters()
        .forEach(
            key ->
                used.put(
                    key,
                    Map.of(
                            Setting.LAG,
                            0.3,
                            Setting.ERROR,
                            0.5,
                            Setting.EFFECT_ERROR,
                            -0.6,
                            Setting.VARIANCE_RATIO,
                            2.0)
                        .get(key)));
    used.forEach((key, value) -> values.put(key, value.toString()));
    if (periods > 1) {
      values.put(Setting.EFFECTS, "random");
    }
    FixedDesign fixed = new DrawnDesign(new Settings(values)).draw();
    ResponseModel model = new ResponseModel(Scenario.of(fixed, new Settings(values)));
    SimpleMatrix w = Dense.of(fixed.design().lagWeights().crossSection());
    double rho = used.getOrDefault(Setting.ERROR, 0.0);
    SimpleMatrix errors =
        Dense.eye(periods)
            .kron(
                name.matches("sma-error|sarma")
                    ? Dense.filter(w, -rho)
                    : Dense.filter(w, rho).invert());
    SimpleMatrix shared =
        periods > 1
            ? SimpleMatrix.ones(2, 1)
                .kron(Dense.filter(w, used.getOrDefault(Setting.EFFECT_ERROR, rho)).invert())
            : w.scale(Math.sqrt(used.getOrDefault(Setting.VARIANCE_RATIO, 0.0)));
    SimpleMatrix lag =
        Dense.eye(periods).kron(Dense.filter(w, used.getOrDefault(Setting.LAG, 0.0)).invert());
    SimpleMatrix mean =
        lag.mult(
            Dense.column(Vectors.combine(fixed.regressors(), fixed.coefficients(), 6 * periods)));
    SimpleMatrix loadings = lag.mult(errors.concatColumns(shared));
    SimpleMatrix whiten = Dense.power(loadings.mult(loadings.transpose()), -0.5);
    SimpleMatrix moments = new SimpleMatrix(6 * periods, 6 * periods);
    int count = 20_000;
    for (int r = 0; r < count; r++) {
      SimpleMatrix z = whiten.mult(Dense.column(model.draw(RandomStream.key(1, r))).minus(mean));
      moments = moments.plus(z.mult(z.transpose()).divide(count));
    }
    assertEquals(
        0, moments.minus(Dense.eye(6 * periods)).elementMaxAbs(), 4.5 * Math.sqrt(2.0 / count));
  }

  @ParameterizedTest
  @ValueSource(strings = {"serial:0", "serial", "serial:-0.3", "mixture:0:10", "t", "normal"})
  void aLawsLabelNamesThatLaw(String given) {
    ErrorLaw law = ErrorLaw.parse(given);
    assertEquals(law, ErrorLaw.parse(law.label()));
  }

  @Test
  void aShockAndContextAddTheirVarianceAndMean() {
    Settings settings =
        new Settings(
            Map.of(
                Setting.LAYOUT,
                "group-sizes:2,4",
                Setting.N,
                "6",
                Setting.SHOCK,
                "0.5",
                Setting.CONTEXT,
                "2"));
    FixedDesign fixed = new DrawnDesign(settings).draw();
    ResponseModel model = new ResponseModel(Scenario.of(fixed, settings));
    SimpleMatrix w = Dense.of(fixed.design().lagWeights());
    SimpleMatrix own = Dense.column(Vectors.combine(fixed.regressors(), fixed.coefficients(), 6));
    SimpleMatrix mean = own.plus(w.mult(own.minus(fixed.coefficients()[0])).scale(2));
    SimpleMatrix moments = new SimpleMatrix(6, 6);
    int count = 20_000;
    for (int r = 0; r < count; r++) {
      SimpleMatrix e =
          Dense.column(model.draw(RandomStream.key(1, r))).minus(mean).divide(fixed.sigma());
      moments = moments.plus(e.mult(e.transpose()).divide(count));
    }
    for (int at = 0; at < 36; at++) {
      assertEquals(
          at % 7 == 0 ? 1.5 : w.get(at) > 0 ? 0.5 : 0,
          moments.get(at),
          4.5 * 1.5 * Math.sqrt(2.0 / count));
    }
    Cli.run("simulate --layout rook --n 25 --shock 1").assertRefused("needs a layout of groups");
  }

  @Test
  void exactMomentsAndSizesComeOut() {
    int count = 8000;
    List<TestPerformance> tests =
        run(
            Study.create()
                .set("layout", "group:0.5")
                .set("n", 40)
                .set("regressors", "grouped")
                .set("tests", "moran", "moran-exact", "lm-error")
                .set("replications", count)
                .set("bootstrap", 39)
                .set("bootstrap-tests", "lm-error")
                .set("scheme", "rr"));
    assertEquals(0, tests.get(0).mean().orElseThrow(), 4 / Math.sqrt(count));
    assertEquals(1, tests.get(0).standardDeviation().orElseThrow(), 0.05);
    Rejections exact = tests.get(1).rejections();
    Stream.of(exact.overall(), exact.lower(), exact.upper())
        .forEach(rates -> assertRate(0.05, rates.get(0.05), count));
    assertTrue(
        tests.get(2).rejections().upper().get(0.05).value() < 0.04,
        "the asymptotic test is undersized here");
    assertRate(0.05, tests.get(2).bootstraps().get(0).rejections().upper().get(0.05), count);
  }

  /** The LM statistic orders samples as Moran's does, whose exact test needs no adjustment. */
  @Test
  void sizeAdjustedPowerIsThatOfTheExactTest() {
    List<TestPerformance> tests =
        run(
            Study.create()
                .set("layout", "group:0.5")
                .set("n", 40)
                .set("regressors", "grouped")
                .set("error", 0.4)
                .set("alternative", "greater")
                .set("tests", "moran-exact", "lm-error")
                .set("replications", 20_000));
    double exact = tests.get(0).rejections().overall().get(0.05).value();
    // Four standard errors, most of which come from the simulated critical value.
    assertEquals(exact, tests.get(1).sizeAdjustedPower().get(0.05).value(), 0.025);
    assertTrue(tests.get(1).rejections().overall().get(0.05).value() < exact - 0.05);
  }

  @ParameterizedTest
  @ValueSource(strings = {"normal", "lognormal"})
  void theDefaultBootstrapKeepsItsSizeWhereTheAsymptoticTestDoesNot(String errors) {
    int count = 4000;
    for (TestPerformance test :
        run(
            Study.create()
                .set("layout", "group:0.5")
                .set("n", 100)
                .set("regressors", "grouped")
                .set("errors", errors)
                .set("tests", "lm-error", "lm-lag")
                .set("replications", count)
                .set("bootstrap", 99))) {
      BootstrapPerformance bootstrap = test.bootstraps().get(0);
      assertEquals(Scheme.UU, bootstrap.scheme());
      assertRate(0.05, bootstrap.rejections().lower().get(0.05), count);
      assertRate(0.05, bootstrap.rejections().upper().get(0.05), count);
      assertTrue(test.rejections().upper().get(0.05).value() < 0.036, test.test());
    }
  }

  @Test
  void sizeAdjustmentUsesEachTestsOwnNull() {
    Study study =
        Study.create()
            .set("layout", "rook")
            .set("n", 49)
            .set("lag", 0.6)
            .set("tests", "lm-error", "moran", "lm-error-given-lag")
            .set("replications", 400);
    List<TestPerformance> tests = run(study);
    assertEquals(
        List.of(false, false, true), tests.stream().map(TestPerformance::nullHolds).toList());
    // Moran's statistic is an increasing function of the LM statistic.
    assertEquals(tests.get(0).sizeAdjustedPower(), tests.get(1).sizeAdjustedPower());
    assertTrue(tests.get(0).sizeAdjustedPower().get(0.05).value() > 0.5);
    assertEquals(tests, run(study.set("lag", 0.6, 0)));
  }

  @Test
  void partitionsChangeNothing() {
    assertEquals(Cli.json(SMALL).get("cells"), Cli.json(SMALL, "--partitions 7").get("cells"));
  }

  @Test
  void ownDesignsTakeTheirResidualsAndPanels() {
    assertEquals(
        11.435,
        Cli.json("simulate", Cli.COLUMBUS, "--errors residuals --tests moran --replications 10")
            .at("/cells/0/design/sigma")
            .asDouble(),
        1e-3);
    JsonNode fixed =
        Cli.json("simulate", Cli.PRODUC, "--effects fixed --tests fe-slm-error --replications 1000")
            .at("/cells/0/tests/0");
    assertEquals(0, fixed.get("mean").asDouble(), 4 / Math.sqrt(1000));
    assertEquals(
        5.0005,
        Cli.json("simulate", Cli.PRODUC, "--effects random --replications 2")
            .at("/cells/0/design/variance_ratio")
            .asDouble(),
        1e-3);
  }

  @Test
  void aCheckpointResumesAndRefusesOtherStudies() throws IOException {
    Path kept = folder.resolve("kept");
    JsonNode whole = Cli.json(SMALL, "--checkpoint", kept);
    assertFalse(Cli.json(SMALL, "--checkpoint", kept).has("execution"), "nothing is left to run");
    Files.delete(kept.resolve("cell-1.bin"));
    byte[] first = Files.readAllBytes(kept.resolve("cell-0.bin"));
    assertEquals(whole.get("cells"), Cli.json(SMALL, "--checkpoint", kept).get("cells"));
    first[200] ^= 1;
    Files.write(kept.resolve("cell-0.bin"), first);
    JsonNode repaired = Cli.json(SMALL, "--checkpoint", kept);
    assertEquals(whole.get("cells"), repaired.get("cells"));
    assertTrue(repaired.get("notes").toString().contains("cell-0.bin was damaged"));
    Cli.run(SMALL, "--seed 2 --checkpoint", kept).assertRefused("different study");
    Path own = folder.resolve("own");
    Cli.json("simulate", Cli.COLUMBUS, "--replications 5 --checkpoint", own);
    Cli.run("simulate", Cli.COLUMBUS, "--scale none --replications 5 --checkpoint", own)
        .assertRefused("different study");
  }

  /** The stored files must open in every later release, and the streams must give them again. */
  @Test
  void aCheckpointOfFormatOneStillOpens() throws IOException {
    try (Stream<Path> files = Files.list(Path.of("src/test/resources/checkpoint-1"))) {
      for (Path file : files.toList()) {
        Files.copy(file, folder.resolve(file.getFileName().toString()));
      }
    }
    String study =
        "simulate --layout queen --n 12 --errors lognormal --tests lm-error --replications 5 --bootstrap 19 --scheme rr";
    JsonNode stored = Cli.json(study, "--checkpoint", folder);
    assertFalse(stored.has("execution"));
    for (String figure : List.of("mean", "bootstraps/0/critical_value_mean/0.95")) {
      assertEquals(
          stored.at("/cells/0/tests/0/" + figure).doubleValue(),
          Cli.json(study).at("/cells/0/tests/0/" + figure).doubleValue(),
          1e-10);
    }
  }

  @Test
  void aStudyFileIsAGridThatFlagsOverride() {
    Path file =
        Cli.write(
            folder,
            "study.yaml",
            "version: 1\nn: [16, 25]\ntests: [moran, lm-lag]\nreplications: 9\ngrids:\n  - {layout: rook, lag: [0, 0.2]}\n  - {layout: 'group:0.5', n: 30}\n");
    JsonNode cells = Cli.json("simulate --replications 3 --study", file).get("cells");
    assertEquals("[16, 16, 25, 25, 30]", cells.findValues("n").toString());
    assertEquals("[0.0, 0.2, 0.0, 0.2, 0.0]", cells.findValues("lag").toString());
    assertEquals(3, cells.at("/4/replications").asInt());
  }

  @Test
  void everyShippedStudyIsValid() throws IOException {
    try (Stream<Path> files = Files.list(Path.of("conf/studies"))) {
      List<Path> studies = files.filter(file -> file.toString().endsWith(".yaml")).toList();
      assertFalse(studies.isEmpty());
      for (Path study : studies) {
        StudyPlan plan =
            StudyFile.read(new InputFile(new LocalStorage(), study.toString(), ReadOptions.DETECT));
        org.junit.jupiter.api.Assertions.assertDoesNotThrow(
            () -> new Simulator(plan, null), study.toString());
      }
    }
  }

  @Test
  void faultsAreNamedBeforeAnyWork() {
    Function<String, Cli> study =
        text -> Cli.run("simulate --study", Cli.write(folder, "study.yaml", text));
    study
        .apply("layout: rook\nn: 9\nreplicatons: 5\n")
        .assertRefused("line 3", "Did you mean 'replications'");
    study.apply("layout: rook\nn: 9\nn: 16\n").assertRefused("line 3", "twice");
    study.apply("layout: [rook\n").assertRefused("not valid YAML");
    study.apply("version: 2\n").assertRefused("version 1");
    study
        .apply("layout: rook\nn: 9\nreplications: 100000000\nerror: [0, 1.5]\n")
        .assertRefused("error is 1.5", "outside the range");
    String start = "simulate --layout rook --n 16";
    Cli.run(start, "--process lag --error 0.3 --lag 0.1").assertRefused("no parameter error");
    Cli.run(start, "--process sar-error").assertRefused("needs --error");
    Cli.run(start, "--regressors grouped").assertRefused("layout of groups");
    Cli.run(start, "--errors t:2").assertRefused("above 2");
    Cli.run(start, "--errors residuals").assertRefused("--data");
    Cli.run(start, "--balance").assertRefused("--balance", "--data");
    Cli.run(start, "--periods 3").assertRefused("--effects");
    Cli.run(start, "--tests fe-lm-error").assertRefused("--effects fixed");
    Cli.run(start, Cli.COLUMBUS).assertRefused("layout cannot be set");
  }

  @Test
  void levelsThatABootstrapCannotReachAreLeftOut() {
    JsonNode rates = Cli.json(SMALL).at("/cells/0/tests/0/bootstrap_rejection");
    assertTrue(rates.has("0.1") && !rates.has("0.05"));
  }
}
