package dev.spscore.io.weights;

/** The kinds of weights file. */
public enum WeightsFormat {
  GAL,
  GWT,
  /** The layout of GWT, with values that are weights and not distances. */
  KWT,
  /** Matrix Market. */
  MTX,
  DENSE,
  EDGES,
  STATA,
  ARCGIS,
  SWM,
  /** Three columns without a header: unit, neighbour, weight. */
  DAT
}
