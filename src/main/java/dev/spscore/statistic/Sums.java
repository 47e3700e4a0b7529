package dev.spscore.statistic;

import static java.util.Objects.requireNonNull;

import dev.spscore.kernel.Kernel;
import dev.spscore.model.LeastSquares;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;

/** What one sweep added up, seen one lane at a time. Every least-squares test reads from here. */
final class Sums {
  private final Map<Term, double[]> moments = new EnumMap<>(Term.class);
  final double[] coordinates;
  final double[] durbinCoordinates;
  private final int rows;
  private final double effectsTrace;
  private final int lanes;
  private int lane;

  Sums(int rows, double effectsTrace, int rank, int durbinRank, int lanes) {
    this.effectsTrace = effectsTrace;
    this.rows = rows;
    this.lanes = lanes;
    for (Term term : Term.values()) {
      moments.put(term, new double[Kernel.MOMENTS * lanes]);
    }
    coordinates = new double[rank * lanes];
    durbinCoordinates = new double[durbinRank * lanes];
  }

  /** The block to which the kernel adds a term's moments. */
  double[] of(Term term) {
    return requireNonNull(moments.get(term));
  }

  void clear() {
    moments.values().forEach(block -> Arrays.fill(block, 0));
    Arrays.fill(coordinates, 0);
    Arrays.fill(durbinCoordinates, 0);
  }

  /** Turns the shocks' coordinates into those of the responses. */
  void addMean(double[] mean) {
    Arrays.setAll(coordinates, at -> coordinates[at] + mean[at / lanes]);
  }

  void select(int newLane) {
    lane = newLane;
  }

  /** tr(M_D W), the mean that removing effects gives to u'Wu/σ². */
  double effectsTrace() {
    return effectsTrace;
  }

  /** n, less the number of absorbed effects. */
  int rows() {
    return rows;
  }

  /** Σab, for the term's pair of vectors (a, b). */
  double product(Term term) {
    return of(term)[lane];
  }

  /** Σb², for the term's pair of vectors (a, b). */
  double squares(Term term) {
    return of(term)[lanes + lane];
  }

  /** Σa²b², for the term's pair of vectors (a, b). */
  double squaredProducts(Term term) {
    return of(term)[2 * lanes + lane];
  }

  /** u'u. */
  double residualSquares() {
    return squares(Term.RESIDUAL);
  }

  /** σ² = u'u/n. */
  double variance() {
    return residualSquares() / rows;
  }

  /** γ, the residuals' skewness. */
  double skewness() {
    return of(Term.RESIDUAL)[3 * lanes + lane] / (residualSquares() * Math.sqrt(variance()));
  }

  /** κ, the excess kurtosis. */
  double kurtosis() {
    return squaredProducts(Term.RESIDUAL) / (residualSquares() * variance()) - 3;
  }

  /** v'ŷ, given Q'v. */
  double fittedAlong(double[] direction) {
    double sum = 0;
    for (int j = 0; j < direction.length; j++) {
      sum += direction[j] * coordinates[j * lanes + lane];
    }
    return sum;
  }

  double durbinCoordinate(int j) {
    return durbinCoordinates[j * lanes + lane];
  }

  boolean fitIsPerfect() {
    double fittedSquares = 0;
    for (int at = lane; at < coordinates.length; at += lanes) {
      fittedSquares += coordinates[at] * coordinates[at];
    }
    return LeastSquares.isPerfect(residualSquares(), fittedSquares);
  }
}
