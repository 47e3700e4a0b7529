package dev.spscore.sample;

import dev.spscore.InputException;
import dev.spscore.absorb.FixedEffects;
import dev.spscore.io.Notes;
import dev.spscore.model.Design;
import dev.spscore.model.FormulaText;
import dev.spscore.model.Regressors;
import dev.spscore.numeric.Vectors;
import dev.spscore.option.Effects;
import dev.spscore.support.Text;
import java.util.List;
import java.util.stream.Collectors;

/** Refuses a design that cannot be tested, and notes what became of its regressors and effects. */
final class DesignChecks {
  private DesignChecks() {}

  static void check(Design design, FormulaText formula, double[] response, Notes notes) {
    design.requireFreedom();
    if (design.absorbs()) {
      checkAbsorbed(design, formula, Vectors.times(Vectors.unitScale(response), response));
    }

    if (!design.wipedOut().isEmpty()) {
      notes.add(
          (design.absorbs()
                  ? "Dropped because the fixed effects leave them no variation: "
                  : "Dropped because they do not vary over time, so that the fixed effects absorb them: ")
              + String.join(", ", design.wipedOut())
              + ".");
    }
    if (!design.aliased().isEmpty()) {
      notes.add(
          "Dropped as aliased (combinations of earlier regressors): "
              + String.join(", ", design.aliased())
              + ".");
    }
    if (design.islandEffects() > 0) {
      notes.add(
          Text.count(design.islandEffects(), "row")
              + " without neighbours got an effect each, so that the lag tests do not depend on the origin of the outcome.");
    }
    List<Regressors.Factor> large = design.specification().regressors().largeFactors();
    if (!large.isEmpty() && design.effects() != Effects.RANDOM) {
      notes.add(
          "Dummies for "
              + large.stream()
                  .map(
                      factor ->
                          Text.count(factor.levels().levels(), "level")
                              + " of "
                              + factor.levels().name())
                  .collect(Collectors.joining(" and "))
              + " are slow, and bias the classical tests and the likelihood. Absorb them, with the formula '"
              + formula.absorbing(large)
              + "'.");
    }
  }

  private static void checkAbsorbed(Design design, FormulaText formula, double[] y) {
    if (!design.hasOneMatrix()) {
      throw new InputException(
          "--error-weights needs a cross-section without absorbed effects, or a balanced panel with unit effects alone and the same groups in every period.");
    }
    FixedEffects effects = design.residualMaker().effects();
    double[] within = effects.residual(y);
    double noise = effects.noiseIn(y);
    if (Vectors.norm(within) <= noise) {
      throw new InputException(
          "The fixed effects leave no variation in "
              + formula.response()
              + ": it is constant within their levels. Leave out the set that it belongs to.");
    }
    if (Vectors.norm(design.basis().residual(within)) <= noise) {
      throw new InputException(
          "The fixed effects and the regressors leave no variation in "
              + formula.response()
              + ": they fit it perfectly.");
    }
  }
}
