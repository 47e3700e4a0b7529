package dev.spscore.moments;

import dev.spscore.engine.Field;
import dev.spscore.model.ClusterSums;
import dev.spscore.model.Equation;
import dev.spscore.numeric.Matrices;
import dev.spscore.numeric.Vectors;
import java.util.List;
import java.util.function.LongConsumer;

/** The middle of a sandwich: Σ Kᵢⱼsᵢsⱼ' for the rows' scores s, with any small-sample factor. */
@FunctionalInterface
public interface Meat {
  double[][] of(Equation equation, List<Field> scores);

  /** K is the identity. */
  Meat ROBUST =
      (equation, scores) ->
          Matrices.symmetric(
              equation
                  .rows()
                  .blocks()
                  .now(
                      ClusterSums.Gram.class,
                      block ->
                          new ClusterSums.Gram(
                              block.own(), Vectors.gram(block.values(scores), block.own())))
                  .lower());

  /** K is one within a cluster. The consumer hears how many there are. */
  static Meat clustered(LongConsumer count) {
    return (equation, scores) -> {
      ClusterSums.Gram gram = equation.clusters().gram(scores);
      double clusters = gram.count();
      count.accept(Math.round(clusters));
      double rows = equation.rows().facts().rows();
      double factor = clusters / (clusters - 1) * (rows - 1) / (rows - scores.size());
      return Vectors.map(Matrices.symmetric(gram.lower()), row -> Vectors.times(factor, row));
    };
  }
}
