package dev.spscore.analysis.rows;

import static java.util.Objects.requireNonNull;

import dev.spscore.absorb.EffectSet;
import dev.spscore.absorb.EffectsByLevel;
import dev.spscore.engine.Field;
import dev.spscore.engine.MemoryBlocks;
import dev.spscore.io.Notes;
import dev.spscore.model.FittedRows;
import dev.spscore.model.FittedSample;
import dev.spscore.numeric.Vectors;
import dev.spscore.request.Request;
import dev.spscore.sample.Provenance;
import dev.spscore.sample.RowTable;
import dev.spscore.support.Lists;
import java.util.List;
import java.util.Map;

/** What a regression gives for each of its rows. */
public final class RowResults {
  private final FittedSample sample;
  private final Provenance provenance;
  private final RowValues values;
  private final Slopes slopes;

  /**
   * The sets of absorbed effects; empty on shards, where the driver does not know the rows' levels.
   */
  private final List<EffectSet> sets;

  /** The results of a fit, which must be on the data's rows. */
  public RowResults(
      FittedSample sample, Provenance provenance, Slopes slopes, List<EffectSet> sets) {
    this.sample = sample;
    this.provenance = provenance;
    this.sets = sets;
    this.slopes = slopes;
    values = new RowValues(sample, slopes);
  }

  /** The rows with the model's residuals, on the scale of the fit. */
  public FittedRows residuals() {
    return sample.rows().withResiduals(sample.rows().blocks().shared(values.residuals()));
  }

  /** The table of the rows' results, with the columns of {@code more} at its end. */
  public RowTable table(Map<String, Field> more, Notes notes) {
    Map<String, Field> columns = values.columns();
    if (sample.summary().weights().links() == 0) {
      notes.add(
          "The rows have no residual_lag, as least squares reads no weights. The rows of the diagnosis have the same residuals, with their lag.");
    }
    if (sets.size() > 1) {
      addEachSet(columns, notes);
    }
    columns.putAll(more);
    return provenance.rows(sample.rows().blocks(), columns);
  }

  public SavedModel saved(Request.Fit request) {
    return SavedModel.of(request, sample, provenance, values, slopes);
  }

  private void addEachSet(Map<String, Field> columns, Notes notes) {
    MemoryBlocks blocks = (MemoryBlocks) sample.rows().blocks();
    double[][] found =
        blocks.collect(
            List.of(requireNonNull(columns.get(RowValues.EFFECTS)), values.ownEffects()));
    boolean known = !Double.isNaN(found[0][0]);
    EffectsByLevel effects =
        EffectsByLevel.of(
            Lists.map(sets, EffectSet::levelOfRow),
            known ? found[0] : new double[found[0].length],
            row -> found[1][row] > 0);
    for (int set = 0; set < sets.size(); set++) {
      columns.put(
          "effect_" + sets.get(set).name(),
          blocks.spread(
              Vectors.pick(effects.values()[set], sets.get(set).levelOfRow()),
              known ? 1 : Double.NaN));
    }
    if (effects.areLoose()) {
      notes.add(
          "Warning: the rows' sums of effects are estimated, but not how they divide among the sets: one set nests in another, or the levels fall into parts that no row connects. Compare a set's effects only within such a part.");
    }
  }
}
