package dev.spscore.io.text;

import static org.apache.commons.lang3.StringUtils.countMatches;

import com.univocity.parsers.common.TextParsingException;
import com.univocity.parsers.csv.CsvParser;
import com.univocity.parsers.csv.CsvParserSettings;
import dev.spscore.InputException;
import dev.spscore.io.Decimals;
import dev.spscore.io.InputFile;
import dev.spscore.io.Limits;
import dev.spscore.io.Notes;
import dev.spscore.io.table.Table;
import dev.spscore.io.table.Wanted;
import dev.spscore.support.Text;
import java.io.FilterReader;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.io.function.Uncheck;

/**
 * A file of delimited text, with its separator and decimal mark worked out from its first lines.
 */
public final class Delimited extends Rows {
  private static final Pattern DECLARED = Pattern.compile("\"?sep=(.)\"?\n");
  private static final char[] SEPARATORS = {'\t', ';', ',', '|', ' '};

  private final char separator;
  private final int skippedLines;
  private final List<String[]> head;

  public Delimited(InputFile file, Wanted wanted) {
    super(file, wanted);
    String text = file.head();
    Matcher declared = DECLARED.matcher(text);
    skippedLines = declared.lookingAt() ? 1 : 0;
    separator = skippedLines > 0 ? declared.group(1).charAt(0) : likeliestSeparator(text);
    head = sample(text, separator);
    if (head.isEmpty()) {
      throw file.fault("the file is empty.");
    }
  }

  @Override
  public List<String[]> head() {
    return head;
  }

  // The right separator splits the header and nearly every row into the same number of fields.
  private char likeliestSeparator(String text) {
    char best = ',';
    double bestScore = 0;
    for (char candidate : SEPARATORS) {
      List<String[]> rows =
          text.indexOf(candidate) < 0 || (candidate == ' ' && bestScore > 0.8)
              ? List.of()
              : sample(text, candidate);
      int usual = Header.usual(rows, row -> row.length);
      if (usual > 1) {
        double agreeing = rows.stream().filter(row -> row.length == usual).count();
        double score = Header.find(rows, wanted, true).countNamed(wanted) + agreeing / rows.size();
        if (score > bestScore + 0.2 || (bestScore == 0 && score > 0)) {
          bestScore = score;
          best = candidate;
        }
      }
    }
    return best;
  }

  private List<String[]> sample(String text, char candidate) {
    List<String[]> rows = new ArrayList<>();
    Receiver keep = (row, line, isNumber) -> rows.add(row);
    Uncheck.run(() -> parse(new StringReader(text), candidate, false, keep));
    return rows;
  }

  /** The decimal mark that was named, or that the first rows prove; zero if they leave it open. */
  @Override
  public char decimalMark() {
    return decimalMark(column -> true);
  }

  // The columns in use decide. The other columns may be text, and only settle what is left open.
  private char decimalMark(IntPredicate used) {
    if (file.options().decimalMark() != null) {
      return file.options().decimalMark();
    }
    char proven = provenMark(cells(used));
    if (proven != 0) {
      return proven;
    }
    // Where commas are absent and semicolons do not hint at them, 1.234 has its usual meaning.
    if (separator != ';'
        && cells(used).noneMatch(cell -> cell.contains(",") && Decimals.isNumber(cell))) {
      return '.';
    }
    char elsewhere = provenMark(cells(column -> true));
    return elsewhere == ',' && separator == ',' ? 0 : elsewhere;
  }

  private Stream<String> cells(IntPredicate used) {
    return head.stream()
        .flatMap(row -> IntStream.range(0, row.length).filter(used).mapToObj(j -> row[j].strip()))
        .limit(1000);
  }

  private static char provenMark(Stream<String> cells) {
    Set<Character> marks =
        cells.map(Decimals::provenMark).filter(mark -> mark != 0).collect(Collectors.toSet());
    return marks.size() == 1 ? marks.iterator().next() : 0;
  }

  @Override
  public <C extends Receiver> C read(Notes notes, Supplier<C> consumers) {
    return file.readText(
        notes,
        reader -> {
          C consumer = consumers.get();
          parse(reader, separator, true, consumer);
          return consumer;
        });
  }

  Header header() {
    return Header.find(head, wanted, true);
  }

  @Override
  public Table table(Notes notes) {
    Header header = header();
    return under(header, markUnder(header, notes), notes);
  }

  private char markUnder(Header header, Notes notes) {
    char mark = decimalMark(j -> header.includes(j, wanted));
    if (header.present() && header.names().size() > head.get(header.index()).length) {
      notes.add(
          "The rows of "
              + file.path()
              + " have one field more than its header; the first was taken for row names, as R writes them.");
    }
    if (mark == ',') {
      notes.add("Numbers in " + file.path() + " were read with decimal commas.");
    }
    return mark;
  }

  /**
   * Whether the file's first rows have a line break inside a cell, so that a line is not always a
   * row.
   */
  boolean breaksLines() {
    return head.stream().flatMap(Arrays::stream).anyMatch(cell -> cell.contains("\n"));
  }

  /** This file's layout under the given header, as one part of the table named {@code table}. */
  TextLayout layout(
      Header header, String table, Map<String, String> added, List<String> order, Notes notes) {
    List<List<String>> above = new ArrayList<>();
    Consumer<String[]> keep = row -> above.add(List.of(row));
    if (skippedLines > 0) {
      parseLines(file.head().lines().findFirst().orElseThrow(), separator, Shortcut.NONE, keep);
    }
    head.subList(0, header.end()).forEach(keep);
    header.noteSkipped("line", file.path(), notes);
    String encoding = file.options().encoding();
    char mark = markUnder(header, notes);
    return new TextLayout(table, encoding, separator, mark, above, header.columns(), added, order);
  }

