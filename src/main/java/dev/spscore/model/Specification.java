package dev.spscore.model;

import dev.spscore.InputException;
import dev.spscore.absorb.EffectSet;
import dev.spscore.io.Limits;
import dev.spscore.numeric.Vectors;
import dev.spscore.option.Effects;
import dev.spscore.result.EffectLevels;
import dev.spscore.support.Lists;
import dev.spscore.support.Text;
import dev.spscore.weights.Weights;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A regression as it was asked for, on the data's rows.
 *
 * @param lagWeights W₁, over the units of one period or else over all rows
 * @param errorWeights W₂; the same object as W₁ when there is one matrix
 * @param effects null for a cross-section
 * @param absorbed the sets after the formula's bar
 * @param panelNames what the unit and the period are called
 * @param varianceColumns what the error variance depends on, for the test that allows it
 */
public record Specification(
    Regressors regressors,
    Weights lagWeights,
    Weights errorWeights,
    Periods periods,
    @Nullable Effects effects,
    List<EffectSet> absorbed,
    List<String> panelNames,
    double[][] varianceColumns)
    implements Serializable {
  /** With no bar. */
  public Specification(
      Regressors regressors,
      Weights lagWeights,
      Weights errorWeights,
      Periods periods,
      @Nullable Effects effects,
      double[][] varianceColumns) {
    this(
        regressors,
        lagWeights,
        errorWeights,
        periods,
        effects,
        List.of(),
        List.of("unit", "period"),
        varianceColumns);
  }

  /** The same model under one other matrix. */
  public Specification under(Weights weights) {
    return new Specification(
        regressors, weights, weights, periods, effects, absorbed, panelNames, varianceColumns);
  }

  /** W₁ over the rows of all periods. */
  public Weights lagWeightsOfRows() {
    return lagWeights.repeated(periods.rows() / lagWeights.size());
  }

  /** Every set of fixed effects: those that the panel's kind implies, and those after the bar. */
  public List<EffectSet> effectSets() {
    Map<String, EffectSet> sets = new LinkedHashMap<>();
    if (effects == Effects.FIXED || effects == Effects.TWO_WAY) {
      sets.put(panelNames.get(0), new EffectSet(panelNames.get(0), periods.unitOfRow()));
    }
    if (effects == Effects.TWO_WAY) {
      sets.put(panelNames.get(1), new EffectSet(panelNames.get(1), periods.periodOfRow()));
    }
    absorbed.forEach(set -> sets.putIfAbsent(set.name(), set));
    return List.copyOf(sets.values());
  }

  List<EffectLevels> effectLevels() {
    return Lists.map(
        effectSets(), set -> new EffectLevels(set.name(), set.levels(), set.rowsAlone()));
  }

  /** Whether unit effects are all there is, in a balanced panel with the same W in each period. */
  public boolean suitsForwardDeviations() {
    return effects == Effects.FIXED
        && absorbed.isEmpty()
        && !regressors.isWeighted()
        && periods.isBalanced()
        && lagWeights.size() == periods.units()
        && errorWeights.size() == periods.units();
  }

  /** The same model with a column for each fixed effect. A panel is then pooled. */
  public Specification withDummies() {
    List<String> names = new ArrayList<>(regressors.names());
    List<double[]> columns = new ArrayList<>(List.of(regressors.columns()));
    List<Regressors.Factor> factors = new ArrayList<>(regressors.factors());
    for (EffectSet set : effectSets()) {
      if (names.size() + set.levels() > Limits.REGRESSORS) {
        throw new InputException(
            "The effects would be more than the limit of "
                + Text.whole(Limits.REGRESSORS)
                + " dummies.");
      }
      factors.add(
          new Regressors.Factor(set.name(), set, names.size(), names.size() + set.levels()));
      for (int level = 0, count = set.levels(); level < count; level++) {
        names.add(set.name() + level);
        columns.add(
            regressors.isWeighted()
                ? Vectors.product(regressors.rootWeights(), set.dummy(level))
                : set.dummy(level));
      }
    }
    return new Specification(
        regressors.with(names, columns.toArray(double[][]::new), factors),
        lagWeights,
        errorWeights,
        periods,
        periods.count() == 1 || effects == Effects.RANDOM ? effects : Effects.POOLED,
        List.of(),
        panelNames,
        varianceColumns);
  }

  /** The wider model in which each effect and large factor has a level in each period. */
  public Specification withEffectsByPeriod() {
    Specification all = absorbing(regressors.largeFactors());
    int[] periodOfRow = periods.periodOfRow();
    return new Specification(
        all.regressors,
        lagWeights,
        errorWeights,
        periods,
        null,
        Lists.map(
            all.absorbed,
            set -> set.byPeriod(FormulaText.crossed(set.name(), periodName()), periodOfRow)),
        panelNames,
        varianceColumns);
  }

  /** Whether some level of an effect or of a large factor has rows in several periods. */
  boolean hasLevelsAcrossPeriods() {
    return absorbing(regressors.largeFactors()).effectSets().stream()
        .anyMatch(set -> set.byPeriod(set.name(), periods.periodOfRow()).levels() > set.levels());
  }

  public String periodName() {
    return panelNames.get(1);
  }

  /** The same model, with those factors after the bar. */
  Specification absorbing(List<Regressors.Factor> factors) {
    return new Specification(
        regressors.without(factors),
        lagWeights,
        errorWeights,
        periods,
        effects,
        Lists.concat(absorbed, Lists.map(factors, Regressors.Factor::levels)),
        panelNames,
        varianceColumns);
  }
}
