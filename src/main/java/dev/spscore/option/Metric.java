package dev.spscore.option;

/** How distance between coordinates is measured. */
public enum Metric {
  PLANAR,
  /** Along the Earth's surface in kilometres, from longitude and latitude in degrees. */
  GREAT_CIRCLE
}
