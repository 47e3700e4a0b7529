package dev.spscore.request;

import static java.util.Objects.requireNonNull;

import dev.spscore.InputException;
import dev.spscore.formula.Formula;
import dev.spscore.model.Sample;
import dev.spscore.option.Effects;
import dev.spscore.option.Scale;
import dev.spscore.sample.SampleInputs;
import dev.spscore.sample.Samples;
import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A regression with its weights.
 *
 * @param errorWeights null when the errors share the lag's weights
 * @param time the period column of a panel
 * @param balance whether to drop a panel's incomplete units
 */
public record RegressionRequest(
    DataRequest data,
    String formula,
    @Nullable WeightsSpecification weights,
    @Nullable WeightsSpecification errorWeights,
    @Nullable String id,
    @Nullable String time,
    @Nullable Effects effects,
    boolean balance,
    List<String> varianceBy)
    implements Serializable {
  public RegressionRequest {
    Formula.parse(formula);
  }

  void check() {
    if (weights == null) {
      throw new InputException(
          "The regression has no weights. Give --weights, --groups, --coords or --contiguity; in the API, withWeights.");
    }
    if (time != null ? id == null || effects == null : effects != null || balance) {
      throw new InputException(
          "A panel needs all of --id, --time and --effects random, fixed or pooled.");
    }
    if (time != null && !varianceBy.isEmpty()) {
      throw new InputException("--variance-by is for lm-error-het, which needs a cross-section.");
    }
    Stream.of(weights, errorWeights).filter(Objects::nonNull).forEach(WeightsSpecification::check);
  }

  /** Reads the data and the weights, and joins them. */
  public Sample read(Inputs inputs) {
    return Samples.build(
        new SampleInputs(
            data.open(inputs),
            Formula.parse(formula),
            id,
            time,
            effects,
            balance,
            varianceBy,
            requireNonNull(weights).open(inputs, Scale.ROW),
            errorWeights == null ? null : errorWeights.open(inputs, Scale.ROW)));
  }
}
