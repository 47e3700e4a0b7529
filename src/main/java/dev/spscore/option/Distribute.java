package dev.spscore.option;

/** Whether the data are brought to the driver, or stay in Spark as shards. */
public enum Distribute {
  /** The data stay in Spark as shards if the driver cannot hold them. */
  AUTO,
  ALWAYS,
  NEVER
}
