package dev.spscore.shard;

import dev.spscore.model.Clusters;
import dev.spscore.model.Equation;
import dev.spscore.model.Field;
import dev.spscore.model.Roles;
import dev.spscore.numeric.Totals;
import dev.spscore.support.Indices;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A regression's variables on shards.
 *
 * @param clusters each row's key, as the bits of a number
 */
record ShardedEquation(ShardedRows rows, Roles roles, List<Variable> variables, Field clusters)
    implements Equation {
  /** For fields that need not be right on ghosts. */
  static List<Field> lagged(Shards shards, List<Field> fields) {
    return shards.lagged(shards.isLinked() ? shards.share(fields, true) : fields, 1, false);
  }

  @Override
  public List<Field> lagged(List<Field> fields, boolean ofErrors) {
    return lagged(rows.shards, fields);
  }

  @Override
  public List<Field> within(List<Field> fields) {
    // Twice, so that a large mean leaves nothing of itself behind.
    return rows.effects.rest(rows.shards, rows.effects.rest(rows.shards, fields));
  }

  @Override
  public Totals clusterGram(List<Field> fields) {
    Field keys = clusters;
    return rows.shards.sumByKey(
        "adding up the clusters",
        1 + fields.size(),
        shard -> {
          long[] own =
              Arrays.stream(keys.on(shard), 0, shard.own())
                  .mapToLong(Double::doubleToLongBits)
                  .toArray();
          int[] codes = Keys.codes(own);
          Stream<long[]> totals =
              Arrays.stream(Clusters.totals(codes, shard.values(fields)))
                  .map(
                      column ->
                          Arrays.stream(column).mapToLong(Double::doubleToLongBits).toArray());
          return Records.of(
              Stream.concat(
                      Stream.of(
                          Arrays.stream(Indices.inverse(codes, Indices.range(codes)))
                              .mapToLong(row -> own[row])
                              .toArray()),
                      totals)
                  .toArray(long[][]::new));
        },
        (parts, totals) ->
            Clusters.addGram(
                Clusters.totals(
                    Keys.codes(parts.column(0)),
                    IntStream.range(1, parts.width())
                        .mapToObj(parts::numbers)
                        .toArray(double[][]::new)),
                totals));
  }
}
