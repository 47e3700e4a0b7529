package dev.spscore.analysis.fit;

import dev.spscore.model.Dummies;
import dev.spscore.model.FittedRows;
import dev.spscore.model.FittedSample;
import dev.spscore.model.SpanningEffects;
import dev.spscore.option.Model;
import java.util.List;
import java.util.Optional;

/** What biases a spatial parameter, or leaves it in doubt. */
record DesignWarnings(FittedSample sample, Model model) {
  static final String CANCELLING =
      "Warning: one spatial parameter is so far below zero that it offsets the other, a sign that neither is well identified. Fit lag and error one at a time before you read the impacts.";

  Optional<String> aboutSpanningEffects() {
    return model.isPanel() || !SpanningEffects.shiftScores(sample.rows()).get()
        ? Optional.empty()
        : Optional.of(
            "Warning: a unit's errors are correlated over time and the effects span periods, which biases the spatial parameter. Use the formula '"
                + sample.byPeriod().text()
                + "'.");
  }

  /**
   * Dummies for many levels, or for W's own groups, pull the likelihood's spatial parameter down.
   */
  Optional<String> aboutDummies() {
    FittedRows rows = sample.rows();
    List<Dummies> dummies = sample.dummies();
    boolean ownGroups = !rows.facts().absorbs() && rows.design().absorbsOwnGroups().get();
    List<Dummies> factors =
        ownGroups && Dummies.large(dummies).isEmpty() ? dummies : Dummies.large(dummies);
    if (model.isPanel() || (factors.isEmpty() && !ownGroups)) {
      return Optional.empty();
    }
    return Optional.of(
        (ownGroups
                ? "Warning: with a dummy for each group, the spatial parameter is far below its true value, and its p-value means nothing."
                : "Warning: dummies for many levels bias the spatial parameter, usually downwards.")
            + (factors.isEmpty()
                ? " Absorb the groups instead, after a bar: 'y ~ x | group'."
                : " Absorb them instead, with the formula '"
                    + sample.formula().absorbing(factors)
                    + "'."));
  }
}
