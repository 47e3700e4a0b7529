package dev.spscore.statistic;

import dev.spscore.kernel.Fold;
import dev.spscore.kernel.Kernel;
import dev.spscore.kernel.Ring;
import dev.spscore.numeric.Matrices;
import dev.spscore.numeric.Vectors;
import dev.spscore.statistic.traces.QuadraticForm;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * The sums of the {@linkplain Statistic#quadratic quadratic} statistics, without the residuals. For
 * shocks e and c = Q'e, u'u is e'e − c'c, and u'Wu is e'We − c'P'e with P = (I − ½QQ')(W + W')Q.
 * One pass gives these terms, and holds only the rows within W's reach.
 *
 * @param columns Q, then P, and then MWQ if m is needed
 * @param lagFactor R in a QR decomposition of MWQ. The cross-products of MWQ would let a large mean
 *     cancel twice the digits.
 */
record SinglePass(Fold fold, int periodRows, double[][] columns, int rank, double[][] lagFactor)
    implements Serializable {
  /**
   * With fewer rows than this for each regressor, differences such as e'e − c'c could lose digits.
   */
  private static final int ROWS_FOR_EACH_COLUMN = 500;

  /**
   * The single pass for a design, or empty where effects are absorbed, W₁ and W₂ differ, or the
   * rows are few.
   */
  static Optional<SinglePass> of(DesignMatrices matrices, Set<Term> terms) {
    double[][] q = matrices.basis.columns();
    if (matrices.design.absorbs()
        || matrices.substituted
        || matrices.lag != matrices.error
        || q.length == 0
        || matrices.maker.rows() < ROWS_FOR_EACH_COLUMN * q.length) {
      return Optional.empty();
    }
    QuadraticForm form = matrices.errorForm.get();
    // QuadraticForm's partner matrix has E·Q subtracted, and this P must not.
    double[][] p =
        Vectors.columns(q.length, j -> Vectors.plus(form.partner()[j], form.mean(), q[j]));
    double[][] lagged =
        terms.contains(Term.LAG_MEAN) ? matrices.lagMeanBasis.get() : new double[0][];
    return Optional.of(
        new SinglePass(
            matrices.errorFold.get(),
            matrices.errorWeights.crossSection().size(),
            Vectors.append(Vectors.append(q, p), lagged),
            q.length,
            Matrices.triangularFactor(lagged)));
  }

  int rowsHeld() {
    return Ring.length(periodRows, fold.reach());
  }

  /** A pass for one thread, which fills the sums from responses that leave out their mean. */
  Consumer<Responses> open(Kernel kernel, Sums sums) {
    int lanes = kernel.lanes();
    Ring shocks = Ring.of(kernel, periodRows, fold.reach());
    double[] running = new double[fold.runningRows() * lanes];
    double[] tile = new double[Kernel.TILE * lanes];
    double[] along = new double[columns.length * lanes];
    return drawn -> {
      sums.clear();
      Arrays.fill(along, 0);
      for (int start = 0; start < columns[0].length; start += periodRows) {
        for (int from = 0; from < periodRows; from += Kernel.TILE) {
          int to = Math.min(periodRows, from + Kernel.TILE);
          int at = shocks.at(from);
          drawn.fill(kernel, start + from, start + to, shocks.block(), at);
          kernel.project(columns, start + from, start + to, shocks.block(), at, along);

          fold.addForm(kernel, from, to, shocks, running, tile, sums.of(Term.ERROR));
        }
      }
      finish(along, drawn.omittedMean().orElseThrow(), sums);
    };
  }

  /**
   * Completes the sums, from the shocks' products with the columns and from e'We and e'e, which the
   * sums of {@link Term#ERROR} hold on entry.
   */
  void finish(double[] along, double[] mean, Sums sums) {
    int lanes = along.length / columns.length;
    System.arraycopy(along, 0, sums.coordinates, 0, rank * lanes);
    sums.addMean(mean);
    double[] squares = Arrays.copyOfRange(sums.of(Term.ERROR), lanes, 2 * lanes);
    double[] forms = Arrays.copyOf(sums.of(Term.ERROR), lanes);
    Stream.of(Term.values()).forEach(term -> Arrays.fill(sums.of(term), Double.NaN));
    for (int lane = 0; lane < lanes; lane++) {
      double alongMean = 0;
      double meanSquares = 0;
      for (int j = 0; j < rank; j++) {
        double c = along[j * lanes + lane];
        squares[lane] -= c * c;
        forms[lane] -= c * along[(rank + j) * lanes + lane];
      }
      for (int j = 0; j < lagFactor.length; j++) {
        alongMean += sums.coordinates[j * lanes + lane] * along[(2 * rank + j) * lanes + lane];
        double entry = 0;
        for (int l = j; l < rank; l++) {
          entry += lagFactor[j][l] * sums.coordinates[l * lanes + lane];
        }
        meanSquares += entry * entry;
      }
      sums.of(Term.RESIDUAL)[lanes + lane] = squares[lane];
      sums.of(Term.ERROR)[lane] = forms[lane];
      sums.of(Term.LAG)[lane] = forms[lane];
      sums.of(Term.LAG_MEAN)[lane] = alongMean;
      sums.of(Term.LAG_MEAN)[lanes + lane] = meanSquares;
    }
  }
}
