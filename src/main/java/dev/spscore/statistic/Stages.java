package dev.spscore.statistic;

import dev.spscore.kernel.BlockProduct;
import dev.spscore.kernel.Fold;
import dev.spscore.kernel.Kernel;
import dev.spscore.kernel.Ring;
import dev.spscore.kernel.SquareForm;
import dev.spscore.numeric.Operator;
import dev.spscore.numeric.Vectors;
import dev.spscore.statistic.traces.QuadraticForm;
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
      stages.add(matrices.product(matrices.errorFold, Term.ERROR));
    }
    if (terms.contains(Term.ERROR_TWICE)) {
      stages.add(foldAgain(matrices.errorFold.get()));
    }
    if (terms.contains(Term.CENTRED)) {
      QuadraticForm form = matrices.errorForm.get();
      stages.add(centred(matrices.basis.columns(), form.partner(), form.diagonal()));
    }
    if (terms.contains(Term.LAG)) {
      stages.add(
          error && matrices.lag == matrices.error
              ? lagAsError()
              : matrices.product(matrices.lagFold, Term.LAG));
    }
    if (terms.contains(Term.LAG_MEAN)) {
      stages.add(
          matrices.keepsLevels.get()
              ? lagMean(matrices.lagMeanBasis.get(), terms.contains(Term.LAG_REGRESSOR))
              : lagMeanWithEffects(matrices.lagWeights.blockProduct()).reaching(Stage.ALL_ROWS));
    }
    if (terms.contains(Term.COMPONENTS)) {
      SquareForm form = matrices.errorWeights.squareForm();
      stages.add(components(form).reaching(form.reach()));
    }
    if (terms.contains(Term.UNIT_TOTALS)) {
      stages.add(unitTotals(matrices.design.unitOfRow(), matrices.periods.units()));
    }
    if (terms.contains(Term.DURBIN)) {
      stages.add(durbin(matrices.durbinBasis.get()));
    }
    return stages;
  }

  static Stage foldedProduct(Fold fold, Term term) {
    return sweep -> {
      double[] running = sweep.newBlock(fold.runningRows());
      return (from, to) -> {
        sweep.fold(fold, from, to, sweep.residuals, running, sweep.folded);
        sweep.addMoments(term, from, to, sweep.folded);
      };
    };
  }

  // A sweep with this stage gets one lane from its battery, so its block is the vector itself.
  static Stage wholeProduct(Operator operator, Term term) {
    return sweep -> {
      double[] product = new double[sweep.rows];
      return (from, to) -> {
        if (to == sweep.rows) {
          operator.multiply(sweep.residuals.block(), product);
          sweep.addWholeMoments(term, product);
        }
      };
    };
  }

  private static Stage lagAsError() {
    return sweep -> {
      double[] moments = sweep.sums.of(Term.ERROR);
      return (from, to) -> {
        if (to == sweep.rows) {
          System.arraycopy(moments, 0, sweep.sums.of(Term.LAG), 0, moments.length);
        }
      };
    };
  }

  private static Stage foldAgain(Fold fold) {
    return sweep -> {
      int lanes = sweep.kernel.lanes();
      Ring once = Ring.of(sweep.kernel, sweep.periodRows, fold.reach());
      double[] running = sweep.newBlock(fold.runningRows());
      return (from, to) -> {
        int at = once.at(from % sweep.periodRows);
        System.arraycopy(sweep.folded, 0, once.block(), at * lanes, (to - from) * lanes);
        sweep.fold(fold, from, to, once, running, sweep.scratch);
        sweep.kernel.moments(
            sweep.folded, 0, sweep.scratch, 0, to - from, sweep.sums.of(Term.ERROR_TWICE));
      };
    };
  }

  private static Stage centred(double[][] basis, double[][] partner, double[] diagonal) {
    return sweep -> {
      Kernel kernel = sweep.kernel;
      double[][] running = new double[basis.length][2 * kernel.lanes()];
      return (from, to) -> {
        for (int j = 0; from == 0 && j < basis.length; j++) {
          Arrays.fill(running[j], 0);
        }
        double[] u = sweep.residuals.block();
        System.arraycopy(sweep.folded, 0, sweep.scratch, 0, (to - from) * kernel.lanes());
        for (int j = 0; j < basis.length; j++) {
          kernel.subtractLowRank(
              basis[j], partner[j], from, to, u, sweep.at, running[j], sweep.scratch);
        }
        sweep.addMoments(Term.CENTRED, from, to, sweep.scratch);
        kernel.scale(diagonal, from, to, u, sweep.at, sweep.scratch, 0);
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

  private static Stage components(SquareForm form) {
    return sweep -> {
      SquareForm.Pass pass = form.open(sweep.kernel, sweep.scratch, sweep.sums.of(Term.COMPONENTS));
      return (from, to) -> pass.run(sweep.residuals, from, to);
    };
  }

  // Here m is not a combination of a few columns, since W does not keep the absorbed effects within
  // their own span.
  private static Stage lagMeanWithEffects(BlockProduct weights) {
    return sweep -> {
      double[] lagged = sweep.newBlock(sweep.rows);
      return (from, to) -> {
        if (to == sweep.rows) {
          Vectors.addScaled(sweep.responses, -1, sweep.residuals.block());
          weights.apply(sweep.kernel, sweep.responses, lagged);
          sweep.residualize(lagged);
          sweep.addWholeMoments(Term.LAG_MEAN, lagged);
        }
      };
    };
  }

  private static Stage unitTotals(int[] unitOfRow, int units) {
    return sweep -> {
      double[] totals = sweep.newBlock(units);
      return (from, to) -> {
        if (from == 0) {
          Arrays.fill(totals, 0);
        }
        sweep.kernel.addByCode(unitOfRow, from, to, sweep.residuals.block(), sweep.at, totals);
        if (to == sweep.rows) {
          sweep.kernel.moments(totals, 0, totals, 0, units, sweep.sums.of(Term.UNIT_TOTALS));
        }
      };
    };
  }

  private static Stage durbin(double[][] basis) {
    return sweep -> {
      double[] along = sweep.sums.durbinCoordinates;
      return (from, to) ->
          sweep.kernel.project(basis, from, to, sweep.residuals.block(), sweep.at, along);
    };
  }
}
