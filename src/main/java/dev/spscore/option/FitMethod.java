package dev.spscore.option;

/** How a model is fitted. */
public enum FitMethod {
  /** Maximum likelihood, which without a spatial parameter is least squares. */
  ML,
  /** Two-stage least squares and moments, which need no determinant. */
  IV,
  /**
   * Scores that hold whatever the variances, and in a panel whatever the correlation within a unit.
   */
  ROBUST
}
