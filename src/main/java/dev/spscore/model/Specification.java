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
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A regression as it was asked for, on the data's rows.
 *
 * @param lagWeights the lag weights W₁, over the units of one period or else over all rows
 * @param errorWeights the error weights W₂; the same object as W₁ when there is one matrix
 * @param effects null for a cross-section
 * @param absorbed the sets after the formula's bar
 * @param panelNames what the unit and the period are called
 * @param varianceColumns what the error variance depends on, for the test that allows it
 * @param glm null for a linear model
 */
public record Specification(
    Regressors regressors,
    Weights lagWeights,
    Weights errorWeights,
    Periods periods,
    @Nullable Effects effects,
    List<EffectSet> absorbed,
    List<String> panelNames,
    double[][] varianceColumns,
    @Nullable Glm glm)
    implements Serializable {
  public Optional<Glm> generalized() {
    return Optional.ofNullable(glm);
  }

  /** A copy with other regressors and effects, on the same rows and weights. */
  private Specification with(Regressors others, @Nullable Effects kind, List<EffectSet> sets) {
    return new Specification(
        others, lagWeights, errorWeights, periods, kind, sets, panelNames, varianceColumns, glm);
  }

  /** This model with the given matrix as both its lag and its error weights. */
  public Specification under(Weights weights) {
    return new Specification(
        regressors, weights, weights, periods, effects, absorbed, panelNames, varianceColumns, glm);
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

  /** This model with a dummy column for each fixed effect. A panel is then pooled. */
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
    Effects kind = periods.count() == 1 || effects == Effects.RANDOM ? effects : Effects.POOLED;
    return with(regressors.with(names, columns.toArray(double[][]::new), factors), kind, List.of());
  }

  /** The wider model in which each effect and large factor has a level in each period. */
  public Specification withEffectsByPeriod() {
    Specification all = absorbing(regressors.largeFactors());
    int[] periodOfRow = periods.periodOfRow();
    UnaryOperator<EffectSet> cross =
        set -> set.byPeriod(FormulaText.crossed(set.name(), periodName()), periodOfRow);
    return with(all.regressors, null, Lists.map(all.absorbed, cross));
  }

  /** Whether some level of an effect or of a large factor has rows in several periods. */
  boolean hasLevelsAcrossPeriods() {
    return absorbing(regressors.largeFactors()).effectSets().stream()
        .anyMatch(set -> set.byPeriod(set.name(), periods.periodOfRow()).levels() > set.levels());
  }

  public String periodName() {
    return panelNames.get(1);
  }

  /** This model with the given factors absorbed, as if they stood after the bar. */
  Specification absorbing(List<Regressors.Factor> factors) {
    List<EffectSet> sets = Lists.concat(absorbed, Lists.map(factors, Regressors.Factor::levels));
    return with(regressors.without(factors), effects, sets);
  }
}
