package dev.spscore.analysis.conclusion;

import dev.spscore.analysis.FitUnderTest;
import dev.spscore.likelihood.Uncertainty;
import dev.spscore.model.DesignFacts;
import dev.spscore.model.FittedRows;
import dev.spscore.model.Regressors;
import dev.spscore.option.Effects;
import dev.spscore.option.ErrorProcess;
import dev.spscore.option.Model;
import dev.spscore.robust.IndependentParts;
import dev.spscore.support.Names;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.DoublePredicate;

/** The fit to run after a finding, with the remedy for whatever would mislead a plain one. */
final class NextCommand {
  private final FitUnderTest tested;
  private final DesignFacts facts;
  private final Finding finding;
  private final Model model;
  private final boolean random;
  private final boolean misled;
  private final String command;

  /** The predicate says whether the errors mislead a plain fit with that spatial parameter. */
  NextCommand(FitUnderTest tested, Finding finding, DoublePredicate misleads) {
    this.tested = tested;
    this.finding = finding;
    facts = tested.rows().facts();
    model = finding.model();
    random = facts.effects() == Effects.RANDOM;
    Map<String, Double> estimates =
        finding.comparison().map(Finding.Comparison::estimates).orElse(Map.of());
    misled =
        misleads.test(
            Math.max(
                Math.abs(estimates.getOrDefault(Uncertainty.LAG, 0.0)),
                model.hasShock() ? 0 : Math.abs(estimates.getOrDefault(Uncertainty.ERROR, 0.0))));
    command =
        "spscore fit --model "
            + (random && model == Model.ERROR && !misled
                ? "re-general"
                : finding
                    .fitFlags()
                    .filter(flags -> hasRemedy())
                    .map(this::withLikelihood)
                    .orElseGet(this::withoutLikelihood));
  }

  String command() {
    return command;
  }

  String advice() {
    return (lacksLikelihood() ? " " + noLikelihood() : "")
        + " Next, with the same data and weights, run: "
        + command;
  }

  /** Why the command is not the plain fit of the model. */
  List<String> reasons() {
    List<String> reasons = new ArrayList<>();
    reasons.add(
        "Plain least squares overstates its precision here. Take estimates and intervals from the next step"
            + (misled && (command.contains("--method robust") || command.contains("--vcov"))
                ? ", which also allows for errors that differ in variance"
                    + (facts.periods() > 1 ? " or last over time." : ".")
                : "."));
    if (lacksLikelihood()) {
      reasons.add(noLikelihood());
    }
    if (random && command.contains("--effects fixed")) {
      reasons.add(
          "The next step has fixed effects, since no random-effects model allows for what was found.");
    }
    return reasons;
  }

  private boolean lacksLikelihood() {
    return finding.fitFlags().isEmpty() && !tested.hasInstruments();
  }

  private String noLikelihood() {
    return "No unbiased likelihood can be fitted "
        + (tested.isSharded() ? "on these shards." : "here.");
  }

  /**
   * False if a shock needs the robust method, whose clusters cannot be found among movers on
   * shards.
   */
  private boolean hasRemedy() {
    boolean needsClusters = model.hasShock() && (misled || model.hasLag());
    return !needsClusters || IndependentParts.canSurroundGroups(tested.rows().blocks());
  }

  private String withLikelihood(String flags) {
    FittedRows rows = tested.rows();
    boolean ownGroups = rows.design().absorbsOwnGroups().get();

    boolean weak = model.hasLag() && (model.hasShock() || ownGroups);
    boolean possible =
        rows.design().hasExactLeverages()
            && !(ownGroups && model.hasSharedErrors())
            && !(weak && rows.lacksLagMean());
    return Names.of(model)
        + flags
        + (random && !flags.contains("--effects") ? " --effects fixed" : "")
        + (possible && (misled || weak) ? " --method robust" : "");
  }

  /** Instruments for a lag, and standard errors that allow for the rest. */
  private String withoutLikelihood() {
    String effects = random ? " --effects fixed" : "";
    boolean hasRegressors =
        facts.names().stream().anyMatch(name -> !name.equals(Regressors.INTERCEPT));
    boolean byMoments =
        tested.sample.covariance().isEmpty()
            && facts.periods() == 1
            && !facts.hasFixedEffects()
            && !facts.hasLargeFactors();
    String byUnit = facts.periods() > 1 ? "cluster:" + tested.sample.panelNames().get(0) : "robust";
    String spatial = tested.sample.spatialCovariance().orElse(byUnit);
    if (model.hasLag() && hasRegressors) {
      boolean context = model.hasContext() && !tested.rows().design().hasCaseWeights();
      Model fitted =
          Model.of(
                  true,
                  context,
                  model.hasSharedErrors() && byMoments
                      ? ErrorProcess.AUTOREGRESSIVE
                      : ErrorProcess.INDEPENDENT)
              .orElseThrow();
      return Names.of(fitted)
          + " --method iv"
          + vcov(
              model.hasSharedErrors() || tested.sample.covariance().isPresent() ? spatial : byUnit)
          + effects;
    }
    // The comparison may have lagged the effects' dummies, which these commands absorb.
    boolean context = model.hasContext() && hasRegressors;
    return byMoments
        ? (context ? "durbin-error" : "error") + " --method iv" + (misled ? vcov(byUnit) : "")
        : (context ? "slx" : "ols") + effects + vcov(spatial);
  }

  static String vcov(String value) {
    return " --vcov " + (value.matches("[\\w:,.+-]+") ? value : "'" + value + "'");
  }
}
