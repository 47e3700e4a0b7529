package dev.spscore.sample;

import dev.spscore.engine.Blocks;
import dev.spscore.engine.Field;
import java.util.Map;

/** Ties a sample's rows back to the data that they came from. */
public interface Provenance {
  /** The fields' values on the sample's blocks, beside each row's id and period. */
  RowTable rows(Blocks blocks, Map<String, Field> columns);
}
