package dev.spscore.option;

/** The law of an outcome that is 0 or 1, or a count. */
public enum OutcomeFamily {
  LOGIT,
  PROBIT,
  /** For counts, with the logarithm of their mean linear in the regressors. */
  POISSON
}
