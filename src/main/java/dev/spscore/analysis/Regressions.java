package dev.spscore.analysis;

import dev.spscore.model.Design;
import dev.spscore.model.LeastSquares;
import dev.spscore.model.Sample;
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
import java.util.OptionalInt;
import org.apache.commons.statistics.distribution.TDistribution;

/** The least-squares table, and the usual checks of its residuals. */
final class Regressions {
  static final String KOENKER = "koenker";

  private Regressions() {}

  static RegressionSummary summarize(Sample sample, double[] y, LeastSquares fit) {
    Design design = sample.design();
    Basis basis = design.basis();
    int n = design.residualMaker().effects().rowsLeft();
    int freedom = design.residualMaker().freedom();
    double squares = Vectors.squaredNorm(fit.residuals());
    double sigma = Math.sqrt(squares / freedom) / sample.responseScale();
    double[] estimates =
        Vectors.times(1 / sample.responseScale(), basis.coefficients(fit.coordinates()));
    double[] errors =
        Vectors.times(
            fit.isPerfect() ? Double.NaN : sigma,
            basis.coefficientErrors(Matrices.identity(basis.rank())));
    List<Coefficient> coefficients = new ArrayList<>();
    for (int j = 0; j < estimates.length; j++) {
      double t = estimates[j] / errors[j];
      double p =
          Double.isFinite(t)
              ? 2 * TDistribution.of(freedom).survivalProbability(Math.abs(t))
              : Double.NaN;
      coefficients.add(
          new Coefficient(
              design.names().get(j),
              estimates[j],
              Numbers.ifFinite(errors[j]),
              Numbers.ifFinite(t),
              Numbers.ifFinite(p)));
    }
    Basis withConstant =
        design.hasFixedEffects() ? basis : basis.extendedBy(new double[][] {Vectors.filled(n, 1)});
    boolean aboutMean = withConstant.rank() == basis.rank() && !design.hasFixedEffects();
    double unexplained = squares / Vectors.squaredNorm(aboutMean ? Vectors.centred(y) : y);
    // With effects the rows are dependent or mixed, and these tests would mislead.
    boolean independent = !design.hasFixedEffects() && design.effects() != Effects.RANDOM;
    return new RegressionSummary(
        List.copyOf(coefficients),
        Numbers.ifFinite(1 - unexplained),
        Numbers.ifFinite(1 - unexplained * (aboutMean ? n - 1 : n) / freedom),
        sigma,
        independent && !fit.isPerfect() ? residualTests(fit, withConstant) : List.of(),
        freedom);
  }

  private static List<TestResult> residualTests(LeastSquares fit, Basis regressors) {
    double[] centred = Vectors.centred(fit.residuals());
    int n = centred.length;
    double[] squares = Vectors.product(centred, centred);
    double variance = Vectors.mean(squares);
    double skewness = Vectors.dot(squares, centred) / (n * variance * Math.sqrt(variance));
    double kurtosis = Vectors.squaredNorm(squares) / (n * variance * variance) - 3;
    double[] spread = Vectors.centred(Vectors.product(fit.residuals(), fit.residuals()));
    double explained = Vectors.squaredNorm(regressors.coordinates(spread));
    double total = Vectors.squaredNorm(spread);
    double fourth = fit.variance() * fit.variance();
    return List.of(
        chiSquared("jarque-bera", n * (skewness * skewness / 6 + kurtosis * kurtosis / 24), 2),
        chiSquared("breusch-pagan", explained / (2 * fourth), regressors.rank() - 1),
        chiSquared(
            KOENKER,
            total > 1e-20 * n * fourth ? n * explained / total : Double.NaN,
            regressors.rank() - 1));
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
