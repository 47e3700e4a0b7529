package dev.spscore.api;

import dev.spscore.InputException;
import dev.spscore.analysis.WeightsProfile;
import dev.spscore.io.Notes;
import dev.spscore.io.ReadOptions;
import dev.spscore.io.weights.WeightsWriter;
import dev.spscore.option.Scale;
import dev.spscore.sample.ListedWeights;
import dev.spscore.sample.NamedWeights;
import dev.spscore.sample.Samples;
import dev.spscore.sample.WeightsSource;
import dev.spscore.spark.Platform;
import dev.spscore.weights.Scaling;
import dev.spscore.weights.Weights;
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

  /** Builds the weights from these data, or joins them to their units. */
  public WeightsRequest withData(Data table) {
    return new WeightsRequest(weights, table, id, output);
  }

  public WeightsRequest withId(String column) {
    return new WeightsRequest(weights, data, column, output);
  }

  /** Also writes them, in the format that the name ends in: gal, gwt, kwt, mtx or csv. */
  public WeightsRequest writtenTo(String path) {
    return new WeightsRequest(weights, data, id, path);
  }

  WeightsProfile run(Platform platform) {
    WeightsSource source = weights.recipe().source(platform);
    Notes notes = new Notes();
    NamedWeights named;
    if (data != null) {
      named = Samples.weightsOn(data.on(platform), id, source, notes);
    } else if (source instanceof ListedWeights listed) {
      named = listed.alone(notes);
    } else {
      throw new InputException("Weights from " + source.describe() + " need --data.");
    }
    Scale scale = weights.recipe().scaleOr(Scale.NONE);
    Weights scaled = Scaling.apply(named.weights(), scale);
    if (output != null) {
      WeightsWriter.write(platform.file(output, ReadOptions.DETECT), scaled, named.ids(), notes);
    }
    return WeightsProfile.of(source.describe(), scaled, scale, named.ids(), notes.list());
  }
}
