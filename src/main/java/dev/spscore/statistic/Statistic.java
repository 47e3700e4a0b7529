package dev.spscore.statistic;

import java.io.Serializable;
import java.util.EnumSet;
import java.util.Set;

/**
 * A test as a function of the sums, with its constants worked out.
 *
 * @param terms the sums that it reads
 * @param quadratic whether it reads no more than u'u, u'Wu, u'm and m'm
 * @param whenUndefined the reason to give if the function's value is not finite
 */
public record Statistic(Set<Term> terms, boolean quadratic, Formula formula, String whenUndefined)
    implements Serializable {
  static final String NO_VARIANCE =
      "the statistic has no variance under these regressors and weights";

  @FunctionalInterface
  interface Formula extends Serializable {
    double of(Sums sums);
  }

  static Statistic of(Formula formula, Term... terms) {
    return new Statistic(EnumSet.of(Term.RESIDUAL, terms), false, formula, NO_VARIANCE);
  }

  /**
   * A statistic that reads only u'u, u'Wu, u'm and m'm, so that a {@link SinglePass} can serve it.
   * Any other sum would be NaN there.
   */
  static Statistic quadratic(Formula formula, Term... terms) {
    return new Statistic(EnumSet.of(Term.RESIDUAL, terms), true, formula, NO_VARIANCE);
  }

  /** A statistic that reads the sums of both given statistics. */
  static Statistic from(Formula formula, Statistic first, Statistic second) {
    Set<Term> terms = EnumSet.copyOf(first.terms);
    terms.addAll(second.terms);
    return new Statistic(terms, first.quadratic && second.quadratic, formula, first.whenUndefined);
  }

  /** A function of this statistic's value and another's. */
  Statistic and(Statistic other, Combination combination) {
    return from(s -> combination.of(value(s), other.value(s)), this, other);
  }

  @FunctionalInterface
  interface Combination extends Serializable {
    double of(double first, double second);
  }

  /** A statistic that is built on this one, and also reads the sums of the given terms. */
  Statistic into(Formula other, Term... more) {
    return from(other, this, of(other, more));
  }

  Statistic undefinedBecause(String reason) {
    return new Statistic(terms, quadratic, formula, reason);
  }

  double value(Sums sums) {
    return formula.of(sums);
  }

  /** The value, or NaN where cancellation has left it at rounding error against the given size. */
  public static double above(double value, double size) {
    return value > 1e-10 * size ? value : Double.NaN;
  }
}
