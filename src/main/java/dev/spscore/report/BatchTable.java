package dev.spscore.report;

import dev.spscore.InputException;
import dev.spscore.numeric.Multiplicity;
import dev.spscore.numeric.Vectors;
import dev.spscore.request.Batch;
import dev.spscore.sample.Subsample;
import dev.spscore.support.Lists;
import dev.spscore.support.Names;
import dev.spscore.support.Text;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The tables of several results as one, with each p-value adjusted for the same test in the others.
 */
public final class BatchTable {
  static final String ADJUSTED = "adjusted_p_value";
  private static final List<String> NAMING = List.of("test", "kind", "name", "to");

  private final FlatTable table =
      new FlatTable().column(FlatTable.Type.TEXT, "outcome", "subsample");
  private final List<Line> lines = new ArrayList<>();

  /** A row of one part's table. */
  record Line(Batch.Part<?> part, String label, Tree cells) {
    String text(String column) {
      return Objects.toString(Tree.plain(cells.members().get(column)), "");
    }

    OptionalDouble number(String column) {
      return Tree.plain(cells.members().get(column)) instanceof Number value
          ? OptionalDouble.of(value.doubleValue())
          : OptionalDouble.empty();
    }

    /** The line's p-value, which is the bootstrap's where there is one. */
    OptionalDouble pValue() {
      return number("bootstrap_p_value").isPresent()
          ? number("bootstrap_p_value")
          : number("p_value");
    }

    String name() {
      return text("name").isEmpty() ? text("test") : text("name");
    }
  }

  public BatchTable(Batch<? extends Report> batch) {
    for (Batch.Part<? extends Report> part : batch.parts()) {
      part.result()
          .map(Report::table)
          .ifPresent(
              own -> {
                own.columns().forEach((name, type) -> table.column(type, name));
                own.trees()
                    .forEach(
                        row ->
                            lines.add(
                                new Line(
                                    part, batch.label(part), naming(part).withAll(row.members()))));
              });
    }
    for (List<Line> family :
        lines.stream()
            .collect(Collectors.groupingBy(line -> Lists.map(NAMING, line::text)))
            .values()) {
      double[] adjusted =
          Multiplicity.holm(Vectors.of(family, line -> line.pValue().orElse(Double.NaN)));
      IntStream.range(0, adjusted.length)
          .forEach(at -> family.get(at).cells.with(ADJUSTED, adjusted[at]));
    }
    table.column(FlatTable.Type.NUMBER, ADJUSTED);
    lines.forEach(line -> table.add(line.cells));
  }

  static Tree naming(Batch.Part<?> part) {
    return new Tree()
        .with("outcome", part.outcome())
        .withAny("subsample", part.subsample().map(Subsample::value));
  }

  FlatTable table() {
    return table;
  }

  List<Line> lines() {
    return lines;
  }

  /**
   * By each result's label, the adjusted p-value of its first test or estimate with the given name.
   */
  public Map<String, Double> adjusted(String name) {
    Map<String, Double> found = new LinkedHashMap<>();
    Lists.filter(lines, line -> line.name().equals(name))
        .forEach(line -> found.putIfAbsent(line.label, line.number(ADJUSTED).orElse(Double.NaN)));
    if (found.isEmpty()) {
      throw new InputException(
          "No result has a test or an estimate %s. %s"
              .formatted(
                  Text.quote(name),
                  Names.hint(name, new LinkedHashSet<>(Lists.map(lines, Line::name)))));
    }
    return found;
  }

  /** Each p-value with its adjusted value and the fields that name it, for JSON. */
  List<Tree> adjusted() {
    return Lists.map(
        Lists.filter(lines, line -> line.pValue().isPresent()),
        line -> {
          Tree tree = naming(line.part);
          NAMING.forEach(
              column ->
                  tree.withAny(column, Optional.ofNullable(line.cells.members().get(column))));
          return tree.with("p_value", line.pValue()).with(ADJUSTED, line.number(ADJUSTED));
        });
  }
}
