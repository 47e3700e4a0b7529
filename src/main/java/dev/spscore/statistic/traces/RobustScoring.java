package dev.spscore.statistic.traces;

import dev.spscore.engine.Blocks;
import dev.spscore.engine.Field;
import dev.spscore.engine.Later;
import dev.spscore.engine.PerBlock;
import dev.spscore.model.BlockDesign;
import dev.spscore.model.FittedRows;
import dev.spscore.numeric.Vectors;
import dev.spscore.statistic.traces.RobustScores.Score;
import dev.spscore.support.NumericalFailure;
import java.io.Serializable;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What the het- tests prepare from X and one matrix, and the scores that they then take from any
 * response.
 */
public final class RobustScoring implements Serializable {
  public static final String NEEDS_LEVERAGES =
      "two large sets of effects cross, and it needs their exact leverages";

  private final BlockDesign design;

  /** √(cᵢ/Mᵢᵢ), which turns u into v, the residuals enlarged for their leverage. */
  private final Field scale;

  /** The matrix H, or null if it could not be made, for the reason in {@code failure}. */
  private final @Nullable Hollow hollow;

  private final String failure;

  /**
   * H = M(W − diag ℓ)M. Its diagonal is zero, so that u'Hu has mean zero whatever the variances.
   *
   * @param diagonal the diagonal of MWM
   * @param vanishesAt the value of ℓ'diag(MWM) from which H is zero up to rounding, as when each
   *     group has an effect of its own
   */
  private record Hollow(Field weights, BlockForm form, Field diagonal, double vanishesAt)
      implements Serializable {}

  private record Quadratic(double value, double explained) {}

  private record Linear(double laggedSquares, double laggedSum) {}

  private RobustScoring(BlockDesign design, Field scale, @Nullable Hollow hollow, String failure) {
    this.design = design;
    this.scale = scale;
    this.hollow = hollow;
    this.failure = failure;
  }

  /**
   * Prepares the scoring from the diagonal and the traces of MWM, and from {@code size} = t(W,W).
   */
  public static Later<RobustScoring> of(
      BlockDesign design, Field diagonal, FormTraces traces, double size) {
    Blocks blocks = design.blocks();
    Later<Field> scale = residualScale(design);

    // t(H,H) is what ℓ leaves of t(MWM,MWM).
    double vanishesAt = (traces.projectedTrace() - 1e-10 * size) / 2;
    Function<Field, BlockForm> form =
        weights -> new BlockForm(blocks, design.maker(), blocks.fixed(weights.times(-2)));
    return LeverageWeights.solve(design, diagonal, size)
        .map(blocks::fixed)
        .map(weights -> new Hollow(weights, form.apply(weights), diagonal, vanishesAt))
        .and(scale, (hollow, own) -> new RobustScoring(design, own, hollow, ""))
        .recover(
            failure -> scale.map(own -> new RobustScoring(design, own, null, failure.reason())));
  }

  /**
   * √(cᵢ/Mᵢᵢ), which undoes the shrinking of the residuals. Here cᵢ is 1, or 1 − 1/T under unit
   * effects.
   */
  public static Later<Field> residualScale(BlockDesign design) {
    Field plain = design.maker().leverageScale();
    return design
        .spansUnits()
        .map(
            spans ->
                design
                    .blocks()
                    .fixed(
                        spans
                            ? plain.times(
                                withinUnits(
                                    design.blocks(),
                                    design.neighbourCounts().tailMap(1).isEmpty()
                                        ? Field.ones()
                                        : design.hasNeighbours()))
                            : plain));
  }

  /** √(1 − 1/T), where T counts the unit's rows that have neighbours. */
  private static Field withinUnits(Blocks blocks, Field hasNeighbours) {
    return blocks
        .unitTotals(List.of(hasNeighbours))
        .get(0)
        .map(rows -> Math.sqrt(1 - 1 / Math.max(1, rows)));
  }

  public BlockDesign design() {
    return design;
  }

  /** The scores of a fit on this design, where the lag and the errors have one W. */
  public RobustScores scores(FittedRows rows) {
    Later<Score> quadratic = quadratic(rows.residuals());
    Later<Score> linear = rows.lagMean().then(mean -> linear(rows.residuals(), mean));
    return new RobustScores(quadratic, quadratic, linear, true);
  }

  /** The score u'Hu, with the variance ½Σ(vₐ'(H + H')v_b)² over pairs of different units. */
  public Later<Score> quadratic(Field u) {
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
        .offDiagonal(design, v)
        .and(
            sums,
            (norm, found) ->
                found.explained > h.vanishesAt
                    ? Score.NONE
                    : Score.quadratic(found.value, norm.squares(), norm.size()));
  }

  /** The score u'm, whose variance is the sum of the squares of each unit's total of v∘m. */
  private Later<Score> linear(Field u, FittedRows.LagMean mean) {
    Field scores = u.times(scale).times(mean.rest().values());
    Field lagged = mean.lagged();
    PerBlock.Recipe<Linear> part = block -> new Linear(block.squares(lagged), block.sum(lagged));
    Later<Linear> own = design.blocks().ask(Linear.class, part);
    Later<Double> variance = design.blocks().unitSquares(scores);
    return Later.after(
        List.of(own, variance, mean.sums()),
        () -> linear(own.get(), variance.get(), mean.sums().get(), mean.rest().coordinates()));
  }

  private Score linear(Linear own, double variance, FittedRows.LagSums sums, double[] coordinates) {
    double centred =
        design.facts().hasFixedEffects()
            ? sums.squares() + Vectors.squaredNorm(design.ofRegressors(coordinates))
            : Math.max(
                0, own.laggedSquares - own.laggedSum * own.laggedSum / design.facts().rows());
    return Score.linear(
        sums.alongResiduals(), variance, sums.squares(), centred, own.laggedSquares);
  }
}
