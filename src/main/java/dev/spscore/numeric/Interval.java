package dev.spscore.numeric;

import dev.spscore.support.Text;
import java.io.Serializable;
import java.util.Optional;
import java.util.function.DoublePredicate;

/**
 * An open interval, with logit coordinates that stretch it over the whole line. Likelihoods that
 * turn sharply near an end are gentle in those coordinates.
 */
public record Interval(double lower, double upper) implements Serializable {
  public double toLine(double value) {
    return Math.log((value - lower) / (upper - value) * (upper / -lower));
  }

  /** The inverse of {@link #toLine}. Zero stays zero. */
  public double fromLine(double position) {
    double grown = Math.expm1(position);
    return grown / ((grown + 1) / upper - 1 / lower);
  }

  /** This interval with each end moved towards zero by the share {@code margin} of itself. */
  public Interval inside(double margin) {
    return new Interval(lower * (1 - margin), upper * (1 - margin));
  }

  public boolean startsAt(double value) {
    return value <= lower * (1 - 1e-7);
  }

  public boolean endsAt(double value) {
    return startsAt(value) || value >= upper * (1 - 1e-7);
  }

  /**
   * The interval from the least to the greatest accepted value, as far as the increasing {@code
   * points} show. Empty if no point is accepted.
   */
  public static Optional<Interval> hull(double[] points, DoublePredicate accepted) {
    int first = 0;
    int last = points.length - 1;
    while (first <= last && !accepted.test(points[first])) {
      first++;
    }
    while (last > first && !accepted.test(points[last])) {
      last--;
    }
    return first > last
        ? Optional.empty()
        : Optional.of(
            new Interval(
                edge(points[first], points[Math.max(0, first - 1)], accepted),
                edge(points[last], points[Math.min(points.length - 1, last + 1)], accepted)));
  }

  private static double edge(double inside, double outside, DoublePredicate accepted) {
    double middle = (inside + outside) / 2;
    if (Math.abs(outside - inside) < 1e-8 * (1 + Math.abs(middle))) {
      return middle;
    }
    return accepted.test(middle) ? edge(middle, outside, accepted) : edge(inside, middle, accepted);
  }

  public String describe() {
    return "(" + Text.significant(lower, 6) + ", " + Text.significant(upper, 6) + ")";
  }
}
