package dev.spscore.sample;

import dev.spscore.InputException;
import dev.spscore.io.Notes;
import dev.spscore.io.table.GeometryColumn;
import dev.spscore.model.Periods;
import dev.spscore.weights.Weights;
import java.util.List;
import java.util.Optional;

/** Where weights come from: a list of links, or columns of the data. */
public interface WeightsSource {
  /** The weights in words, for the report. */
  String describe();

  /**
   * The data's columns that this source reads. A row with a missing value in one of them is lost.
   */
  default List<String> columns() {
    return List.of();
  }

  /** The columns that this source might read, of which {@link #on} will choose some. */
  default List<String> possibleColumns() {
    return columns();
  }

  /** This source with its columns resolved against a table's column names. */
  default WeightsSource on(List<String> names) {
    return this;
  }

  /**
   * The value of {@code --vcov} that allows for dependence among these neighbours, if there is one.
   */
  default Optional<String> covariance() {
    return Optional.empty();
  }

  /** Starts whatever can be done while the data are still being read. */
  default void prefetch() {}

  /** The weights over the source's own units, when there are no data. */
  default NamedWeights alone(Notes notes) {
    throw new InputException("Weights from " + describe() + " need --data.");
  }

  /** Unscaled weights over the kept units, which are labels in unit order. */
  Cut build(Units units, int[] kept, Notes notes);

  /** Unscaled weights over one period's units if they serve every period, or else over all rows. */
  default Cut build(Units units, EstimationRows rows, Notes notes) {
    Cut cut = build(units, rows.kept(), notes);
    Periods periods = rows.periods();
    return periods.isBalanced()
        ? cut
        : new Cut(
            cut.weights().stacked(periods.unitOfRow(), periods.starts()),
            cut.newIslands(),
            cut.shapes());
  }

  /**
   * Weights cut to the units in use.
   *
   * @param newIslands how many units in use had neighbours only among the units that were cut
   * @param shapes the shapes of the units in use, if the weights came from a table of shapes
   */
  record Cut(Weights weights, int newIslands, Optional<GeometryColumn> shapes) {
    public Cut(Weights weights, int newIslands) {
      this(weights, newIslands, Optional.empty());
    }
  }
}
