package dev.spscore.io.table;

import dev.spscore.InputException;
import dev.spscore.io.Decimals;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Cores;
import dev.spscore.support.Indices;
import dev.spscore.support.Lists;
import dev.spscore.support.Text;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A column of text, held compactly as {@link PackedCells}. */
public final class TextColumn implements Column {
  private static final Set<String> MISSING =
      Set.of("na", "n/a", "#n/a", "nan", "null", "<na>", "#nv", "#null!", "\\n");
  private static final Pattern DECORATION =
      Pattern.compile("[%\\p{Sc}()\\s]|(?<=[.,]\\d{1,9} ?)\\p{L}{1,4}$");
  private static final int SAMPLED = 2000;

  private final char usualMark;
  private final Kind kind;
  private BitSet numeric = new BitSet();
  private PackedCells cells = new PackedCells();

  /** The cached categories, since weights, effects and the audit of labels all ask for them. */
  private transient @Nullable Categories categories;

  /** What the source says of the cells. */
  private enum Kind {
    UNTYPED,
    DECLARED_TEXT,
    /** Declared text in which NA and its like are values. */
    LITERAL_TEXT
  }

  /**
   * {@code usualMark} is the decimal mark that decides values such as 1,234 when the column itself
   * does not; zero if unknown.
   */
  public TextColumn(char usualMark) {
    this(usualMark, Kind.UNTYPED);
  }

  private TextColumn(char usualMark, Kind kind) {
    this.usualMark = usualMark;
    this.kind = kind;
  }

  /**
   * An empty column for a source with types, whose cells are text unless they are added as numbers.
   */
  public static TextColumn typed(char usualMark) {
    return new TextColumn(usualMark, Kind.DECLARED_TEXT);
  }

  /** The columns' cells, one column after another. */
  public static TextColumn joined(List<TextColumn> parts) {
    char mark = parts.get(0).usualMark;
    TextColumn all =
        new TextColumn(parts.stream().allMatch(part -> part.usualMark == mark) ? mark : 0);
    int start = 0;
    for (TextColumn part : parts) {
      int offset = start;
      part.numeric.stream().forEach(row -> all.numeric.set(offset + row));
      start += part.size();
    }
    all.cells = PackedCells.joined(Lists.map(parts, part -> part.cells));

    return all;
  }

  public static TextColumn repeating(String cell, int rows) {
    TextColumn column = new TextColumn('.');
    IntStream.range(0, rows).forEach(row -> column.add(cell));
    return column;
  }

  /**
   * Adds a cell. One that the source holds as a number has a decimal point, whatever the mark of
   * the source's text.
   */
  public void add(@Nullable String cell, boolean isNumber) {
    if (isNumber) {
      numeric.set(size());
    }
    add(cell);
  }

  /** Adds what a {@link PlainNumber} has scanned. */
  public void add(byte form, long digits) {
    cells.add(form, digits);
  }

  /** Adds a cell that the source holds as a whole number. */
  public void add(long whole) {
    if (whole >= 0 && whole < 1_000_000_000_000_000_000L) {
      cells.add((byte) 0, whole);
    } else {
      add(Long.toString(whole));
    }
  }

  /** Adds a cell, without the space around it. */
  public void add(@Nullable String cell) {
    char[] text = cell == null ? new char[0] : cell.toCharArray();
    add(text, 0, text.length);
  }

  /**
   * Adds the cell from {@code start} to before {@code end} in the text, without the space around
   * it.
   */
  public void add(char[] text, int start, int end) {
    int from = start;
    int to = end;
    while (from < to && isSpace(text[from])) {
      from++;
    }
    while (from < to && isSpace(text[to - 1])) {
      to--;
    }
    cells.add(text, from, to);
  }

  /**
   * Strips the space around a cell, including the no-break spaces that come with tables pasted from
   * the web.
   */
  public static String strip(String cell) {
    int from = 0;
    int to = cell.length();
    while (from < to && isSpace(cell.charAt(from))) {
      from++;
    }
    while (from < to && isSpace(cell.charAt(to - 1))) {
      to--;
    }
    return cell.substring(from, to);
  }

  private static boolean isSpace(char c) {
    return c <= ' '
        || (c > 127 && (Character.isSpaceChar(c) || Character.getType(c) == Character.FORMAT));
  }

  @Override
  public int size() {
    return cells.size();
  }

  @Override
  public String text(int row) {
    return cells.text(row);
  }

  @Override
  public long wholeNumber(int row) {
    return cells.wholeNumber(row);
  }

  @Override
  public boolean isMissing(int row) {
    if (cells.isPlainNumber(row) || cells.length(row) > 6) {
      return false;
    }
    return cells.isEmpty(row) || (kind != Kind.LITERAL_TEXT && isMark(text(row)));
  }

  @Override
  public BitSet missing() {
    return cells.textsWhere(this::isMissing);
  }

  @Override
  public synchronized Categories categories() {
    if (categories == null || categories.codes().length < size()) {
      categories = Column.super.categories();
    }
    return categories;
  }

  private static boolean isMark(String text) {
    char last = text.charAt(text.length() - 1);
    // Stata writes . and .a to .z.
    return (text.charAt(0) == '.'
            && (text.length() == 1 || (text.length() == 2 && last >= 'a' && last <= 'z')))
        || ((last < '0' || last > '9') && MISSING.contains(Text.lower(text)));
  }

