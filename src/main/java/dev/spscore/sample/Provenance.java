package dev.spscore.sample;

import dev.spscore.engine.Blocks;
import dev.spscore.engine.Field;
import dev.spscore.formula.RegressorPlan;
import java.util.List;
import java.util.Map;

/** Ties a sample's rows back to the data that they came from. */
public interface Provenance {
  /** The fields' values on the sample's blocks, beside each row's id and period. */
  RowTable rows(Blocks blocks, Map<String, Field> columns);

  /**
   * The values of some fields, with the keys of their rows' levels.
   *
   * @param keys the rows' level keys in each set of {@link KeyedSets#all}
   */
  record Cells(List<long[]> keys, double[][] values) {}

  RegressorPlan plan();

  KeyedSets keyedSets();

  /**
   * Collects the fields on the driver. Of rows that agree in all keys and in the first field, one
   * may stand for all.
   */
  Cells cells(Blocks blocks, List<Field> fields);
}
