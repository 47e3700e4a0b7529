package dev.spscore.model;

import dev.spscore.engine.Field;
import dev.spscore.engine.MemoryBlocks;
import dev.spscore.numeric.Vectors;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A regression's variables as they were given, for estimators that need only sums.
 *
 * @param variables every regressor that was offered, dropped or not, and then the instruments
 */
public record Equation(FittedRows rows, Roles roles, List<Variable> variables, Clusters clusters) {
  /** A variable's values, times a power of two that brings them near one. */
  public record Variable(String name, Field values, double scale) {
    static Variable of(String name, double[] column, MemoryBlocks blocks) {
      double scale = Vectors.unitScale(column);
      return new Variable(name, blocks.spread(column, scale), scale);
    }

    /** The regressors and then the instruments, each changed by that function. */
    static List<Variable> of(
        Regressors given, UnaryOperator<double[]> transform, MemoryBlocks blocks) {
      List<String> names =
          Stream.concat(given.names().stream(), given.roles().instruments().stream()).toList();
      double[][] columns = Vectors.append(given.columns(), given.instruments());
      return IntStream.range(0, columns.length)
          .mapToObj(j -> of(names.get(j), transform.apply(columns[j]), blocks))
          .toList();
    }
  }

  /**
   * For a response on the design's rows that has been multiplied by that scale. The clusters may be
   * empty.
   */
  public static Equation whole(Design design, double[] y, double scale, int[] clusterOfRow) {
    FittedRows rows = FittedRows.whole(design, y, scale);
    MemoryBlocks blocks = (MemoryBlocks) rows.blocks();
    Regressors given = design.specification().regressors();
    return new Equation(
        rows,
        given.roles(),
        Variable.of(given, design::transform, blocks),
        Clusters.inMemory(blocks, clusterOfRow));
  }

  /** W₁ or W₂ times each field. */
  public List<Field> lagged(List<Field> fields, boolean ofErrors) {
    List<Field> shared = rows.blocks().shared(fields);
    return ofErrors ? rows.blocks().lagged(shared, 1) : rows.design().lagged(shared);
  }

  /** M_D times each field. */
  public List<Field> within(List<Field> fields) {
    Projection effects = rows.design().effects();
    List<Field> once =
        effects.residuals(rows.blocks(), fields.stream().map(effects::centred).toList()).get();
    // A level that spans blocks goes twice too, so that a large mean leaves nothing of itself
    // behind.
    return effects.wideSizes().length == 0 ? once : effects.residuals(rows.blocks(), once).get();
  }
}
