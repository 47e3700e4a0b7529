package dev.spscore.api;

import dev.spscore.analysis.rows.ModelFile;
import dev.spscore.analysis.rows.SavedModel;
import dev.spscore.io.JsonObject;

/**
 * All that {@link Spscore#predict} needs of a fit: its coefficients, levels, effects and shocks,
 * but no row of its data. Immutable.
 */
public final class FittedModel {
  private final SavedModel saved;

  FittedModel(SavedModel saved) {
    this.saved = saved;
  }

  /** Reads a model from the text that {@link #toJson} gives. */
  public static FittedModel fromJson(String json) {
    return new FittedModel(ModelFile.read(JsonObject.parse("the saved model", json)));
  }

  /** The model as JSON, as {@code fit --save} writes it. */
  public String toJson() {
    return ModelFile.write(saved);
  }

  SavedModel saved() {
    return saved;
  }
}
