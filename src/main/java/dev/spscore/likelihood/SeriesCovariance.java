package dev.spscore.likelihood;

import dev.spscore.numeric.Operator;
import dev.spscore.numeric.Probes;
import dev.spscore.numeric.Vectors;
import dev.spscore.weights.Eigenvalues;
import dev.spscore.weights.SparseWeights;
import java.util.function.DoubleFunction;

/** Ω for listed links, by Chebyshev series in WW'. */
final class SeriesCovariance implements ComponentsCovariance {
  private final double largest;
  private final double typical;
  private final PowerSeries series;
  private final LogDeterminant logDeterminant;

  SeriesCovariance(SparseWeights weights, boolean byEigenvalues) {
    Operator gram = weights.gram();
    Eigenvalues eigenvalues = byEigenvalues ? Eigenvalues.dense(gram, true) : null;
    largest =
        eigenvalues != null
            ? eigenvalues.radius()
            : Vectors.largestMagnitude(gram.times(Vectors.filled(gram.size(), 1)));
    typical = Math.min(largest, Math.pow(Vectors.largestMagnitude(weights.rowSums()), 2));
    series = new PowerSeries(gram, true, largest / 2, largest / 2);
    logDeterminant =
        eigenvalues != null
            ? new LogDeterminant.Spectral(eigenvalues, "eigenvalues")
            : new SeriesLogDeterminant(
                series, Probes.suitedTo(weights.undirected()), 2 * weights.productCost());
  }

  @Override
  public double largest() {
    return largest;
  }

  @Override
  public LogDeterminant logDeterminant() {
    return logDeterminant;
  }

  @Override
  public DoubleFunction<double[][]> inverseGram(double[][] columns) {
    return new ResolventGram(series, columns)::at;
  }

  @Override
  public double[] whiten(double ratio, double[] x) {
    return series.apply(value -> Math.pow(1 + ratio * value, -0.5), -ratio, x);
  }

  /** What the largest eigenvalue would be if no unit were named far more often than others. */
  double typicalEigenvalue() {
    return typical;
  }

  // One hub must not cut the range for everyone else.
  @Override
  public double mostRatio() {
    return MOST_SPILLOVER / Math.min(largest, 100 * typical);
  }
}
