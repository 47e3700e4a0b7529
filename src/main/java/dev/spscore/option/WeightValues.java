package dev.spscore.option;

/** What to make of the value that a weights file gives with each link. */
public enum WeightValues {
  WEIGHT,
  /** Every link has weight one. */
  IGNORE,
  /** The value is a distance, and the weight is its reciprocal. */
  INVERSE
}
