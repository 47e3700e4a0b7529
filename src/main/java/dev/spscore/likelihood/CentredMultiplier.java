package dev.spscore.likelihood;

import dev.spscore.numeric.Operator;
import dev.spscore.numeric.Probes;
import dev.spscore.numeric.Vectors;

/** G − tr(G)I/n for G = W(I − aW)⁻¹: the matrix whose quadratic form is the score at a. */
public final class CentredMultiplier implements Operator {
  private final SpatialFilter filter;
  private final double a;
  private final double[] traces;
  private final double shift;
  private final double relativeError;

  public CentredMultiplier(SpatialFilter filter, double a) {
    this.filter = filter;
    this.a = a;
    Probes.Traces found = filter.multiplierTraces(a);
    traces = Vectors.times(filter.copies(), found.values());
    relativeError = found.relativeError();
    shift = traces[0] / filter.weights().size();
  }

  /** A bound on the error of the traces, as a share of their size; zero when they are exact. */
  public double relativeError() {
    return relativeError;
  }

  @Override
  public int size() {
    return filter.weights().size();
  }

  @Override
  public void multiply(double[] x, double[] out) {
    filter.weights().multiply(filter.solve(a, x), out);
    Vectors.addScaled(out, -shift, x);
  }

  @Override
  public void multiplyTransposed(double[] x, double[] out) {
    filter.weights().multiplyTransposed(filter.solveTransposed(a, x), out);
    Vectors.addScaled(out, -shift, x);
  }

  @Override
  public double[] diagonal() {
    double[] period = filter.multiplierDiagonal(a);
    return Vectors.of(size(), i -> period[i % period.length] - shift);
  }

  @Override
  public double traceOfSquare() {
    return traces[1] - shift * traces[0];
  }

  @Override
  public double squaredNorm() {
    return traces[2] - shift * traces[0];
  }
}
