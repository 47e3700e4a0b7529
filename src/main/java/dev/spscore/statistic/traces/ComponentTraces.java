package dev.spscore.statistic.traces;

import dev.spscore.numeric.Vectors;

/**
 * The traces of the form in WW', for the tests of error components. Its columns are not kept.
 *
 * @param trace tr(WW')
 * @param diagonalSquares Σaᵢᵢ²
 */
public record ComponentTraces(
    int freedom,
    double mean,
    double operatorTrace,
    double projectedTrace,
    double trace,
    double diagonalSquares)
    implements FormTraces {
  public static ComponentTraces of(QuadraticForm form) {
    return new ComponentTraces(
        form.freedom(),
        form.mean(),
        form.operatorTrace(),
        form.projectedTrace(),
        Vectors.sum(form.operatorDiagonal()),
        Vectors.squaredNorm(form.diagonal()));
  }
}
