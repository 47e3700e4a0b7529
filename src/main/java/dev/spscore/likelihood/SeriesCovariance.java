package dev.spscore.likelihood;

import dev.spscore.likelihood.determinant.LogDeterminant;
import dev.spscore.likelihood.determinant.PowerSeries;
import dev.spscore.likelihood.determinant.SeriesLogDeterminant;
import dev.spscore.numeric.Operator;
import dev.spscore.numeric.Probes;
import dev.spscore.numeric.Vectors;
import dev.spscore.weights.Eigenvalues;
import dev.spscore.weights.SparseWeights;
import java.util.function.DoubleFunction;

/**
 * The error components' covariance Ω for listed links, by Chebyshev series in WW'.
 *
 * @param typical what the largest eigenvalue would be if no unit were named far more often than
 *     others
 */
record SeriesCovariance(
    double largest, double typical, PowerSeries series, LogDeterminant logDeterminant)
    implements ComponentsCovariance {
  static SeriesCovariance of(SparseWeights weights, boolean byEigenvalues) {
    Operator gram = weights.gram();
    Eigenvalues eigenvalues = byEigenvalues ? Eigenvalues.dense(gram, true) : null;
    double largest =
        eigenvalues != null
            ? eigenvalues.radius()
            : Vectors.largestMagnitude(gram.times(Vectors.filled(gram.size(), 1)));
    double typical = Math.min(largest, Math.pow(Vectors.largestMagnitude(weights.rowSums()), 2));
    PowerSeries series = new PowerSeries(gram, true, largest / 2, largest / 2);
    LogDeterminant logDeterminant =
        eigenvalues != null
            ? new LogDeterminant.Spectral(eigenvalues, "eigenvalues")
            : new SeriesLogDeterminant(
                series, Probes.suitedTo(weights.undirected()), 2 * weights.productCost());
    return new SeriesCovariance(largest, typical, series, logDeterminant);
  }

  @Override
  public DoubleFunction<double[][]> inverseGram(double[][] columns) {
    return new ResolventGram(series, columns)::at;
  }

  @Override
  public double[] whiten(double ratio, double[] x) {
    return series.apply(value -> Math.pow(1 + ratio * value, -0.5), -ratio, x);
  }

  // One hub, a unit with very many links to it, must not cut the range for everyone else.
  @Override
  public double mostRatio() {
    return MOST_SPILLOVER / Math.min(largest, 100 * typical);
  }
}
