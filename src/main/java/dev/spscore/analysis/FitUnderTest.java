package dev.spscore.analysis;

import dev.spscore.analysis.conclusion.Finding;
import dev.spscore.analysis.conclusion.ModelChoice;
import dev.spscore.analysis.local.Shares;
import dev.spscore.analysis.plot.ResidualMap;
import dev.spscore.engine.Later;
import dev.spscore.io.Notes;
import dev.spscore.model.DesignFacts;
import dev.spscore.model.FittedRows;
import dev.spscore.model.FittedSample;
import dev.spscore.model.LeastSquares;
import dev.spscore.model.OutcomeValues;
import dev.spscore.option.Scheme;
import dev.spscore.request.Request;
import dev.spscore.request.TestRequest;
import dev.spscore.resample.Draws;
import dev.spscore.resample.ShardBootstrap;
import dev.spscore.result.Band;
import dev.spscore.result.Execution;
import dev.spscore.result.RegressionSummary;
import dev.spscore.statistic.Assumption;
import dev.spscore.statistic.Family;
import dev.spscore.statistic.MergedTests;
import dev.spscore.statistic.NullLaw;
import dev.spscore.statistic.Observed;
import dev.spscore.statistic.Reading;
import dev.spscore.statistic.SpatialTest;
import dev.spscore.statistic.TestSelection;
import dev.spscore.statistic.traces.BlockTraces;
import dev.spscore.statistic.traces.DesignTraces;
import dev.spscore.statistic.traces.RobustScores;
import dev.spscore.statistic.traces.RobustScoring;
import dev.spscore.support.Lazy;
import dev.spscore.support.Lists;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A regression under test, with what can be computed from its blocks alone. On shards nothing more
 * is available.
 */
public class FitUnderTest {
  public final FittedSample sample;
  private final Notes notes = new Notes();
  private final Lazy<BlockTraces> traces;
  private final Lazy<Later<RobustScoring>> scoring = new Lazy<>(this::askScoring);
  private final Lazy<Later<OutcomeValues>> outcomeValues = new Lazy<>(this::askOutcomeValues);
  private final GroupLikelihood likelihood;
  private final Map<SpatialTest, Later<Reading>> readings = new HashMap<>();

  /** Takes the replications of a test. */
  @FunctionalInterface
  interface Receiver {
    void accept(SpatialTest test, Scheme scheme, Draws draws);
  }

  FitUnderTest(FittedSample sample) {
    this.sample = sample;
    notes.addAll(sample.notes());
    traces = new Lazy<>(() -> sample.rows().design().prepared(BlockTraces.class, BlockTraces::new));
    likelihood = new GroupLikelihood(sample.rows());
  }

  private Later<RobustScoring> askScoring() {
    return sample
        .robustRows()
        .design()
        .prepared(BlockTraces.class, BlockTraces::new)
        .robustScoring();
  }

  public FittedRows rows() {
    return sample.rows();
  }

  public DesignTraces traces() {
    return traces.get();
  }

  /** The notes for the reader so far. Callers may add to them. */
  Notes notes() {
    return notes;
  }

  public boolean isSharded() {
    return rows().blocks().areSharded();
  }

  public boolean hasInstruments() {
    return false;
  }

  /** Whether the model is a logit, probit or Poisson regression. */
  public final boolean isGeneralized() {
    return sample.summary().family().isPresent();
  }

  NullLaw law(SpatialTest test) {
    return test.plainLaw();
  }

  List<SpatialTest> chosen(TestRequest asked) {
    DesignFacts facts = rows().facts();
    return TestSelection.choose(
        asked.tests(),
        isGeneralized()
            ? Family.GENERALIZED
            : hasInstruments() ? Family.INSTRUMENTED : Family.of(facts.effects(), facts.absorbs()),
        this::obstacle,
        notes::add);
  }

  /** Why a test cannot be run, if it cannot. */
  Optional<String> obstacle(SpatialTest test) {
    return test.isFromScores() && !rows().design().hasExactLeverages()
        ? Optional.of(RobustScoring.NEEDS_LEVERAGES)
        : test.obstacleOnShards();
  }

  /** The chosen tests that are to be bootstrapped. */
  List<SpatialTest> resampled(TestRequest asked, List<SpatialTest> chosen) {
    return asked.resampled(chosen, notes::add);
  }

  /** The table of coefficients. */
  Later<RegressionSummary> regression() {
    return Regressions.summarize(rows());
  }

  /** The fit that the het- tests take. */
  FittedRows robustRows() {
    return sample.robustRows();
  }

  /** What kind of values the outcome takes. The first call asks for the sums. */
  public Later<OutcomeValues> outcomeValues() {
    return outcomeValues.get();
  }

  Later<OutcomeValues> askOutcomeValues() {
    return OutcomeValues.of(robustRows());
  }

  /** The assumptions that a test finds to fail by its own checks. Its statistic must be defined. */
  Map<Assumption, String> ownFailures(SpatialTest test) {
    return Map.of();
  }