  @Override
  public boolean looksNumeric() {
    // Distinct values vote, so that one word in most rows does not turn numbers into categories.
    Set<String> distinct =
        IntStream.range(0, Math.min(size(), SAMPLED))
            .map(i -> (int) ((long) i * size() / Math.min(size(), SAMPLED)))
            .filter(row -> !isMissing(row))
            .mapToObj(this::text)
            .collect(Collectors.toSet());
    return 2
            * distinct.stream()
                .filter(
                    value ->
                        !Double.isNaN(Decimals.plain(value))
                            || Decimals.isNumber(DECORATION.matcher(value).replaceAll("")))
                .count()
        >= distinct.size();
  }

  private boolean isLogical(int row) {
    return isMissing(row)
        || text(row).equalsIgnoreCase("true")
        || text(row).equalsIgnoreCase("false");
  }

  private double plain(int row, char mark) {
    return cells.value(row, !numeric.isEmpty() && numeric.get(row) ? '.' : mark);
  }

  @Override
  public boolean isDeclaredText() {
    return kind != Kind.UNTYPED
        && IntStream.range(0, size()).anyMatch(row -> !numeric.get(row) && !cells.isEmpty(row));
  }

  @Override
  public boolean holdsWords() {
    return !looksNumeric() && !IntStream.range(0, size()).allMatch(this::isLogical);
  }

  @Override
  public TextColumn withMarksAsValues() {
    TextColumn same = new TextColumn(usualMark, Kind.LITERAL_TEXT);
    same.numeric = numeric;
    same.cells = cells;

    return same;
  }

  @Override
  public TextColumn without(MissingValues.Codes codes) {
    return replacing(
        row ->
            codes.include(text(row)) || codes.include(plain(row, usualMark == 0 ? '.' : usualMark)),
        "");
  }

  @Override
  public Column withOnes(IntPredicate rows) {
    return replacing(rows, "1");
  }

  @Override
  public TextColumn pick(int[] rows) {
    TextColumn some = new TextColumn(usualMark, kind);
    some.cells = cells.pick(rows);
    some.numeric = Indices.chosen(rows.length, at -> numeric.get(rows[at]));
    return some;
  }

  private TextColumn replacing(IntPredicate rows, String cell) {
    TextColumn changed = new TextColumn(usualMark, kind);
    for (int row = 0; row < size(); row++) {
      changed.add(rows.test(row) ? cell : text(row), numeric.get(row));
    }
    return changed;
  }

  @Override
  public boolean holdsNumber(int row) {
    return numeric.get(row);
  }

  @Override
  public double[] numbers(IntFunction<String> cell) {
    double[] values = new double[size()];
    if (usualMark != 0 && read(usualMark, values) < 0) {
      return values;
    }
    if (IntStream.range(0, size()).allMatch(this::isLogical)) {
      return Vectors.of(
          size(), row -> isMissing(row) ? Double.NaN : text(row).equalsIgnoreCase("true") ? 1 : 0);
    }
    double[] others = new double[size()];
    int notPoint = read('.', values);
    int notComma = read(',', others);
    if (notPoint >= 0 && notComma >= 0) {
      int row = Math.max(notPoint, notComma);
      if (notPoint != notComma && Decimals.provenMark(text(row)) != 0) {
        int earlier = Math.min(notPoint, notComma);
        throw new InputException(
            "%s: %s has another decimal mark than %s above it. Use one mark throughout."
                .formatted(cell.apply(row), Text.quote(text(row)), Text.quote(text(earlier))));
      }
      throw new InputException(
          "%s: %s is not a finite number. Correct it, leave the cell empty if it is missing, or use factor() for categories."
              .formatted(cell.apply(row), Text.quote(text(row))));
    }
    int row = notPoint < 0 && notComma < 0 ? Arrays.mismatch(values, others) : -1;
    if (row >= 0) {
      throw new InputException(
          "%s: %s could be %s or %s. Say which with --decimal point or --decimal comma."
              .formatted(
                  cell.apply(row),
                  Text.quote(text(row)),
                  Text.exact(values[row]),
                  Text.exact(others[row])));
    }
    return notPoint < 0 ? values : others;
  }

  /**
   * Like {@link #numbers}, but never with another decimal mark than the usual one. Cells that are
   * not numbers go to {@code stray}, and become ones.
   */
  double[] numbersOr(IntFunction<String> cell, IntConsumer stray) {
    double[] values = new double[size()];
    if (usualMark != 0 && read(usualMark, values) < 0) {
      return values;
    }
    if (IntStream.range(0, size()).allMatch(this::isLogical)) {
      return numbers(cell);
    }
    IntPredicate isStray =
        row ->
            !isMissing(row)
                && (usualMark == 0 ? ".," : String.valueOf(usualMark))
                    .chars()
                    .noneMatch(mark -> Double.isFinite(number(row, (char) mark)));
    IntStream.range(0, size()).filter(isStray).forEach(stray);
    return withOnes(isStray).numbers(cell);
  }

  private double number(int row, char mark) {
    double value = plain(row, mark);
    return Double.isFinite(value) || isMissing(row) ? value : Decimals.formatted(text(row), mark);
  }

  /**
   * Reads the cells into {@code values} with the given decimal mark; returns the first row that
   * cannot be read, or −1.
   */
  private int read(char mark, double[] values) {
    AtomicInteger unread = new AtomicInteger(size());
    Cores.inRanges(
        size(),
        (from, to) -> {
          for (int row = from; row < to; row++) {
            values[row] = number(row, mark);
            if (!Double.isFinite(values[row]) && !isMissing(row)) {
              unread.accumulateAndGet(row, Math::min);
              return;
            }
          }
        });
    return unread.get() < size() ? unread.get() : -1;
  }
}
