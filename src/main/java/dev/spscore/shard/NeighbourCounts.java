package dev.spscore.shard;

import dev.spscore.engine.Block;
import dev.spscore.engine.ByIndex;
import dev.spscore.engine.Keyed;
import dev.spscore.engine.Later;
import dev.spscore.engine.Neighbours;
import dev.spscore.engine.PerBlock;
import dev.spscore.engine.Scatter;
import dev.spscore.io.Notes;
import dev.spscore.numeric.Totals;
import dev.spscore.sample.SampleChecks;
import dev.spscore.sample.WeightsSource;
import dev.spscore.support.Indices;
import dev.spscore.support.Text;
import dev.spscore.weights.Weights;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** Counts the rows that have each number of neighbours, and tells of those that have none. */
record NeighbourCounts(ScannedTable scanned, UnitCounts units, WeightsSource weights, Notes notes) {
  private static final String ISLANDS = "island units";

  /** Asks for the counts. {@code steady} says whether W is the same in all periods. */
  Later<NavigableMap<Integer, Long>> ask(Shards shards, boolean steady) {
    return shards
        .ask(Counts.class, shard -> count(shard, steady))
        .and(islands(shards), (found, alone) -> checked(found, alone.ids, steady));
  }

  private record Counts(ByIndex byNeighbours) {}

  private record Islands(Totals ids) {
    static Islands of(long[] ids) {
      Totals found = new Totals();
      Keys.report(found, ISLANDS, Arrays.stream(ids).distinct());
      return new Islands(found);
    }
  }

  private static Later<Islands> islands(Shards shards) {
    PerBlock.Recipe<long[]> alone =
        shard ->
            Indices.lookUp(
                shard.ids(),
                Indices.where(
                    shard.ids().length == 0 || shard.neighbours().weights().islands() == 0
                        ? 0
                        : shard.own(),
                    row -> shard.neighbours().count(row) == 0));
    return shards.scatter() == Scatter.UNITS
        ? shards.askByKey(
            Islands.class,
            shard -> new Keyed(alone.on(shard), new double[0][]),
            List.of(),
            bucket -> Islands.of(bucket.keys()))
        : shards.ask(Islands.class, shard -> Islands.of(alone.on(shard)));
  }

  /** One shard's counts, over the first period alone if W is the same in all. */
  private static Counts count(Block shard, boolean steady) {
    Neighbours neighbours = shard.neighbours();
    Map<Integer, Long> rows =
        shard.periods().length == 0 && shard.rows() == shard.own() && !neighbours.areWide()
            ? neighbours.weights().neighbourCounts()
            : Weights.tally(
                Indices.of(
                    Indices.where(shard.own(), row -> !steady || shard.period(row) == 0),
                    neighbours::count));
    Counts own = new Counts(new ByIndex());
    rows.forEach((count, units) -> own.byNeighbours.add(count, (double) units));

    return own;
  }

  private NavigableMap<Integer, Long> checked(Counts found, Totals islands, boolean steady) {
    NavigableMap<Integer, Long> counts = new TreeMap<>();
    found.byNeighbours.sums().forEach((key, rows) -> counts.put(key.intValue(), (long) rows[0]));
    SampleChecks.requireLinks(weights, counts.lastKey() > 0);
    SampleChecks checks = new SampleChecks(scanned.source, notes);
    if (units.isCut()) {
      checks.noteCut(units.units(), "");
    }
    if (counts.containsKey(0)) {
      checks.noteIslands(
          scanned.layout.id() < 0
              ? Text.count(counts.getOrDefault(0, 0L), "row")
              : scanned.ids(islands, ISLANDS),
          !steady);
    }
    return counts;
  }
}
