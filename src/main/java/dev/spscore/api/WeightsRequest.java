package dev.spscore.api;

import dev.spscore.request.Request;
import org.jspecify.annotations.Nullable;

/**
 * Weights to describe, and perhaps to write. They stay unscaled unless they name a scale.
 * Immutable.
 */
public final class WeightsRequest {
  private final SpatialWeights weights;
  private final @Nullable Data data;
  private final @Nullable String id;
  private final @Nullable String output;

  private WeightsRequest(
      SpatialWeights weights, @Nullable Data data, @Nullable String id, @Nullable String output) {
    this.weights = weights;
    this.data = data;
    this.id = id;
    this.output = output;
  }

  public static WeightsRequest of(SpatialWeights weights) {
    return new WeightsRequest(weights, null, null, null);
  }

  /** Builds the weights from these data, or joins the weights to the data's units. */
  public WeightsRequest withData(Data table) {
    return new WeightsRequest(weights, table, id, output);
  }

  public WeightsRequest withId(String column) {
    return new WeightsRequest(weights, data, column, output);
  }

  /** Also writes the weights, in the format that the path ends in: gal, gwt, kwt, mtx or csv. */
  public WeightsRequest writtenTo(String path) {
    return new WeightsRequest(weights, data, id, path);
  }

  Request.Describe request() {
    return new Request.Describe(
        weights.request(), data == null ? null : data.request(), id, output);
  }
}
