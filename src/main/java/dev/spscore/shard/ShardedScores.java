package dev.spscore.shard;

import dev.spscore.model.Field;
import dev.spscore.numeric.Vectors;
import dev.spscore.statistic.RobustScores;
import dev.spscore.support.Indices;
import dev.spscore.support.Lazy;
import dev.spscore.support.NumericalFailure;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The scores of the het- tests over shards, for any response. */
final class ShardedScores {
  private final ShardedRows rows;

  /** √(cᵢ/Mᵢᵢ), which turns u into v. */
  private final Field scale;

  private final double size;
  private @Nullable Field leverageWeights;
  private @Nullable NumericalFailure failure;

  ShardedScores(ShardedRows rows, ShardedTraces traces) {
    this.rows = rows;
    scale =
        rows.spansUnits()
            ? rows.leverageScale().times(Shard.field(ShardedScores::withinUnits))
            : rows.leverageScale();
    size = rows.weightsSize();
    try {
      Field weights = ShardedLeverage.solve(rows, traces.diagonal(), size);
      // t(H,H) is what ℓ leaves of t(MWM,MWM).
      boolean vanishes =
          traces.errorForm().projectedTrace() - 2 * rows.dots(weights, traces.diagonal())[0]
              < 1e-10 * size;
      leverageWeights = vanishes ? null : weights;
    } catch (NumericalFailure e) {
      failure = e;
    }
  }

  /** √(1 − 1/T), with T the unit's rows that have neighbours. */
  private static double[] withinUnits(Shard shard) {
    int[] units = shard.unitOfRow();
    int[] linked = new int[Indices.range(units)];
    IntStream.range(0, shard.own())
        .filter(row -> shard.neighbours().count(row) > 0)
        .forEach(row -> linked[units[row]]++);
    return Arrays.stream(units)
        .mapToDouble(unit -> Math.sqrt(1 - 1.0 / Math.max(1, linked[unit])))
        .toArray();
  }

  RobustScores ofData() {
    return of(rows.response(), rows.residuals());
  }

  /** For the fitted values plus those shocks. */
  RobustScores ofShocks(Field shocks) {
    List<Field> both =
        List.of(rows.response().plus(-1, rows.residuals()).plus(1, shocks), rows.residual(shocks));
    List<Field> shared = rows.shards.isLinked() ? rows.shards.share(both, true) : both;
    return of(shared.get(0), shared.get(1));
  }

  private RobustScores of(Field y, Field u) {
    Lazy<RobustScores.Score> quadratic = new Lazy<>(() -> quadratic(u));
    Lazy<RobustScores.Score> linear = new Lazy<>(() -> linear(y, u));
    return new RobustScores() {
      @Override
      public Score quadratic(boolean lag) {
        return quadratic.get();
      }

      @Override
      public Score linear() {
        return linear.get();
      }
    };
  }

  private RobustScores.Score quadratic(Field u) {
    if (failure != null) {
      throw failure;
    }
    if (leverageWeights == null) {
      return RobustScores.Score.NONE;
    }
    ShardedForm form =
        new ShardedForm(
            rows.shards, rows.maker, leverageWeights.times(-2), Optional.of(u.times(scale)));
    double squares =
        form.squaredNorm(rows.maker.q().size())
            - (rows.facts().periods() > 1 ? form.diagonalSquares() : 0);
    return RobustScores.Score.quadratic(
        rows.dots(u, rows.shards.lagged(u).plus(-1, leverageWeights.times(u)))[0],
        squares,
        form.squaredNorm(0));
  }

  private RobustScores.Score linear(Field y, Field u) {
    Field lagged = rows.shards.lagged(y.plus(-1, u));
    double[] coordinates = rows.maker.coordinates(rows.shards, List.of(lagged))[0];
    Field m = rows.maker.rest(lagged, coordinates);
    Field scores = u.times(scale).times(m);
    double[] sums =
        rows.shards
            .sum(
                "finding the robust variances",
                (shard, totals) ->
                    totals.add(
                        "sums",
                        shard.dot(u, m),
                        shard.unitSquares(scores.on(shard)),
                        shard.dot(m, m),
                        shard.dot(lagged, lagged),
                        shard.dot(lagged, Field.ones())))
            .values("sums");
    double centred =
        rows.facts().hasFixedEffects()
            ? sums[2] + Vectors.squaredNorm(rows.ofRegressors(coordinates))
            : Math.max(0, sums[3] - sums[4] * sums[4] / rows.facts().rows());
    return RobustScores.Score.linear(sums[0], sums[1], sums[2], centred, sums[3]);
  }
}
