package dev.spscore.shard;

import dev.spscore.io.Notes;
import dev.spscore.likelihood.Fitter;
import dev.spscore.likelihood.ModelFit;
import dev.spscore.likelihood.Multipliers;
import dev.spscore.model.DesignFacts;
import dev.spscore.model.Dummies;
import dev.spscore.model.Equation;
import dev.spscore.model.Field;
import dev.spscore.model.FittedRows;
import dev.spscore.model.FormulaText;
import dev.spscore.option.Scale;
import dev.spscore.resample.Draws;
import dev.spscore.result.Execution;
import dev.spscore.result.SampleSummary;
import dev.spscore.statistic.DesignTraces;
import dev.spscore.statistic.MergedTests;
import dev.spscore.statistic.Observed;
import dev.spscore.statistic.RobustScores;
import dev.spscore.statistic.ScoreVariance;
import dev.spscore.statistic.SpatialTest;
import dev.spscore.support.Lazy;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * A regression on shards, and all that tests and fits can ask of it. It lasts as long as its
 * cluster.
 */
public final class ShardedSample {
  private final SampleSummary summary;
  private final FormulaText formula;
  private final List<Dummies> dummies;
  private final String periodName;
  private final boolean takesEffectsByPeriod;
  private final ShardedRows rows;
  private final ShardedEquation equation;
  private final Optional<String> covariance;
  private final ShardedRows robustRows;

  private final Notes notes;
  private final Lazy<ShardedTraces> traces = new Lazy<>(this::formTraces);
  private final Lazy<ShardedScores> scores = new Lazy<>(this::formScores);
  private final Lazy<Boolean> keepsEffects;

  /** The robust rows are the fit that the het- tests take. */
  ShardedSample(
      SampleSummary summary,
      FormulaText formula,
      List<Dummies> dummies,
      String periodName,
      boolean takesEffectsByPeriod,
      ShardedEquation equation,
      ShardedRows robustRows,
      Optional<String> covariance,
      Notes notes) {
    this.equation = equation;
    this.covariance = covariance;
    this.summary = summary;
    this.formula = formula;
    this.dummies = dummies;
    this.periodName = periodName;
    this.takesEffectsByPeriod = takesEffectsByPeriod;
    rows = equation.rows();
    this.robustRows = robustRows;
    this.notes = notes;
    keepsEffects = new Lazy<>(rows::keepsEffects);
  }

  private ShardedTraces formTraces() {
    return new ShardedTraces(rows);
  }

  private ShardedScores formScores() {
    return new ShardedScores(
        robustRows, robustRows.equals(rows) ? traces.get() : new ShardedTraces(robustRows));
  }

  public SampleSummary summary() {
    return summary;
  }

  public FormulaText formula() {
    return formula;
  }

  /** For a panel: the formula in which each effect has a level in each period. */
  public FormulaText formulaByPeriod() {
    return formula.byPeriod(dummies, periodName);
  }

  /** Whether shards could hold that formula's effects too, however many they are. */
  public boolean takesEffectsByPeriod() {
    return takesEffectsByPeriod;
  }

  /** The terms that are fitted as dummies. */
  public List<Dummies> dummies() {
    return dummies;
  }

  public FittedRows rows() {
    return rows;
  }

  public DesignTraces traces() {
    return traces.get();
  }

  public Notes notes() {
    return notes;
  }

  /** Its variables are there only if the sample was built to keep them. */
  public Equation equation() {
    return equation;
  }

  /** The value of {@code --vcov} that suits its weights. */
  public Optional<String> covariance() {
    return covariance;
  }

  /** Empty if λ is out of range, or for links too near its end. */
  public Optional<Multipliers> multipliers(double lambda) {
    return rows.facts().hasGroups()
        ? Multipliers.ofGroups(
            rows.neighbourCounts(), summary.weights().scale() == Scale.ROW, lambda)
        : SeriesMultipliers.of(rows, lambda);
  }

