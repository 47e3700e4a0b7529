package dev.spscore.numeric;

import dev.spscore.support.Text;
import java.io.Serializable;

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

  /** Each end moved towards zero by that share of itself. */
  public Interval inside(double margin) {
    return new Interval(lower * (1 - margin), upper * (1 - margin));
  }

  public boolean startsAt(double value) {
    return value <= lower * (1 - 1e-7);
  }

  public boolean endsAt(double value) {
    return startsAt(value) || value >= upper * (1 - 1e-7);
  }

  public String describe() {
    return "(" + Text.significant(lower, 6) + ", " + Text.significant(upper, 6) + ")";
  }
}
