package dev.spscore.shard;

import dev.spscore.absorb.LevelMeans;
import dev.spscore.kernel.Kernels;
import dev.spscore.model.Field;
import dev.spscore.model.PerBlock;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Indices;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * N − BB' over shards. N subtracts the means of the levels that lie in one shard. B is orthonormal:
 * the columns of Q, and then one for each level that spans shards.
 *
 * @param wideSizes those levels' rows
 */
record Projection(PerBlock<LevelMeans> levels, List<Field> q, double[] wideSizes)
    implements Serializable {
  static final Projection NONE =
      new Projection(Shard.once(shard -> LevelMeans.none(shard.rows())), List.of(), new double[0]);

  /** The largest set's levels; if asked, with one more for each row without neighbours. */
  static LevelMeans levelsOf(Shard shard, boolean islandsAlone) {
    int next = Indices.range(shard.levels());
    int[] codes = new int[shard.own()];
    for (int row = 0; row < codes.length; row++) {
      codes[row] =
          islandsAlone && shard.neighbours().count(row) == 0
              ? next++
              : shard.levels().length == 0 ? -1 : shard.levels()[row];
    }
    return LevelMeans.ofFirst(shard.rows(), codes);
  }

  Projection with(List<Field> columns) {
    return new Projection(levels, List.copyOf(columns), wideSizes);
  }

  int width() {
    return q.size() + wideSizes.length;
  }

  /** B. */
  Columns columns(Shard shard) {
    if (shard.wideLevel() < 0 || wideSizes.length == 0) {
      return new Columns(Indices.upTo(q.size()), shard.values(q));
    }
    double entry = 1 / Math.sqrt(Math.max(1, wideSizes[shard.wideLevel()]));
    double[] wide =
        Arrays.stream(levels.on(shard).diagonal()).map(kept -> kept == 1 ? entry : 0).toArray();
    return new Columns(
        IntStream.concat(IntStream.range(0, q.size()), IntStream.of(q.size() + shard.wideLevel()))
            .toArray(),
        Vectors.append(shard.values(q), wide));
  }

  /** Nx, taken twice so that a large mean leaves nothing of itself behind. */
  double[] local(Shard shard, double[] x) {
    LevelMeans means = levels.on(shard);
    if (means.rank() == 0) {
      return x;
    }
    double[] rest = means.residual(x);
    means.open(Kernels.PLAIN).remove(rest);
    return rest;
  }

  Field diagonal() {
    return Shard.field(
        shard -> Vectors.lessSquares(levels.on(shard).diagonal(), columns(shard).values()));
  }

  /** B'f for each field. */
  double[][] coordinates(Shards shards, List<Field> fields) {
    double[][] coordinates = new double[fields.size()][width()];
    if (width() > 0) {
      shards
          .sum(
              "projecting on the regressors",
              (shard, totals) -> {
                Columns b = columns(shard);
                double[][] values = Vectors.map(shard.values(fields), x -> local(shard, x));
                for (int j = 0; j < b.index().length; j++) {
                  double[] column = b.values()[j];
                  totals.addAt(
                      "along",
                      b.index()[j],
                      Arrays.stream(values)
                          .mapToDouble(x -> Vectors.dot(column, x, shard.own()))
                          .toArray());
                }
              })
          .indexed("along")
          .forEach(
              (column, along) ->
                  IntStream.range(0, along.length)
                      .forEach(f -> coordinates[f][column.intValue()] = along[f]));
    }
    return coordinates;
  }

  /** What it leaves of a field that has those coordinates. */
  Field rest(Field field, double[] coordinates) {
    return Shard.field(
        shard -> {
          Columns b = columns(shard);
          return Vectors.plus(
              local(shard, field.on(shard)),
              -1,
              Vectors.combine(b.values(), Vectors.pick(coordinates, b.index()), shard.rows()));
        });
  }

  List<Field> rest(Shards shards, List<Field> fields) {
    double[][] coordinates = coordinates(shards, fields);
    return IntStream.range(0, fields.size())
        .mapToObj(f -> rest(fields.get(f), coordinates[f]))
        .toList();
  }

  Field rest(Shards shards, Field field) {
    return rest(shards, List.of(field)).get(0);
  }

  /** Whether it leaves nothing of the field. */
  boolean removes(Shards shards, Field field) {
    Field rest = rest(shards, field);
    double[] squares =
        shards
            .sum(
                "checking the design",
                (shard, totals) ->
                    totals.add("squares", shard.dot(rest, rest), shard.dot(field, field)))
            .values("squares");
    return squares[0] <= 1e-18 * squares[1];
  }
}
