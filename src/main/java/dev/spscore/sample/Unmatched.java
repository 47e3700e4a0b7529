package dev.spscore.sample;

import dev.spscore.InputException;
import dev.spscore.io.Notes;
import dev.spscore.support.Text;
import java.util.function.Supplier;

/** The ids that the data or the weights have and the other lacks, with a few of them in words. */
public record Unmatched(long count, Supplier<String> examples) {
  /**
   * Refuses a join by id that leaves unmatched ids on both sides, and notes unmatched ids on one
   * side.
   *
   * @param absent the ids of the data that the weights lack
   * @param mayBeIslands whether the weights' format leaves out units without neighbours
   */
  public static void judge(
      String data,
      long units,
      Unmatched absent,
      String weights,
      Unmatched extra,
      boolean mayBeIslands,
      Notes notes) {
    if (absent.count > 0 && (extra.count > 0 || !mayBeIslands)) {
      String others =
          extra.count == 0
              ? ""
              : " Of its units, %s not in the data: %s."
                  .formatted(Text.whole(extra.count), extra.examples.get());
      throw new InputException(
          "%s of the %s in %s %s not in %s: %s.%s Check that --id names the column the weights were built on; if the weights number the data's rows, use --match position."
              .formatted(
                  Text.count(absent.count, "id"),
                  Text.whole(units),
                  data,
                  absent.count == 1 ? "is" : "are",
                  weights,
                  absent.examples.get(),
                  others));
    }
    if (absent.count > 0) {
      notes.add(
          "%s does not mention %s, taken to be without neighbours: %s."
              .formatted(weights, Text.count(absent.count, "id"), absent.examples.get()));
    }
    if (extra.count > 0) {
      notes.add(
          "Cut %s of %s that the data lacks: %s."
              .formatted(Text.count(extra.count, "unit"), weights, extra.examples.get()));
    }
  }
}
