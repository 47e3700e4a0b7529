package dev.spscore.sample;

import dev.spscore.io.table.RowBlock;
import dev.spscore.support.Lists;
import dev.spscore.support.Text;
import java.util.ArrayList;
import java.util.List;

/**
 * A value or a few for each row of a regression, such as its residual, wherever the rows are held.
 *
 * @param keys the names of the columns that identify a row
 * @param values the names of the columns of numbers
 */
public record RowTable(List<String> keys, List<String> values, List<Part> parts) {
  /** The rows of one regression. */
  public interface Part {
    /** For each key, whether it holds only whole numbers. */
    List<Boolean> wholeKeys();

    /** These rows with the labels as extra keys, as in {@link RowBlock#labelled}. */
    Part labelled(List<String> labels);

    /** Frees what Spark keeps of these rows. */
    default void release() {}
  }

  /**
   * Rows on the driver.
   *
   * @param positions each row's place in the data, from zero; empty if the data have no order
   */
  public record Held(RowBlock rows, int[] positions) implements Part {
    @Override
    public List<Boolean> wholeKeys() {
      return Lists.map(rows.keys(), RowBlock.Key::isWhole);
    }

    @Override
    public Part labelled(List<String> labels) {
      return new Held(rows.labelled(labels), positions);
    }
  }

  /** The names of all columns. A key whose name is taken gets an underscore after it. */
  public List<String> columns() {
    List<String> names = new ArrayList<>(values);
    for (int at = keys.size() - 1; at >= 0; at--) {
      String name = keys.get(at);
      while (Lists.map(names, Text::lower).contains(Text.lower(name))) {
        name += "_";
      }
      names.add(0, name);
    }
    return List.copyOf(names);
  }

  public List<Boolean> wholeKeys() {
    return Lists.of(keys.size(), key -> parts.stream().allMatch(part -> part.wholeKeys().get(key)));
  }

  /** The parts that are held on the driver; empty if the rows are on shards. */
  public List<Held> held() {
    return parts.stream().filter(Held.class::isInstance).map(Held.class::cast).toList();
  }

  public void release() {
    parts.forEach(Part::release);
  }

  /** This table with a leading key column for each of the names, filled with the matching label. */
  public RowTable labelled(List<String> names, List<String> labels) {
    return new RowTable(
        Lists.concat(names, keys), values, Lists.map(parts, part -> part.labelled(labels)));
  }

  /** The rows of several tables with the same columns. */
  public static RowTable stacked(List<RowTable> tables) {
    return new RowTable(
        tables.get(0).keys,
        tables.get(0).values,
        tables.stream().flatMap(table -> table.parts.stream()).toList());
  }
}
