package dev.spscore.io.weights;

import dev.spscore.InputException;
import dev.spscore.io.Decimals;
import dev.spscore.io.Labels;
import dev.spscore.io.table.TextColumn;
import dev.spscore.io.text.Rows;
import dev.spscore.support.Indices;
import dev.spscore.support.Lists;
import dev.spscore.support.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Reads a square matrix as R, pandas, NumPy and spreadsheets write it. Whether the first row and
 * column are names or weights is known only from the final shape, so they are kept aside until
 * then.
 */
final class DenseMatrix implements Rows.Receiver {
  private final String source;
  private final BitSet infinite = new BitSet();
  private final BitSet numbersInFirstColumn = new BitSet();
  private final BitSet numbersInFirstRow = new BitSet();
  private final TextColumn values;
  private final List<String> firstColumn = new ArrayList<>();
  private final List<Long> lines = new ArrayList<>();
  private final IntStream.Builder rowOfValue = IntStream.builder();
  private final IntStream.Builder columnOfValue = IntStream.builder();
  private String[] firstRow = {};
  private int width;
  private int emptyLast;

  DenseMatrix(String source, char mark) {
    this.source = source;
    values = new TextColumn(mark);
  }

  private InputException fault(String problem) {
    return new InputException(source + ": " + problem);
  }

  @Override
  public void accept(String[] given, long line, IntPredicate isNumber) {
    if (lines.isEmpty() && (given[0].startsWith("#") || Rows.filled(given) == 1)) {
      return;
    }
    if (lines.size() < 2) {
      emptyLast = given[given.length - 1].isBlank() ? 1 : 0;
      width = given.length - emptyLast;
    } else if (given.length != width + emptyLast) {
      throw new InputException(
          "%s, line %s: the row has %s, but the one above has %s."
              .formatted(source, line, Text.count(given.length, "field"), width + emptyLast));
    }
    if (lines.isEmpty()) {
      firstRow = Arrays.copyOf(given, width);
      IntStream.range(0, width).filter(isNumber).forEach(numbersInFirstRow::set);
    } else {
      for (int column = 1; column < width; column++) {
        keep(lines.size(), column, given[column], isNumber.test(column));
      }
    }
    numbersInFirstColumn.set(lines.size(), isNumber.test(0));
    firstColumn.add(given[0].strip());
    lines.add(line);
  }

  private void keep(int row, int column, String cell, boolean isNumber) {
    double plain = cell.equals("0") ? 0 : Decimals.plain(cell);
    if (plain != 0) {
      boolean isInfinite = !Double.isFinite(plain) && Decimals.isInfinity(cell);
      infinite.set(values.size(), isInfinite);
      values.add(isInfinite ? "" : cell, isNumber);
      rowOfValue.add(row);
      columnOfValue.add(column);
    }
  }

  Links links() {
    int height = lines.size();
    boolean shortHeader = firstRow.length == width - 1;
    boolean corner =
        height == width
            && height > 1
            && (shortHeader || !(Decimals.isNumber(firstRow[0].strip()) || startsWithDiagonal()));
    int top = corner || height == width + 1 ? 1 : 0;
    int left = corner || height == width - 1 ? 1 : 0;
    int units = height - top;
    if (units < 2 || units != width - left || (firstRow.length != width && !corner)) {
      throw fault(
          "it has %s of %s, which is not a square matrix. If it is another kind of weights file, name it with --weights-format."
              .formatted(Text.count(height, "row"), Text.count(width, "field")));
    }
    for (int column = left; top == 0 && column < width; column++) {
      keep(0, column, firstRow[column], numbersInFirstRow.get(column));
    }
    for (int row = 1; left == 0 && row < height; row++) {
      keep(row, 0, firstColumn.get(row), numbersInFirstColumn.get(row));
    }
    List<String> columnNames =
        Lists.of(top == 0 ? 0 : units, j -> firstRow[firstRow.length - units + j].strip());
    List<String> rowNames = left == 0 ? columnNames : firstColumn.subList(top, height);
    Links links = new Links(source);
    links.declareIdColumn(corner && !shortHeader ? firstRow[0].strip() : "");
    int[] rows = rowOfValue.build().toArray();
    int[] columns = columnOfValue.build().toArray();
    Predicate<int[]> leavesDiagonalEmpty =
        place ->
            IntStream.range(0, rows.length)
                .noneMatch(
                    at -> rows[at] - top == place[columns[at] - left] && !values.isMissing(at));
    int[] unitOfColumn =
        name(links, units, labelling(rowNames, columnNames, leavesDiagonalEmpty), columnNames);
    IntFunction<String> cell =
        at -> source + ", line " + lines.get(rows[at]) + ", field " + (columns[at] + 1);
    double[] numbers = values.numbers(cell);
    for (int at = 0; at < numbers.length; at++) {
      int unit = rows[at] - top;
      int neighbour = unitOfColumn[columns[at] - left];
      if (Double.isNaN(numbers[at]) && unit != neighbour) {
        throw new InputException(
            cell.apply(at)
                + (infinite.get(at)
                    ? ": the weight is not a finite number, as when two units share a place. Merge or move them."
                    : ": the weight is missing. Write 0 where there is no link."));
      }
      if (!Double.isNaN(numbers[at]) || infinite.get(at)) {
        links.add(unit, neighbour, numbers[at]);
      }
    }
    return links;
  }

