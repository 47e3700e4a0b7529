package dev.spscore.option;

/** Whether the data are brought to the driver, or stay in Spark as shards. */
public enum Distribute {
  /** Shards, if the driver cannot hold the data. */
  AUTO,
  ALWAYS,
  NEVER
}
