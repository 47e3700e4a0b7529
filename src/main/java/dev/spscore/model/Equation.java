package dev.spscore.model;

import static java.util.Objects.requireNonNull;

import dev.spscore.engine.Field;
import dev.spscore.engine.MemoryBlocks;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Lists;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/**
 * A regression's variables as they were given, for estimators that need only sums.
 *
 * @param variables every regressor that was offered, dropped or not, and then the instruments
 * @param rootScale what the roots of any case weights were multiplied by. It is part of each
 *     variable's scale.
 */
public record Equation(
    FittedRows rows,
    Roles roles,
    List<Variable> variables,
    ClusterSums clusters,
    double rootScale) {
  /** A variable's values, times a power of two that brings them near one. */
  public record Variable(String name, Field values, double scale) {
    static Variable of(String name, double[] column, MemoryBlocks blocks) {
      double scale = Vectors.unitScale(column);
      return new Variable(name, blocks.spread(column, scale), scale);
    }

    /** This variable multiplied by the other, row by row. */
    public Variable times(Variable other) {
      double product = Math.max(0x1p-1000, Math.min(0x1p1000, scale * other.scale));
      return new Variable(
          name, values.times(other.values).times(product / scale / other.scale), product);
    }

    /** The regressors and then the instruments, each passed through {@code transform}. */
    static List<Variable> of(
        Regressors given, UnaryOperator<double[]> transform, MemoryBlocks blocks) {
      List<String> names = Lists.concat(given.names(), given.roles().instruments());
      double[][] columns = Vectors.append(given.columns(), given.instruments());
      return Lists.of(columns.length, j -> of(names.get(j), transform.apply(columns[j]), blocks));
    }
  }

  /**
   * The equation in one block, for a response on the design's rows that has been multiplied by
   * {@code scale}.
   */
  public static Equation whole(
      Design design, double[] y, double scale, Locations.Clusters clusters) {
    FittedRows rows = FittedRows.whole(design, y, scale);
    MemoryBlocks blocks = (MemoryBlocks) rows.blocks();
    Regressors given = design.specification().regressors();
    return new Equation(
        rows,
        given.roles(),
        Variable.of(given, design::transform, blocks),
        ClusterSums.InMemory.of(clusters, design.specification(), blocks),
        1);
  }

  /** W₂ times each field if {@code ofErrors}, and otherwise W₁ times it. */
  public List<Field> lagged(List<Field> fields, boolean ofErrors) {
    List<Field> shared = rows.blocks().shared(fields);
    return ofErrors ? rows.blocks().lagged(shared, 1) : rows.design().lagged(shared);
  }

  /**
   * M_D times each field, which removes the effects. For y and the regressors, the fit already
   * holds the result.
   */
  public List<Field> within(List<Field> fields) {
    BlockDesign design = rows.design();
    Map<Field, Field> known =
        new HashMap<>(
            rows.facts().absorbs() ? Map.of(rows.response().y(), rows.within()) : Map.of());
    int[] kept = design.basis().kept();
    for (int j = 0; j < kept.length && rows.facts().absorbs(); j++) {
      Variable regressor = variables.get(kept[j]);
      known.put(
          regressor.values,
          design.combination(Vectors.times(regressor.scale, design.basis().coordinatesOf(j))));
    }
    List<Field> others = Lists.filter(fields, field -> !known.containsKey(field));
    Projection effects = design.effects();
    List<Field> rests = Lists.map(others, effects::centred);
    // The means are removed twice from levels that span blocks too, so that a large mean leaves no
    // rounding behind.
    int rounds = effects.wideSizes().length == 0 ? 1 : 2;
    for (int round = 0; round < rounds && !others.isEmpty(); round++) {
      rests = effects.residuals(rows.blocks(), rests).get();
    }
    for (int at = 0; at < others.size(); at++) {
      known.put(others.get(at), rests.get(at));
    }
    return Lists.map(fields, field -> requireNonNull(known.get(field)));
  }
}
