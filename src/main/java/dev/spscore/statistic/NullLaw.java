package dev.spscore.statistic;

import dev.spscore.option.Alternative;
import java.io.Serializable;
import java.util.OptionalInt;
import org.apache.commons.statistics.distribution.ChiSquaredDistribution;
import org.apache.commons.statistics.distribution.NormalDistribution;

/**
 * The distribution to which a statistic is referred. Each tail is computed directly, so that a
 * small one keeps its digits.
 */
public interface NullLaw extends Serializable {
  String name();

  /** P(statistic ≥ x). */
  double upper(double x);

  /** P(statistic ≤ x). */
  double lower(double x);

  double density(double x);

  /** Whether only large values count against the null. */
  boolean upperTailOnly();

  default OptionalInt degreesOfFreedom() {
    return OptionalInt.empty();
  }

  default Alternative side(Alternative asked) {
    return upperTailOnly() ? Alternative.GREATER : asked;
  }

  default double pValue(double x, Alternative asked) {
    return pValue(lower(x), upper(x), side(asked));
  }

  static double pValue(double lowerTail, double upperTail, Alternative side) {
    return switch (side) {
      case GREATER -> upperTail;
      case LESS -> lowerTail;
      case TWO_SIDED -> Math.min(1, 2 * Math.min(lowerTail, upperTail));
    };
  }

  /** N(0,1). */
  record Normal(boolean upperTailOnly) implements NullLaw {
    private static final NormalDistribution STANDARD = NormalDistribution.of(0, 1);

    @Override
    public String name() {
      return "normal";
    }

    @Override
    public double upper(double x) {
      return STANDARD.survivalProbability(x);
    }

    @Override
    public double lower(double x) {
      return STANDARD.cumulativeProbability(x);
    }

    @Override
    public double density(double x) {
      return STANDARD.density(x);
    }
  }

  /** χ²(df). */
  record ChiSquared(int df) implements NullLaw {
    @Override
    public String name() {
      return "chi2";
    }

    @Override
    public OptionalInt degreesOfFreedom() {
      return OptionalInt.of(df);
    }

    @Override
    public boolean upperTailOnly() {
      return true;
    }

    @Override
    public double upper(double x) {
      return ChiSquaredDistribution.of(df).survivalProbability(x);
    }

    @Override
    public double lower(double x) {
      return ChiSquaredDistribution.of(df).cumulativeProbability(x);
    }

    @Override
    public double density(double x) {
      return ChiSquaredDistribution.of(df).density(x);
    }
  }

  /** A ¼, ½, ¼ mixture of χ²(0), χ²(1) and χ²(2). */
  record ChiSquaredMixture() implements NullLaw {
    private static final NullLaw ONE = new ChiSquared(1);
    private static final NullLaw TWO = new ChiSquared(2);

    @Override
    public String name() {
      return "chi2-mixture";
    }

    @Override
    public boolean upperTailOnly() {
      return true;
    }

    @Override
    public double upper(double x) {
      return x <= 0 ? 1 : ONE.upper(x) / 2 + TWO.upper(x) / 4;
    }

    @Override
    public double lower(double x) {
      return 0.25 + ONE.lower(x) / 2 + TWO.lower(x) / 4;
    }

    @Override
    public double density(double x) {
      return ONE.density(x) / 2 + TWO.density(x) / 4;
    }
  }
}
