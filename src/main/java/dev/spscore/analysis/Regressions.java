package dev.spscore.analysis;

import dev.spscore.model.DesignFacts;
import dev.spscore.model.Field;
import dev.spscore.model.FittedRows;
import dev.spscore.model.LeastSquares;
import dev.spscore.model.LinearFit;
import dev.spscore.moments.TwoStage;
import dev.spscore.numeric.Basis;
import dev.spscore.numeric.Matrices;
import dev.spscore.numeric.Vectors;
import dev.spscore.option.Alternative;
import dev.spscore.option.Effects;
import dev.spscore.result.Coefficient;
import dev.spscore.result.RegressionSummary;
import dev.spscore.result.TestResult;
import dev.spscore.statistic.NullLaw;
import dev.spscore.support.Numbers;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import org.apache.commons.statistics.distribution.TDistribution;

/** The least-squares table, and the usual checks of its residuals. */
final class Regressions {
  static final String KOENKER = "koenker";

  private Regressions() {}

  /** Whether the residuals are rounding error. */
  static boolean isPerfect(FittedRows rows) {
    double[] sums = rows.dots(rows.residuals(), rows.residuals(), rows.within(), rows.within());
    return LeastSquares.isPerfect(sums[0], sums[1]);
  }

  static RegressionSummary summarize(FittedRows rows, boolean perfect) {
    DesignFacts facts = rows.facts();
    Basis basis = rows.basis();
    int n = facts.rowsLeft();
    int freedom = facts.freedom();
    Field ones = Field.ones();
    Field u = rows.residuals();
    Field y = rows.within();
    Field constant = facts.hasFixedEffects() ? ones : rows.residual(ones);
    Field level = rows.constant();
    // With case weights, the intercept's column is not one.
    Field rest = facts.hasFixedEffects() ? ones : rows.residual(level);
    double[] sums =
        rows.dots(u, u, y, y, y, level, u, ones, constant, constant, rest, rest, level, level);
    double squares = sums[0];
    double sigma = Math.sqrt(squares / freedom) / rows.responseScale();
    double[] estimates =
        Vectors.times(1 / rows.responseScale(), basis.coefficients(rows.coordinates(y)));
    double[] errors =
        Vectors.times(
            perfect ? Double.NaN : sigma, basis.coefficientErrors(Matrices.identity(basis.rank())));
    boolean aboutMean = sums[5] <= 1e-20 * sums[6];
    Field centred = y.plus(-sums[2] / sums[6], level);
    double total = aboutMean ? rows.dots(centred, centred)[0] : sums[1];
    // A constant outcome leaves only rounding to explain.
    double unexplained = LeastSquares.isPerfect(total, sums[1]) ? Double.NaN : squares / total;
    // With effects the rows are dependent or mixed, and these tests would mislead.
    boolean independent = !facts.hasFixedEffects() && facts.effects() != Effects.RANDOM;
    return new RegressionSummary(
        coefficients(facts.names(), estimates, errors, freedom),
        Numbers.ifFinite(1 - unexplained),
        Numbers.ifFinite(1 - unexplained * (aboutMean ? n - 1 : n) / freedom),
        sigma,
        independent && !perfect
            ? residualTests(
                rows,
                sums[3] / n,
                squares / n,
                sums[4] <= 1e-20 * n
                    ? Optional.empty()
                    : Optional.of(constant.times(1 / Math.sqrt(sums[4]))))
            : List.of(),
        freedom);
  }

  /** The table after instruments, where R² and the checks of the residuals have no meaning. */
  static RegressionSummary summarize(TwoStage fit) {
    int freedom = fit.freedom();
    LinearFit estimates = fit.estimates(Optional.empty());
    return new RegressionSummary(
        coefficients(estimates.names(), estimates.values(), estimates.errors(), freedom),
        OptionalDouble.empty(),
        OptionalDouble.empty(),
        Math.sqrt(fit.variance()),
        List.of(),
        freedom);
  }

  private static List<Coefficient> coefficients(
      List<String> names, double[] estimates, double[] errors, int freedom) {
    List<Coefficient> coefficients = new ArrayList<>();
    for (int j = 0; j < estimates.length; j++) {
      double t = estimates[j] / errors[j];
      double p =
          Double.isFinite(t)
              ? 2 * TDistribution.of(freedom).survivalProbability(Math.abs(t))
              : Double.NaN;
      coefficients.add(
          new Coefficient(
              names.get(j),
              estimates[j],
              Numbers.ifFinite(errors[j]),
              Numbers.ifFinite(t),
              Numbers.ifFinite(p)));
    }
    return List.copyOf(coefficients);
  }

  /** The constant is what the regressors leave of one, if they do not span it, with unit length. */
  private static List<TestResult> residualTests(
      FittedRows rows, double mean, double meanSquare, Optional<Field> constant) {
    int n = rows.facts().rows();
    Field centred = rows.residuals().plus(-mean);
    Field squares = centred.squared();
    Field spread = rows.residuals().squared().plus(-meanSquare);
    double[] sums =
        rows.dots(
            centred,
            centred,
            squares,
            centred,
            squares,
            squares,
            spread,
            spread,
            constant.orElse(spread),
            spread);
    double variance = sums[0] / n;
    double skewness = sums[1] / (n * variance * Math.sqrt(variance));
    double kurtosis = sums[2] / (n * variance * variance) - 3;
    double explained =
        Vectors.squaredNorm(rows.coordinates(spread))
            + (constant.isPresent() ? sums[4] * sums[4] : 0);
    double fourth = meanSquare * meanSquare;
    int df = rows.basis().rank() - (constant.isPresent() ? 0 : 1);
    return List.of(
        chiSquared("jarque-bera", n * (skewness * skewness / 6 + kurtosis * kurtosis / 24), 2),
        chiSquared("breusch-pagan", explained / (2 * fourth), df),
        chiSquared(
            KOENKER, sums[3] > 1e-20 * n * fourth ? n * explained / sums[3] : Double.NaN, df));
  }

  private static TestResult chiSquared(String name, double statistic, int df) {
    boolean defined = df > 0 && Double.isFinite(statistic);
    return new TestResult(
        name,
        Numbers.ifFinite(defined ? statistic : Double.NaN),
        "chi2",
        OptionalInt.of(df),
        Alternative.GREATER,
        Numbers.ifFinite(defined ? new NullLaw.ChiSquared(df).upper(statistic) : Double.NaN),
        Optional.empty(),
        Map.of(),
        defined
            ? Optional.empty()
            : Optional.of(
                df == 0
                    ? "there is no regressor but the constant"
                    : "the residuals are all of one size"),
        List.of());
  }
}
