package dev.spscore.likelihood;

import dev.spscore.likelihood.determinant.FactoredLogDeterminant;
import dev.spscore.likelihood.determinant.LogDeterminant;
import dev.spscore.likelihood.determinant.PiecewiseLogDeterminant;
import dev.spscore.likelihood.determinant.PowerSeries;
import dev.spscore.likelihood.determinant.RoughLogDeterminant;
import dev.spscore.likelihood.determinant.SeriesLogDeterminant;
import dev.spscore.numeric.Interval;
import dev.spscore.numeric.Probes;
import dev.spscore.numeric.RandomStream;
import dev.spscore.numeric.SparseRows;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Lazy;
import dev.spscore.support.NumericalFailure;
import dev.spscore.weights.Eigenvalues;
import dev.spscore.weights.LeastEigenvalue;
import dev.spscore.weights.Scaling;
import dev.spscore.weights.SparseWeights;
import dev.spscore.weights.Symmetrization;
import java.io.Serializable;
import java.util.Optional;

/**
 * The range of the spatial parameter for listed links, and the best log-determinant on it that W's
 * size allows.
 *
 * @param whole whether the range is all that W admits, and not only the part within ±1/radius
 */
record SparseRange(Interval admissible, LogDeterminant logDeterminant, boolean whole)
    implements Serializable {
  /** Plain powers that shrink more slowly than this give no usable sum. */
  private static final double SLOWEST_RATIO = 0.98;

  /** From this many units on, a W that can be factored at all is factored slowly. */
  static final int SLOWLY_FACTORED_UNITS = 50_001;

  private static final int SHORT_SERIES = 64;

  /** The first method to try; each gives way to the next when W is too large for it. */
  enum Method {
    SMALLEST_ERROR,
    FACTORIZATION,
    SERIES,
    /** Eigenvalues for small W, and otherwise the short series alone. */
    ROUGH
  }

  /**
   * The whole range for a small W. For a large W it is only the part within ±1/radius, as the least
   * eigenvalue is costly and seldom needed.
   */
  static SparseRange of(SparseWeights weights, Method first) {
    double largestRowSum = Vectors.largestMagnitude(weights.rowSums());
    if ((first == Method.SMALLEST_ERROR || first == Method.ROUGH)
        && weights.size() <= Eigenvalues.MOST_UNITS) {
      try {
        Eigenvalues eigenvalues = Eigenvalues.of(weights);
        return new SparseRange(
            SpatialFilter.admissibleFor(eigenvalues, largestRowSum),
            new LogDeterminant.Spectral(eigenvalues, "eigenvalues"),
            true);
      } catch (NumericalFailure unconverged) {
        // Shifted QR can stall on a nearly cyclic matrix. A factorization needs no eigenvalues.
        return within(weights, largestRowSum, first, true);
      }
    }
    double radius =
        Scaling.isRowScaled(weights) && weights.hasClosedPart()
            ? 1
            : weights.spectralRadius().value();
    return within(weights, radius > 0 ? radius : largestRowSum, first, false);
  }

  private static SparseRange within(
      SparseWeights weights, double radius, Method first, boolean whole) {
    Interval admissible = new Interval(-1 / radius, 1 / radius);
    Optional<SparseRows> symmetric = Symmetrization.of(weights);
    PowerSeries series =
        new PowerSeries(
            symmetric.map(SparseWeights::new).orElse(weights), symmetric.isPresent(), 0, radius);
    return new SparseRange(admissible, best(weights, admissible, series, first), whole);
  }

  private static LogDeterminant best(
      SparseWeights weights, Interval admissible, PowerSeries series, Method first) {
    if (first == Method.ROUGH) {
      return new RoughLogDeterminant(series);
    }
    if (first == Method.SERIES) {
      return probed(weights, series);
    }
    if (weights.size() < SLOWLY_FACTORED_UNITS) {
      return FactoredLogDeterminant.of(weights, admissible, series)
          .orElseGet(() -> probed(weights, series));
    }
    // So large a W is factored only near the ends of the range, where the series is long and less
    // accurate.
    LogDeterminant probed = probed(weights, series);
    Lazy<LogDeterminant> nearEnds =
        new Lazy<>(() -> FactoredLogDeterminant.of(weights, admissible, series).orElse(probed));
    return new PiecewiseLogDeterminant(
        a -> series.termsFor(a) < SHORT_SERIES ? probed : nearEnds.get(), series::rough);
  }

  private static LogDeterminant probed(SparseWeights weights, PowerSeries series) {
    return new SeriesLogDeterminant(
        series, Probes.generous(weights.undirected()), weights.productCost());
  }

  /** This range, widened down to the reciprocal of W's least real eigenvalue. */
  SparseRange widened(SparseWeights weights, Method first) {
    double radius = 1 / admissible.upper();
    double least = LeastEigenvalue.of(weights, radius);
    if (least == 0 || least < -radius * (1 - 1e-9)) {
      return new SparseRange(admissible, logDeterminant, true);
    }
    Interval wider = new Interval(1 / least, admissible.upper());
    double centre = (radius + least) / 2;
    Optional<SparseRows> symmetric = Symmetrization.of(weights);
    if (symmetric.isPresent()) {
      PowerSeries series =
          new PowerSeries(new SparseWeights(symmetric.get()), true, centre, radius - centre);
      return new SparseRange(wider, best(weights, wider, series, first), true);
    }
    PowerSeries series =
        new PowerSeries(
            weights, false, centre, Math.max(radius - centre, reachFrom(centre, weights)));
    double lowest = Math.max(wider.lower(), series.lowestFor(SLOWEST_RATIO));
    Optional<LogDeterminant> factored =
        first == Method.SERIES
            ? Optional.empty()
            : FactoredLogDeterminant.of(weights, wider, series);
    if (factored.isEmpty() && lowest >= admissible.lower()) {
      return new SparseRange(admissible, logDeterminant, true);
    }
    LogDeterminant negative = factored.orElseGet(() -> probed(weights, series));
    LogDeterminant positive = logDeterminant;
    PiecewiseLogDeterminant.Choice bySign = a -> a < 0 ? negative : positive;
    // Below the lowest point the series diverges, and its rough value is extended.
    PiecewiseLogDeterminant.Guide guide =
        a -> a >= lowest ? bySign.at(a).rough(a) : negative.rough(lowest) * Math.pow(a / lowest, 2);
    Interval reached = factored.isPresent() ? wider : new Interval(lowest, wider.upper());
    return new SparseRange(reached, new PiecewiseLogDeterminant(bySign, guide), true);
  }

  /** How far the eigenvalues, complex ones too, lie from a point: the growth of shifted powers. */
  private static double reachFrom(double centre, SparseWeights weights) {
    int steps = 100;
    double[] x = RandomStream.uniform(1, weights.size());
    double logGrowth = 0;
    for (int step = -steps; step < steps; step++) {
      x = Vectors.times(1 / Vectors.norm(x), x);
      x = Vectors.plus(weights.times(x), -centre, x);
      logGrowth += step < 0 ? 0 : Math.log(Vectors.norm(x));
    }
    return 1.01 * Math.exp(logGrowth / steps);
  }
}
