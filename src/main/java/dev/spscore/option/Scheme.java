package dev.spscore.option;

/**
 * How the bootstrap builds its samples. In the two-letter schemes the first letter says which
 * parameters are used and the second which residuals: r from the null model, u from the test's own
 * alternative.
 */
public enum Scheme {
  UU,
  UR,
  RU,
  RR,
  /** Tests the unrestricted estimate itself, on data drawn from the unrestricted fit. */
  UF,
  /** Null residuals with random signs, which keeps heteroskedasticity. */
  WILD,
  /** Outcomes drawn from the fitted logit, probit or Poisson model. */
  PARAMETRIC
}