  /** Whether the top left cell is an infinite or missing weight, and not a name. */
  private boolean startsWithDiagonal() {
    return Decimals.isInfinity(firstRow[0]) || firstRow[0].strip().matches("(?i)nan?");
  }

  /**
   * The names of the units. Row names that are merely row numbers give way to column names that are
   * not.
   */
  private List<String> labelling(
      List<String> rowNames, List<String> columnNames, Predicate<int[]> leavesDiagonalEmpty) {
    if (!counts(rowNames, "") || isDefault(columnNames)) {
      return rowNames;
    }
    if (!sameNames(rowNames, columnNames)) {
      return columnNames;
    }
    boolean rowsFollowColumns = leavesDiagonalEmpty.test(Indices.upTo(rowNames.size()));
    if (rowsFollowColumns == leavesDiagonalEmpty.test(rowOfEach(columnNames, rowNames))) {
      throw fault(
          "its rows are numbered in order and its columns are not, and the diagonal does not show which names are meant. Name both alike.");
    }
    return rowsFollowColumns ? columnNames : rowNames;
  }

  static int[] rowOfEach(List<String> columnNames, List<String> rowNames) {
    Map<String, Integer> rowOfName = new HashMap<>();
    IntStream.range(0, rowNames.size())
        .forEach(row -> rowOfName.put(syntactic(rowNames.get(row)), row));
    return columnNames.stream()
        .mapToInt(name -> rowOfName.getOrDefault(syntactic(name), -1))
        .toArray();
  }

  /** Gives the links their labels, and returns the row that each column stands for. */
  private int[] name(Links links, int units, List<String> names, List<String> columnNames) {
    int[] inOrder = Indices.upTo(units);
    if (isDefault(names) && !counts(names, "")) {
      links.declareRows(Labels.counting(1, units), Links.Naming.POSITIONS);
      return inOrder;
    }
    Labels labels = new Labels();
    for (int row = 0; row < units; row++) {
      if (labels.add(names.get(row)) != row) {
        throw fault("two rows are named " + Text.quote(names.get(row)) + ".");
      }
    }
    links.declareRows(labels, counts(names, "") ? Links.Naming.DEFAULT_NAMES : Links.Naming.IDS);
    if (sameNames(names, columnNames)) {
      return rowOfEach(columnNames, names);
    }
    if (!isDefault(columnNames)) {
      throw fault(
          "the rows and the columns have different names, such as %s and %s."
              .formatted(Text.quote(names.get(0)), Text.quote(columnNames.get(0))));
    }
    return inOrder;
  }

  private static boolean sameNames(List<String> rows, List<String> columns) {
    Set<String> known = Set.copyOf(Lists.map(rows, DenseMatrix::syntactic));
    return known.size() == columns.size()
        && known.equals(Set.copyOf(Lists.map(columns, DenseMatrix::syntactic)));
  }

  // R puts an X before a column name that starts with a digit, and points for spaces and hyphens.
  private static String syntactic(String name) {
    return name.replaceFirst("^X(?=\\d)", "").replaceAll("[ -]", ".");
  }

  private static boolean isDefault(List<String> names) {
    return names.isEmpty()
        || Stream.of("", "V", "X", "v", "Var", "Column").anyMatch(prefix -> counts(names, prefix));
  }

  private static boolean counts(List<String> names, String prefix) {
    int first = names.indexOf(prefix + 0) == 0 ? 0 : 1;
    return !names.isEmpty() && names.equals(Lists.of(names.size(), i -> prefix + (first + i)));
  }
}
