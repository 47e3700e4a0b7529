package dev.spscore.robust;

import dev.spscore.engine.Field;
import dev.spscore.model.BlockDesign;
import dev.spscore.model.Equation;
import dev.spscore.model.FittedRows;
import dev.spscore.model.TallBasis;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Lists;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The regression of B(y − λW₁y) on BX after the effects, for any λ and B = I − ρW₂. If there is a
 * ρ, W₂ must keep the effects' span.
 */
public final class FilteredRegression {
  private final FittedRows rows;
  private final int regressors;

  /** Of Q, u and any W₁y; and then of W₂ times each, if there is a ρ. */
  private final TallBasis tall;

  private final int width;

  public FilteredRegression(Equation equation, boolean lag, boolean errors) {
    rows = equation.rows();
    List<Field> plain = new ArrayList<>(rows.design().regressors());
    regressors = plain.size();
    plain.add(rows.residuals());
    if (lag) {
      plain.addAll(equation.within(equation.lagged(List.of(rows.response().y()), false)));
    }
    width = plain.size();
    tall =
        TallBasis.of(
            rows.blocks(),
            errors
                ? Lists.concat(plain, equation.within(equation.lagged(List.copyOf(plain), true)))
                : plain);
  }

  /** The fit at those values. */
  public Point at(double lambda, double rho) {
    double[][] small = tall.small();
    double[][] filtered =
        Vectors.columns(
            width, j -> rho == 0 ? small[j] : Vectors.plus(small[j], -rho, small[width + j]));
    double[] lagged = filtered[width - 1];
    SmallFit fit =
        new SmallFit(
            rows,
            tall,
            Arrays.copyOf(filtered, regressors),
            Vectors.plus(filtered[regressors], -lambda, lagged));
    double[] laggedErrors = new double[small.length];
    if (small.length > width) {
      double[] factors = Arrays.copyOf(Vectors.times(-1, fit.shift()), width);
      factors[regressors] = 1;
      factors[width - 1] -= lambda;
      laggedErrors =
          Vectors.combine(Arrays.copyOfRange(small, width, small.length), factors, small.length);
    }
    return new Point(
        lambda,
        rho,
        fit,
        rho == 0 ? rows.design() : rows.design().withRegressors(fit.regressors()),
        lagged,
        laggedErrors);
  }

  /**
   * The fit at one pair of values, with two columns on its few rows.
   *
   * @param design that of the filtered regressors
   * @param laggedOutcome BW₁y, if there is a lag
   * @param laggedErrors W₂(y − λW₁y − Xβ), if there is a ρ
   */
  public record Point(
      double lambda,
      double rho,
      SmallFit fit,
      BlockDesign design,
      double[] laggedOutcome,
      double[] laggedErrors) {
    /** How β moves with λ. */
    double[] drift() {
      return fit.coefficients(Vectors.times(-1, fit.slopes(laggedOutcome)));
    }
  }
}
