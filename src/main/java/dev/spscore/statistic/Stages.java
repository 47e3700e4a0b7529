package dev.spscore.statistic;

import dev.spscore.kernel.Fold;
import dev.spscore.kernel.Kernel;
import dev.spscore.numeric.Operator;
import dev.spscore.numeric.SparseRows;
import dev.spscore.weights.GroupWeights;
import dev.spscore.weights.SparseWeights;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;

/** The steps that add up each {@link Term}. Later steps reuse what earlier ones left in cache. */
final class Stages {
  private Stages() {}

  static List<Stage> of(DesignMatrices matrices, Set<Term> terms) {
    List<Stage> stages = new ArrayList<>();
    boolean error = terms.contains(Term.ERROR);
    if (error) {
      stages.add(product(matrices.errorProduct.get(), Term.ERROR));
    }
    if (terms.contains(Term.ERROR_TWICE)) {
      stages.add(foldAgain(((SpatialProduct.Folded) matrices.errorProduct.get()).fold()));
    }
    if (terms.contains(Term.CENTRED)) {
      QuadraticForm form = matrices.errorForm.get();
      stages.add(centred(matrices.basis.columns(), form.partner(), form.diagonal()));
    }
    if (terms.contains(Term.LAG)) {
      stages.add(
          error && matrices.lag == matrices.error
              ? lagAsError()
              : product(matrices.lagProduct.get(), Term.LAG));
    }
    if (terms.contains(Term.LAG_MEAN)) {
      stages.add(lagMean(matrices.lagMeanBasis.get(), terms.contains(Term.LAG_REGRESSOR)));
    }
    if (terms.contains(Term.COMPONENTS)) {
      stages.add(
          matrices.error instanceof GroupWeights groups
              ? groupComponents(groups)
              : sparseComponents(((SparseWeights) matrices.error).transposed()));
    }
    if (terms.contains(Term.UNIT_TOTALS)) {
      stages.add(unitTotals());
    }
    if (terms.contains(Term.DURBIN)) {
      double[][] basis = matrices.durbinBasis.get();
      stages.add(
          sweep ->
              (from, to) ->
                  sweep.kernel.project(
                      basis, from, to, sweep.residuals, sweep.sums.durbinCoordinates));
    }
    return stages;
  }

  private static Stage product(SpatialProduct product, Term term) {
    if (product instanceof SpatialProduct.Whole whole) {
      return wholeProduct(whole.operator(), term);
    }
    Fold fold = ((SpatialProduct.Folded) product).fold();
    return sweep -> {
      double[] running = sweep.newBlock(fold.runningRows());
      return (from, to) -> {
        sweep.fold(fold, from, to, sweep.residuals, running, sweep.folded);
        sweep.addMoments(term, from, to, sweep.folded);
      };
    };
  }

  // The battery gives such a sweep one lane, so that its block is the vector itself.
  private static Stage wholeProduct(Operator operator, Term term) {
    return sweep -> {
      double[] product = new double[sweep.rows];
      return (from, to) -> {
        if (to == sweep.rows) {
          operator.multiply(sweep.residuals, product);
          sweep.addMoments(term, 0, to, product);
        }
      };
    };
  }

  private static Stage lagAsError() {
    return sweep -> {
      int lanes = sweep.kernel.lanes();
      double[] moments = sweep.sums.moments;
      return (from, to) -> {
        if (to == sweep.rows) {
          System.arraycopy(
              moments,
              Sums.row(Term.ERROR) * lanes,
              moments,
              Sums.row(Term.LAG) * lanes,
              Kernel.MOMENTS * lanes);
        }
      };
    };
  }

  private static Stage foldAgain(Fold fold) {
    return sweep -> {
      int lanes = sweep.kernel.lanes();
      double[] once = sweep.newBlock(sweep.rows);
      double[] running = sweep.newBlock(fold.runningRows());
      return (from, to) -> {
        System.arraycopy(sweep.folded, 0, once, from * lanes, (to - from) * lanes);
        sweep.fold(fold, from, to, once, running, sweep.scratch);
        sweep.kernel.moments(
            sweep.folded,
            0,
            sweep.scratch,
            0,
            to - from,
            sweep.sums.moments,
            Sums.row(Term.ERROR_TWICE));
      };
    };
  }

