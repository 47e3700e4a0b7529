package dev.spscore.statistic;

import dev.spscore.engine.Blocks;
import dev.spscore.engine.Field;
import dev.spscore.engine.Later;
import dev.spscore.model.BlockDesign;
import dev.spscore.model.FittedRows;
import dev.spscore.numeric.Vectors;
import dev.spscore.statistic.RobustScores.Score;
import dev.spscore.support.NumericalFailure;
import java.io.Serializable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * What the het- tests prepare from X and one matrix, and the scores that they then take from any
 * response.
 */
public final class RobustScoring implements Serializable {
  private final BlockDesign design;

  /** √(cᵢ/Mᵢᵢ), which turns u into v. */
  private final Field scale;

  /** Null if it could not be made, for the reason in {@code failure}. */
  private final @Nullable Hollow hollow;

  private final String failure;

  /**
   * H = M(W − diag ℓ)M. Its diagonal is zero, so that u'Hu has mean zero whatever the variances.
   *
   * @param diagonal that of MWM
   * @param vanishesAt the value of ℓ'diag(MWM) from which H is zero up to rounding, as when each
   *     group has an effect of its own
   */
  private record Hollow(Field weights, BlockForm form, Field diagonal, double vanishesAt)
      implements Serializable {}

  private record Quadratic(double value, double explained) {}

  private record Linear(double variance, double laggedSquares, double laggedSum) {}

  private RobustScoring(BlockDesign design, Field scale, @Nullable Hollow hollow, String failure) {
    this.design = design;
    this.scale = scale;
    this.hollow = hollow;
    this.failure = failure;
  }

  /** From the diagonal and the traces of MWM, and t(W,W). */
  static Later<RobustScoring> of(
      BlockDesign design, Field diagonal, FormTraces traces, double size) {
    Blocks blocks = design.blocks();
    Field plain = design.maker().leverageScale();
    Later<Field> scale =
        design
            .spansUnits()
            .map(
                spans ->
                    blocks.fixed(spans ? plain.times(withinUnits(design.hasNeighbours())) : plain));

    return LeverageWeights.solve(design, diagonal, size)
        .map(blocks::fixed)
        .and(
            scale,
            (weights, own) ->
                new RobustScoring(
                    design,
                    own,
                    // t(H,H) is what ℓ leaves of t(MWM,MWM).
                    new Hollow(
                        weights,
                        new BlockForm(blocks, design.maker(), blocks.fixed(weights.times(-2))),
                        diagonal,
                        (traces.projectedTrace() - 1e-10 * size) / 2),
                    ""))
        .recover(
            failure -> scale.map(own -> new RobustScoring(design, own, null, failure.reason())));
  }

  /** √(1 − 1/T), with T the unit's rows that have neighbours. */
  private static Field withinUnits(Field hasNeighbours) {
    return new Field(
            block ->
                Vectors.pick(
                    Arrays.copyOf(block.byUnit(hasNeighbours.on(block)), block.rows()),
                    block.unitOfRow()))
        .map(rows -> Math.sqrt(1 - 1 / Math.max(1, rows)));
  }

  public BlockDesign design() {
    return design;
  }

  /** For a fit on its design, where there is one matrix. */
  public RobustScores scores(FittedRows rows) {
    Later<Score> quadratic = quadratic(rows.residuals());
    return new RobustScores(quadratic, quadratic, linear(rows), true);
  }

  /** u'Hu, with ½Σ(vₐ'(H + H')v_b)² over pairs of different units. */
  Later<Score> quadratic(Field u) {
    Hollow h = hollow;
    if (h == null) {
      return Later.failed(new NumericalFailure(failure));
    }
    Blocks blocks = design.blocks();
    Field v = u.times(scale);
    Field product = blocks.lagged(u).plus(-1, h.weights.times(u));
    Later<Quadratic> sums =
        blocks.ask(
            Quadratic.class,
            block -> new Quadratic(block.dot(u, product), block.dot(h.weights, h.diagonal)));
    return h.form
        .over(blocks, v)
        .then(
            norms ->
                // With a row to a unit, the diagonal is that of H.
                (design.facts().periods() > 1 ? norms.diagonalSquares(blocks, v) : Later.of(0.0))
                    .and(
                        sums,
                        (diagonal, found) ->
                            found.explained > h.vanishesAt
                                ? Score.NONE
                                : Score.quadratic(
                                    found.value,
                                    norms.squaredNorm(design.maker().q().size()) - diagonal,
                                    norms.squaredNorm(0))));
  }

  /** u'm, with the squares of each unit's sum of v∘m. */
  private Later<Score> linear(FittedRows rows) {
    Field v = rows.residuals().times(scale);
    return rows.lagMean()
        .then(
            mean -> {
              Field scores = v.times(mean.rest().values());
              Field lagged = mean.lagged();
              return design
                  .blocks()
                  .ask(
                      Linear.class,
                      block ->
                          new Linear(
                              block.unitSquares(scores), block.squares(lagged), block.sum(lagged)))
                  .and(
                      mean.sums(),
                      (own, sums) -> {
                        double centred =
                            design.facts().hasFixedEffects()
                                ? sums.squares()
                                    + Vectors.squaredNorm(
                                        design.ofRegressors(mean.rest().coordinates()))
                                : Math.max(
                                    0,
                                    own.laggedSquares
                                        - own.laggedSum * own.laggedSum / design.facts().rows());
                        return Score.linear(
                            sums.alongResiduals(),
                            own.variance,
                            sums.squares(),
                            centred,
                            own.laggedSquares);
                      });
            });
  }
}