  /** The result of a test that {@link SpatialTest#isFromRows}. The first call asks for its sums. */
  final Later<Reading> reading(SpatialTest test) {
    return readings.computeIfAbsent(test, key -> test.read(robustRows()));
  }

  /**
   * Asks for the statistics of tests that have no {@link #reading}. The supplier waits for them.
   */
  Supplier<Map<SpatialTest, Observed>> observe(List<SpatialTest> tests) {
    if (rows().isPerfect()) {
      return () ->
          tests.stream()
              .collect(
                  Collectors.toMap(
                      test -> test, test -> new Observed(Double.NaN, LeastSquares.PERFECT_FIT)));
    }
    BlockTraces constants = traces.get();
    Later<MergedTests.Moments> moments = MergedTests.Moments.of(rows());
    Optional<Later<RobustScores>> robust =
        tests.stream()
            .filter(SpatialTest::isFromScores)
            .findAny()
            .map(test -> scoring.get().map(prepared -> prepared.scores(sample.robustRows())));
    return () -> {
      Map<SpatialTest, Observed> observed = new HashMap<>();
      MergedTests merged = new MergedTests(tests, constants);
      notes.addAll(constants.notes());
      List<Observed> values = merged.evaluate(moments.get());
      IntStream.range(0, values.size())
          .forEach(t -> observed.put(merged.tests().get(t), values.get(t)));
      for (SpatialTest test : tests) {
        observed.computeIfAbsent(
            test, key -> MergedTests.evaluate(test, robust.orElseThrow().get()));
      }
      return observed;
    };
  }

  Execution bootstrap(List<SpatialTest> tests, Request.Testing settings, Receiver receiver) {
    notes.add(
        "On shards the bootstrap is wild, with signs that follow the ids, so a seed gives other draws than in memory. --distribute always or never fixes the choice.");
    ShardBootstrap bootstrap =
        new ShardBootstrap(rows(), settings.seed(), settings.tests().replications());
    MergedTests merged = new MergedTests(tests, traces());
    if (!merged.tests().isEmpty()) {
      hand(merged.tests(), Scheme.WILD, bootstrap.of(merged), receiver);
    }
    List<SpatialTest> robust = Lists.filter(tests, SpatialTest::isFromScores);
    if (!robust.isEmpty()) {
      hand(robust, Scheme.WILD, bootstrap.ofRobustTests(robust, scoring.get().get()), receiver);
    }
    return new Execution(rows().blocks().location().name(), bootstrap.kernels(), 0, List.of());
  }

  /** Hands each test's draws to the receiver, from a row of statistics for each replication. */
  static void hand(List<SpatialTest> tests, Scheme scheme, double[] values, Receiver receiver) {
    IntStream.range(0, tests.size())
        .forEach(t -> receiver.accept(tests.get(t), scheme, Draws.column(values, tests.size(), t)));
  }

  /** The least-squares fit on the data's rows, with each group in one block where possible. */
  FittedSample onDataRows() {
    return sample;
  }

  /** The residuals on the data's rows. */
  FittedRows residualRows() {
    return rows();
  }

  /** The null mean of u'Wu/u'u. */
  double nullMean() {
    return traces().errorForm().mean();
  }

  /** Asks for each group's or row's share of Moran's statistic. */
  public Later<Shares> shares() {
    return Shares.of(residualRows(), nullMean(), Shares.Naming.none());
  }

  /** The map of the residuals, or empty if the rows' places are not known. */
  public Optional<ResidualMap> map() {
    return Optional.empty();
  }

  /** The correlogram's bands, or empty if none were asked for. */
  List<Band> correlogram(Request.Testing settings) {
    return List.of();
  }

  /**
   * The regression with a level of each effect in each period, if it can be had without reading the
   * data again.
   */
  public Optional<FitUnderTest> byPeriod() {
    return Optional.empty();
  }

  GroupLikelihood likelihood() {
    return likelihood;
  }

  /**
   * The flags that {@code fit} needs beside the model; empty if the design has no unbiased
   * likelihood.
   */
  public Optional<Map<String, String>> fitFlags() {
    return likelihood.obstacle().isEmpty()
        ? Optional.of(sample.formula().flagAbsorbing(sample.dummies()))
        : Optional.empty();
  }

  /** The kind of dependence, by the likelihoods. */
  public Finding kind(ModelChoice.Evidence evidence) {
    Optional<String> obstacle =
        rows().facts().hasLargeFactors()
            ? Optional.of("dummies for many levels bias them; absorb those after a bar")
            : likelihood.obstacle();
    if (obstacle.isPresent()) {
      return Finding.undecided(
          "Telling the kinds of dependence apart takes their likelihoods, and "
              + obstacle.get()
              + ".",
          fitFlags());
    }
    return new ModelChoice(
            evidence.on(rows().facts(), rows().response().scale()), false, fitFlags())
        .choose(List.of(() -> likelihood.rivals(evidence.level())));
  }
}
