package dev.spscore.option;

/** How the units of a weights matrix are paired with the data's. */
public enum Match {
  /** By id. The rows of a matrix without ids follow the data's ids in increasing order. */
  ID,
  /** In the order of the data's rows. */
  POSITION
}
