package dev.spscore.analysis.conclusion;

import static java.util.Objects.requireNonNull;

import dev.spscore.engine.Later;
import dev.spscore.likelihood.Context;
import dev.spscore.likelihood.Determinant;
import dev.spscore.likelihood.Fitter;
import dev.spscore.likelihood.ModelFit;
import dev.spscore.model.BlockDesign;
import dev.spscore.numeric.Interval;
import dev.spscore.option.ErrorProcess;
import dev.spscore.option.Model;
import dev.spscore.result.Rival;
import dev.spscore.support.Lists;
import dev.spscore.support.NumericalFailure;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.apache.commons.statistics.distribution.ChiSquaredDistribution;

/**
 * Every combination of the three channels, fitted by maximum likelihood and scored. A score is
 * twice the log-likelihood, less the χ² critical value for each channel that the model uses.
 */
public final class Rivals {
  /** The lead in score below which two models are as good as each other. */
  static final double CLOSE = 2;

  /**
   * A parameter below this share of its range, or a context below this share of a unit's own
   * regressors, is weak.
   */
  static final double WEAK = 0.2;

  private final Fitter plain;
  private final Fitter.WithContext wide;
  private final double critical;
  private final double contextCritical;
  private final Map<Model, ModelFit> fits = new EnumMap<>(Model.class);
  private final Map<Model, String> failures = new EnumMap<>(Model.class);
  private final double inflation;
  private final boolean oneMatrix;

  /**
   * The log-likelihood of the model of sorting into groups, where it clearly beats context beside a
   * shock; otherwise −∞.
   */
  private double sorting = Double.NEGATIVE_INFINITY;

  private final double inflationWithoutContext;

  /** By how much unequal or correlated errors inflate differences in log-likelihood. */
  @FunctionalInterface
  public interface Inflation {
    /**
     * The inflation at a fit without a shock, given the coordinates of the fit's Xβ and of the Xθ
     * whose lag it has.
     */
    Later<Double> at(ModelFit fit, double[] own, double[] ofNeighbours);
  }

  /** Throws {@link NumericalFailure} if not even least squares can be fitted. */
  public Rivals(
      Fitter plain,
      BlockDesign design,
      List<ErrorProcess> errors,
      Inflation inflationAt,
      double level) {
    this.plain = plain;
    wide = plain.withContext(design);
    oneMatrix = design.facts().hasOneMatrix();
    critical = ChiSquaredDistribution.of(1).inverseSurvivalProbability(level);
    int rank = wide.context().rank();
    contextCritical =
        rank == 0 ? 0 : ChiSquaredDistribution.of(rank).inverseSurvivalProbability(level);
    fits.put(Model.OLS, plain.of(Model.OLS));
    List<Model> models =
        Lists.filter(
            List.of(Model.values()),
            model -> errors.contains(model.errors()) && (rank > 0 || !model.hasContext()));
    for (Model model : Lists.filter(models, model -> !model.hasShock())) {
      if (design.hasCaseWeights() && model.hasLag() && model.hasContext()) {
        failures.put(model, "case weights would put their two lags on different scales");
      } else {
        fit(model);
      }
    }
    // The errors of a model that lacks a channel would look unequal for that reason.
    Model widest = widest(fits.keySet());
    Later<Double> narrow =
        inflation(inflationAt, widest(Lists.filter(fits.keySet(), model -> !model.hasContext())));
    inflation = (widest.hasContext() ? inflation(inflationAt, widest) : narrow).get();
    inflationWithoutContext = narrow.get();
    // The models with a shock come last, so that their sums share a pass with those of the
    // inflation.
    Lists.filter(models, Model::hasShock).forEach(this::fit);
    if (has(Model.SLX_SHOCK) && best(model -> true).orElseThrow().hasLag()) {
      weighSorting();
    }
  }

  /**
   * Fits sorting into groups as a further rival. Context imitates sorting badly where groups differ
   * in size, and with many rows a lag would be chosen to make up for that.
   */
  private void weighSorting() {
    try {
      double found = wide.fitter().sortedLogLikelihood();
      sorting =
          2 * (found - logLikelihood(Model.SLX_SHOCK)) / inflation > critical ? found : sorting;
    } catch (NumericalFailure aliased) { // A model of sorting that cannot be fitted is no rival.

    }
  }

  private Model widest(Collection<Model> models) {
    return Collections.max(
        models,
        Comparator.<Model>comparingInt(model -> model.parameters().size())
            .thenComparingDouble(model -> 2 * logLikelihood(model) - price(model)));
  }

  private Later<Double> inflation(Inflation inflationAt, Model model) {
    ModelFit fit = fitOf(model);
    return model.hasContext()
        ? inflationAt.at(fit, wide.context().own(fit), wide.context().ofNeighbours(fit))
        : inflationAt.at(fit, fit.coordinates(), new double[fit.coordinates().length]);
  }

  private void fit(Model model) {
    try {
      fits.put(model, fitter(model).of(model.withoutContext()));
    } catch (NumericalFailure failure) {
      failures.put(model, failure.reason());
    }
  }

  private Fitter fitter(Model model) {
    return model.hasContext() ? wide.fitter() : plain;
  }

  private ModelFit fitOf(Model model) {
    return requireNonNull(fits.get(model));
  }

  boolean has(Model model) {
    return fits.containsKey(model);
  }

  /** The models that could not be fitted, each with the reason. */
  Map<Model, String> failures() {
    return failures;
  }

