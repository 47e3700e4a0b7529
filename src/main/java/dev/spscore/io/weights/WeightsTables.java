package dev.spscore.io.weights;

import static java.util.Objects.requireNonNull;

import dev.spscore.InputException;
import dev.spscore.io.Decimals;
import dev.spscore.io.Notes;
import dev.spscore.io.table.Column;
import dev.spscore.io.table.Rows;
import dev.spscore.io.table.Table;
import dev.spscore.io.table.Wanted;
import dev.spscore.support.Indices;
import dev.spscore.support.Lists;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads a table as a matrix or as a list of links, by the same rules whatever holds it. */
public final class WeightsTables {
  private WeightsTables() {}

  /** The columns to read for {@link #read}. */
  public static Wanted wanted(@Nullable LinkColumns named) {
    return EdgeList.wanted(named);
  }

  /** From a source that names its columns. The format is detected if null. */
  public static Links read(
      Table table, @Nullable WeightsFormat format, @Nullable LinkColumns named, Notes notes) {
    if (format == WeightsFormat.DENSE || (format == null && named == null && isMatrix(table))) {
      return matrix(table);
    }
    return EdgeList.read(table, named, notes);
  }

  /**
   * A table's columns of links.
   *
   * @param distances whether the values are probably distances
   */
  public record Edges(LinkColumns columns, boolean distances) implements Serializable {
    /** The data's column that its ends are ids of, where their names say so; otherwise empty. */
    public String idColumn() {
      return LinkEnds.idColumn(List.of(columns.from(), columns.to()));
    }

    /** The links in a piece of the table. */
    public Links read(Table piece) {
      Links links =
          EdgeList.read(
              piece,
              piece.column(columns.from()),
              piece.column(columns.to()),
              Optional.ofNullable(columns.value()));
      if (distances) {
        links.markDistances();
      }
      return links;
    }
  }

  /** From a table's first rows. Empty unless its columns were named, or have the usual names. */
  public static Optional<Edges> edges(Table head, @Nullable LinkColumns named, Notes notes) {
    Optional<List<String>> usual =
        LinkEnds.usual(head.names()).map(pair -> Lists.map(pair, head::spelling));
    if (named == null && usual.isEmpty()) {
      return Optional.empty();
    }
    return Optional.of(EdgeList.columns(head, named, notes))
        .filter(
            edges ->
                named != null
                    || usual.equals(
                        Optional.of(List.of(edges.columns.from(), edges.columns.to()))));
  }

  /** From text or a sheet, which may lack a header. */
  static Links read(
      Rows rows, @Nullable WeightsFormat format, @Nullable LinkColumns named, Notes notes) {
    if (format == WeightsFormat.DENSE || (format == null && named == null && isMatrix(rows))) {
      char mark = rows.decimalMark();
      return rows.read(notes, () -> new DenseMatrix(rows.file().path(), mark)).links();
    }
    return named == null && EdgeList.lacksHeader(rows.content())
        ? EdgeList.readBare(rows, notes)
        : EdgeList.read(rows.table(notes), named, notes);
  }

  static boolean namesEnds(Rows rows) {
    return rows.head().stream().anyMatch(row -> LinkEnds.usual(List.of(row)).isPresent());
  }

  /** Whether it may be square. Wide rows without a header could be nothing else. */
  static boolean isMatrix(Rows rows) {
    List<String[]> content = Lists.filter(rows.content(), row -> Rows.filled(row) > 1);
    if (content.isEmpty() || namesEnds(rows)) {
      return false;
    }
    int width = content.get(content.size() - 1).length;
    boolean worded =
        Arrays.stream(content.get(0)).noneMatch(cell -> Decimals.isNumber(cell.strip()));
    return content.size() <= width + 1 || (width > 3 && (!worded || width > 40));
  }

  private static boolean isMatrix(Table table) {
    int width = table.columns().size();
    if (width != table.names().size() || LinkEnds.usual(table.names()).isPresent()) {
      return false;
    }
    return width > 3
        ? width == table.rows() || width == table.rows() + 1
        : width == table.rows()
            && IntStream.range(0, width).allMatch(j -> cell(table, j, j).equals("0"));
  }

  private static Column column(Table table, int position) {
    return requireNonNull(table.columns().get(position));
  }

  private static String cell(Table table, int row, int column) {
    return column(table, column).text(row);
  }

  private static Links matrix(Table table) {
    int[] read = table.columns().keySet().stream().mapToInt(j -> j).sorted().toArray();
    // pandas puts the rows' names last, and everything else first.
    int key =
        Arrays.stream(read)
            .filter(j -> j == read[0] || j == read[read.length - 1])
            .filter(j -> read.length > table.rows() && rowOfEachColumn(table, read, j).isPresent())
            .findFirst()
            .orElse(read[0]);
    int[] order =
        IntStream.concat(IntStream.of(key), Arrays.stream(read).filter(j -> j != key)).toArray();
    int[] rows =
        table.ordered()
            ? Indices.upTo(table.rows())
            : rowOfEachColumn(table, read, key)
                .orElseThrow(
                    () ->
                        new InputException(
                            table.source()
                                + " looks like a matrix, but its rows have no order. Add a column that names them as its columns are named, or list the links as src, dst and weight."));
    DenseMatrix matrix = new DenseMatrix(table.source(), '.');
    matrix.accept(
        Arrays.stream(order).mapToObj(table.names()::get).toArray(String[]::new), 1, j -> false);
    for (int row : rows) {
      matrix.accept(
          Arrays.stream(order)
              .mapToObj(
                  j -> column(table, j).isMissing(row) && j != key ? "NA" : cell(table, row, j))
              .toArray(String[]::new),
          row + 2L,
          j -> column(table, order[j]).holdsNumber(row));
    }
    return matrix.links();
  }

  /** Empty unless the key holds the names of all other columns. */
  private static Optional<int[]> rowOfEachColumn(Table table, int[] columns, int key) {
    int[] rows =
        DenseMatrix.rowOfEach(
            Arrays.stream(columns).filter(j -> j != key).mapToObj(table.names()::get).toList(),
            Lists.of(table.rows(), row -> cell(table, row, key)));
    return Arrays.stream(rows).filter(row -> row >= 0).distinct().count() == table.rows()
            && rows.length == table.rows()
        ? Optional.of(rows)
        : Optional.empty();
  }
}
