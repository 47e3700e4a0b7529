package dev.spscore.analysis.conclusion;

import dev.spscore.likelihood.Uncertainty;
import dev.spscore.model.DesignFacts;
import dev.spscore.option.ErrorProcess;
import dev.spscore.option.Model;
import dev.spscore.result.Caution;
import dev.spscore.result.Channels;
import dev.spscore.result.Conclusion;
import dev.spscore.result.Rival;
import dev.spscore.result.TestResult;
import dev.spscore.support.Lists;
import dev.spscore.support.Names;
import dev.spscore.support.NumericalFailure;
import dev.spscore.support.Text;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Chooses among the {@link Rivals}, and says what that shows of each channel.
 *
 * @param evidence what the tests have already shown
 * @param biased whether dummies for many effects bias the likelihoods
 */
public record ModelChoice(
    Evidence evidence, boolean biased, Optional<Map<String, String>> fitFlags) {

  /** A lead in score that is too large to come from chance. */
  private static final double FAR_AHEAD = 6;

  /**
   * What the choice takes from the tests.
   *
   * @param lagIsError whether the neighbours' fitted values add nothing to the regressors, so that
   *     the lag model is the error model
   * @param ownGroups whether each group has an effect of its own, so that a lag shows only through
   *     the groups' sizes
   * @param robustLag the statistic of the test for a lag if the test rejects, and otherwise zero
   * @param shift what takes a log-likelihood to the outcome's own units
   */
  public record Evidence(
      double level, boolean lagIsError, boolean ownGroups, double robustLag, double shift) {
    /**
     * This evidence, with the shift for likelihoods on the given design and an outcome that was
     * multiplied by {@code scale}.
     */
    public Evidence on(DesignFacts facts, double scale) {
      return new Evidence(
          level, lagIsError, ownGroups, robustLag, facts.rowsLeft() * Math.log(scale));
    }
  }

  /**
   * Chooses a model. {@code ways} gives ever more exact fits, and the first that leaves no doubt is
   * used.
   */
  public Finding choose(List<Supplier<Rivals>> ways) {
    try {
      Rivals rivals = ways.get(0).get();
      for (int next = 1; next < ways.size() && !rivals.isClear(); next++) {
        rivals = ways.get(next).get();
      }
      return finding(rivals);
    } catch (NumericalFailure failure) {
      return Finding.undecided(
          "The fits that would tell the kinds of dependence apart failed: "
              + failure.reason()
              + ".",
          Optional.empty());
    }
  }

  private Finding finding(Rivals rivals) {
    Model chosen = rivals.best(model -> !(evidence.lagIsError && model.hasLag())).orElseThrow();
    Optional<String> doubt = doubt(rivals, chosen);
    Conclusion.Verdict verdict =
        doubt.isPresent()
            ? Conclusion.Verdict.UNDECIDED
            : chosen.hasLag()
                ? (chosen.hasSharedErrors() ? Conclusion.Verdict.BOTH : Conclusion.Verdict.LAG)
                : chosen.hasSharedErrors() ? Conclusion.Verdict.ERROR : Conclusion.Verdict.NONE;
    Map<String, Double> sizes = new LinkedHashMap<>(rivals.parameters(chosen));
    sizes.computeIfPresent(Uncertainty.LAG, (name, value) -> value / rivals.range(true));
    sizes.computeIfPresent(Uncertainty.ERROR, (name, value) -> value / rivals.range(false));
    List<Rival> models =
        Lists.map(
            rivals.listed(chosen),
            each ->
                new Rival(
                    each.model(),
                    each.logLikelihood() + evidence.shift,
                    each.behind(),
                    each.parameters(),
                    each.caution()));
    boolean misled = isMisled(rivals, chosen);
    Finding.Comparison comparison =
        new Finding.Comparison(
            misled ? Map.of() : estimates(rivals, chosen, doubt.isPresent()),
            sizes,
            channels(rivals, chosen, doubt.isPresent()),
            models,
            rivals.inflation(),
            warnings(rivals, models));
    return new Finding(
        verdict,
        standing(rivals, chosen) + doubt.map(text -> " " + text).orElse(""),
        ratios(rivals),
        misled && evidence.robustLag != 0 ? Model.LAG : chosen,
        fitFlags.filter(flags -> !misled),
        Optional.of(comparison));
  }

  private String standing(Rivals rivals, Model chosen) {
    String next =
        rivals
            .best(model -> model != chosen && !(evidence.lagIsError && model.hasLag()))
            .map(
                model ->
                    ", and %s is next, %s behind in score"
                        .formatted(
                            Names.of(model), Text.significant(rivals.lead(chosen, model), 2)))
            .orElse("");
    return "Of the models compared, %s fits best%s.%s"
        .formatted(
            Names.of(chosen),
            next,
            biased ? " Dummies for so many effects pull its spatial parameters down." : "");
  }

  private static double lagOf(Rivals rivals, Model model) {
    return rivals.parameters(model).getOrDefault(Uncertainty.LAG, 0.0);
  }

  /**
   * Whether the likelihood's lag rests on the groups' variances alone, and the robust test does not
   * bear it out.
   */
  private boolean isMisled(Rivals rivals, Model chosen) {
    return evidence.ownGroups
        && chosen.hasLag()
        && !(evidence.robustLag * lagOf(rivals, chosen) > 0);
  }

  /** Why the data do not tell whether there is a lag, if they do not. */
  private Optional<String> doubt(Rivals rivals, Model chosen) {
    if (evidence.lagIsError) {
      return Optional.of(
          "The neighbours' fitted values add nothing to the regressors, so a lag and error dependence are one and the same model here.");
    }
    if (isMisled(rivals, chosen)) {
      return Optional.of(
          "Its lag is %s, but the test for a lag %s. With an effect for each group, the likelihood mistakes variances that differ with group size for a lag, and the test does not."
              .formatted(
                  Text.significant(lagOf(rivals, chosen), 2),
                  evidence.robustLag == 0
                      ? "finds none"
                      : "points to a "
                          + (evidence.robustLag > 0 ? "positive" : "negative")
                          + " one"));
    }
    if (evidence.ownGroups
        && (chosen.hasLag()
            ? chosen.hasContext()
            : evidence.robustLag != 0 && !chosen.hasContext())) {
      return Optional.of(
          "With an effect for each group, only the groups' sizes tell a lag from context or from unequal variances, and that is too little here.");
    }
    Optional<Model> other = rivals.best(model -> model.hasLag() != chosen.hasLag());
    if ((chosen.hasLag() || biased)
        && other.isPresent()
        && rivals.lead(chosen, other.get()) < Rivals.CLOSE) {
      return Optional.of(
          "The best model %s a lag, %s, is as good."
              .formatted(chosen.hasLag() ? "without" : "with", Names.of(other.get())));
    }
    boolean misleads = biased && (chosen.hasContext() || chosen.parameters().size() > 1);
    return Optional.of("Dummies for so many effects can favour such a model by themselves.")
        .filter(text -> misleads);
  }

  private Channels channels(Rivals rivals, Model chosen, boolean undecided) {
    // Biased likelihoods rule nothing out, and nor do those of a model that is itself in doubt.
    boolean firm = !undecided && !biased && !evidence.ownGroups;
    Predicate<Predicate<Model>> needed =
        channel ->
            channel.test(chosen)
                && (!undecided
                    || (!biased
                        && !evidence.lagIsError
                        && !evidence.ownGroups
                        && rivals
                            .best(channel.negate())
                            .filter(other -> rivals.lead(chosen, other) < Rivals.CLOSE)
                            .isEmpty()));
    return new Channels(
        state(chosen.hasLag() && !undecided, () -> firm && rivals.rulesOut(true, chosen)),
        state(needed.test(Model::hasContext), () -> firm && rivals.rulesOutContext(chosen)),
        state(needed.test(Model::hasSharedErrors), () -> firm && rivals.rulesOut(false, chosen)));
  }

  private static Channels.State state(boolean found, BooleanSupplier ruledOut) {
    return found
        ? Channels.State.FOUND
        : ruledOut.getAsBoolean() ? Channels.State.NOT_FOUND : Channels.State.UNCLEAR;
  }

  /**
   * The estimates to report. Beside a shock, {@code error} comes from the same model with
   * autoregressive errors in the shock's place.
   */
  private static Map<String, Double> estimates(Rivals rivals, Model chosen, boolean undecided) {
    Map<String, Double> estimates = new LinkedHashMap<>();
    Model autoregressive =
        Model.of(chosen.hasLag(), chosen.hasContext(), ErrorProcess.AUTOREGRESSIVE).orElseThrow();
    List<Model> sources =
        undecided
            ? List.of(Model.LAG, Model.ERROR)
            : chosen.hasShock() ? List.of(autoregressive, chosen) : List.of(chosen);
    Lists.filter(sources, rivals::has).forEach(model -> estimates.putAll(rivals.parameters(model)));
    return Collections.unmodifiableMap(estimates);
  }

  private static List<String> warnings(Rivals rivals, List<Rival> models) {
    List<String> warnings = new ArrayList<>();
    Rival first = models.get(0);
    if (first.behind() < -FAR_AHEAD) {
      warnings.add(
          "The model %s fits better still, by %s in score, but is not chosen. %s"
              .formatted(
                  Names.of(first.model()),
                  Text.significant(-first.behind(), 2),
                  first.caution().orElse(""))
              .strip());
    }
    Map<String, List<Model>> byReason = new LinkedHashMap<>();
    rivals
        .failures()
        .forEach(
            (model, reason) ->
                byReason.computeIfAbsent(reason, key -> new ArrayList<>()).add(model));
    byReason.forEach(
        (reason, failed) ->
            warnings.add(
                "The comparison lacks %s: %s."
                    .formatted(Lists.join(", ", failed, Names::of), reason)));
    return warnings;
  }

  /**
   * The likelihood ratio tests that add autoregressive errors to a lag, and a lag to autoregressive
   * errors.
   */
  private List<TestResult> ratios(Rivals rivals) {
    return Stream.of(Model.LAG, Model.ERROR, Model.SARAR).allMatch(rivals::has)
        ? List.of(
            ratio("lr-error-given-lag", rivals, Model.LAG),
            ratio("lr-lag-given-error", rivals, Model.ERROR))
        : List.of();
  }

  private TestResult ratio(String name, Rivals rivals, Model single) {
    double factor = rivals.inflationWithoutContext();
    Caution many =
        new Caution("many dummies", "Dummies for more than 1% of the rows bias the likelihood.");
    return TestResult.chiSquared(
            name,
            Math.max(0, rivals.ratio(Model.SARAR, single)) * rivals.inflation() / factor,
            1,
            "")
        .with(Map.of("divided_by", factor), biased ? List.of(many) : List.of());
  }
}
