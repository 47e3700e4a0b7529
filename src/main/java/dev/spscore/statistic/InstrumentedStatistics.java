package dev.spscore.statistic;

import dev.spscore.engine.MemoryBlocks;
import dev.spscore.model.Design;
import dev.spscore.model.Equation;
import dev.spscore.model.Locations;
import dev.spscore.moments.TwoStage;
import dev.spscore.numeric.Vectors;

/** Moran's test after two-stage least squares (Anselin and Kelejian 1997). */
final class InstrumentedStatistics {
  static final SpatialTest ANSELIN_KELEJIAN =
      SpatialTest.fromFits(
              "anselin-kelejian", Question.ERROR, (prepared, many) -> prepare(prepared.matrices()))
          .on(Family.INSTRUMENTED)
          .without(Assumption.FEW_REGRESSORS, Assumption.FREE_OF_ORIGIN);

  private InstrumentedStatistics() {}

  /**
   * (u'Wu/σ²)/√(t(W,W) + 4a(Ẑ'Ẑ)⁻¹a'/σ²), with a = u'WZ. With effects absorbed, W° stands for W.
   */
  private static FittedStatistic prepare(DesignMatrices matrices) {
    Design design = matrices.design;
    int rows = design.facts().rowsLeft();
    double trace = matrices.errorTrace();
    double centre = matrices.effectsTrace() / rows;
    return new FittedStatistic(
        500.0 * design.rows(),
        (fits, notes) -> {
          Equation equation = Equation.whole(design, fits.response(), 1, Locations.Clusters.NONE);
          MemoryBlocks blocks = (MemoryBlocks) equation.rows().blocks();
          TwoStage fit = new TwoStage(equation, TwoStage.Problem.of(equation, false));
          double[] u = blocks.collect(fit.residuals());
          double[] lagged = Vectors.plus(design.errorWeights().transposeTimes(u), -centre, u);
          double variance = Vectors.squaredNorm(u) / rows;
          double[] along = Vectors.dots(blocks.collect(fit.standardizedRegressors()), lagged);
          return Vectors.dot(u, lagged)
              / variance
              / Math.sqrt(trace + 4 * Vectors.squaredNorm(along) / variance);
        });
  }
}
