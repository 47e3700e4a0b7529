package dev.spscore.sample;

import dev.spscore.InputException;
import dev.spscore.io.table.Findings;
import dev.spscore.io.table.Table;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Indices;
import dev.spscore.support.Text;
import java.util.BitSet;

/** Reads the case weights, by whose square roots y and X are multiplied. */
public final class CaseWeights {
  private static final String NEGATIVE = "negative case weights";

  private CaseWeights() {}

  /** The rows of a whole table whose case weight is zero. Refuses a negative weight. */
  static BitSet weightless(Table table, String column) {
    double[] weights = table.numbers(column);
    int[] negative = Indices.where(weights.length, row -> weights[row] < 0);
    if (negative.length > 0) {
      throw negative(table, column, negative.length, table.places(negative));
    }
    return Indices.chosen(weights.length, row -> weights[row] == 0);
  }

  /**
   * The rows of one piece of a table whose case weight is not positive. Negative weights are
   * counted, for {@link #refuseNegative}.
   */
  public static BitSet weightless(Table piece, double[] weights, Findings findings) {
    for (int row : Indices.where(weights.length, row -> weights[row] < 0)) {
      findings.count(NEGATIVE, piece.place().apply(row));
    }
    return Indices.chosen(weights.length, row -> weights[row] <= 0);
  }

  /** Refuses negative case weights, given a table's head and the findings of all its pieces. */
  public static void refuseNegative(Table head, String column, Findings findings) {
    long count = findings.totals().count(NEGATIVE);
    if (count > 0) {
      throw negative(head, column, count, findings.examples(NEGATIVE));
    }
  }

  private static InputException negative(Table table, String column, long rows, String places) {
    return new InputException(
        "%s: the case weights in %s are negative in %s: %s."
            .formatted(
                table.source(),
                Text.quote(table.spelling(column)),
                Text.count(rows, "row"),
                places));
  }

  public static double[] roots(double[] weights, int[] rows) {
    return Vectors.each(Vectors.pick(weights, rows), Math::sqrt);
  }

  public static String note(Table table, String column) {
    return "The outcome and the regressors were multiplied by the square root of "
        + Text.quote(table.spelling(column))
        + ", and W was left as it is.";
  }
}
