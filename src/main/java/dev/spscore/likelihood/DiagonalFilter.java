package dev.spscore.likelihood;

import dev.spscore.likelihood.determinant.LogDeterminant;
import dev.spscore.numeric.Interval;
import dev.spscore.numeric.LinearMap;
import dev.spscore.numeric.Probes;
import dev.spscore.numeric.Vectors;
import dev.spscore.weights.Eigenvalues;
import java.util.Arrays;
import java.util.Optional;

/** The filter on rows that each lie along an eigenvector of a symmetric W. */
final class DiagonalFilter extends AutoregressiveFilter {
  private final double[] diagonal;
  private final Eigenvalues eigenvalues;
  private final Interval admissible;

  /**
   * {@code diagonal} holds each row's eigenvalue, and {@code eigenvalues} those of all the data's
   * rows, for which these rows stand.
   */
  DiagonalFilter(double[] diagonal, Eigenvalues eigenvalues, Interval admissible) {
    this.diagonal = diagonal;
    this.eigenvalues = eigenvalues;
    this.admissible = admissible;
  }

  private record Diagonal(double[] entries) implements LinearMap {
    @Override
    public int size() {
      return entries.length;
    }

    @Override
    public void multiply(double[] x, double[] out) {
      Arrays.setAll(out, i -> entries[i] * x[i]);
    }

    @Override
    public void multiplyTransposed(double[] x, double[] out) {
      multiply(x, out);
    }
  }

  @Override
  LinearMap operator() {
    return new Diagonal(diagonal);
  }

  @Override
  public Interval admissible() {
    return admissible;
  }

  @Override
  public LogDeterminant logDeterminant() {
    return new LogDeterminant.Spectral(eigenvalues, "closed form");
  }

  @Override
  double[] solvePeriod(double a, double[] b, boolean transposed, boolean precisely) {
    return Vectors.of(b.length, i -> b[i] / (1 - a * diagonal[i]));
  }

  @Override
  public Probes probes() {
    throw new IllegalStateException("Every trace here has a closed form");
  }

  @Override
  Optional<Trace> exactTrace() {
    return Optional.of(eigenvalues::sumOf);
  }
}
