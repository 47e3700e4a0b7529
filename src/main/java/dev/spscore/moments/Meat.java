package dev.spscore.moments;

import dev.spscore.engine.Field;
import dev.spscore.model.ClusterSums;
import dev.spscore.model.Equation;
import dev.spscore.numeric.Matrices;
import dev.spscore.numeric.Vectors;
import java.util.List;

/** The middle of a sandwich: Σ Kᵢⱼsᵢsⱼ' for the rows' scores s, with any small-sample factor. */
@FunctionalInterface
public interface Meat {
  double[][] of(Equation equation, List<Field> scores);

  /** The meat whose K is the identity, which allows unequal variances alone. */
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

  /**
   * The degrees of freedom of Student's law for tests and intervals from this meat; infinite for
   * the normal law.
   */
  default double freedom() {
    return Double.POSITIVE_INFINITY;
  }
}
