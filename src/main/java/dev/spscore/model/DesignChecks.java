package dev.spscore.model;

import dev.spscore.InputException;
import dev.spscore.io.Notes;
import dev.spscore.option.Effects;
import dev.spscore.result.AbsorbedEffects;
import dev.spscore.support.Lists;
import dev.spscore.support.Text;
import java.util.List;

/** Refuses a design that cannot be tested, and notes what became of its regressors and effects. */
record DesignChecks(DesignFacts facts, FormulaText formula, Notes notes) {
  /**
   * Runs all checks on a fit. {@code noise} is the norm of the error that removing the effects has
   * left in the response.
   */
  static void check(
      BlockFit.Result fit, FormulaText formula, List<Dummies> dummies, double noise, Notes notes) {
    FittedRows rows = fit.equation().rows();
    int islandEffects = fit.absorbed().map(AbsorbedEffects::islands).orElse(0);
    rows.facts().requireFreedom(islandEffects);
    DesignChecks checks = new DesignChecks(rows.facts(), formula, notes);
    if (rows.facts().absorbs()) {
      checks.requireVariation(
          Math.sqrt(rows.withinSquares()), Math.sqrt(rows.response().residualSquares()), noise);
    }
    checks.noteDropped(fit.dropped());
    if (rows.design().generalized().isEmpty()) {
      checks.noteEffects(islandEffects, dummies);
    } else if (!Dummies.large(dummies).isEmpty()
        && rows.facts().rows() < 20 * rows.facts().names().size()) {
      notes.add(
          "Warning: there are fewer than 20 rows for each regressor. With dummies for so many levels, logit and probit coefficients are biased away from zero, and the tests are only rough. Without --family, the het- tests hold with any number of effects.");
    }
  }

  /**
   * Refuses a response of which only noise is left. {@code within} is its norm after the effects
   * are removed, and {@code residual} after the regressors are too.
   */
  private void requireVariation(double within, double residual, double noise) {
    if (within <= noise) {
      throw new InputException(
          "The fixed effects leave no variation in "
              + formula.response()
              + ": it is constant within their levels. Leave out the set that it belongs to.");
    }
    if (residual <= noise) {
      throw new InputException(
          "The fixed effects and the regressors leave no variation in "
              + formula.response()
              + ": they fit it perfectly.");
    }
  }

  private void noteDropped(RegressorChoice.Dropped dropped) {
    if (!dropped.wipedOut().isEmpty()) {
      notes.add(
          (facts.absorbs()
                  ? "Dropped because the fixed effects leave them no variation: "
                  : "Dropped because they do not vary over time, so that the fixed effects absorb them: ")
              + String.join(", ", dropped.wipedOut())
              + ".");
    }
    if (!dropped.aliased().isEmpty()) {
      notes.add(
          "Dropped as aliased (combinations of earlier regressors): "
              + String.join(", ", dropped.aliased())
              + ".");
    }
    if (!dropped.roundingOnly().isEmpty()) {
      notes.add(
          "All that was left of "
              + String.join(", ", dropped.roundingOnly())
              + " lies in the seventh digit or beyond, and so is rounding in data stored as 32-bit floats or with as few digits. If it is real variation, subtract the column's mean before you store it, or store it as a double.");
    }
  }

  private void noteEffects(int islandEffects, List<Dummies> dummies) {
    if (islandEffects > 0) {
      notes.add(
          "Each row without neighbours ("
              + Text.whole(islandEffects)
              + ") has an effect of its own, so that the lag tests do not depend on the origin of the outcome.");
    }
    List<Dummies> large = Dummies.large(dummies);
    if (!large.isEmpty() && facts.effects() != Effects.RANDOM) {
      String levels =
          Lists.join(
              " and ", large, each -> Text.count(each.levels(), "level") + " of " + each.name());
      notes.add(
          "Dummies for %s are slow, and bias the classical tests and the likelihood. Absorb them, with the formula '%s'."
              .formatted(levels, formula.absorbing(large)));
    }
  }
}
