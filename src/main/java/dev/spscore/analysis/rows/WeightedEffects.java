package dev.spscore.analysis.rows;

import dev.spscore.engine.Block;
import dev.spscore.engine.ByIndex;
import dev.spscore.engine.Columns;
import dev.spscore.engine.Field;
import dev.spscore.model.BlockDesign;
import dev.spscore.model.Projection;
import dev.spscore.numeric.Matrices;
import dev.spscore.numeric.Vectors;
import java.util.function.UnaryOperator;

/**
 * Removes a design's effects by weighted least squares, as a model with a shock estimates them. No
 * large sets may cross.
 */
final class WeightedEffects {
  /**
   * For each column of the effects that is not removed by averaging, its weighted products with all
   * such columns and then with the field.
   */
  private record Products(ByIndex byColumn) {}

  private WeightedEffects() {}

  static Field remove(BlockDesign design, Field weights, Field field) {
    Projection effects = design.effects();
    int width = effects.width();
    if (!design.facts().hasFixedEffects()) {
      return field;
    }
    double[] coefficients =
        width == 0
            ? new double[0]
            : solve(
                design
                    .blocks()
                    .ask(
                        Products.class,
                        block -> products(block, effects, weights.on(block), field.on(block)))
                    .get(),
                width);
    return new Field(
        block ->
            centred(
                block,
                effects,
                weights.on(block),
                effects.less(block, field.on(block), coefficients)));
  }

  /** x less its weighted mean in each level that lies in the block. */
  private static double[] centred(Block block, Projection effects, double[] weights, double[] x) {
    UnaryOperator<double[]> means =
        values -> Vectors.plus(values, -1, effects.local(block, values));
    double[] sums = means.apply(Vectors.product(weights, x));
    double[] sizes = means.apply(weights);
    return Vectors.of(x.length, row -> sizes[row] > 0 ? x[row] - sums[row] / sizes[row] : x[row]);
  }

  private static Products products(Block block, Projection effects, double[] weights, double[] x) {
    Columns columns = effects.columns(block);
    ByIndex sums = new ByIndex();
    for (int j = 0; j < columns.index().length; j++) {
      double[] weighted =
          Vectors.product(weights, centred(block, effects, weights, columns.values()[j]));
      double[] row = new double[effects.width() + 1];
      for (int other = 0; other < columns.index().length; other++) {
        row[columns.index()[other]] = Vectors.dot(weighted, columns.values()[other], block.own());
      }
      row[effects.width()] = Vectors.dot(weighted, x, block.own());
      sums.add(columns.index()[j], row);
    }
    return new Products(sums);
  }

  private static double[] solve(Products products, int width) {
    double[][] gram = new double[width + 1][width + 1];
    products.byColumn.sums().forEach((column, row) -> gram[column.intValue()] = row);
    return Matrices.coefficients(Matrices.partialOut(gram, width), width, width);
  }
}
