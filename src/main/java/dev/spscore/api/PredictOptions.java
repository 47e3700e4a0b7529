package dev.spscore.api;

import dev.spscore.analysis.rows.Predictor;
import org.jspecify.annotations.Nullable;

/** How to predict. Immutable: each {@code with} method returns new options. */
public final class PredictOptions {
  private final @Nullable SpatialWeights weights;
  private final @Nullable String id;
  private final RowWishes rows;

  private PredictOptions(@Nullable SpatialWeights weights, @Nullable String id, RowWishes rows) {
    this.weights = weights;
    this.id = id;
    this.rows = rows;
  }

  /**
   * The default options, which use the fit's id, periods and any groups, and keep the predicted
   * rows in the result.
   */
  public static PredictOptions defaults() {
    return new PredictOptions(null, null, new RowWishes(true, null));
  }

  /** The neighbours, for a model with a lag or context that was not fitted to groups. */
  public PredictOptions withWeights(SpatialWeights chosen) {
    return new PredictOptions(chosen, id, rows);
  }

  /** The column that names each unit, if it is not the fit's. */
  public PredictOptions withId(String column) {
    return new PredictOptions(weights, column, rows);
  }

  /**
   * Writes the predicted rows to a path, as {@link FitOptions#withRowsWrittenTo} does. The result
   * then does not hold the rows.
   */
  public PredictOptions withRowsWrittenTo(String path) {
    return new PredictOptions(weights, id, new RowWishes(false, path));
  }

  Predictor predictor(FittedModel model, Data data) {
    return Predictor.of(
        model.saved(), data.request(), id, weights == null ? null : weights.request());
  }

  RowWishes rows() {
    return rows;
  }
}
