package dev.spscore.sample;

import dev.spscore.InputException;
import dev.spscore.engine.Blocks;
import dev.spscore.engine.Field;
import dev.spscore.engine.MemoryBlocks;
import dev.spscore.formula.LevelKeys;
import dev.spscore.formula.ModelFrame;
import dev.spscore.formula.RegressorPlan;
import dev.spscore.io.table.Categories;
import dev.spscore.io.table.RowBlock;
import dev.spscore.io.table.Table;
import dev.spscore.support.Indices;
import dev.spscore.support.Lists;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * The provenance of a sample in memory.
 *
 * @param keys each row's id, or else its number, and then any period
 * @param positions each row's place in the data; empty if the data have no order
 */
record MemoryProvenance(
    List<String> names,
    List<RowBlock.Key> keys,
    int[] positions,
    RegressorPlan plan,
    KeyedSets keyedSets,
    List<long[]> levelKeys)
    implements Provenance {
  static MemoryProvenance of(
      SampleInputs request, Units units, EstimationRows layout, ModelFrame frame) {
    Table table = units.table();
    int[] rows = layout.rows();
    KeyedSets sets = request.keyedSets(table, frame);
    List<long[]> levelKeys = Lists.map(sets.all(), parts -> LevelKeys.of(table, parts, rows));
    if (request.id() == null
        && !table.ordered()
        && request.uses().traces().contains(Uses.Trace.IDS)) {
      throw new InputException(
          "The rows of %s have no order, so results for each row need a column that names it. Give --id."
              .formatted(table.source()));
    }
    int[] positions = table.ordered() ? request.data().positions(rows) : new int[0];
    List<RowBlock.Key> keys = new ArrayList<>();
    keys.add(
        request.id() == null
            ? RowBlock.Key.of(Indices.longs(positions, position -> position + 1L))
            : RowBlock.Key.of(units.labels(), Indices.lookUp(units.unitOfRow(), rows)));
    if (request.time() != null) {
      Categories periods = Categories.of(table.column(request.time()), rows);
      keys.add(RowBlock.Key.of(periods.labels(), periods.codes()));
    }
    return new MemoryProvenance(
        request.id() == null ? List.of("row") : Lists.map(request.keys(), table::spelling),
        keys,
        positions,
        frame.plan(),
        sets,
        levelKeys);
  }

  @Override
  public RowTable rows(Blocks blocks, Map<String, Field> columns) {
    double[][] values = ((MemoryBlocks) blocks).collect(List.copyOf(columns.values()));
    RowBlock rows = new RowBlock(values[0].length, keys, values);
    int[] order = Indices.sortedBy(positions);
    return new RowTable(
        names,
        List.copyOf(columns.keySet()),
        List.of(
            new RowTable.Held(
                order.length == 0 ? rows : rows.pick(order), Indices.lookUp(positions, order))));
  }

  @Override
  public Cells cells(Blocks blocks, List<Field> fields) {
    return new Cells(levelKeys, ((MemoryBlocks) blocks).collect(fields));
  }
}
