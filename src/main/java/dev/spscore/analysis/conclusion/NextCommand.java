package dev.spscore.analysis.conclusion;

import dev.spscore.analysis.FitUnderTest;
import dev.spscore.likelihood.Uncertainty;
import dev.spscore.model.DesignFacts;
import dev.spscore.model.FittedRows;
import dev.spscore.model.Regressors;
import dev.spscore.option.Effects;
import dev.spscore.option.ErrorProcess;
import dev.spscore.option.Model;
import dev.spscore.result.Command;
import dev.spscore.robust.IndependentParts;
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
  private final Command command;

  /**
   * {@code misleads} says whether the errors mislead a plain fit with a given spatial parameter.
   */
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
        random && model == Model.ERROR && !misled
            ? Command.fit(Model.RE_GENERAL)
            : finding
                .fitFlags()
                .filter(flags -> hasRemedy())
                .map(this::withLikelihood)
                .orElseGet(this::withoutLikelihood);
  }

  Command command() {
    return command;
  }

  /** What the conclusion's argument says before the command. */
  String preface() {
    return lacksLikelihood() ? " " + noLikelihood() : "";
  }

  /** Why the command is not the plain fit of the model. */
  List<String> reasons() {
    List<String> reasons = new ArrayList<>();
    reasons.add(
        "Plain least squares overstates its precision here. Take estimates and intervals from the next step"
            + (misled
                    && ("robust".equals(command.flags().get("method"))
                        || command.flags().containsKey("vcov"))
                ? ", which also allows for errors that differ in variance"
                    + (facts.periods() > 1 ? " or last over time." : ".")
                : "."));
    if (lacksLikelihood()) {
      reasons.add(noLikelihood());
    }
    if (random && "fixed".equals(command.flags().get("effects"))) {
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

  private Command withLikelihood(Map<String, String> flags) {
    FittedRows rows = tested.rows();
    boolean ownGroups = rows.design().absorbsOwnGroups().get();

    boolean weak = model.hasLag() && (model.hasShock() || ownGroups);
    boolean possible =
        rows.design().hasExactLeverages()
            && !(ownGroups && model.hasSharedErrors())
            && !(weak && rows.lacksLagMean());
    Command fit = Command.fit(model).with(flags).with(effects());
    return possible && (misled || weak) ? fit.with("method", "robust") : fit;
  }

  /**
   * The command where no likelihood can be used: instruments for a lag, and standard errors that
   * allow for the other dependence.
   */
  private Command withoutLikelihood() {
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
      return Command.fit(fitted)
          .with("method", "iv")
          .with(
              "vcov",
              model.hasSharedErrors() || tested.sample.covariance().isPresent() ? spatial : byUnit)
          .with(effects());
    }
    // The comparison may have lagged the effects' dummies, which these commands absorb.
    boolean context = model.hasContext() && hasRegressors;
    if (byMoments) {
      Command fit = Command.fit(context ? Model.DURBIN_ERROR : Model.ERROR).with("method", "iv");
      return misled ? fit.with("vcov", byUnit) : fit;
    }
    return Command.fit(context ? Model.SLX : Model.OLS).with(effects()).with("vcov", spatial);
  }

  /**
   * The flag that gives a random-effects panel fixed effects, as the suggested models need; empty
   * for other data.
   */
  private Map<String, String> effects() {
    return random ? Map.of("effects", "fixed") : Map.of();
  }
}
