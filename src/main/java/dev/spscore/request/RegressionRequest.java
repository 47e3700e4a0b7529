package dev.spscore.request;

import dev.spscore.InputException;
import dev.spscore.formula.Formula;
import dev.spscore.model.Sample;
import dev.spscore.option.Effects;
import dev.spscore.option.Metric;
import dev.spscore.option.Scale;
import dev.spscore.sample.NoWeights;
import dev.spscore.sample.SampleInputs;
import dev.spscore.sample.Samples;
import dev.spscore.sample.Uses;
import dev.spscore.statistic.Family;
import dev.spscore.support.Lists;
import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import java.util.Set;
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
    List<String> varianceBy,
    Uses uses)
    implements Serializable {
  public RegressionRequest {
    Formula.parse(formula);
  }

  void check() {
    check(true);
  }

  /** Refuses options that do not go together. A model that has no use for weights may lack them. */
  public void check(boolean needsWeights) {
    if (weights == null && needsWeights) {
      throw new InputException(
          "The regression has no weights. Give --weights, --groups, --coords or --contiguity; in the API, withWeights.");
    }
    boolean absorbs = Formula.parse(formula).absorbs();
    checkOutcomeFamily();
    if (time != null ? id == null || (effects == null && !absorbs) : effects != null || balance) {
      throw new InputException(
          "A panel needs all of --id, --time and --effects random, fixed, two-way or pooled. A formula with effects after a bar may stand for the last.");
    }
    if (absorbs && effects == Effects.RANDOM) {
      throw new InputException(
          "Random effects do not go with effects after a bar. Use factor() for those, or --effects fixed.");
    }
    if (errorWeights != null && (absorbs || effects == Effects.TWO_WAY)) {
      throw new InputException(
          "--error-weights does not go with absorbed or two-way effects. Test or fit each matrix in turn, as --weights.");
    }
    if (uses.caseWeights() != null && effects == Effects.RANDOM) {
      throw new InputException(
          "--case-weights does not go with random effects. Use --effects fixed, two-way or pooled.");
    }
    if (hasInstruments() && (effects == Effects.RANDOM || !varianceBy.isEmpty())) {
      throw new InputException(
          "Instruments go with a cross-section, a pooled panel or fixed effects, and not with random effects or --variance-by.");
    }
    if (absorbs && !varianceBy.isEmpty()) {
      throw new InputException(
          "--variance-by does not go with absorbed effects. The het- tests allow any variances without it.");
    }
    if (time != null && !varianceBy.isEmpty()) {
      throw new InputException("--variance-by is for lm-error-het, which needs a cross-section.");
    }
    Stream.of(weights, errorWeights).filter(Objects::nonNull).forEach(WeightsSpecification::check);
  }

  private void checkOutcomeFamily() {
    if (uses.family() == null) {
      if (Formula.parse(formula).hasOffset()) {
        throw new InputException(
            "offset() goes with --family logit, probit or poisson. In a linear model, subtract it from the outcome, as in 'I(y - z) ~ x'.");
      }
    } else if (family() == Family.FIXED || family() == Family.RANDOM) {
      throw new InputException(
          "--family does not go with absorbed or random effects, as a logit, probit or Poisson model cannot average them away. Leave out --family: the linear model's het- tests hold with any number of effects, and allow for the unequal variances of such an outcome. Or, for a few levels, write factor(x) before the bar.");
    } else if (hasInstruments() || uses.caseWeights() != null || !varianceBy.isEmpty()) {
      throw new InputException(
          "--family takes neither instruments, nor --case-weights, nor --variance-by. For counts over bases of different sizes, write offset(log(base)) in the formula.");
    }
  }

  /** The family of tests that the regression takes. */
  Family testedFamily() {
    return uses.family() != null
        ? Family.GENERALIZED
        : hasInstruments() ? Family.INSTRUMENTED : family();
  }

  Family family() {
    return Family.of(effects, Formula.parse(formula).absorbs());
  }

  /** Whether this request stands for several regressions, of several outcomes or subsamples. */
  public boolean isSeveral() {
    return uses.by() != null || Formula.parse(formula).outcomes().size() > 1;
  }

  boolean hasLags() {
    return Formula.parse(formula).hasLags();
  }

  boolean hasInstruments() {
    return Formula.parse(formula).hasInstruments();
  }

  /**
   * The regression's own coordinates, or else those of its weights. If there are none, the error
   * names the flag that needs them.
   */
  Uses.Located places(String flag) {
    if (uses.places() != null) {
      return uses.places();
    }
    if (weights != null && weights.origin() instanceof WeightsOrigin.Points points) {
      return points.places();
    }
    throw new InputException(
        flag + " needs each row's place. Give --coords and --metric; in the API, withCoordinates.");
  }

  /** The columns of the data that say where the rows are; null if none are known. */
  Uses.@Nullable Located mapped() {
    WeightsOrigin origin = weights == null ? null : weights.origin();
    if (uses.map() != null || uses.places() != null) {
      return uses.map() != null ? uses.map() : uses.places();
    }
    if (origin instanceof WeightsOrigin.Polygons polygons && polygons.table() == null) {
      return new Uses.Located(List.of(polygons.column()), Metric.PLANAR);
    }
    return origin instanceof WeightsOrigin.Points points ? points.places() : null;
  }

  void refuseUnusedPlaces() {
    if (uses.places() != null) {
      throw new InputException(
          "Coordinates without --knn or --distance-band are for --correlogram and --vcov conley:CUTOFF.");
    }
  }

  RegressionRequest with(Uses others) {
    return new RegressionRequest(
        data, formula, weights, errorWeights, id, time, effects, balance, varianceBy, others);
  }

  /** Reads the data and the weights, and joins them. */
  public Sample read(Inputs inputs) {
    return Samples.build(open(inputs)).fitted().apply(0);
  }

  SampleInputs open(Inputs inputs) {
    return new SampleInputs(
        data.open(inputs),
        Formula.parse(formula),
        id,
        time,
        effects,
        balance,
        varianceBy,
        weights == null
            ? new SampleInputs.Scaled(new NoWeights(null), Scale.NONE)
            : weights.open(inputs, Scale.ROW),
        errorWeights == null ? null : errorWeights.open(inputs, Scale.ROW),
        uses);
  }

  /** A copy of this request that also keeps what the trace names of each row, such as its id. */
  public RegressionRequest tracing(Uses.Trace trace) {
    return with(uses.withTraces(Set.copyOf(Lists.concat(uses.traces(), List.of(trace)))));
  }
}
