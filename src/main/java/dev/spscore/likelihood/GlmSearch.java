package dev.spscore.likelihood;

import dev.spscore.model.Glm;
import dev.spscore.model.Regressors;
import dev.spscore.numeric.Basis;
import dev.spscore.numeric.Matrices;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Background;
import dev.spscore.support.Indices;
import dev.spscore.support.Lists;
import dev.spscore.support.Names;
import dev.spscore.support.NumericalFailure;
import dev.spscore.support.Text;
import java.util.Arrays;
import java.util.List;

/** Newton's method for a generalized linear model, whose log-likelihood is concave. */
record GlmSearch(Glm glm, Basis basis, List<String> names, double[] y) {
  private static final int MOST_STEPS = 100;

  /** The search ends with a step this short, which leaves an error of about its square. */
  private static final double LAST_STEP = 1e-6;

  /**
   * The coordinates of Xβ at the maximum. Throws {@link NumericalFailure} if there is no maximum.
   */
  double[] maximum() {
    double[] rough = Vectors.each(y, own -> glm.isBinary() ? 2 * own - 1 : Math.log(own + 0.5));
    double[] coordinates = basis.coordinates(Vectors.plus(rough, -1, glm.offset()));
    double[] index = Vectors.plus(glm.offset(), 1, basis.combine(coordinates));
    double[] scores = scores(index);
    for (int count = 0; count < MOST_STEPS; count++) {
      Background.stopIfInterrupted();
      double[] step =
          Vectors.dots(Matrices.inverse(curvature(index, scores)), basis.coordinates(scores));
      double[] change = basis.combine(step);
      if (!Double.isFinite(Vectors.sum(step))) {
        break;
      }
      if (Vectors.largestMagnitude(change) < LAST_STEP) {
        return Vectors.plus(coordinates, 1, step);
      }
      refuseSeparation(step, change);
      double rise = Vectors.dot(scores, change);
      double length = 2;
      // The step is halved while the likelihood falls steeply at its end.
      do {
        length /= 2;
        scores = scores(Vectors.plus(index, length, change));
      } while (!(Vectors.dot(scores, change) >= -rise / 2) && length > 1e-9);
      Vectors.addScaled(coordinates, length, step);
      Vectors.addScaled(index, length, change);
    }
    throw new NumericalFailure(
        "the %s fit did not converge, as happens when the regressors predict some outcomes almost perfectly (separation). Leave out or merge rare levels"
            .formatted(Names.of(glm.family())));
  }

  private double[] scores(double[] index) {
    return Vectors.of(y.length, row -> glm.score(y[row], index[row]));
  }

  private double[][] curvature(double[] index, double[] scores) {
    double[] weights = Vectors.of(y.length, row -> glm.curvature(y[row], index[row], scores[row]));
    double[][] q = basis.columns();
    return Matrices.symmetric(
        Vectors.columns(
            q.length, j -> Vectors.dots(Arrays.copyOf(q, j + 1), Vectors.product(weights, q[j]))));
  }

  /** Fails on separation: a step that fits some rows better and none worse could go on for ever. */
  private void refuseSeparation(double[] step, double[] change) {
    double largest = Vectors.largestMagnitude(change);
    for (int row = 0; row < y.length; row++) {
      double harm =
          y[row] == 0 ? change[row] : glm.isBinary() ? -change[row] : Math.abs(change[row]);
      if (harm > 1e-9 * largest) {
        return;
      }
    }
    double[] direction = basis.coefficients(step);
    List<String> moving =
        Lists.of(
            Indices.where(
                step.length,
                j ->
                    Math.abs(direction[j]) * Vectors.norm(basis.coordinatesOf(j))
                        > 1e-6 * Vectors.norm(step)),
            names::get);
    int rows = Indices.where(y.length, row -> Math.abs(change[row]) > 1e-6 * largest).length;
    throw new NumericalFailure(
        "the %s model has no finite estimates, because the outcome of %s is predicted perfectly by %s (separation). Leave out those rows or that regressor, or merge the levels in which the outcome never varies"
            .formatted(
                Names.of(glm.family()),
                Text.count(rows, "row"),
                Text.examples(
                    Lists.filter(
                        moving,
                        name -> moving.size() == 1 || !name.equals(Regressors.INTERCEPT)))));
  }
}
