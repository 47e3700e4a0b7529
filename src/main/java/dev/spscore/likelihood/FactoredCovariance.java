package dev.spscore.likelihood;

import dev.spscore.likelihood.determinant.LogDeterminant;
import dev.spscore.numeric.Probes;
import dev.spscore.numeric.SparsePencil;
import dev.spscore.numeric.Vectors;
import dev.spscore.weights.Eigenvalues;
import dev.spscore.weights.SparseWeights;
import java.util.Arrays;
import java.util.function.DoubleFunction;
import java.util.function.UnaryOperator;

/**
 * The error components' covariance Ω for listed links, by a sparse factorization at each φ. It
 * serves a W on which probes do badly.
 */
record FactoredCovariance(SparsePencil pencil, SeriesCovariance series)
    implements ComponentsCovariance, LogDeterminant.Direct {
  /** The limit on the work of one factorization, since a fit takes over a hundred of them. */
  private static final double MOST_WORK = 3e8;

  /** The error in log|Ω| beyond which a factorization is worth its cost. */
  private static final double TOLERABLE = 0.02;

  /**
   * A {@link SeriesCovariance}, or a factored one if the series would be long or noisy and W can be
   * factored.
   */
  static ComponentsCovariance orSeries(SparseWeights weights) {
    int n = weights.size();
    SeriesCovariance series = SeriesCovariance.of(weights, n <= Eigenvalues.MOST_UNITS);
    double typical = 1 / series.typical();
    boolean hubs = series.largest() * typical > 20;
    boolean needed =
        n > Eigenvalues.MOST_UNITS
            && (hubs
                || (n > Probes.MOST_EXACT_UNITS
                    && n < SparseRange.SLOWLY_FACTORED_UNITS
                    && series.logDeterminant().accuracy(-typical).value() > TOLERABLE));
    if (!needed) {
      return series;
    }
    SparsePencil pencil = SparsePencil.ofAugmented(weights.rows());
    return pencil.work() <= MOST_WORK ? new FactoredCovariance(pencil, series) : series;
  }

  @Override
  public double largest() {
    return series.largest();
  }

  @Override
  public double mostRatio() {
    return series.mostRatio();
  }

  @Override
  public LogDeterminant logDeterminant() {
    return this;
  }

  @Override
  public DoubleFunction<double[][]> inverseGram(double[][] columns) {
    return ratio -> {
      UnaryOperator<double[]> solver = pencil.indefinite(1, Math.sqrt(ratio)).solver();
      return Vectors.cross(
          columns,
          Vectors.map(
              columns, z -> Arrays.copyOf(solver.apply(Arrays.copyOf(z, 2 * z.length)), z.length)));
    };
  }

  @Override
  public double[] whiten(double ratio, double[] x) {
    return series.whiten(ratio, x);
  }

  @Override
  public double rough(double a) {
    // Differences at φ = 0 reach a little below it, where the series' exact first terms suffice.
    return a <= 0
        ? pencil.indefinite(1, Math.sqrt(-a)).logDeterminant()
        : series.logDeterminant().rough(a);
  }

  @Override
  public String method(double a) {
    return "sparse LDL'";
  }
}
