package dev.spscore.sample;

import dev.spscore.formula.Formula;
import dev.spscore.option.Effects;
import dev.spscore.option.Scale;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A regression as the user describes it.
 *
 * @param time the period column of a panel, which then has {@code effects} too
 * @param balance whether to drop a panel's incomplete units
 * @param errorWeights null when the errors share the lag's weights
 */
public record SampleInputs(
    TableSource data,
    Formula formula,
    @Nullable String id,
    @Nullable String time,
    @Nullable Effects effects,
    boolean balance,
    List<String> varianceBy,
    Scaled weights,
    @Nullable Scaled errorWeights) {

  /** Weights and how to scale them. */
  public record Scaled(WeightsSource source, Scale scale) {}
}
