package dev.spscore.shard;

import dev.spscore.model.Field;
import dev.spscore.model.Periods;
import dev.spscore.numeric.Totals;
import dev.spscore.statistic.MergedTests;
import dev.spscore.statistic.Observed;
import dev.spscore.support.Text;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Evaluates tests on the data, or on responses of the wild bootstrap, many in each pass over the
 * shards.
 */
final class Replications {
  private static final int MOST_IN_A_ROUND = 1024;

  /** The sums that one round may send to every task. */
  private static final int MOST_SUMS = 1 << 18;

  private final ShardedRows rows;
  private final MergedTests tests;
  private final Set<String> kernels = new TreeSet<>();

  Replications(ShardedRows rows, MergedTests tests) {
    this.rows = rows;
    this.tests = tests;
  }

  List<Observed> ofData() {
    return round(rows.residuals(), rows.residuals(), Signs.DATA, "testing").get(0);
  }

  /** The residuals whose signs are flipped. */
  static Field shocks(ShardedRows rows) {
    return rows.facts().absorbs() ? rows.residuals().times(rows.leverageScale()) : rows.residuals();
  }

  /** A row of statistics for each replication. */
  double[] wild(long seed, int replications) {
    Field shocks = shocks(rows);
    Projection maker = rows.maker;
    List<Field> both = List.of(shocks, Shard.field(shard -> maker.local(shard, shocks.on(shard))));
    List<Field> shared =
        rows.shards.isLinked() && rows.facts().absorbs()
            ? rows.shards.share(both, true)
            : List.of(shocks, shocks);
    int size =
        sharesLanes()
            ? Long.SIZE
            : Math.max(
                Long.SIZE,
                Math.min(
                        MOST_IN_A_ROUND,
                        MOST_SUMS / (1 + maker.width() + 2 * rows.shards.wideGroups()))
                    / Long.SIZE
                    * Long.SIZE);
    DoubleStream.Builder values = DoubleStream.builder();
    for (int first = 0; first < replications; first += size) {
      int count = Math.min(size, replications - first);
      round(
              shared.get(0),
              shared.get(1),
              new Signs(seed, first, count, true),
              "replications "
                  + Text.whole(first + 1L)
                  + " to "
                  + Text.whole((long) first + count)
                  + " of "
                  + Text.whole(replications))
          .forEach(row -> row.forEach(observed -> values.add(observed.value())));
    }
    return values.build().toArray();
  }

  /** Those that ran. */
  String kernels() {
    return String.join(" and ", kernels);
  }

  /** Whether a ghost's level has signs that its own does not tell. */
  private boolean sharesLanes() {
    return rows.shards.isLinked() && !rows.levelsInUnits;
  }

  private List<List<Observed>> round(Field shocks, Field within, Signs signs, String what) {
    Shards shards = rows.shards;
    ShardSweep.Plan plan =
        new ShardSweep.Plan(
            rows.maker,
            shocks,
            within,
            tests.needsLagMean() ? rows.lagMean() : null,
            tests.needsUnitTotals()
                ? Periods.totalOfDeviations(rows.facts().periods())
                : new double[0],
            signs);
    Totals earlier =
        shards.sum(what, (shard, totals) -> new ShardSweep(plan, shard).addCoordinates(totals));
    if (shards.wideGroups() > 0) {
      earlier.merge(
          shards.sum(
              what, (shard, totals) -> new ShardSweep(plan, shard).addWideSums(earlier, totals)));
    }
    Totals last =
        signs.flips() && sharesLanes()
            ? shards.sumShared(
                what,
                shard -> new ShardSweep(plan, shard).within(),
                (shard, shared, totals) ->
                    new ShardSweep(plan, shard).addMoments(earlier, shared, totals))
            : shards.sum(
                what,
                (shard, totals) ->
                    new ShardSweep(plan, shard).addMoments(earlier, new double[0][], totals));
    kernels.addAll(last.namesAfter("kernel "));
    Map<Long, double[]> along = earlier.indexed(ShardSweep.ALONG);
    Map<Long, double[]> moments = last.indexed(ShardSweep.MOMENTS);
    Collection<double[]> lagAlong = last.indexed(ShardSweep.LAG_ALONG).values();
    return IntStream.range(0, signs.count())
        .mapToObj(r -> tests.evaluate(moments(r, along, moments, lagAlong)))
        .toList();
  }

  private MergedTests.Moments moments(
      int replication,
      Map<Long, double[]> along,
      Map<Long, double[]> moments,
      Collection<double[]> lagAlong) {
    IntToDoubleFunction moment =
        row -> {
          double[] values = moments.get((long) row);
          return values == null ? 0 : values[replication];
        };
    double[] coordinates = rows.response.coordinates().clone();
    along.forEach(
        (column, values) -> {
          if (column < coordinates.length) {
            coordinates[column.intValue()] += values[replication];
          }
        });
    double explained =
        lagAlong.stream().mapToDouble(values -> values[replication] * values[replication]).sum();
    return new MergedTests.Moments(
        IntStream.range(ShardSweep.RESIDUAL, ShardSweep.LAGGED).mapToDouble(moment).toArray(),
        moment.applyAsDouble(ShardSweep.LAGGED),
        moment.applyAsDouble(ShardSweep.LAG_MEAN),
        Math.max(0, moment.applyAsDouble(ShardSweep.LAG_MEAN + 1) - explained),
        moment.applyAsDouble(ShardSweep.UNIT_TOTALS + 2),
        coordinates);
  }
}
