package dev.spscore.option;

/** When two polygons are neighbours. */
public enum Contiguity {
  /** The polygons have a point in common. */
  QUEEN,
  /** The polygons have a stretch of boundary in common. */
  ROOK
}
