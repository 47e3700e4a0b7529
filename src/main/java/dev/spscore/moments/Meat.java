package dev.spscore.moments;

import dev.spscore.model.Equation;
import dev.spscore.model.Field;
import dev.spscore.numeric.Totals;
import dev.spscore.numeric.Vectors;
import java.util.List;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;

/** The middle of a sandwich: Σ Kᵢⱼsᵢsⱼ' for the rows' scores s, with any small-sample factor. */
@FunctionalInterface
public interface Meat {
  double[][] of(Equation equation, List<Field> scores);

  /** K is the identity. */
  Meat ROBUST =
      (equation, scores) ->
          square(
              equation
                  .rows()
                  .sum((block, totals) -> block.addGram(Field.on(scores, block), "gram", totals)));

  /** K is one within a cluster. The consumer hears how many there are. */
  static Meat clustered(LongConsumer count) {
    return (equation, scores) -> {
      Totals totals = equation.clusterGram(scores);
      double clusters = (double) totals.count("clusters");
      count.accept(totals.count("clusters"));
      double rows = equation.rows().facts().rows();
      return Vectors.map(
          square(totals),
          row ->
              Vectors.times(clusters / (clusters - 1) * (rows - 1) / (rows - scores.size()), row));
    };
  }

  /** From a lower triangle under the name "gram". */
  static double[][] square(Totals totals) {
    double[][] lower = totals.indexed("gram").values().toArray(double[][]::new);
    return IntStream.range(0, lower.length)
        .mapToObj(
            i ->
                IntStream.range(0, lower.length)
                    .mapToDouble(j -> lower[Math.max(i, j)][Math.min(i, j)])
                    .toArray())
        .toArray(double[][]::new);
  }
}
