package dev.spscore.analysis;

import dev.spscore.io.Notes;
import dev.spscore.model.FittedRows;
import dev.spscore.option.Scheme;
import dev.spscore.request.Request;
import dev.spscore.request.TestRequest;
import dev.spscore.resample.Draws;
import dev.spscore.result.Band;
import dev.spscore.result.Execution;
import dev.spscore.result.RegressionSummary;
import dev.spscore.result.SampleSummary;
import dev.spscore.statistic.DesignTraces;
import dev.spscore.statistic.NullLaw;
import dev.spscore.statistic.Observed;
import dev.spscore.statistic.SpatialTest;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/** A regression under test, in memory or in shards: all that a diagnosis asks of the data. */
interface Subject {
  /** Takes the replications of a test. */
  @FunctionalInterface
  interface Receiver {
    void accept(SpatialTest test, Scheme scheme, Draws draws);
  }

  SampleSummary summary();

  FittedRows rows();

  DesignTraces traces();

  List<SpatialTest> chosen(TestRequest asked);

  /** Those of the chosen tests that are bootstrapped. */
  List<SpatialTest> resampled(TestRequest asked, List<SpatialTest> chosen);

  NullLaw law(SpatialTest test);

  /** Starts on the statistics. The supplier waits for them. */
  Supplier<Map<SpatialTest, Observed>> observe(List<SpatialTest> tests);

  Execution bootstrap(List<SpatialTest> tests, Request.Testing settings, Receiver receiver);

  /** The table of coefficients. */
  default RegressionSummary regression(boolean perfect) {
    return Regressions.summarize(rows(), perfect);
  }

  default boolean hasInstruments() {
    return false;
  }

  /** Empty if the rows' places are not known. */
  default Optional<ResidualMap> map() {
    return Optional.empty();
  }

  /** Empty if no bands were asked for. */
  default List<Band> correlogram(Request.Testing settings) {
    return List.of();
  }

  /**
   * The value of {@code --vcov} that allows for dependence among its neighbours, if there is one.
   */
  Optional<String> covariance();

  /** What {@code fit} needs beside the model; empty if it has no unbiased likelihood. */
  Optional<String> fitFlags();

  /** For a panel: the formula in which each effect has a level in each period. */
  String formulaByPeriod();

  /** Whether that formula can run where these data are held. */
  default boolean takesEffectsByPeriod() {
    return true;
  }

  /** The regression of that formula, if it can be had without reading the data again. */
  default Optional<Subject> byPeriod() {
    return Optional.empty();
  }

  /** The kind of dependence, by the likelihoods. */
  Finding kind(double level);

  /** What there is to tell the reader so far. Others may add to it. */
  Notes notes();

  boolean isSharded();
}
