package dev.spscore.analysis.rows;

import dev.spscore.InputException;
import dev.spscore.absorb.EffectsByLevel;
import dev.spscore.formula.LevelKeys;
import dev.spscore.io.table.NumberColumn;
import dev.spscore.io.table.Table;
import dev.spscore.io.table.Wanted;
import dev.spscore.numeric.Vectors;
import dev.spscore.request.Derivation;
import dev.spscore.support.Indices;
import dev.spscore.support.Lists;
import java.util.BitSet;
import java.util.List;

/**
 * The parts of a prediction that each row of new data gives by itself, before its neighbours come
 * in.
 */
record OwnParts(SavedModel saved) implements Derivation {
  /** The column of Xβ and the effects. A note on dropped rows gives this name as the cause. */
  static final String OWN = "a value that the model needs";

  /** The column of Xθ, of which the neighbours get their share. */
  private static final String SPREAD = "the part that spreads";

  private static final String SHOCK = "the predicted shock";

  /**
   * A formula that has the three derived columns; its intercept holds the roots of any case
   * weights.
   */
  static final String FORMULA = "`%s` ~ `%s` + `%s`".formatted(OWN, SPREAD, SHOCK);

  @Override
  public List<String> derived() {
    return List.of(OWN, SPREAD, SHOCK);
  }

  private List<String> needed() {
    List<String> parts =
        Lists.concat(saved.effects(), saved.shocks()).stream()
            .flatMap(table -> table.parts().stream())
            .toList();
    return Lists.concat(saved.plan().columns(), LevelKeys.columns(parts));
  }

  /**
   * The outcome's columns, which are read only with a lag: the rows that the fit dropped for want
   * of an outcome must then stay out of W.
   */
  private List<String> outcome() {
    return saved.model().hasLag() ? saved.layout().outcome() : List.of();
  }

  @Override
  public Wanted sources() {
    return Wanted.of(needed(), false).andAnyOf(outcome());
  }

  @Override
  public Table apply(Table table) {
    BitSet missing = new BitSet();
    Lists.concat(needed(), Lists.filter(outcome(), table::holds))
        .forEach(name -> missing.or(table.column(name).missing()));
    int[] rows = Indices.without(table.rows(), missing);
    double[][] sums =
        saved
            .plan()
            .combine(
                table, rows, saved.own(), saved.ofNeighbours(), new double[saved.own().length]);
    Vectors.addScaled(sums[0], 1, effects(table, rows));
    Vectors.addScaled(sums[0], 1, saved.plan().offset(table, rows));
    for (LevelTable shocks : saved.shocks()) {
      sums[2] =
          Vectors.of(shocks.find(table, rows), group -> group < 0 ? 0 : shocks.values()[group]);
    }
    Table all = table;
    int[] place = Indices.inverse(rows, table.rows());
    for (int j = 0; j < sums.length; j++) {
      double[] own = sums[j];
      double otherwise = j == 0 ? Double.NaN : 0;
      all =
          all.with(
              derived().get(j),
              new NumberColumn(Vectors.of(place, at -> at < 0 ? otherwise : own[at])));
    }
    return all;
  }

  private double[] effects(Table table, int[] rows) {
    double[] sums = new double[rows.length];
    double[] slack = new double[rows.length];
    for (LevelTable set : saved.effects()) {
      int[] levels = set.find(table, rows);
      for (int at = 0; at < rows.length; at++) {
        if (levels[at] < 0) {
          throw new InputException(
              "%s: the fit has no effect for %s, as no row that it used has that level. Leave such rows out, or give them a level that the fit knows."
                  .formatted(
                      table.locate(rows[at]), LevelKeys.describe(table, set.parts(), rows[at])));
        }
        sums[at] += set.values()[levels[at]];
        slack[at] += set.slack().length == 0 ? 0 : set.slack()[levels[at]];
      }
    }
    for (int at :
        Indices.where(rows.length, row -> Math.abs(slack[row]) > EffectsByLevel.NO_SLACK)) {
      throw new InputException(
          "%s: the fit cannot tell the joint effect of %s, as nothing in its data connects those levels."
              .formatted(
                  table.locate(rows[at]),
                  Lists.join(
                      " and ",
                      saved.effects(),
                      set -> LevelKeys.describe(table, set.parts(), rows[at]))));
    }
    return sums;
  }
}
