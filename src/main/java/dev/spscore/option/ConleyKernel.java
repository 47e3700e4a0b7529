package dev.spscore.option;

/** What a pair of rows counts for in Conley's standard errors, up to the cutoff. */
public enum ConleyKernel {
  /** A pair counts for 1 − distance / cutoff. */
  BARTLETT,
  /** Every pair within the cutoff counts for one. */
  UNIFORM
}