  double inflation() {
    return inflation;
  }

  /** The inflation for a comparison of only the models without context. */
  double inflationWithoutContext() {
    return inflationWithoutContext;
  }

  private double logLikelihood(Model model) {
    return fitOf(model).logLikelihood();
  }

  private double price(Model model) {
    return critical * model.parameters().size() + (model.hasContext() ? contextCritical : 0);
  }

  /**
   * Twice the gain in log-likelihood of the first model over the second, divided by the inflation.
   */
  double ratio(Model over, Model under) {
    return 2 * (logLikelihood(over) - logLikelihood(under)) / inflation;
  }

  /** The first model's lead in score over the second. */
  double lead(Model over, Model under) {
    return ratio(over, under) - price(over) + price(under);
  }

  /** Why the model is never chosen, however well it fits. */
  private Optional<String> caution(Model model) {
    ModelFit fit = fitOf(model);
    if (fit.lag() * (fit.error() + fit.varianceRatio()) < 0) {
      return Optional.of(
          "Its lag and its shared errors have opposite signs, and partly cancel. Weak identification can cause that, and so can a left-out trend or missing period effects.");
    }
    return Optional.of(
            "Sorting into groups explains the data as well without any lag: a shock that goes with each group's mean regressors.")
        .filter(
            text ->
                model.hasLag()
                    && 2 * (logLikelihood(model) - sorting) / inflation
                        < price(model) - price(Model.SLX_SHOCK)
                    && lead(model, Model.SLX_SHOCK) > 0);
  }

  /**
   * The best model that satisfies the condition and has no caution. A tie goes to the model without
   * a lag.
   */
  Optional<Model> best(Predicate<Model> condition) {
    return fits.keySet().stream()
        .filter(model -> condition.test(model) && caution(model).isEmpty())
        .max(
            Comparator.comparingDouble(
                model -> lead(model, Model.OLS) - (model.hasLag() ? 1e-6 : 0)));
  }

  Map<String, Double> parameters(Model model) {
    Map<String, Double> all = new LinkedHashMap<>(fitOf(model).parameters());
    if (model.hasContext()) {
      all.put(Context.SIZE, wide.context().size(fitOf(model)));
    }
    return Collections.unmodifiableMap(all);
  }

  /**
   * The upper end of the range of the lag if {@code lag}, and otherwise of the error parameter. It
   * is one if W's rows are scaled.
   */
  double range(boolean lag) {
    return plain.admissible(lag).upper();
  }

  /** All fitted models, from the highest score down. */
  List<Rival> listed(Model chosen) {

    return fits.keySet().stream()
        .map(
            model ->
                new Rival(
                    model,
                    logLikelihood(model),
                    lead(chosen, model),
                    parameters(model),
                    caution(model)))
        .sorted(Comparator.comparingDouble(Rival::behind))
        .toList();
  }

  /**
   * Whether the lag, or else the error parameter, is weak throughout its interval when it is added
   * to the given model.
   */
  boolean rulesOut(boolean lag, Model model) {
    Model wider =
        Model.of(
                lag || model.hasLag(),
                model.hasContext(),
                lag ? model.errors() : ErrorProcess.AUTOREGRESSIVE)
            .orElseThrow();
    double bound = WEAK * range(lag);
    if (!has(wider) || Math.abs(lag ? fitOf(wider).lag() : fitOf(wider).error()) > bound) {
      return false;
    }
    Interval interval =
        fitter(wider).profile(wider.withoutContext(), lag).hull(critical * inflation);
    return -bound <= interval.lower() && interval.upper() <= bound;
  }

  /**
   * Whether context is weak throughout its interval when it is added to the given model. Its
   * likelihood ratio tells how many standard errors its size is.
   */
  boolean rulesOutContext(Model model) {
    Model wider = Model.of(model.hasLag(), true, model.errors()).orElseThrow();
    return has(wider)
        && wide.context().size(fitOf(wider))
                * (1 + Math.sqrt(contextCritical / ratio(wider, model)))
            <= WEAK;
  }

  /**
   * Whether the error in approximate determinants is too small to change the choice of model, or
   * the verdict on its lead over the best model that differs in having a lag.
   */
  boolean isClear() {
    Model chosen = best(model -> true).orElseThrow();
    Model other = best(model -> model.hasLag() != chosen.hasLag()).orElse(chosen);
    return Math.abs(lead(chosen, other) - CLOSE) >= doubt(chosen, other)
        && fits.keySet().stream()
            .allMatch(
                model -> caution(model).isPresent() || lead(chosen, model) >= doubt(chosen, model));
  }

  /**
   * A bound on the error that approximate determinants leave in one model's lead in score over
   * another. Errors at nearby parameters nearly cancel, and their bounds grow at least as fast.
   */
  private double doubt(Model first, Model second) {
    Map<String, Double> signed = new HashMap<>();
    for (Model model : first == second ? List.<Model>of() : List.of(first, second)) {
      for (Determinant each : fitter(model).determinants(fitOf(model))) {
        // With one matrix, the lag and the errors have the same determinant.
        signed.merge(
            oneMatrix ? "" : each.parameter(),
            (model == first ? 1 : -1) * Math.copySign(each.accuracy().value(), each.argument()),
            Double::sum);
      }
    }
    return 2 * signed.values().stream().mapToDouble(Math::abs).sum() / inflation;
  }
}
