package dev.spscore.sample;

import dev.spscore.InputException;
import dev.spscore.io.Notes;
import dev.spscore.weights.Weights;
import java.util.List;

/** Where weights come from: a list of links, or columns of the data. */
public interface WeightsSource {
  /** In words, for the report. */
  String describe();

  /** The data's columns that it reads. A row with a missing value in one of them is lost. */
  default List<String> columns() {
    return List.of();
  }

  /** Starts whatever can be done while the data are still being read. */
  default void prefetch() {}

  /** The weights over the source's own units, when there are no data. */
  default NamedWeights alone(Notes notes) {
    throw new InputException("Weights from " + describe() + " need --data.");
  }

  /** Unscaled weights over the kept units, which are labels in unit order. */
  Cut build(Units units, int[] kept, Notes notes);

  /**
   * Weights cut to the units in use.
   *
   * @param newIslands how many of those had neighbours only among the others
   */
  record Cut(Weights weights, int newIslands) {}
}
