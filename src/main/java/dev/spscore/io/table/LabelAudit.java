package dev.spscore.io.table;

import dev.spscore.io.Decimals;
import dev.spscore.io.Labels;
import dev.spscore.io.Notes;
import dev.spscore.io.Spelling;
import dev.spscore.numeric.Totals;
import dev.spscore.support.Lists;
import dev.spscore.support.Text;
import java.math.BigDecimal;
import java.text.Normalizer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds labels and ids that probably divide the rows wrongly, in a column or in its pieces. */
public final class LabelAudit {
  private static final String COLUMNS = "labels of ";
  private static final int MOST_LISTED = 40;
  private static final long LARGEST_EXACT_FLOAT = 1L << 24;

  /**
   * How many zero low bits, over all ids, show rounding to floats. Whole numbers that merely happen
   * to fit a float lack this many only once in a million columns.
   */
  private static final int TELLING_BITS = 20;

  private static final Set<String> MISSING_WORDS =
      Set.of(
          "none",
          "missing",
          "unknown",
          "undefined",
          "nil",
          "null",
          "na",
          "n/a",
          "n.a.",
          "n.a",
          "nan",
          "nat",
          "<na>",
          "not available",
          "(blank)",
          "(missing)",
          "\u2013",
          "\u2014");
  private static final Pattern MISSING_SIGNS =
      Pattern.compile("[-?.*]+|#(ref|value|div/0|name|num|null|n/a|spill|calc)[!?]?");

  /**
   * A long number in scientific notation, as spreadsheets round it. R's 1e+05 for 100000 is exact,
   * and does not match.
   */
  private static final Pattern SCIENTIFIC =
      Pattern.compile("-?\\d([.,]\\d+e\\+?(0[7-9]|[1-9]\\d+)|e\\+(1[1-9]|[2-9]\\d))");

  private static final Pattern YEAR_LAST =
      Pattern.compile("\\d\\d?[-/. ]?(\\d\\d?[-/. ]|[a-z]{3}[-/. ]?)(19|20)\\d\\d( .*)?");

  /** What is gathered about a column. */
  private enum Clue {
    MISSING,
    NEGATIVE_CODE,
    OTHER_NEGATIVE,
    NINES,
    LARGEST,
    SCIENTIFIC,
    FITS_A_FLOAT,
    FITS_NO_FLOAT,
    STORED_AS_FLOAT,
    YEAR_FIRST,
    YEAR_LAST,
    LOOKALIKES
  }

  private final String column;
  private final Totals found;

  /** An audit of the named column, which keeps its findings in {@code found}. */
  public LabelAudit(String column, Totals found) {
    this.column = column;
    this.found = found;
  }

  private String name(Clue clue) {
    return clue + " " + column;
  }

  private void example(Clue clue, String label) {
    found.example(name(clue), label, label);
  }

  private List<String> examples(Clue clue) {
    return found.examples(name(clue));
  }

  /** Looks at each label by itself. */
  public void inspect(Column source, Labels labels) {
    found.add(COLUMNS + column, 1);
    long largest = 0;
    int listed = 0;
    boolean fitsNoFloat = false;
    for (int label = 0; label < labels.size(); label++) {
      long integer = labels.integer(label);
      if (integer < 0) {
        inspect(labels.standardText(label));
      } else if (integer % 100 == 99 && Long.toString(integer + 1).matches("10+")) {
        found.addAt(name(Clue.NINES), integer, 1);
      } else {
        largest = Math.max(largest, integer);
      }
      if (integer >= LARGEST_EXACT_FLOAT && !fitsNoFloat) {
        fitsNoFloat = (long) (float) integer != integer;
        if (listed++ < MOST_LISTED) {
          found.addAt(name(Clue.FITS_A_FLOAT), integer, 1);
        }
      }
    }
    found.addAt(name(Clue.LARGEST), largest, 1);
    found.add(name(Clue.FITS_NO_FLOAT), fitsNoFloat ? 1 : 0);
    found.add(name(Clue.STORED_AS_FLOAT), source.isSinglePrecision() ? 1 : 0);
  }

  private void inspect(String label) {
    String text = Text.lower(label);
    boolean startsWithDigit = !text.isEmpty() && Character.isDigit(text.charAt(0));
    if (startsWithDigit || text.startsWith("-")) {
      double number = Decimals.plain(text);
      if (SCIENTIFIC.matcher(text).matches()) {
        example(Clue.SCIENTIFIC, label);
      } else if (number < 0) {
        example(
            number == -1 || NumberAudit.looksLikeCode(number)
                ? Clue.NEGATIVE_CODE
                : Clue.OTHER_NEGATIVE,
            label);
      } else if (Spelling.isDate(label)) {
        example(Clue.YEAR_FIRST, label);
      } else if (Double.isNaN(number) && YEAR_LAST.matcher(text).matches()) {
        example(Clue.YEAR_LAST, label);
      }
    }
    if (!startsWithDigit
        && (MISSING_WORDS.contains(text) || MISSING_SIGNS.matcher(text).matches())) {
      example(Clue.MISSING, label);
    }
  }

