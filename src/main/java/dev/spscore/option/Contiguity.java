package dev.spscore.option;

/** When two polygons are neighbours. */
public enum Contiguity {
  /** They have a point in common. */
  QUEEN,
  /** They have a stretch of boundary in common. */
  ROOK
}
