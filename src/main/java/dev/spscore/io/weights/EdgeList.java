package dev.spscore.io.weights;

import dev.spscore.InputException;
import dev.spscore.io.CsvText;
import dev.spscore.io.Decimals;
import dev.spscore.io.InputFile;
import dev.spscore.io.Notes;
import dev.spscore.io.table.Column;
import dev.spscore.io.table.Delimited;
import dev.spscore.io.table.Table;
import dev.spscore.io.table.Wanted;
import dev.spscore.support.Text;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a table with one link to a row. */
public final class EdgeList {
  private static final List<List<String>> ENDS =
      Stream.of(
              "src dst",
              "source target",
              "from to",
              "focal neighbor",
              "focal neighbour",
              "origin destination",
              "origin dest",
              "orig dest",
              "source destination",
              "from_id to_id",
              "source_id target_id",
              "id1 id2",
              "id_1 id_2",
              "node1 node2",
              "i j",
              "row col",
              "row column",
              "u v",
              "id neighbor",
              "id neighbour",
              "id neighbor_id",
              "id neighbour_id",
              "id nid",
              "unit neighbor",
              "unit neighbour",
              "ego alter",
              "inputid targetid",
              "in_fid near_fid")
          .map(pair -> List.of(pair.split(" ")))
          .toList();
  private static final List<String> WEIGHTS = List.of("weight", "weights", "w", "wij", "value");
  private static final List<String> DISTANCES = List.of("distance", "dist", "near_dist");

  /** Every column, and the names by which an edge list's header is known. */
  public static final Wanted COLUMNS =
      Wanted.of(
          Stream.concat(ENDS.stream().flatMap(List::stream), WEIGHTS.stream()).toList(), true);

  private EdgeList() {}

  /** The names of the columns for the two ends of a link, if those are among the usual ones. */
  static Optional<List<String>> ends(List<String> names) {
    List<String> lower = names.stream().map(name -> Text.lower(name.strip())).toList();
    return ENDS.stream().filter(lower::containsAll).findFirst();
  }

  public static Links read(Table table, Notes notes) {
    List<String> named = table.names().stream().filter(name -> !name.isEmpty()).toList();
    if (named.size() < 2) {
      throw new InputException(
          table.source() + ": an edge list needs two columns, such as src and dst.");
    }
    List<String> ends =
        ends(named).orElse(named.subList(0, 2)).stream().map(table::spelling).toList();
    List<String> rest = named.stream().filter(name -> !ends.contains(name)).toList();
    if (ends(named).isEmpty()) {
      notes.add(
          "The links in "
              + table.source()
              + " were taken to run from "
              + Text.quote(ends.get(0))
              + " to "
              + Text.quote(ends.get(1))
              + ".");
    }
    // R's Matrix package calls the three columns i, j and x.
    Stream<String> usual =
        Stream.of(
                WEIGHTS,
                DISTANCES,
                ends.equals(List.of("i", "j")) ? List.of("x") : List.<String>of())
            .flatMap(List::stream);
    Optional<String> value =
        usual.flatMap(name -> rest.stream().filter(name::equalsIgnoreCase)).findFirst();
    if (value.isPresent() && rest.size() > 1) {
      notes.add(
          "The links' values in "
              + table.source()
              + " are its column "
              + Text.quote(value.get())
              + "; its other columns were not used.");
    }
    if (value.isEmpty() && !rest.isEmpty()) {
      notes.add(
          "Every link in "
              + table.source()
              + " has weight one. To use one of "
              + Text.examples(rest.stream().map(Text::quote).toList())
              + ", name it weight.");
    }
    Links links = read(table, ends.get(0), ends.get(1), value.map(table::numbers).orElse(null));
    if (value.filter(name -> DISTANCES.contains(Text.lower(name))).isPresent()) {
      links.markDistances();
    }
    return links;
  }

  private static Links read(
      Table table, String fromName, String toName, double @Nullable [] values) {
    Links links = new Links(table.source());
    links.markEdgeList();
    Column from = table.column(fromName);
    Column to = table.column(toName);
    for (int row = 0; row < table.rows(); row++) {
      if (from.text(row).isEmpty()
          || to.text(row).isEmpty()
          || (values != null && Double.isNaN(values[row]))) {
        throw new InputException(
            table.locate(row)
                + ": a link needs both its ids, and its weight if there is a column for that.");
      }
      links.add(
          links.labels().add(CsvText.unguard(from.text(row))),
          links.labels().add(CsvText.unguard(to.text(row))),
          values == null ? 1 : values[row]);
    }
    return links;
  }

  /** The first rows of a file without its comments. */
  static List<String[]> content(Delimited text) {
    return text.head().stream()
        .filter(row -> !row[0].equals("#") && !row[0].startsWith("# "))
        .toList();
  }

  /** Whether the first row is a link: its ends are numbers, or come again as ids below. */
  static boolean lacksHeader(List<String[]> rows) {
    if (rows.isEmpty()
        || rows.get(0).length < 2
        || rows.get(0).length > 3
        || ends(List.of(rows.get(0))).isPresent()) {
      return false;
    }
    Set<String> below =
        rows.stream()
            .skip(1)
            .flatMap(row -> Arrays.stream(row).limit(2))
            .collect(Collectors.toSet());
    return Arrays.stream(rows.get(0)).limit(2).allMatch(cell -> Decimals.isNumber(cell.strip()))
        || Arrays.stream(rows.get(0)).limit(2).anyMatch(below::contains);
  }

  /** A delimited file without a header, whose columns are the two ids and perhaps the weight. */
  static Links readBare(InputFile file, Delimited text, Notes notes) {
    String[] first = content(text).get(0);
    // NetworkX writes {} after a link without attributes.
    List<String> names =
        List.of("src", "dst", first[first.length - 1].equals("{}") ? "attributes" : "weight")
            .subList(0, first.length);
    notes.add(
        file.path()
            + " has no header: every line is a link, the first too, with the columns "
            + String.join(", ", names)
            + ".");
    Links links = read(text.withoutHeader(names, notes), notes);
    if (first[0].equals("0")
        && first[1].equals("1")
        && links.count() > 2
        && !hasReverse(links, 0)
        && hasReverse(links, 1)
        && hasReverse(links, links.count() - 1)) {
      throw file.fault(
          "its first line, 0 and 1, may be a link or the header that pandas gives unnamed columns. Add or change the header to src,dst.");
    }
    return links;
  }

  private static boolean hasReverse(Links links, int link) {
    return IntStream.range(0, links.count())
        .anyMatch(
            other ->
                links.from()[other] == links.to()[link] && links.to()[other] == links.from()[link]);
  }
}