  private boolean keepsEffects() {
    return keepsEffects.get();
  }

  /** For tests that run on shards, after a fit that is not perfect. */
  public Map<SpatialTest, Observed> observe(List<SpatialTest> tests) {
    Map<SpatialTest, Observed> observed = new HashMap<>();
    MergedTests merged = new MergedTests(tests, traces());
    if (!merged.tests().isEmpty()) {
      List<Observed> values = new Replications(rows, merged).ofData();
      IntStream.range(0, values.size())
          .forEach(t -> observed.put(merged.tests().get(t), values.get(t)));
    }
    Lazy<RobustScores> robust = new Lazy<>(() -> scores.get().ofData());
    tests.forEach(
        test -> observed.computeIfAbsent(test, key -> MergedTests.evaluate(test, robust.get())));
    return observed;
  }

  /**
   * Gives each test's replications of the wild bootstrap to the receiver. The data must have ids.
   */
  public Execution bootstrap(
      List<SpatialTest> tests, long seed, int count, BiConsumer<SpatialTest, Draws> receiver) {
    MergedTests merged = new MergedTests(tests, traces());
    Replications replications = new Replications(rows, merged);
    if (!merged.tests().isEmpty()) {
      hand(merged.tests(), replications.wild(seed, count), receiver);
    }
    List<SpatialTest> robust =
        tests.stream().filter(test -> !merged.tests().contains(test)).toList();
    Signs signs = new Signs(seed, 0, count, true);
    if (!robust.isEmpty()) {
      hand(
          robust,
          IntStream.range(0, count)
              .boxed()
              .flatMapToDouble(
                  replication ->
                      Arrays.stream(
                          rows.shards.forgetting(
                              () -> {
                                RobustScores own =
                                    scores
                                        .get()
                                        .ofShocks(signs.on(Replications.shocks(rows), replication));
                                return robust.stream()
                                    .mapToDouble(test -> MergedTests.evaluate(test, own).value())
                                    .toArray();
                              })))
              .toArray(),
          receiver);
    }
    return new Execution(
        rows.shards.engine(),
        merged.tests().isEmpty() ? "plain" : replications.kernels(),
        0,
        List.of());
  }

  private static void hand(
      List<SpatialTest> tests, double[] values, BiConsumer<SpatialTest, Draws> receiver) {
    IntStream.range(0, tests.size())
        .forEach(t -> receiver.accept(tests.get(t), Draws.column(values, tests.size(), t)));
  }

  /** Why there is no likelihood here, if there is none. */
  public Optional<String> likelihoodObstacle() {
    if (rows.shards.isLinked()) {
      return Optional.of(
          "on shards the likelihood is known only for groups that are not listed as links");
    }
    return keepsEffects()
        ? Optional.empty()
        : Optional.of(
            "the likelihood is biased by the number of effects unless W turns fixed effects into fixed effects, which it does not here");
  }

  /** There must be no {@link #likelihoodObstacle}. */
  public Fitter fitter() {
    return GroupSpectrum.fits(rows, summary.weights().scale() == Scale.ROW);
  }

  /** By how much differences in log-likelihood are too large, from a fit of the {@link #fitter}. */
  public double inflation(ModelFit fit) {
    UnaryOperator<Field> lag = field -> rows.effects.rest(rows.shards, rows.shards.lagged(field));
    Field mean = rows.combination(fit.coordinates());
    Field errors =
        rows.within().plus(-fit.parameters().lag(), lag.apply(rows.within())).plus(-1, mean);
    DesignFacts facts = rows.facts();
    return ScoreVariance.inflation(
        rows,
        errors.plus(-fit.parameters().error(), lag.apply(errors)),
        rows.residual(rows.shards.lagged(mean)),
        facts.periods() == 1
            ? 0
            : rows.weightsSize() * (facts.forward() ? 1 - 1.0 / facts.periods() : 1));
  }
}
