package dev.spscore.option;

/** How the units of a weights matrix are paired with the data's. */
public enum Match {
  /**
   * Units are paired by id. The rows of a matrix without ids follow the data's ids in increasing
   * order.
   */
  ID,
  /** Units are paired in the order of the data's rows. */
  POSITION
}
