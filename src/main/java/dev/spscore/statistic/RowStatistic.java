package dev.spscore.statistic;

import dev.spscore.engine.Field;
import dev.spscore.engine.Later;
import dev.spscore.model.BlockDesign;
import dev.spscore.model.Design;
import dev.spscore.model.FittedRows;
import dev.spscore.model.Periods;
import dev.spscore.numeric.RandomStream;
import dev.spscore.support.NumericalFailure;
import java.io.Serializable;
import java.util.function.Function;

/** A test that asks its own questions of a fit's rows, wherever those are held. */
@FunctionalInterface
interface RowStatistic extends Serializable {
  Later<Reading> on(FittedRows rows);

  /** Adapts a row statistic to take one response after another, as a simulation draws them. */
  static FittedStatistic repeated(
      Function<BlockDesign, Later<RowStatistic>> prepare, Design given) {
    Function<double[], Reading> read = reader(prepare, given);
    int rank = given.basis().rank();
    double nanos = 10_000 + given.rows() * ((given.absorbs() ? 40 : 10) + 2.0 * rank * rank);
    return new FittedStatistic(
        nanos,
        (fits, notes) -> {
          Observed observed = read.apply(fits.response()).observed();
          if (!observed.isDefined()) {
            throw new NumericalFailure(observed.reason());
          }
          return observed.value();
        });
  }

  static NullLaw law(Function<BlockDesign, Later<RowStatistic>> prepare, Design given) {
    return reader(prepare, given).apply(RandomStream.uniform(23, given.rows())).law();
  }

  private static Function<double[], Reading> reader(
      Function<BlockDesign, Later<RowStatistic>> prepare, Design given) {
    Design absorbing = given.absorbing();
    BlockDesign design = BlockDesign.whole(absorbing, absorbing.lagWeights());
    RowStatistic statistic = prepare.apply(design).get();
    Periods periods = given.periods();
    boolean restores = given.usesForwardDeviations();
    return (Function<double[], Reading> & Serializable)
        y ->
            FittedRows.of(design, Field.of(restores ? periods.restore(y) : y), 1)
                .then(statistic::on)
                .get();
  }
}
