package dev.spscore.statistic;

import static java.util.Objects.requireNonNull;

import dev.spscore.absorb.ResidualMaker;
import dev.spscore.kernel.Fold;
import dev.spscore.kernel.Kernel;
import dev.spscore.kernel.Kernels;
import dev.spscore.kernel.Ring;
import dev.spscore.model.LeastSquares;
import dev.spscore.support.Indices;
import dev.spscore.support.Lazy;
import dev.spscore.support.NumericalFailure;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Tests that are functions of the same sweep over least-squares residuals. */
final class SumsBattery implements Battery {
  private final List<SpatialTest> tests;
  private final Statistic[] statistics;
  private final Sweep.Plan plan;
  private final boolean sideBySide;
  private final double nanos;
  private final @Nullable SinglePass singlePass;
  private final double effectsTrace;
  private final int durbinRank;

  /**
   * The rows of scratch space besides the residuals: for groups and levels, and for the second
   * fold.
   */
  private final long otherRows;

  SumsBattery(
      DesignMatrices matrices, List<SpatialTest> tests, List<Statistic> prepared, boolean many) {
    this.tests = List.copyOf(tests);
    statistics = prepared.toArray(Statistic[]::new);
    Set<Term> terms = EnumSet.noneOf(Term.class);
    prepared.forEach(statistic -> terms.addAll(statistic.terms()));
    ResidualMaker maker = matrices.maker;
    boolean exact = maker.effects().isExact();
    boolean keepsResponses = terms.contains(Term.LAG_MEAN) && !matrices.keepsLevels.get();
    List<Stage> stages = Stages.of(matrices, terms);
    int reach = exact ? stages.stream().mapToInt(Stage::reach).max().orElse(0) : Stage.ALL_ROWS;
    plan =
        new Sweep.Plan(
            maker, matrices.errorWeights.crossSection().size(), keepsResponses, stages, reach);
    singlePass =
        many && prepared.stream().allMatch(Statistic::quadratic)
            ? SinglePass.of(matrices, terms).orElse(null)
            : null;
    effectsTrace = matrices.effectsTrace();
    durbinRank = terms.contains(Term.DURBIN) ? matrices.durbinBasis.get().length : 0;
    sideBySide = !matrices.substituted;
    otherRows =
        maker.effects().levels().rank()
            + (exact ? 0 : maker.rows())
            + (long) stages.size()
                * matrices.errorWeights.groupOfUnit().map(Indices::range).orElse(0)
            + (terms.contains(Term.UNIT_TOTALS) ? matrices.periods.units() : 0)
            + (terms.contains(Term.ERROR_TWICE)
                ? Ring.length(plan.periodRows(), matrices.errorFold.get().reach())
                : 0);
    double work = sideBySide ? 0.1 * matrices.errorWeights.productCost() : 100.0 * maker.rows();
    double absorbing = maker.effects().isEmpty() ? 0 : (exact ? 1 : 30) * (keepsResponses ? 3 : 1);
    nanos =
        20.0 * tests.size()
            + work * plan.stages().size()
            + maker.rows() * (1.5 + absorbing + 0.1 * maker.columns().length * terms.size());
  }

  @Override
  public boolean takesOmittedMean() {
    return !plan.keepsResponses();
  }

  @Override
  public List<SpatialTest> tests() {
    return tests;
  }

  @Override
  public double nanosPerResponse() {
    return nanos;
  }

  @Override
  public long scratchBytes(Responses responses) {
    int rows =
        singlePass != null && responses.omittedMean().isPresent()
            ? singlePass.rowsHeld()
            : plan.rowsHeld(responses);

    return (long) Double.BYTES * Kernel.MOST_LANES * (rows + otherRows);
  }

  @Override
  public Evaluator newEvaluator(Kernel offered) {
    Kernel kernel = sideBySide ? offered : Kernels.PLAIN;
    Sums sums = newSums(kernel.lanes());
    Lazy<Consumer<Responses>> sweep = new Lazy<>(() -> new Sweep(kernel, plan, sums)::run);
    SinglePass single = singlePass;
    Lazy<Consumer<Responses>> ofShocks =
        single == null ? sweep : new Lazy<>(() -> single.open(kernel, sums));
    Outcomes outcomes = new Outcomes(statistics.length, kernel.lanes());
    return new Evaluator(
        kernel,
        responses -> {
          try {
            (responses.omittedMean().isPresent() ? ofShocks : sweep).get().accept(responses);
          } catch (NumericalFailure failure) {
            return outcomes.failAll(failure.reason());
          }
          return read(sums, kernel.lanes(), outcomes);
        });
  }

  @Override
  public boolean runsSideBySide() {
    return sideBySide;
  }

  @Override
  public boolean takesSigns() {
    return singlePass != null && singlePass.fold() instanceof Fold.Sparse;
  }

  @Override
  public Function<long[], Outcomes> forSigns(double[] mean, double[] column, int[] unitOfRow) {
    SinglePass pass = requireNonNull(singlePass);
    SignFlips flips =
        new SignFlips(pass, ((Fold.Sparse) pass.fold()).triangle(), column, unitOfRow);
    Sums sums = newSums(Long.SIZE);
    Outcomes outcomes = new Outcomes(statistics.length, Long.SIZE);
    return signs -> {
      flips.run(signs, mean, sums);
      return read(sums, Long.SIZE, outcomes);
    };
  }

  private Sums newSums(int lanes) {
    ResidualMaker maker = plan.maker();
    return new Sums(
        maker.effects().rowsLeft(), effectsTrace, maker.columns().length, durbinRank, lanes);
  }

  private Outcomes read(Sums sums, int lanes, Outcomes outcomes) {
    for (int lane = 0; lane < lanes; lane++) {
      sums.select(lane);
      boolean perfect = sums.fitIsPerfect();
      for (int t = 0; t < statistics.length; t++) {
        if (perfect) {
          outcomes.set(t, lane, Double.NaN, LeastSquares.PERFECT_FIT);
        } else {
          outcomes.set(t, lane, statistics[t].value(sums), statistics[t].whenUndefined());
        }
      }
    }
    return outcomes;
  }
}
