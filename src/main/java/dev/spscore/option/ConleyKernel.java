package dev.spscore.option;

/** What a pair of rows counts for in Conley's standard errors, up to the cutoff. */
public enum ConleyKernel {
  /** One less the distance's share of the cutoff. */
  BARTLETT,
  /** One. */
  UNIFORM
}
