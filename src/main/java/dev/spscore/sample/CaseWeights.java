package dev.spscore.sample;

import dev.spscore.InputException;
import dev.spscore.io.Notes;
import dev.spscore.io.table.Table;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Text;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Reads the weights by whose square roots y and X are multiplied. */
final class CaseWeights {
  private CaseWeights() {}

  /** The rows that count for nothing. Refuses a negative weight. */
  static IntPredicate zeros(Table table, String column) {
    double[] weights = table.numbers(column);
    int[] negative = IntStream.range(0, weights.length).filter(row -> weights[row] < 0).toArray();
    if (negative.length > 0) {
      throw new InputException(
          table.source()
              + ": the case weights in "
              + Text.quote(table.spelling(column))
              + " are negative in "
              + Text.count(negative.length, "row")
              + ": "
              + table.places(negative)
              + ".");
    }
    return row -> weights[row] == 0;
  }

  static double[] roots(Table table, String column, int[] rows, Notes notes) {
    notes.add(
        "The outcome and the regressors were multiplied by the square root of "
            + Text.quote(table.spelling(column))
            + ", and W was left as it is.");
    return Arrays.stream(Vectors.pick(table.numbers(column), rows)).map(Math::sqrt).toArray();
  }
}
