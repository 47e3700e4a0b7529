package dev.spscore.likelihood;

import dev.spscore.likelihood.determinant.LogDeterminant;
import dev.spscore.numeric.BlockDiagonal;
import dev.spscore.numeric.Interval;
import dev.spscore.numeric.LinearMap;
import dev.spscore.numeric.Probes;
import dev.spscore.numeric.Vectors;
import java.io.Serializable;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;

/**
 * The filter I − aW, with what the likelihood of a lag or of autoregressive errors needs of it, for
 * any admissible a.
 */
public abstract sealed class AutoregressiveFilter implements Serializable
    permits SpatialFilter, AbsorbedFilter, DiagonalFilter {
  private static final double MARGIN = 1e-6;

  /** W over all periods. */
  abstract LinearMap operator();

  LinearMap periodOperator() {
    return operator();
  }

  /** How many periods share W. Determinants and traces here are those of one period. */
  public int copies() {
    return operator().size() / periodOperator().size();
  }

  /** The interval of a in which I − aW is invertible, or a part of that interval. */
  public abstract Interval admissible();

  /** The part of the admissible interval in which estimates are sought. */
  public Interval searched() {
    return admissible().inside(MARGIN);
  }

  public abstract LogDeterminant logDeterminant();

  /** The accurate value of log|I − aW| at one point. */
  double logDeterminant(double a) {
    return a == 0 ? 0 : logDeterminant().near(a).applyAsDouble(a);
  }

  /** (I − aW)⁻¹b, for a vector of one period or of all. At a = 0 this is b itself. */
  public double[] solve(double a, double[] b) {
    return a == 0 ? b : solvePeriods(a, b, false, true);
  }

  /** W(I − aW)⁻¹b. */
  public double[] multiplierTimes(double a, double[] b) {
    return operator().times(solve(a, b));
  }

  /** (I − aW')⁻¹b. */
  public double[] solveTransposed(double a, double[] b) {
    return a == 0 ? b : solvePeriods(a, b, true, true);
  }

  /**
   * (I − aW)⁻¹z or (I − aW')⁻¹z for one period, with no more digits than a trace from the given
   * probes has.
   */
  double[] solveProbe(double a, double[] z, boolean transposed, Probes probes) {
    return a == 0 ? z : solvePeriod(a, z, transposed, probes.isExact());
  }

  /** As {@link #solveProbe}, for batches of {@link #probeBatch} probes. */
  UnaryOperator<double[][]> probeSolver(double a, boolean transposed, Probes probes) {
    return batch -> Vectors.map(batch, z -> solveProbe(a, z, transposed, probes));
  }

  public int probeBatch() {
    return 1;
  }

  double[] solvePeriods(double a, double[] b, boolean transposed, boolean precisely) {
    int units = periodOperator().size();
    if (b.length == units) {
      return solvePeriod(a, b, transposed, precisely);
    }
    double[] x = new double[b.length];
    BlockDiagonal.eachBlock(units, period -> solvePeriod(a, period, transposed, precisely), b, x);
    return x;
  }

  abstract double[] solvePeriod(double a, double[] b, boolean transposed, boolean precisely);

  /** Probes for traces that have no closed form. */
  public abstract Probes probes();

  /**
   * Whether the {@link #probes} keep linked units apart, which makes them the better choice where
   * two filters share probes.
   */
  boolean probesFollowLinks() {
    return true;
  }

  /** The traces of functions of W; empty where they have no closed form. */
  abstract Optional<Trace> exactTrace();

  /** Gives tr f(W) for a function f. */
  interface Trace {
    double of(DoubleUnaryOperator function);
  }
}
