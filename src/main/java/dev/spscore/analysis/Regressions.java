package dev.spscore.analysis;

import dev.spscore.engine.Field;
import dev.spscore.engine.Later;
import dev.spscore.engine.PerBlock;
import dev.spscore.likelihood.GlmFit;
import dev.spscore.model.DesignFacts;
import dev.spscore.model.FittedRows;
import dev.spscore.model.LeastSquares;
import dev.spscore.model.LinearFit;
import dev.spscore.moments.TwoStage;
import dev.spscore.numeric.Basis;
import dev.spscore.numeric.Vectors;
import dev.spscore.option.Effects;
import dev.spscore.result.Coefficient;
import dev.spscore.result.RegressionSummary;
import dev.spscore.result.TestResult;
import dev.spscore.support.Lists;
import dev.spscore.support.Numbers;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.apache.commons.statistics.distribution.TDistribution;
import org.jspecify.annotations.Nullable;

/** The least-squares table, and the usual checks of its residuals. */
public final class Regressions {
  public static final String KOENKER = "koenker";

  /** The degrees of freedom with which Student's law is the normal one. */
  private static final double NORMAL = Double.POSITIVE_INFINITY;

  private Regressions() {}

  /**
   * Sums that involve the constant c, which is one unless there are case weights: y'c, c'c and Σu.
   *
   * @param constantLeft ‖Mc‖²
   * @param onesLeft ‖M1‖², for a column of ones
   */
  private record Constants(
      double outcomeAlong,
      double constantSquares,
      double residualSum,
      double constantLeft,
      double onesLeft) {}

  static Later<RegressionSummary> summarize(FittedRows rows) {
    DesignFacts facts = rows.facts();
    if (facts.hasFixedEffects()) {
      // With effects the rows are dependent or mixed, and the checks of the residuals would
      // mislead.
      return Later.of(summary(rows, rows.withinSquares(), false, List.of()));
    }
    List<Field> constants = List.of(rows.design().constant(), Field.ones());
    return rows.design()
        .maker()
        .residuals(rows.blocks(), constants)
        .then(left -> summarize(rows, left.get(0), left.get(1)));
  }

  private static Later<RegressionSummary> summarize(
      FittedRows rows, Field constantLeft, Field onesLeft) {
    Field u = rows.residuals();
    Field y = rows.response().y();
    Field c = rows.design().constant();
    PerBlock.Recipe<Constants> part =
        block ->
            new Constants(
                block.dot(y, c),
                block.squares(c),
                block.sum(u),
                block.squares(constantLeft),
                block.squares(onesLeft));
    return rows.blocks().ask(Constants.class, part).then(sums -> summarize(rows, sums, onesLeft));
  }

  private static Later<RegressionSummary> summarize(
      FittedRows rows, Constants sums, Field onesLeft) {
    int n = rows.facts().rowsLeft();
    boolean aboutMean = sums.constantLeft <= 1e-20 * sums.constantSquares;
    Field centred =
        rows.response()
            .y()
            .plus(-sums.outcomeAlong / sums.constantSquares, rows.design().constant());
    Later<Double> total =
        aboutMean ? rows.blocks().dot(centred, centred) : Later.of(rows.withinSquares());
    Field constant =
        sums.onesLeft <= 1e-20 * n ? null : onesLeft.times(1 / Math.sqrt(sums.onesLeft));
    Later<List<TestResult>> tests =
        rows.facts().effects() == Effects.RANDOM || rows.isPerfect()
            ? Later.of(List.of())
            : residualTests(rows, sums.residualSum / n, constant);
    return total.and(tests, (squares, checks) -> summary(rows, squares, aboutMean, checks));
  }