  /**
   * A key that is the same for labels that differ only in letter case, spaces, leading zeros or
   * trailing decimals.
   */
  public static String likeness(String label) {
    Optional<BigDecimal> number =
        label.indexOf('e') < 0 && label.indexOf('E') < 0
            ? Labels.exactNumber(label)
            : Optional.empty();
    if (number.isPresent()) {
      return number.get().toPlainString();
    }
    String text =
        Text.lower(
            Spelling.isAscii(label) ? label : Normalizer.normalize(label, Normalizer.Form.NFKC));
    StringBuilder plain = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); i++) {
      char before = plain.isEmpty() ? ' ' : plain.charAt(plain.length() - 1);
      boolean leadingZero =
          text.charAt(i) == '0'
              && !Character.isDigit(before)
              && before != '.'
              && i + 1 < text.length()
              && Character.isDigit(text.charAt(i + 1));
      if (!leadingZero && !(text.charAt(i) == ' ' && before == ' ')) {
        plain.append(text.charAt(i));
      }
    }
    return plain.toString();
  }

  /** Looks for lookalikes. All labels that share a {@link #likeness} must be among those given. */
  public void compare(Labels labels) {
    if (labels.areIntegers()) {
      return;
    }
    Map<String, String> seen = new HashMap<>();
    for (int label : labels.order()) {
      String text = labels.standardText(label);
      String other = seen.putIfAbsent(likeness(text), text);
      if (other != null) {
        found.add(name(Clue.LOOKALIKES), 1);
        found.example(name(Clue.LOOKALIKES), text, Text.quote(other) + " and " + Text.quote(text));
      }
    }
  }

  /** Warns of what was found in all columns. */
  public static void tell(Totals found, Notes notes) {
    found.namesAfter(COLUMNS).forEach(column -> new LabelAudit(column, found).tell(notes));
  }

  private void tell(Notes notes) {
    String start = "Warning: the column " + Text.quote(column);
    long lookalikes = found.count(name(Clue.LOOKALIKES));
    if (lookalikes > 0) {
      notes.add(
          "%s has labels that differ only in letter case, spaces or zeros, and each was taken as a label of its own: %s%s. If they mean the same, spell them alike."
              .formatted(
                  start,
                  String.join("; ", examples(Clue.LOOKALIKES)),
                  lookalikes > examples(Clue.LOOKALIKES).size()
                      ? "; " + Text.count(lookalikes, "pair") + " in all"
                      : ""));
    }
    if (!examples(Clue.YEAR_FIRST).isEmpty() && !examples(Clue.YEAR_LAST).isEmpty()) {
      notes.add(
          "%s writes dates in two ways, as in %s and %s, so one day may count as two labels. Write them all as 2008-01-31."
              .formatted(
                  start,
                  Text.quote(examples(Clue.YEAR_FIRST).get(0)),
                  Text.quote(examples(Clue.YEAR_LAST).get(0))));
    }
    List<String> missing = missingLike();
    if (!missing.isEmpty()) {
      notes.add(
          "%s holds %s, which may stand for a missing value, but was taken as a label like any other: the rows that share it belong together. To drop those rows, give %s."
              .formatted(
                  start,
                  Text.examples(Lists.map(missing, Text::quote)),
                  NumberAudit.flag(column, missing)));
    }
    rounding().ifPresent(sentence -> notes.add("Warning: t" + sentence.substring(1)));
  }

  private List<String> missingLike() {
    long largest = found.indexed(name(Clue.LARGEST)).lastKey();
    return Stream.of(
            examples(Clue.MISSING).stream(),
            examples(Clue.NEGATIVE_CODE).stream()
                .filter(
                    code ->
                        examples(Clue.OTHER_NEGATIVE).isEmpty()
                            && (!code.equals("-1") || largest > 2)),
            found.indexed(name(Clue.NINES)).keySet().stream()
                .filter(nines -> largest > 0 && nines / 5 > largest)
                .map(Object::toString))
        .flatMap(labels -> labels)
        .toList();
  }

  /** A warning sentence, if the column's labels seem to have been rounded. */
  public Optional<String> rounding() {
    Set<Long> large =
        found.count(name(Clue.FITS_NO_FLOAT)) > 0
            ? Set.of()
            : found.indexed(name(Clue.FITS_A_FLOAT)).keySet();
    // Codes that end in zeros fit a float without having been one.
    long bits =
        large.stream()
            .filter(id -> id % 10 != 0)
            .mapToLong(id -> Math.getExponent((double) id) - 23)
            .sum();
    boolean floats =
        !large.isEmpty() && (bits >= TELLING_BITS || found.count(name(Clue.STORED_AS_FLOAT)) > 0);
    List<String> rounded =
        floats
            ? large.stream().limit(3).map(Object::toString).toList()
            : examples(Clue.SCIENTIFIC).stream().limit(3).toList();
    return rounded.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "The column %s has labels such as %s, which seem to have been rounded %s, so different ones may have become one. Take the column from its source again, as text or as whole numbers."
                .formatted(
                    Text.quote(column),
                    Text.examples(Lists.map(rounded, Text::quote)),
                    floats
                        ? "to 32-bit floats"
                        : "by a spreadsheet, or by being stored as floating-point numbers"));
  }
}
