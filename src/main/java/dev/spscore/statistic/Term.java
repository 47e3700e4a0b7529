package dev.spscore.statistic;

/**
 * A pair of vectors (a, b) whose moments the sweep can add up. Here u is the residual, ξ = fold(W)u
 * and m = MW₁ŷ.
 */
enum Term {
  /** (u, u). */
  RESIDUAL,
  /** (u, ξ) for W₂, so that Σab is u'W₂u. */
  ERROR,
  /** (ξ, fold(W₂)ξ). */
  ERROR_TWICE,
  /** (u, fold(A)u). */
  CENTRED,
  /** (u, diag(A)u). */
  CENTRED_DIAGONAL,
  /** (u, ξ) for W₁. */
  LAG,
  /** (u, m). */
  LAG_MEAN,
  /** (u, ξ + m) for W₁. */
  LAG_REGRESSOR,
  /** Σab is u'W₂W₂'u. */
  COMPONENTS,
  /** (t, t), where t is each unit's total of u over the periods. */
  UNIT_TOTALS,
  /** No moments: the coordinates of u along the lagged regressors. */
  DURBIN
}
