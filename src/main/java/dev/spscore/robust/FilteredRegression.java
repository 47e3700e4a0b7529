package dev.spscore.robust;

import dev.spscore.engine.Field;
import dev.spscore.model.BlockDesign;
import dev.spscore.model.Equation;
import dev.spscore.model.FittedRows;
import dev.spscore.model.Projection;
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

  /** A basis of Q, u and, with a lag, MW₁y; and then of W₂ times each of these, if there is a ρ. */
  private final TallBasis tall;

  private final int width;

  /** Q'W₁y. It is kept apart, since a large mean makes it swamp the rest. */
  private final double[] lagCoordinates;

  public FilteredRegression(Equation equation, boolean lag, boolean errors) {
    rows = equation.rows();
    List<Field> plain = new ArrayList<>(rows.design().regressors());
    regressors = plain.size();
    plain.add(rows.residuals());
    if (lag) {
      Projection maker = rows.design().maker();
      Projection.Rest once =
          maker
              .rest(rows.blocks(), equation.lagged(List.of(rows.response().y()), false).get(0))
              .get();
      // Projected a second time, so that a large mean leaves nothing of itself behind.
      plain.add(maker.rest(rows.blocks(), once.values()).get().values());
      lagCoordinates = rows.design().ofRegressors(once.coordinates());
    } else {
      lagCoordinates = new double[regressors];
    }
    width = plain.size();
    tall =
        TallBasis.of(
            rows.blocks(),
            errors
                ? Lists.concat(plain, equation.within(equation.lagged(List.copyOf(plain), true)))
                : plain);
  }

  /** The fit at the given λ and ρ. */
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
            Vectors.plus(rows.coordinates(), -lambda, lagCoordinates),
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
        laggedErrors,
        fit.coefficients(Vectors.times(-1, Vectors.plus(lagCoordinates, 1, fit.slopes(lagged)))));
  }

  /**
   * The fit at one pair of λ and ρ, with two further columns on the few rows of its {@link
   * SmallFit}.
   *
   * @param design the design of the filtered regressors
   * @param laggedOutcome BW₁y but for a combination of the regressors, if there is a lag
   * @param laggedErrors W₂(y − λW₁y − Xβ), if there is a ρ
   * @param drift how β moves with λ
   */
  public record Point(
      double lambda,
      double rho,
      SmallFit fit,
      BlockDesign design,
      double[] laggedOutcome,
      double[] laggedErrors,
      double[] drift) {}
}
