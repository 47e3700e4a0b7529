package dev.spscore.sample;

import dev.spscore.InputException;
import dev.spscore.io.Notes;
import dev.spscore.io.table.Table;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Indices;
import dev.spscore.support.Text;
import java.util.BitSet;

/** Reads the weights by whose square roots y and X are multiplied. */
final class CaseWeights {
  private CaseWeights() {}

  /** The rows that count for nothing. Refuses a negative weight. */
  static BitSet zeros(Table table, String column) {
    double[] weights = table.numbers(column);
    int[] negative = Indices.where(weights.length, row -> weights[row] < 0);
    if (negative.length > 0) {
      throw new InputException(
          "%s: the case weights in %s are negative in %s: %s."
              .formatted(
                  table.source(),
                  Text.quote(table.spelling(column)),
                  Text.count(negative.length, "row"),
                  table.places(negative)));
    }
    return Indices.chosen(weights.length, row -> weights[row] == 0);
  }

  static double[] roots(Table table, String column, int[] rows, Notes notes) {
    notes.add(
        "The outcome and the regressors were multiplied by the square root of "
            + Text.quote(table.spelling(column))
            + ", and W was left as it is.");
    return Vectors.each(Vectors.pick(table.numbers(column), rows), Math::sqrt);
  }
}
