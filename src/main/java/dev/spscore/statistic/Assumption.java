package dev.spscore.statistic;

import dev.spscore.option.Scheme;

/** What a test's null law rests on, beyond the null itself. */
public enum Assumption {
  /** The regressors and weights leave the score a mean near zero. */
  CENTRED("off centre"),
  /** Dividing by n instead of n − k makes little difference. */
  FEW_REGRESSORS("many regressors"),
  NORMALITY("not normal"),
  EQUAL_VARIANCES("unequal variances"),
  UNCORRELATED_OVER_TIME("serial correlation"),
  /** Effects that span a panel's periods do not meet errors that are correlated over them. */
  EFFECTS_WITHIN_PERIODS("effects span periods"),
  /** The dependence that a locally robust test allows for is weak. */
  WEAK_LAG("strong lag"),
  WEAK_ERROR("strong error dependence"),
  /** The statistic is the same whatever the origin of y. */
  FREE_OF_ORIGIN("origin of y"),
  /** The effects leave something of a shock that neighbours share. */
  SHARED_SHOCKS_REMAIN("own effects"),
  /** Counts vary no more than Poisson's law says. */
  POISSON_VARIANCE("overdispersed"),
  /** Enough pairs of neighbours could both have a rare outcome. */
  MANY_EVENTS("rare outcome"),
  INDEPENDENT_UNITS("spatial dependence");

  private final String breach;

  Assumption(String breach) {
    this.breach = breach;
  }

  /** A word or two that names the assumption's failure. */
  public String breach() {
    return breach;
  }

  /** Whether a bootstrap with the given scheme is valid without this assumption. */
  public boolean isLiftedBy(Scheme scheme) {
    return switch (this) {
      case CENTRED, FEW_REGRESSORS, NORMALITY, MANY_EVENTS -> true;
      case EQUAL_VARIANCES, UNCORRELATED_OVER_TIME -> scheme == Scheme.WILD;
      case EFFECTS_WITHIN_PERIODS,
          WEAK_LAG,
          WEAK_ERROR,
          FREE_OF_ORIGIN,
          SHARED_SHOCKS_REMAIN,
          POISSON_VARIANCE,
          INDEPENDENT_UNITS ->
          false;
    };
  }
}
