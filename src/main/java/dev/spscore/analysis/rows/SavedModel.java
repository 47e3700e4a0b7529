package dev.spscore.analysis.rows;

import dev.spscore.absorb.EffectsByLevel;
import dev.spscore.formula.Expansion;
import dev.spscore.formula.LevelKeys;
import dev.spscore.formula.RegressorPlan;
import dev.spscore.io.Labels;
import dev.spscore.model.Equation;
import dev.spscore.model.FittedSample;
import dev.spscore.model.Regressors;
import dev.spscore.model.Roles;
import dev.spscore.numeric.Vectors;
import dev.spscore.option.Model;
import dev.spscore.option.OutcomeFamily;
import dev.spscore.option.Scale;
import dev.spscore.request.RegressionRequest;
import dev.spscore.request.Request;
import dev.spscore.result.WeightsSummary;
import dev.spscore.sample.KeyedSets;
import dev.spscore.sample.Provenance;
import dev.spscore.support.Indices;
import dev.spscore.support.Lists;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All that a prediction needs of a fit.
 *
 * @param own the coefficient of each of the plan's regressors
 * @param ofNeighbours the coefficient of each regressor's lag
 * @param shocks empty without a shock, and otherwise one table
 * @param dropped the regressors that got no coefficient
 */
public record SavedModel(
    Model model,
    String formula,
    Layout layout,
    RegressorPlan plan,
    double[] own,
    double[] ofNeighbours,
    double lag,
    List<LevelTable> effects,
    List<LevelTable> shocks,
    List<String> dropped)
    implements Serializable {
  /**
   * How the fit's rows and weights were set up.
   *
   * @param groups empty unless the weights were groups
   * @param outcome the outcome's columns
   */
  public record Layout(
      @Nullable String id,
      @Nullable String time,
      boolean balance,
      @Nullable String caseWeights,
      boolean allNeighbours,
      List<String> groups,
      Scale scale,
      long links,
      long rows,
      List<String> outcome,
      @Nullable OutcomeFamily family)
      implements Serializable {}

  static SavedModel of(
      Request.Fit request,
      FittedSample sample,
      Provenance provenance,
      RowValues values,
      Slopes slopes) {
    RegressionRequest asked = request.fitted();
    KeyedSets sets = provenance.keyedSets();
    WeightsSummary weights = sample.summary().weights();
    List<String> groups =
        LevelKeys.columns(
            sets.group()
                .subList(0, Math.max(0, sets.group().size() - (asked.time() == null ? 0 : 1))));
    Layout layout =
        new Layout(
            asked.id(),
            asked.time(),
            asked.balance(),
            asked.uses().caseWeights(),
            asked.uses().allNeighbours(),
            groups,
            weights.scale(),
            weights.links(),
            sample.summary().rows(),
            LevelKeys.columns(List.of(sample.formula().response())),
            asked.uses().family());
    List<String> names = Lists.map(provenance.plan().pieces(), Expansion.Piece::name);
    Roles roles = sample.equation().roles();
    boolean shock = request.model().hasShock();
    Provenance.Cells cells =
        sets.effects().isEmpty() && !shock
            ? new Provenance.Cells(List.of(), new double[3][0])
            : provenance.cells(
                sample.rows().blocks(),
                List.of(values.ownEffects(), values.effects(), values.shocks()));
    List<String> dropped =
        Lists.filter(
            Lists.map(sample.equation().variables(), Equation.Variable::name),
            name ->
                !slopes.coefficients().containsKey(name)
                    && !name.equals(Regressors.INTERCEPT)
                    && !roles.instruments().contains(name));
    return new SavedModel(
        request.model(),
        sample.formula().text(),
        layout,
        provenance.plan(),
        Vectors.of(names, slopes::of),
        Vectors.of(names, name -> roles.lagged().contains(name) ? slopes.of(Roles.lagOf(name)) : 0),
        slopes.lag(),
        effects(sets.effects(), cells),
        shock ? List.of(shocks(sets, cells)) : List.of(),
        dropped);
  }

  private static List<LevelTable> effects(List<List<String>> sets, Provenance.Cells cells) {
    if (sets.isEmpty()) {
      return List.of();
    }
    List<int[]> codes = Lists.of(sets.size(), set -> Labels.codes(cells.keys().get(set)));
    EffectsByLevel split =
        EffectsByLevel.of(codes, cells.values()[1], cell -> cells.values()[0][cell] > 0);
    return Lists.of(
        sets.size(),
        set ->
            LevelTable.of(
                sets.get(set),
                cells.keys().get(set),
                codes.get(set),
                split.values()[set],
                split.areLoose() ? split.slack()[set] : new double[0]));
  }

  private static LevelTable shocks(KeyedSets sets, Provenance.Cells cells) {
    long[] keys = cells.keys().get(sets.effects().size());
    int[] codes = Labels.codes(keys);
    return LevelTable.of(
        sets.group(),
        keys,
        codes,
        Vectors.pick(cells.values()[2], Indices.inverse(codes, Indices.range(codes))),
        new double[0]);
  }

  public boolean hasContext() {
    return Vectors.largestMagnitude(ofNeighbours) > 0;
  }

  public boolean usesWeights() {
    return model.hasLag() || hasContext();
  }
}
