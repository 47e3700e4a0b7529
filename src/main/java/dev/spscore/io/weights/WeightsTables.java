package dev.spscore.io.weights;

import dev.spscore.InputException;
import dev.spscore.io.Decimals;
import dev.spscore.io.Notes;
import dev.spscore.io.table.Column;
import dev.spscore.io.table.Table;
import dev.spscore.io.table.Wanted;
import dev.spscore.io.text.Rows;
import dev.spscore.support.Indices;
import dev.spscore.support.Lists;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import org.jspecify.annotations.Nullable;

/** Reads a table as a matrix or as a list of links, by the same rules whatever holds it. */
public final class WeightsTables {
  private WeightsTables() {}

  /** The columns to read: every plain one, with the names by which a header of links is known. */
  public static Wanted wanted(@Nullable LinkColumns named) {
    return Wanted.of(named == null ? List.of() : named.names(), true)
        .andAnyOf(LinkEnds.USUAL.stream().flatMap(List::stream).toList())
        .andAnyOf(EdgeList.WEIGHTS)
        .andAllPlain();
  }

  /**
   * Reads the links from a table whose source names its columns. The format is detected if null.
   */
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
    /**
     * The data's id column that the link ends refer to, where their names say so; otherwise empty.
     */
    public String idColumn() {
      return LinkEnds.idColumn(columns.ends());
    }

    /** The links in a piece of the table. */
    public Links read(Table piece) {
      return EdgeList.read(piece, this);
    }
  }

  /**
   * Finds the columns of links from a table's first rows. Empty unless the user named them, or they
   * have the usual names.
   */
  public static Optional<Edges> edges(Table head, @Nullable LinkColumns named, Notes notes) {
    Optional<List<String>> usual =
        LinkEnds.usual(head.names()).map(pair -> Lists.map(pair, head::spelling));
    if (named == null && usual.isEmpty()) {
      return Optional.empty();
    }
    Edges edges = EdgeList.columns(head, named, notes);
    boolean certain = named != null || usual.equals(Optional.of(edges.columns.ends()));
    return certain ? Optional.of(edges) : Optional.empty();
  }

  /** Reads the links from text or a sheet, which may lack a header. */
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

  /** Whether the rows may be a square matrix. Wide rows without a header could be nothing else. */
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
            && IntStream.range(0, width).allMatch(j -> table.column(j).text(j).equals("0"));
  }

  private static Links matrix(Table table) {
    int[] read = Indices.where(table.names().size(), table.columns()::containsKey);
    // pandas puts the column of row names last, and every other program puts it first.
    int key =
        IntStream.of(read[0], read[read.length - 1])
            .filter(j -> read.length > table.rows() && rowOfEachColumn(table, read, j) != null)
            .findFirst()
            .orElse(read[0]);
    int[] order = ArrayUtils.addFirst(ArrayUtils.removeElement(read, key), key);
    int[] rows = table.ordered() ? Indices.upTo(table.rows()) : rowOfEachColumn(table, read, key);
    if (rows == null) {
      throw new InputException(
          table.source()
              + " looks like a matrix, but its rows have no order. Add a column that names them as its columns are named, or list the links as src, dst and weight.");
    }
    DenseMatrix matrix = new DenseMatrix(table.source(), '.');
    matrix.accept(Lists.of(order, table.names()::get).toArray(String[]::new), 1, j -> false);
    List<Column> columns = Lists.of(order, table::column);
    for (int row : rows) {
      String[] cells = new String[order.length];
      Arrays.setAll(
          cells, j -> j > 0 && columns.get(j).isMissing(row) ? "NA" : columns.get(j).text(row));
      matrix.accept(cells, row + 2L, j -> columns.get(j).holdsNumber(row));
    }
    return matrix.links();
  }

  /**
   * For each other column, the row that the {@code key} column gives the same name. Null unless the
   * key holds the names of all other columns.
   */
  private static int @Nullable [] rowOfEachColumn(Table table, int[] columns, int key) {
    List<String> names = Lists.of(ArrayUtils.removeElement(columns, key), table.names()::get);
    int[] rows = DenseMatrix.rowOfEach(names, Lists.of(table.rows(), table.column(key)::text));
    long found = Arrays.stream(rows).filter(row -> row >= 0).distinct().count();
    return found == table.rows() && rows.length == table.rows() ? rows : null;
  }
}
