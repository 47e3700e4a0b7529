package dev.spscore.robust;

import dev.spscore.numeric.Interval;
import dev.spscore.numeric.Matrices;
import dev.spscore.numeric.Vectors;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

/**
 * Newton's method for one or two scores, each with a parameter in a range. It works in the ranges'
 * logit coordinates.
 */
record RootSearch(UnaryOperator<double[]> scores, List<Interval> ranges, double tolerance) {
  private static final double DIFFERENCE = 1e-4;
  private static final double FARTHEST = 9;
  private static final int MOST_STEPS = 40;
  private static final double SHORTEST_SHARE = 1.0 / 200;

  /**
   * The values after a step shorter than the tolerance, and so within about its square of the root.
   *
   * @param moves for each score, how the root moves when that score rises
   */
  record Root(double[] values, double[][] moves) {}

  /**
   * The root reached from {@code start}. Empty if there is none that way, or only one at which the
   * scores rise with their parameters, which an estimate's scores do not.
   */
  Optional<Root> from(double[] start) {
    double[] position =
        Vectors.of(
            start.length,
            j -> {
              Interval inner = ranges.get(j).inside(0.01);
              return ranges
                  .get(j)
                  .toLine(Math.max(inner.lower(), Math.min(inner.upper(), start[j])));
            });
    double[] here = scores.apply(values(position));
    for (int steps = 0;
        steps < MOST_STEPS && Vectors.largestMagnitude(position) < FARTHEST;
        steps++) {
      double[][] falls = falls(position, here);
      double determinant =
          start.length == 1 ? falls[0][0] : falls[0][0] * falls[1][1] - falls[0][1] * falls[1][0];
      double[][] inverse =
          Vectors.map(
              start.length == 1
                  ? new double[][] {{1}}
                  : new double[][] {{falls[1][1], -falls[0][1]}, {-falls[1][0], falls[0][0]}},
              row -> Vectors.times(1 / determinant, row));
      double[] step = Vectors.combine(inverse, here, start.length);
      double length = Vectors.norm(step);
      if (!Double.isFinite(length)) {
        break;
      }
      if (length < tolerance) {
        double[] root = Vectors.plus(position, 1, step);
        double[] stretch =
            Vectors.times(
                1e6, Vectors.plus(values(Vectors.each(root, x -> x + 1e-6)), -1, values(root)));
        return Optional.of(
                new Root(
                    values(root), Vectors.map(inverse, move -> Vectors.product(move, stretch))))
            .filter(found -> determinant > 0);
      }
      double share = Math.min(1, 1 / length);
      double[] there = scores.apply(values(Vectors.plus(position, share, step)));
      while (!(Vectors.norm(there) < Vectors.norm(here))) {
        share /= 3;
        if (share < SHORTEST_SHARE) {
          return Optional.empty();
        }
        there = scores.apply(values(Vectors.plus(position, share, step)));
      }
      position = Vectors.plus(position, share, step);
      here = there;
    }
    return Optional.empty();
  }

  /** For each parameter, the scores' slopes with their signs reversed. */
  private double[][] falls(double[] position, double[] here) {
    return Vectors.map(
        Matrices.identity(here.length),
        unit ->
            Vectors.times(
                1 / DIFFERENCE,
                Vectors.plus(
                    here, -1, scores.apply(values(Vectors.plus(position, DIFFERENCE, unit))))));
  }

  private double[] values(double[] position) {
    return Vectors.of(position.length, j -> ranges.get(j).fromLine(position[j]));
  }
}
