package dev.spscore.io.table;

import com.univocity.parsers.common.TextParsingException;
import com.univocity.parsers.csv.CsvParser;
import com.univocity.parsers.csv.CsvParserSettings;
import dev.spscore.InputException;
import dev.spscore.io.Decimals;
import dev.spscore.io.InputFile;
import dev.spscore.io.Limits;
import dev.spscore.io.Notes;
import dev.spscore.support.Text;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A file of delimited text, with its separator and decimal mark worked out from its first lines.
 */
public final class Delimited {
  private static final Pattern DECLARED = Pattern.compile("\"?sep=(.)\"?\n");
  private static final char[] SEPARATORS = {'\t', ';', ',', '|', ' '};

  private final InputFile file;
  private final char separator;
  private final int skippedLines;
  private final List<String[]> head;

  /** Receives a row that is not blank, with the line on which it ends. */
  @FunctionalInterface
  public interface RowConsumer {
    void accept(String[] row, long line);
  }

  public Delimited(InputFile file, Wanted wanted) {
    this.file = file;
    String text = file.head();
    Matcher declared = DECLARED.matcher(text);
    skippedLines = declared.lookingAt() ? 1 : 0;
    separator = skippedLines > 0 ? declared.group(1).charAt(0) : likeliestSeparator(text, wanted);
    head = sample(text, separator);
    if (head.isEmpty()) {
      throw file.fault("the file is empty.");
    }
  }

  /** The first rows that are not blank. */
  public List<String[]> head() {
    return head;
  }

  // The right separator splits the header and nearly every row into the same number of fields.
  private char likeliestSeparator(String text, Wanted wanted) {
    char best = ',';
    double bestScore = 0;
    for (char candidate : SEPARATORS) {
      List<String[]> rows =
          text.indexOf(candidate) < 0 || (candidate == ' ' && bestScore > 0.8)
              ? List.of()
              : sample(text, candidate);
      int usual = Header.usual(rows.stream().mapToInt(row -> row.length));
      if (usual > 1) {
        long named = Header.find(rows, wanted, true).names().stream().filter(wanted::named).count();
        double score =
            named + rows.stream().filter(row -> row.length == usual).count() / (double) rows.size();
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
    try {
      parse(new StringReader(text), candidate, false, (row, line) -> rows.add(row));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return rows;
  }

  /** The decimal mark that was named, or that the first rows prove; zero if they leave it open. */
  public char decimalMark() {
    if (file.options().decimalMark() != null) {
      return file.options().decimalMark();
    }
    Set<Character> proven = new HashSet<>();
    head.stream()
        .flatMap(Arrays::stream)
        .limit(1000)
        .forEach(cell -> proven.add(Decimals.provenMark(cell.strip())));
    if (proven.contains('.') != proven.contains(',')) {
      return proven.contains('.') ? '.' : ',';
    }
    // Where commas are absent and semicolons do not hint at them, 1.234 has its usual meaning.
    boolean commas =
        separator == ';'
            || head.stream()
                .flatMap(Arrays::stream)
                .anyMatch(cell -> cell.contains(",") && Decimals.isNumber(cell.strip()));
    return commas ? 0 : '.';
  }

  /** Gives every row to a new consumer, and returns it. */
  public <C extends RowConsumer> C read(Notes notes, Supplier<C> consumers) {
    return file.readText(
        notes,
        reader -> {
          C consumer = consumers.get();
          parse(reader, separator, true, consumer);
          return consumer;
        });
  }

  Table table(Wanted wanted, Notes notes) {
    Header header = Header.find(head, wanted, true);
    char mark = decimalMark();
    if (mark == ',') {
      notes.add("Numbers in " + file.path() + " were read with decimal commas.");
    }
    return read(notes, () -> new TableBuilder(file, "line", header, wanted, mark)).build(notes);
  }

  /** The table of a file whose first row is data. */
  public Table withoutHeader(List<String> names, Notes notes) {
    return read(
            notes,
            () -> new TableBuilder(file, "line", new Header(-1, names), Wanted.ALL, decimalMark()))
        .build(notes);
  }

  private void parse(Reader reader, char delimiter, boolean strict, RowConsumer consumer)
      throws IOException {
    CsvParser parser = new CsvParser(settings(delimiter));
    try {
      parser.beginParsing(reader);
      for (String[] parsed = parser.parseNext(); parsed != null; parsed = parser.parseNext()) {
        String[] row = delimiter == ' ' ? withoutGaps(parsed) : parsed;
        if (row.length > 0 && (!row[0].isBlank() || Header.filled(row) > 0)) {
          long line = parser.getContext().currentLine();
          if (strict) {
            requireClosedQuotes(row, delimiter, line);
          }
          consumer.accept(row, line);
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
      if (strict) {
        throw file.fault(
            e.getLineIndex() + 1,
            "a quote is not closed, or the line has more than "
                + Text.whole(Limits.COLUMNS)
                + " fields.");
      }
    } finally {
      parser.stopParsing();
    }
  }

  private static String[] withoutGaps(String[] row) {
    return Arrays.stream(row).filter(cell -> !cell.isEmpty()).toArray(String[]::new);
  }

  // An open quote in the last column would swallow the rows below without changing the row's width.
  private void requireClosedQuotes(String[] row, char delimiter, long line) {
    String last = row[row.length - 1];
    int lineEnd = last.indexOf('\n');
    if (lineEnd >= 0
        && last.substring(lineEnd)
            .lines()
            .anyMatch(
                inner ->
                    inner.chars().filter(c -> c == delimiter).count()
                        >= Math.max(1, row.length - 1))) {
      throw file.fault(
          Math.max(1, line - last.lines().count() + 1),
          "a quote opens near here and swallows the rows below. Close or remove it.");
    }
  }

  private CsvParserSettings settings(char delimiter) {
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
