package dev.spscore.io.weights;

import dev.spscore.InputException;
import dev.spscore.io.Decimals;
import dev.spscore.io.Notes;
import dev.spscore.io.table.Column;
import dev.spscore.io.table.Table;
import dev.spscore.support.Lists;
import dev.spscore.support.Text;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.ToIntFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds the two columns that hold the ends of a table's links, by their names or contents. */
final class LinkEnds {
  static final List<List<String>> USUAL =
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

  private static final Pattern FROM = word("src|source|from|origin|orig|focal|ego");
  private static final Pattern TO =
      word("dst|dest|destination|target|to|nbr|nb|nid|neighbou?rs?|alter|near");

  /**
   * The share of their ids that two columns must have in common to be the ends. {@link #LEAD} is
   * the lead that they need over any other pair.
   */
  private static final double SHARED = 0.5;

  private static final double LEAD = 0.1;

  private final Table table;
  private final List<String> columns;

  /** Searches among {@code columns}, which must leave out the links' values. */
  LinkEnds(Table table, List<String> columns) {
    this.table = table;
    this.columns = columns;
  }

  private static Pattern word(String words) {
    return Pattern.compile(
        "(?:^|[^\\p{L}]|(?<=\\p{Ll})(?=\\p{Lu}))(?i:(?:" + words + ")(?:id)?)(?!\\p{Ll})");
  }

  /** The first of the usual pairs of column names that is among {@code names}, in lower case. */
  static Optional<List<String>> usual(List<String> names) {
    List<String> lower = Lists.map(names, name -> Text.lower(name.strip()));
    return USUAL.stream().filter(lower::containsAll).findFirst();
  }

  /** The unit's column and then the neighbour's. */
  List<String> find(Notes notes) {
    Optional<List<String>> named = usual(columns).map(pair -> Lists.map(pair, table::spelling));
    if (named.isPresent() && !isDoubtful(named.get().get(0))) {
      return named.get();
    }
    List<String> found =
        byContent().map(LinkEnds::directed).or(() -> named).orElseThrow(this::unrecognized);
    if (!named.equals(Optional.of(found))) {
      notes.add(
          "The links in %s were taken to run from %s to %s. Name others with --link-columns."
              .formatted(table.source(), Text.quote(found.get(0)), Text.quote(found.get(1))));
    }
    return found;
  }

  // The names id, row and i are also given to a column that only counts the rows.
  private boolean isDoubtful(String from) {
    return from.matches("(?i)id|row|i")
        && columns.size() > 2
        && (countsRows(from) || isConstant(from));
  }

  private InputException unrecognized() {
    List<String> names = Lists.filter(table.names(), name -> !name.isEmpty());
    return new InputException(
        "%s: this is no kind of weights that could be recognized. If it lists links, say which of its columns (%s) hold them with --link-columns FROM,TO, or name those src and dst. For another kind, use --weights-format."
            .formatted(table.source(), Text.examples(Lists.map(names, Text::quote))));
  }

  private static List<String> directed(List<String> pair) {
    ToIntFunction<String> lateness =
        name -> (TO.matcher(name).find() ? 1 : 0) - (FROM.matcher(name).find() ? 1 : 0);
    return pair.stream().sorted(Comparator.comparingInt(lateness)).toList();
  }

  private Optional<List<String>> byContent() {
    if (columns.size() == 2) {
      return Optional.of(columns);
    }
    List<String> ids =
        Lists.filter(
            columns, name -> !hasFractions(name) && (table.rows() < 4 || !isConstant(name)));
    List<String> varied = Lists.filter(ids, name -> table.rows() < 4 || !countsRows(name));
    // Where each unit has one neighbour, the units' column may itself count the rows.
    List<String> candidates = varied.size() >= 2 ? varied : ids;
    if (candidates.size() < 2 || candidates.size() > 20) {
      return Optional.empty();
    }
    if (candidates.equals(columns.subList(0, 2))) {
      return Optional.of(candidates);
    }
    List<Set<String>> values =
        Lists.map(candidates, name -> distinct(table.rows(), table.column(name)::category));
    List<String> best = List.of();
    double most = 0;
    double next = 0;
    for (int a = 0; a < candidates.size(); a++) {
      for (int b = a + 1; b < candidates.size(); b++) {
        double share = shared(values.get(a), values.get(b));
        next = Math.max(next, Math.min(most, share));
        best = share > most ? List.of(candidates.get(a), candidates.get(b)) : best;
        most = Math.max(most, share);
      }
    }
    return most >= SHARED && most >= next + LEAD ? Optional.of(best) : Optional.empty();
  }

  static <T> Set<T> distinct(int count, IntFunction<T> value) {
    return IntStream.range(0, count).mapToObj(value).collect(Collectors.toSet());
  }

  /** The size of the sets' intersection, as a share of the size of their union. */
  static <T> double shared(Set<T> first, Set<T> second) {
    long both = first.stream().filter(second::contains).count();
    return both / (double) (first.size() + second.size() - both);
  }

  private boolean hasFractions(String name) {
    Column column = table.column(name);
    return IntStream.range(0, table.rows())
        .mapToDouble(row -> Decimals.plain(column.text(row).replace(',', '.')))
        .anyMatch(value -> Math.abs(value % 1) > 0);
  }

  private boolean isConstant(String name) {
    Column column = table.column(name);
    return IntStream.range(1, table.rows())
        .allMatch(row -> column.text(row).equals(column.text(0)));
  }

  private boolean countsRows(String name) {
    Column column = table.column(name);
    double first = Decimals.plain(column.text(0));
    return (first == 0 || first == 1)
        && IntStream.range(1, table.rows())
            .allMatch(row -> Decimals.plain(column.text(row)) == first + row);
  }

  /**
   * The data's id column that the link ends refer to, where their names say so as ArcGIS's do;
   * otherwise empty.
   */
  static String idColumn(List<String> ends) {
    String from = ends.get(0);
    if (from.matches("(?i)src_.+") && ends.get(1).equalsIgnoreCase("nbr_" + from.substring(4))) {
      return from.substring(4);
    }
    return TO.matcher(ends.get(1)).find() && !FROM.matcher(from).find() ? from : "";
  }
}
