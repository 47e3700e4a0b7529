package dev.spscore.shard;

import dev.spscore.absorb.LevelMeans;
import dev.spscore.model.Field;
import dev.spscore.numeric.SparseRows;
import dev.spscore.numeric.Totals;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.NumericalFailure;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * Solves (M∘M)ℓ = diag(MWM) over shards. The conjugate gradients are those of Chronopoulos and Gear
 * (1989), which take one pass a step. N∘N is inverted exactly, so on many rows a few steps do.
 */
record ShardedLeverage(Projection maker, Field scale) implements Serializable {
  private static final int MOST_STEPS = 2000;

  /** Each pass makes the iterates again from the last that were stored. */
  private static final int STEPS_BETWEEN_STORES = 10;

  /** The size is t(W,W). */
  static Field solve(ShardedRows rows, Field target, double size) {
    ShardedLeverage system = new ShardedLeverage(rows.maker, rows.leverageScale());
    Field x = Field.ones().times(0);
    Field residual = target;
    Field direction = x;
    Field product = x;
    double goal = 0;
    double previous = 0;
    double length = 0;
    for (int step = 0; step < MOST_STEPS; step++) {
      Field r = residual;
      Field z = Shard.field(shard -> system.precondition(shard, r.on(shard)));
      Field local = Shard.field(shard -> system.localTimes(shard, z.on(shard)));
      Totals totals =
          rows.shards.sum(
              "centring the het- tests",
              (shard, sums) -> {
                sums.add("products", shard.dot(r, z), shard.dot(z, local));
                Columns b = system.maker.columns(shard);
                b.addCross(
                    b.map(column -> Vectors.product(column, z.on(shard))),
                    shard.own(),
                    system.maker.q().size(),
                    "inner",
                    sums);
              });
      double squares = totals.values("products")[0];
      goal = step == 0 ? 1e-12 * Math.sqrt(squares) + 1e-14 * Math.sqrt(size) : goal;
      if (squares <= goal * goal) {
        return x;
      }
      SparseRows inner = Columns.cross(totals, "inner", rows.maker.width());
      double ratio = step == 0 ? 0 : squares / previous;
      length =
          squares
              / (totals.values("products")[1]
                  + Vectors.squaredNorm(inner.values())
                  - (step == 0 ? 0 : ratio * squares / length));
      previous = squares;
      direction = z.plus(ratio, direction);
      product =
          local
              .plus(
                  1,
                  Shard.field(shard -> system.maker.columns(shard).diagonalOf(inner, shard.rows())))
              .plus(ratio, product);
      x = x.plus(length, direction);
      residual = residual.plus(-length, product);
      if ((step + 1) % STEPS_BETWEEN_STORES == 0) {
        List<Field> stored =
            rows.shards.store(
                List.of("weights", "residual", "direction", "product"),
                List.of(x, residual, direction, product));
        x = stored.get(0);
        residual = stored.get(1);
        direction = stored.get(2);
        product = stored.get(3);
      }
    }
    throw new NumericalFailure(
        "the weights that centre it did not converge, as some rows are fitted almost exactly");
  }

  /** The pseudo-inverse of N∘N, scaled on both sides to M's diagonal. */
  private double[] precondition(Shard shard, double[] r) {
    LevelMeans means = maker.levels().on(shard);
    double[] kept = means.diagonal();
    double[] factor = Vectors.product(kept, Vectors.product(scale.on(shard), scale.on(shard)));
    double[] scaled = Vectors.product(r, factor);
    double[] deviations = means.residual(scaled);
    double[] z = new double[r.length];
    for (int row = 0; row < shard.own(); row++) {
      z[row] =
          factor[row] == 0
              ? 0
              : factor[row]
                  * ((scaled[row] - deviations[row]) / kept[row]
                      + (kept[row] > 0.5 ? deviations[row] / (2 * kept[row] - 1) : 0));
    }
    return z;
  }

  /** The diagonal of NXN − 2NXBB' for X = diag x. */
  private double[] localTimes(Shard shard, double[] x) {
    LevelMeans means = maker.levels().on(shard);
    double[] kept = means.diagonal();
    double[] deviations = means.residual(x);
    double[] out = new double[x.length];
    Arrays.setAll(
        out, row -> x[row] * (2 * kept[row] - 1) + (1 - kept[row]) * (x[row] - deviations[row]));
    for (double[] column : maker.columns(shard).values()) {
      Vectors.addScaled(
          out, -2, Vectors.product(column, means.residual(Vectors.product(x, column))));
    }
    return out;
  }
}
