package dev.spscore.option;

/** How the weights are scaled before use. */
public enum Scale {
  /** Each row sums to one. */
  ROW,
  NONE,
  /** The largest eigenvalue has modulus one. */
  SPECTRAL
}
