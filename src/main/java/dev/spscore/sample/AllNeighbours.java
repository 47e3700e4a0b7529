package dev.spscore.sample;

import dev.spscore.formula.ModelFrame;
import dev.spscore.io.Notes;
import dev.spscore.io.table.Table;
import dev.spscore.model.Regressors;
import dev.spscore.numeric.Totals;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Indices;
import dev.spscore.support.Lists;
import dev.spscore.support.Text;
import dev.spscore.weights.Scaling;
import dev.spscore.weights.Weights;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.BiFunction;

/** Lags the regressors over all rows that have them, including rows that the regression dropped. */
final class AllNeighbours {
  private AllNeighbours() {}

  /** Returns a function from a regressor's name to its lag on the given rows of the table. */
  static BiFunction<String, double[], double[]> lags(
      SampleInputs request, Units units, int[] rows, Notes notes) {
    Table table = units.table();
    // These notes are discarded: the data and weights already got theirs for the regression's rows.
    Notes unsaid = new Notes();
    ModelFrame frame = request.formula().on(table, request.outsideDot(table), unsaid);
    List<String> required = new ArrayList<>(Lists.concat(frame.regressorColumns(), request.keys()));
    required.addAll(request.weights().source().columns());
    required.remove(request.id());
    BitSet unknown =
        CompleteRows.incomplete(table, units.withoutId(), required, new BitSet(), new Totals());
    EstimationRows known =
        request.time() == null
            ? EstimationRows.ofCrossSection(units, unknown)
            : EstimationRows.ofPanel(
                units, request.time(), unknown, EstimationRows.Gaps.KEEP, unsaid);
    Weights own =
        Scaling.apply(
            request.weights().source().build(units, known, unsaid).weights(),
            request.weights().scale());
    Weights weights = own.repeated(known.rows().length / own.size());
    Regressors regressors = frame.regressors(known.rows(), request.uses().lagged());
    int[] places = Indices.lookUp(Indices.inverse(known.rows(), table.rows()), rows);
    notes.add(
        "The lagged regressors take in %s beyond those of the regression. A lag of the outcome cannot."
            .formatted(Text.count(known.rows().length - rows.length, "row")));
    return (name, column) ->
        Vectors.pick(weights.times(regressors.columns()[regressors.names().indexOf(name)]), places);
  }
}