  /** A fast path that takes a plain line as it stands, and returns false if it cannot. */
  @FunctionalInterface
  public interface Shortcut {
    Shortcut NONE = (line, number) -> false;

    boolean take(PlainLines line, long number);
  }

  /** Gives each row that is not blank to the shortcut, or else to the consumer. */
  public static void parseLines(
      String lines, char delimiter, Shortcut shortcut, Consumer<String[]> consumer) {
    CsvParser parser = new CsvParser(settings(delimiter, 0));
    PlainLines plain = new PlainLines(new StringReader(lines), delimiter);
    Uncheck.run(() -> takePlain(plain, shortcut, (row, line, isNumber) -> consumer.accept(row)));
    parser.beginParsing(Uncheck.get(plain::rest));
    for (String[] parsed = parser.parseNext(); parsed != null; parsed = parser.parseNext()) {
      String[] row = delimiter == ' ' ? withoutGaps(parsed) : parsed;
      if (!isBlank(row)) {
        consumer.accept(row);
      }
    }
  }

  /**
   * Gives the leading plain lines to the shortcut, or else to the receiver, and returns their
   * number.
   */
  private static long takePlain(PlainLines lines, Shortcut shortcut, Receiver receiver)
      throws IOException {
    long line = 0;
    while (lines.next()) {
      if (!shortcut.take(lines, ++line)) {
        String[] row = lines.cells();
        if (!isBlank(row)) {
          receiver.accept(row, line, column -> false);
        }
      }
    }
    return line;
  }

  private static boolean isBlank(String[] row) {
    return row.length == 0 || (row[0].isBlank() && filled(row) == 0);
  }

  private void parse(Reader reader, char delimiter, boolean strict, Receiver consumer)
      throws IOException {
    CsvParser parser = new CsvParser(settings(delimiter, skippedLines));
    PlainLines plain = new PlainLines(reader, delimiter);
    long plainLines =
        strict && skippedLines == 0
            ? takePlain(plain, consumer instanceof Shortcut own ? own : Shortcut.NONE, consumer)
            : 0;
    RowGuard guarded = new RowGuard(plain.rest());
    guarded.lastLine = plainLines;
    try {
      parser.beginParsing(guarded);
      for (String[] parsed = parser.parseNext(); parsed != null; parsed = parser.parseNext()) {
        guarded.sinceRow = 0;
        String[] row = delimiter == ' ' ? withoutGaps(parsed) : parsed;
        if (!isBlank(row)) {
          long line = plainLines + parser.getContext().currentLine();
          if (strict && line != guarded.lastLine + 1) {
            requireClosedQuotes(row, delimiter, line);
          }
          guarded.lastLine = line;
          consumer.accept(row, line, column -> false);
        }
      }
    } catch (TextParsingException e) {
      for (Throwable cause = e.getCause(); cause != null; cause = cause.getCause()) {
        if (cause instanceof IOException failure) {
          throw failure;
        }
        if (cause instanceof InputException fault) {
          throw fault;
        }
      }
      // A wrong separator may cut a row of shapes into countless fields, but not the header.
      boolean inHeader = guarded.lastLine == 0 && delimiter != ' ';
      if (strict || (inHeader && e.getColumnIndex() >= Limits.COLUMNS)) {
        throw file.fault(
            plainLines + e.getLineIndex() + 1,
            "the line has more than the limit of " + Text.whole(Limits.COLUMNS) + " columns.");
      }
    } finally {
      parser.stopParsing();
    }
  }

  /** Stops a quoted cell that never ends, before it fills the heap. */
  private final class RowGuard extends FilterReader {
    long sinceRow;
    long lastLine;

    RowGuard(Reader source) {
      super(source);
    }

    @Override
    public int read(char[] buffer, int offset, int length) throws IOException {
      if (sinceRow > Limits.LINE_LENGTH + 2L * buffer.length) {
        throw file.fault(lastLine + 1, "a quote is not closed, or " + Limits.longCell());
      }
      int read = super.read(buffer, offset, length);
      sinceRow += read;
      return read;
    }
  }

  private static String[] withoutGaps(String[] row) {
    return Arrays.stream(row).filter(cell -> !cell.isEmpty()).toArray(String[]::new);
  }

  // A stray quote joins rows without changing their width. The cell then holds the rest of one row
  // and the start of the next, with just the separators that those would have.
  private void requireClosedQuotes(String[] row, char delimiter, long line) {
    for (int j = 0; j < row.length; j++) {
      if (row[j].indexOf('\n') >= 0 && row.length > 1) {
        long[] separators =
            row[j].lines().mapToLong(part -> countMatches(part, delimiter)).toArray();
        if (separators.length > 1
            && separators[0] == row.length - 1 - j
            && separators[1] == (separators.length == 2 ? j : row.length - 1)) {
          throw file.fault(
              Math.max(1, line - separators.length + 1),
              "a quote opens near here and swallows the rows below. Close or remove it.");
        }
      }
    }
  }

  private static CsvParserSettings settings(char delimiter, int skippedLines) {
    CsvParserSettings settings = new CsvParserSettings();
    settings.getFormat().setDelimiter(delimiter);
    settings.getFormat().setLineSeparator("\n");
    settings.setCommentProcessingEnabled(false);
    settings.setReadInputOnSeparateThread(false);
    settings.setAutoClosingEnabled(false);
    settings.setInputBufferSize(1 << 16);
    settings.setNumberOfRowsToSkip(skippedLines);
    settings.setMaxColumns(Limits.COLUMNS + 1);
    settings.setMaxCharsPerColumn(-1);
    settings.setNullValue("");
    // Between spaces, an empty quoted cell must not be taken for a gap.
    settings.setEmptyValue(delimiter == ' ' ? " " : "");
    return settings;
  }
}
