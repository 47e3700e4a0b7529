package dev.spscore.sample;

import dev.spscore.io.table.RowBlock;
import dev.spscore.support.Lists;
import dev.spscore.support.Text;
import java.util.ArrayList;
import java.util.List;

/**
 * A value or a few for each row of a regression, such as its residual, wherever the rows are held.
 *
 * @param keys the names of the columns that say which row it is
 * @param values the names of the numbers
 */
public record RowTable(List<String> keys, List<String> values, List<Part> parts) {
  /** The rows of one regression. */
  public interface Part {
    /** For each key, whether it holds only whole numbers. */
    List<Boolean> wholeKeys();

    /** As {@link RowBlock#labelled}. */
    Part labelled(List<String> labels);

    /** Frees what Spark keeps of them. */
    default void release() {}
  }

  /**
   * Rows on the driver.
   *
   * @param positions each one's place in the data, from zero; empty if those have no order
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

  /** Empty if the rows are on shards. */
  public List<Held> held() {
    return parts.stream().filter(Held.class::isInstance).map(Held.class::cast).toList();
  }

  public void release() {
    parts.forEach(Part::release);
  }

  /** With a key before the others for each of those names and labels. */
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