  private static Stage centred(double[][] basis, double[][] partner, double[] diagonal) {
    return sweep -> {
      Kernel kernel = sweep.kernel;
      double[] running = sweep.newBlock(2 * basis.length);
      return (from, to) -> {
        if (from == 0) {
          Arrays.fill(running, 0);
        }
        System.arraycopy(sweep.folded, 0, sweep.scratch, 0, (to - from) * kernel.lanes());
        for (int j = 0; j < basis.length; j++) {
          kernel.subtractLowRank(
              basis[j], partner[j], from, to, sweep.residuals, running, 2 * j, sweep.scratch);
        }
        sweep.addMoments(Term.CENTRED, from, to, sweep.scratch);
        kernel.scale(diagonal, from, to, sweep.residuals, sweep.scratch);
        sweep.addMoments(Term.CENTRED_DIAGONAL, from, to, sweep.scratch);
      };
    };
  }

  private static Stage lagMean(double[][] basis, boolean withRegressor) {
    return sweep ->
        (from, to) -> {
          Arrays.fill(sweep.scratch, 0, (to - from) * sweep.kernel.lanes(), 0);
          sweep.kernel.combine(basis, from, to, sweep.sums.coordinates, sweep.scratch, 0);
          sweep.addMoments(Term.LAG_MEAN, from, to, sweep.scratch);
          if (withRegressor) {
            sweep.kernel.add(sweep.folded, 0, to - from, sweep.scratch, 0);
            sweep.addMoments(Term.LAG_REGRESSOR, from, to, sweep.scratch);
          }
        };
  }

  // WW' is again constant within groups, apart from its diagonal.
  private static Stage groupComponents(GroupWeights groups) {
    Fold fold =
        Fold.ofGroups(
            groups,
            g -> 2 * groups.linkWeight(g) * groups.linkWeight(g) * (groups.groupSize(g) - 2));
    double[] diagonal = groups.gram().diagonal();
    return sweep -> {
      double[] running = sweep.newBlock(fold.runningRows());
      return (from, to) -> {
        sweep.fold(fold, from, to, sweep.residuals, running, sweep.scratch);
        sweep.addMoments(Term.COMPONENTS, from, to, sweep.scratch);
        sweep.kernel.scale(diagonal, from, to, sweep.residuals, sweep.scratch);
        sweep.addMoments(Term.COMPONENTS, from, to, sweep.scratch);
      };
    };
  }

  // ‖W'u‖². A range of rows waits until the sweep has passed every unit that it names.
  private static Stage sparseComponents(SparseRows transposed) {
    int[] reach = new int[(transposed.size() + Sweep.TILE - 1) / Sweep.TILE];
    for (int i = 0; i < transposed.size(); i++) {
      if (transposed.start()[i + 1] > transposed.start()[i]) {
        reach[i / Sweep.TILE] =
            Math.max(reach[i / Sweep.TILE], transposed.columns()[transposed.start()[i + 1] - 1]);
      }
    }
    return sweep -> {
      int[] next = new int[1];
      return (from, to) -> {
        int tile = from == 0 ? 0 : next[0];
        for (; tile < reach.length && reach[tile] < to; tile++) {
          int first = tile * Sweep.TILE;
          int count = Math.min(Sweep.TILE, sweep.rows - first);
          sweep.kernel.multiply(
              transposed, first, first + count, sweep.residuals, 0, sweep.scratch, 0);
          sweep.kernel.moments(
              sweep.scratch,
              0,
              sweep.scratch,
              0,
              count,
              sweep.sums.moments,
              Sums.row(Term.COMPONENTS));
        }
        next[0] = tile;
      };
    };
  }

  private static Stage unitTotals() {
    return sweep -> {
      double[] totals = sweep.newBlock(sweep.units);
      return (from, to) -> {
        if (from == 0) {
          Arrays.fill(totals, 0);
        }
        int unit = from % sweep.units;
        sweep.kernel.add(sweep.residuals, from, to - from, totals, unit);
        if (from >= sweep.rows - sweep.units) {
          sweep.kernel.moments(
              totals,
              unit,
              totals,
              unit,
              to - from,
              sweep.sums.moments,
              Sums.row(Term.UNIT_TOTALS));
        }
      };
    };
  }
}
