package dev.spscore.option;

/** How a panel's unit effects are treated. */
public enum Effects {
  RANDOM,
  FIXED,
  /** No unit effects: the periods are stacked and fitted by least squares. */
  POOLED,
  /** A fixed effect for each unit, and one for each period. */
  TWO_WAY
}
