package dev.spscore.model;

import dev.spscore.numeric.Vectors;
import dev.spscore.result.SampleSummary;
import dev.spscore.result.WeightsSummary;
import java.util.List;
import java.util.Optional;

/**
 * A design with its observed response, and what a report says about them.
 *
 * @param regressors on the data's rows, aliased ones included
 * @param response on the data's rows, before any transformation
 */
public record Sample(
    String formula,
    Design design,
    Design.Regressors regressors,
    double[] response,
    WeightsSummary weights,
    Optional<WeightsSummary> errorWeights,
    List<String> notes) {

  /** The response on the design's rows, times {@link #responseScale()}. */
  public double[] scaledResponse() {
    return design.transform(Vectors.times(responseScale(), response));
  }

  /** Keeps powers of the residuals in range, whatever the response's units. */
  public double responseScale() {
    return Vectors.unitScale(response);
  }

  public SampleSummary summary() {
    return new SampleSummary(
        formula,
        design.periods().units(),
        design.periods().count(),
        Optional.ofNullable(design.effects()),
        design.basis().rank(),
        weights,
        errorWeights);
  }
}
