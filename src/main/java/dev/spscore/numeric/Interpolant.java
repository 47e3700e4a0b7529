package dev.spscore.numeric;

import java.io.Serializable;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Stands in for a costly smooth function on an interval. Short pieces are fitted when first needed,
 * at fixed nodes, so a value never depends on what was asked for before or on which machine.
 */
public final class Interpolant implements Serializable {
  private static final double WIDTH = 0.25;
  private static final double[][] UNSETTLED = {};

  private final Interval interval;
  private final int degree;
  private final Exact function;
  private final Map<Long, double[][]> pieces = new ConcurrentHashMap<>();

  /** A function with several values. */
  @FunctionalInterface
  public interface Exact extends Serializable {
    double[] at(double argument);
  }

  /**
   * Interpolates by polynomials of the given degree. Each further degree gains more than a digit; 5
   * gives about ten digits of a log-determinant.
   */
  public Interpolant(Interval interval, int degree, Exact function) {
    this.interval = interval;
    this.degree = degree;
    this.function = function;
  }

  public double[] at(double argument) {
    double position = interval.toLine(argument) / WIDTH;
    long index = Math.round(position);
    double[][] piece = pieces.computeIfAbsent(index, this::fit);
    if (piece.length == 0) {
      return function.at(argument);
    }
    return Vectors.of(piece.length, i -> Chebyshev.evaluate(piece[i], 2 * (position - index)));
  }

  private double[][] fit(long index) {
    double[][] samples =
        Vectors.columns(
            degree + 1,
            j -> function.at(interval.fromLine(WIDTH * (index + Chebyshev.node(j, degree) / 2))));
    double size = Vectors.largestMagnitude(Matrices.flattened(samples));
    double[][] piece = new double[samples[0].length][];
    for (int i = 0; i < piece.length; i++) {
      int value = i;
      piece[i] = Chebyshev.coefficients(Vectors.of(samples.length, j -> samples[j][value]));
      // A complex pole near the interval spoils the polynomial, so the exact function is used.
      if (Math.abs(piece[i][degree]) > size * Math.max(1e-7, Math.pow(0.1, degree))) {
        return UNSETTLED;
      }
    }
    return piece;
  }
}
