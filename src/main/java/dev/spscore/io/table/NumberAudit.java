package dev.spscore.io.table;

import dev.spscore.io.Notes;
import dev.spscore.numeric.Totals;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Lists;
import dev.spscore.support.Text;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Finds values that are probably codes for a missing number, in a column or in its pieces. */
public final class NumberAudit {
  private static final String EXTREMES = "extremes ";

  /**
   * How many distinct values are kept at each extreme. Surveys use a few codes side by side, such
   * as 997, 998 and 999.
   */
  private static final int KEPT = 6;

  /**
   * A repeated value that does not look like a code is suspect if it lies this many times the other
   * values' range away from them.
   */
  private static final double FAR = 20;

  private static final Pattern CODE = Pattern.compile("-?9+[6-9]?(\\.9+)?|-(8{2,}|7{2,}|6{2,})");

  private NumberAudit() {}

  /** Counts the few lowest and highest values on the given rows. */
  public static void inspect(String column, double[] values, int[] rows, Totals found) {
    Map<Double, Long> counts = extremes(values, rows, 1);
    counts.putAll(extremes(values, rows, -1));
    counts.forEach(
        (value, count) ->
            found.addAt(EXTREMES + column, Double.doubleToLongBits(value), (double) count));
  }

  /** The few lowest values with their counts, or the highest if {@code sign} is negative. */
  private static Map<Double, Long> extremes(double[] values, int[] rows, int sign) {
    double[] lowest = Vectors.filled(KEPT, Double.POSITIVE_INFINITY);
    long[] counts = new long[KEPT];
    for (int row : rows) {
      double value = sign * values[row];
      if (value <= lowest[KEPT - 1]) {
        int at = 0;
        while (lowest[at] < value) {
          at++;
        }
        if (lowest[at] != value) {
          System.arraycopy(lowest, at, lowest, at + 1, KEPT - 1 - at);
          System.arraycopy(counts, at, counts, at + 1, KEPT - 1 - at);
          lowest[at] = value;
          counts[at] = 0;
        }
        counts[at]++;
      }
    }
    Map<Double, Long> found = new HashMap<>();
    IntStream.range(0, KEPT)
        .filter(at -> counts[at] > 0)
        .forEach(at -> found.put(sign * lowest[at] + 0.0, counts[at]));
    return found;
  }

  static boolean looksLikeCode(double value) {
    return CODE.matcher(written(value)).matches();
  }

  /** Warns of the values in each column that may be codes for a missing number. */
  public static void tell(Totals found, Notes notes) {
    for (String column : found.namesAfter(EXTREMES)) {
      NavigableMap<Double, Long> counts = new TreeMap<>();
      found
          .indexed(EXTREMES + column)
          .forEach(
              (bits, count) -> counts.put(Double.longBitsToDouble(bits), Math.round(count[0])));
      NavigableSet<Double> rest = new TreeSet<>(counts.keySet());
      List<Double> suspects = suspects(counts, rest);
      if (!suspects.isEmpty()) {
        notes.add(
            "Warning: the column %s holds %s, far outside its other values, which run from %s to %s. If that stands for a missing value, give %s."
                .formatted(
                    Text.quote(column),
                    Lists.join(
                        " and ",
                        suspects,
                        value ->
                            written(value)
                                + " in "
                                + Text.count(counts.getOrDefault(value, 0L), "row")),
                    Text.significant(rest.first(), 4),
                    Text.significant(rest.last(), 4),
                    flag(column, Lists.map(suspects, NumberAudit::written))));
      }
    }
  }

  private static String written(double value) {
    return value == Math.rint(value) || (float) value != value
        ? Text.exact(value)
        : Text.significant(value, 7);
  }

  /** The flag that declares the given codes missing in the column. */
  static String flag(String column, List<String> codes) {
    return "--missing '" + Lists.join(",", codes, code -> column + "=" + code) + "'";
  }

  /** Finds the values that may be missing-value codes, and removes them from {@code rest}. */
  private static List<Double> suspects(
      NavigableMap<Double, Long> counts, NavigableSet<Double> rest) {
    NavigableSet<Double> inner = new TreeSet<>(rest);
    for (NavigableSet<Double> fromOneEnd : List.of(inner, inner.descendingSet())) {
      for (int step = 2;
          step < KEPT && inner.size() > 2 && looksLikeCode(fromOneEnd.first());
          step++) {
        fromOneEnd.pollFirst();
      }
    }
    List<Double> suspects = new ArrayList<>();
    counts.forEach(
        (value, count) -> {
          double gap = Math.max(inner.first() - value, value - inner.last());
          boolean onlyNegative = value < 0 && inner.first() >= 0;
          if (gap > (count == 1 ? 3 : onlyNegative ? 0 : 1) * (inner.last() - inner.first())) {
            suspects.add(value);
          }
        });
    for (NavigableSet<Double> fromOneEnd : List.of(inner, inner.descendingSet())) {
      double end = fromOneEnd.first();
      NavigableSet<Double> others = fromOneEnd.tailSet(end, false);
      if (others.size() > 2
          && counts.getOrDefault(end, 0L) > 1
          && Math.abs(end - others.first()) > FAR * Math.abs(others.first() - others.last())) {
        suspects.add(end);
        fromOneEnd.remove(end);
      }
    }
    rest.removeAll(suspects);
    return suspects;
  }
}
