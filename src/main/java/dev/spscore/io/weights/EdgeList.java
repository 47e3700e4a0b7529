package dev.spscore.io.weights;

import dev.spscore.InputException;
import dev.spscore.io.CsvText;
import dev.spscore.io.Decimals;
import dev.spscore.io.InputFile;
import dev.spscore.io.Labels;
import dev.spscore.io.Notes;
import dev.spscore.io.table.Column;
import dev.spscore.io.table.Table;
import dev.spscore.io.text.Rows;
import dev.spscore.support.Indices;
import dev.spscore.support.Lists;
import dev.spscore.support.Text;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a table with one link to a row. */
final class EdgeList {
  static final List<String> WEIGHTS = List.of("weight", "weights", "w", "wij", "value");
  private static final List<String> DISTANCES = List.of("distance", "dist", "near_dist");

  private EdgeList() {}

  static Links read(Table table, @Nullable LinkColumns given, Notes notes) {
    WeightsTables.Edges edges = columns(table, given, notes);
    Links links = edges.read(table);
    links.declareIdColumn(edges.idColumn());
    return links;
  }

  static WeightsTables.Edges columns(Table table, @Nullable LinkColumns given, Notes notes) {
    int[] read = Indices.where(table.names().size(), table.columns()::containsKey);
    List<String> named = Lists.filter(Lists.of(read, table.names()::get), name -> !name.isEmpty());
    if (named.size() < 2) {
      throw new InputException(
          table.source() + ": an edge list needs two columns, such as src and dst.");
    }
    List<String> ends =
        given != null
            ? Lists.map(given.ends(), table::spelling)
            : new LinkEnds(table, Lists.filter(named, name -> !holdsValues(name))).find(notes);
    String asked = given == null ? null : given.value();
    String value = asked != null ? asked : valueColumn(table, ends, named, notes);
    return new WeightsTables.Edges(
        new LinkColumns(ends.get(0), ends.get(1), value),
        asked == null && value != null && DISTANCES.contains(Text.lower(value)));
  }

  private static boolean holdsValues(String name) {
    return WEIGHTS.contains(Text.lower(name)) || DISTANCES.contains(Text.lower(name));
  }

  private static @Nullable String valueColumn(
      Table table, List<String> ends, List<String> named, Notes notes) {
    List<String> rest = Lists.filter(named, name -> !ends.contains(name));
    // R's Matrix package calls the three columns i, j and x.
    List<String> ofMatrix = ends.equals(List.of("i", "j")) ? List.of("x") : List.of();
    Optional<String> value =
        Stream.of(WEIGHTS, DISTANCES, ofMatrix)
            .flatMap(List::stream)
            .flatMap(name -> rest.stream().filter(name::equalsIgnoreCase))
            .findFirst();
    if (value.isPresent() && rest.size() > 1) {
      notes.add(
          "The links' values in %s are its column %s; its other columns were not used."
              .formatted(table.source(), Text.quote(value.get())));
    }
    if (value.isEmpty() && !rest.isEmpty()) {
      notes.add(
          "Every link in %s has weight one. To use one of %s, name it weight, or name it last in --link-columns."
              .formatted(table.source(), Text.examples(Lists.map(rest, Text::quote))));
    }
    return value.orElse(null);
  }

  static Links read(Table table, WeightsTables.Edges edges) {
    Column from = table.column(edges.columns().from());
    Column to = table.column(edges.columns().to());
    String name = edges.columns().value();
    double[] values = name == null ? null : values(table, name, from, to);
    Links links = new Links(table.source());
    links.markEdgeList();
    if (edges.distances()) {
      links.markDistances();
    }
    for (int row = 0; row < table.rows(); row++) {
      String unit = CsvText.unguard(from.text(row));
      String neighbour = CsvText.unguard(to.text(row));
      double value = values == null ? 1 : values[row];
      if (unit.isEmpty() || neighbour.isEmpty() || Double.isNaN(value)) {
        throw new InputException(
            table.locate(row)
                + ": a link needs both its ids, and its weight if there is a column for that.");
      }
      links.add(links.labels().add(unit), links.labels().add(neighbour), value);
    }
    return links;
  }

  /**
   * The links' values. A self-link may hold infinity or nothing, as inverse distances leave there,
   * since it is dropped whatever it holds.
   */
  private static double[] values(Table table, String name, Column from, Column to) {
    Column column = table.column(name);
    IntPredicate undefined =
        row ->
            from.text(row).equals(to.text(row))
                && (column.isMissing(row) || Decimals.isInfinity(column.text(row)));
    return IntStream.range(0, table.rows()).noneMatch(undefined)
        ? table.numbers(name)
        : column
            .withOnes(undefined)
            .numbers(row -> table.locate(row) + ", column " + Text.quote(name));
  }

  /** Whether the first row is a link: its ends are numbers, or come again as ids below. */
  static boolean lacksHeader(List<String[]> rows) {
    List<String> first = rows.isEmpty() ? List.of() : List.of(rows.get(0));
    if (first.size() < 2
        || first.size() > 3
        || first.get(1).isBlank()
        || LinkEnds.usual(first).isPresent()) {
      return false;
    }
    List<String> ends = first.subList(0, 2);
    return ends.stream().allMatch(cell -> Decimals.isNumber(cell.strip()))
        || rows.stream()
            .skip(1)
            .flatMap(row -> Arrays.stream(row).limit(2))
            .anyMatch(ends::contains);
  }

  /** Reads rows without a header, whose columns are the two ids and perhaps the weight. */
  static Links readBare(Rows rows, Notes notes) {
    InputFile file = rows.file();
    String[] first = rows.content().get(0);
    // NetworkX writes {} after a link without attributes.
    List<String> names =
        List.of("src", "dst", first[first.length - 1].equals("{}") ? "attributes" : "weight")
            .subList(0, first.length);
    notes.add(
        "%s has no header: every line is a link, the first too, with the columns %s."
            .formatted(file.path(), String.join(", ", names)));
    Links links = read(rows.withoutHeader(names, notes), null, notes);
    if (first[0].equals("0")
        && first[1].equals("1")
        && links.count() > 2
        && !hasReverse(links, 0)
        && hasReverse(links, 1)
        && hasReverse(links, links.count() - 1)) {
      throw file.fault(
          "its first line, 0 and 1, may be a link or the header that pandas gives unnamed columns. Add or change the header to src,dst.");
    }
    return withoutCounter(links);
  }

  /**
   * Refuses three unnamed columns that are a row counter and two ids, and not two ids and a weight.
   */
  static Links withoutCounter(Links links) {
    double[] values = links.values();
    Labels labels = links.labels();
    if (values == null || links.count() < 4) {
      return links;
    }
    double first = labels.number(links.from()[0]);
    double step = labels.number(links.from()[1]) - first;
    if ((step == 0 || step == 1)
        && IntStream.range(0, links.count())
            .allMatch(link -> labels.number(links.from()[link]) == first + step * link)) {
      Set<Double> second =
          LinkEnds.distinct(links.count(), link -> labels.number(links.to()[link]));
      if (LinkEnds.shared(second, LinkEnds.distinct(links.count(), link -> values[link])) >= 0.5) {
        throw new InputException(
            links.source()
                + ": its first column only counts the rows or fills them, and the other two look like ids. Add a header that calls those src and dst.");
      }
    }
    return links;
  }

  private static boolean hasReverse(Links links, int link) {
    int[] from = links.from();
    int[] to = links.to();
    return IntStream.range(0, links.count())
        .anyMatch(other -> from[other] == to[link] && to[other] == from[link]);
  }
}