  /**
   * The table of coefficients, where {@code total} is the sum of squares that there is to explain.
   */
  private static RegressionSummary summary(
      FittedRows rows, double total, boolean aboutMean, List<TestResult> residualTests) {
    DesignFacts facts = rows.facts();
    Basis basis = rows.design().basis();
    int freedom = facts.freedom();
    double squares = rows.response().residualSquares();
    double sigma = Math.sqrt(squares / freedom) / rows.response().scale();
    double[] estimates =
        Vectors.times(1 / rows.response().scale(), basis.coefficients(rows.coordinates()));
    double[] errors =
        Vectors.of(
            basis.rank(),
            j -> rows.isPerfect() ? Double.NaN : sigma * Vectors.safeNorm(basis.loadings(j)));
    // A constant outcome leaves only rounding to explain.
    double unexplained =
        LeastSquares.isPerfect(total, rows.withinSquares()) ? Double.NaN : squares / total;
    return new RegressionSummary(
        coefficients(facts.names(), estimates, errors, freedom),
        Numbers.ifFinite(1 - unexplained),
        Numbers.ifFinite(1 - unexplained * (facts.rowsLeft() - (aboutMean ? 1 : 0)) / freedom),
        sigma,
        residualTests,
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

  /** The table of a generalized linear model, which has neither an R² nor a σ. */
  static RegressionSummary summarize(GlmFit fit, DesignFacts facts) {
    LinearFit estimates = fit.estimates(facts.names(), Optional.empty());
    return new RegressionSummary(
        coefficients(estimates.names(), estimates.values(), estimates.errors(), NORMAL),
        OptionalDouble.empty(),
        OptionalDouble.empty(),
        Double.NaN,
        List.of(),
        facts.freedom());
  }

  private static List<Coefficient> coefficients(
      List<String> names, double[] estimates, double[] errors, double freedom) {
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

  /**
   * The sums of the centred residuals' powers; and for s = u² less its mean, s's and the product of
   * s with the constant.
   */
  private record Shape(
      double squares, double cubes, double fourths, double spreadSquares, double alongConstant) {}

  /**
   * The checks of the residuals. {@code constant} is what the regressors leave of a column of ones,
   * at unit length; null if they span it.
   */
  private static Later<List<TestResult>> residualTests(
      FittedRows rows, double mean, @Nullable Field constant) {
    Field centred = rows.residuals().plus(-mean);
    Field squares = centred.squared();
    Field spread =
        rows.residuals().squared().plus(-rows.response().residualSquares() / rows.facts().rows());
    PerBlock.Recipe<Shape> part =
        block ->
            new Shape(
                block.squares(centred),
                block.dot(squares, centred),
                block.squares(squares),
                block.squares(spread),
                constant == null ? 0 : block.dot(constant, spread));
    int df = rows.design().basis().rank() - (constant == null ? 1 : 0);
    return rows.blocks()
        .ask(Shape.class, part)
        .and(
            rows.design().maker().rest(rows.blocks(), spread),
            (sums, rest) -> residualTests(rows, sums, rest.coordinates(), df));
  }

  private static List<TestResult> residualTests(
      FittedRows rows, Shape sums, double[] along, int df) {
    int n = rows.facts().rows();
    double variance = sums.squares / n;
    double skewness = sums.cubes / (n * variance * Math.sqrt(variance));
    double kurtosis = sums.fourths / (n * variance * variance) - 3;
    double explained = Vectors.squaredNorm(along) + sums.alongConstant * sums.alongConstant;
    double fourth = Math.pow(rows.response().residualSquares() / n, 2);
    double koenker =
        sums.spreadSquares > 1e-20 * n * fourth ? n * explained / sums.spreadSquares : Double.NaN;
    return List.of(
        chiSquared("jarque-bera", n * (skewness * skewness / 6 + kurtosis * kurtosis / 24), 2),
        chiSquared("breusch-pagan", explained / (2 * fourth), df),
        chiSquared(KOENKER, koenker, df));
  }

  private static TestResult chiSquared(String name, double statistic, int df) {
    String why =
        df == 0 ? "there is no regressor but the constant" : "the residuals are all of one size";
    return TestResult.chiSquared(name, statistic, df, why);
  }

  /** The table with intervals at the given level, by the normal law or by Student's. */
  static RegressionSummary withIntervals(RegressionSummary table, double level, boolean normal) {
    double quantile =
        TDistribution.of(normal ? NORMAL : table.degreesOfFreedom())
            .inverseSurvivalProbability(level / 2);
    List<Coefficient> coefficients =
        Lists.map(
            table.coefficients(),
            each -> {
              double reach = quantile * each.standardError().orElse(Double.NaN);
              return new Coefficient(
                  each.name(),
                  each.estimate(),
                  each.standardError(),
                  each.t(),
                  each.pValue(),
                  Numbers.ifFinite(each.estimate() - reach),
                  Numbers.ifFinite(each.estimate() + reach));
            });
    return new RegressionSummary(
        coefficients,
        table.rSquared(),
        table.adjustedRSquared(),
        table.sigma(),
        table.residualTests(),
        table.degreesOfFreedom());
  }
}
