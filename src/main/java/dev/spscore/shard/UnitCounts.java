package dev.spscore.shard;

import dev.spscore.InputException;
import dev.spscore.io.Labels;
import dev.spscore.io.Notes;
import dev.spscore.numeric.Totals;
import dev.spscore.sample.SampleChecks;
import dev.spscore.sample.SampleInputs;
import dev.spscore.support.Indices;
import dev.spscore.support.Lists;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;

/**
 * What the ids show about the sample's units.
 *
 * @param units the number of units in the sample
 * @param isCut whether other units have only incomplete rows, or were dropped
 */
record UnitCounts(long units, boolean isBalanced, boolean isCut) {
  private static final String REPEATED = "repeated";
  private static final String PARTIAL = "partial";
  private static final int BUCKET_WORDS = 1 << 22;

  /** Refuses repeated ids, and drops a panel's incomplete units if that is asked. */
  static UnitCounts of(ScannedTable scanned, SampleInputs request, Notes notes) {
    RowLayout layout = scanned.layout;
    if (layout.id() < 0) {
      return new UnitCounts(scanned.rows(), true, false);
    }
    int periods = scanned.periods();
    SampleChecks checks = new SampleChecks(scanned.source, notes);
    if (request.time() != null) {
      checks.requirePeriods(request.time(), scanned.levels(layout.period()));
    }
    Totals totals =
        periods == 1
            ? scanned.firstSurvey().orElseThrow()
            : new Cells(layout, periods).take(scanned, "checking the ids");
    if (totals.count(REPEATED) > 0) {
      throw new InputException(
          checks.repeatedIds(scanned.ids(totals, REPEATED), periods > 1).getMessage()
              + scanned.roundedIds.map(cause -> " " + cause).orElse(""));
    }
    long units = totals.count("units");
    long partial = totals.count(PARTIAL);
    checks.notePartialUnits(partial, () -> scanned.ids(totals, PARTIAL), request.balance());
    if (partial > 0 && request.balance()) {
      units -= partial;
      balance(scanned, periods, units);
    }
    checks.requireUnits(units);
    return new UnitCounts(units, partial == 0 || request.balance(), units < totals.count("named"));
  }

  /** The survey of the ids. */
  record Cells(RowLayout layout, int periods) implements Survey {
    /**
     * Sends each row's id, its period, and the number of complete rows that it stands for. Repeats
     * are merged, as an id on very many rows would otherwise fill a task.
     */
    @Override
    public List<ShuffleBlock> post(Chunk chunk) {
      long[] ids = chunk.rows().column(layout.id());
      if (periods == 1 && chunk.lost().size() == 0) {
        List<ShuffleBlock> alone = Records.of(ids).postBy(0, IDS_ALONE, BUCKETS);
        if (alone.stream().allMatch(parcel -> parcel.records() < 64 + 4 * ids.length / BUCKETS)) {
          return alone;
        }
      }
      int[] units = Labels.codes(ids);
      int[] left = Indices.counts(units);
      int[] sent = new int[left.length];
      long[] counts = new long[units.length];
      for (int row = 0; row < units.length; row++) {
        counts[row] =
            ++sent[units[row]] <= periods ? Math.min(1, left[units[row]]) : left[units[row]];
        left[units[row]] -= (int) counts[row];
      }
      long[] times =
          layout.period() < 0 ? new long[ids.length] : chunk.rows().column(layout.period());
      Records complete = Records.of(ids, times, counts).filter(row -> counts[row] > 0);
      Records lost = chunk.lost();
      return Lists.concat(
          complete.postBy(0, IDS, BUCKETS),
          Records.of(lost.column(0), lost.column(1), new long[lost.size()])
              .postBy(0, IDS, BUCKETS));
    }

    @Override
    public void count(Inbox bucket, Totals found) {
      long[] alone = bucket.records(IDS_ALONE, 1).column(0);
      Records cells = bucket.records(IDS, 3);
      if (cells.size() == 0 && Labels.ofDistinct(alone).isPresent()) {
        found.add("named", alone.length);
        found.add("units", alone.length);
        return;
      }
      Records asCells =
          Records.of(alone, new long[alone.length], Indices.longs(alone.length, at -> 1));
      UnitCounts.count(cells.and(asCells).sortedBy(0), periods, found);
    }
  }

  private static void count(Records cells, int periods, Totals totals) {
    LongStream.Builder repeated = LongStream.builder();
    LongStream.Builder partial = LongStream.builder();
    long more = 0;
    int named = 0;
    int units = 0;
    for (int first = 0, end; first < cells.size(); first = end) {
      end = cells.endOfRun(first, 1);
      long complete = 0;
      for (int cell = first; cell < end; cell++) {
        complete += cells.get(cell, 2);
        more += Math.max(0, cells.get(cell, 2) - 1);
        if (cell > first
            && cells.get(cell, 1) == cells.get(cell - 1, 1)
            && cells.get(cell, 1) != Keys.NONE) {
          repeated.add(cells.get(cell, 0));
        }
      }
      named++;
      units += complete > 0 ? 1 : 0;
      if (complete > 0 && complete < periods) {
        partial.add(cells.get(first, 0));
      }
    }
    totals.add(REPEATED, (double) more);
    totals.add("named", named);
    totals.add("units", units);
    Keys.report(totals, REPEATED, repeated.build());
    Keys.report(totals, PARTIAL, partial.build());
  }

  private static void balance(ScannedTable scanned, int periods, long units) {
    int width = scanned.layout.width();
    int buckets = (int) (scanned.rows() * width / BUCKET_WORDS) + 1;
    Distributed<ShuffleBlock> parcels = scanned.chunks().flatMap(chunk -> byUnit(chunk, buckets));
    Distributed<Inbox> sent = scanned.cluster.deliver(buckets, List.of(parcels));
    scanned.narrow(sent.flatMap(own -> List.of(wholeUnits(own, width, periods))), units * periods);
  }

  private static List<ShuffleBlock> byUnit(Chunk chunk, int buckets) {
    List<ShuffleBlock> all = new ArrayList<>(chunk.rows().postBy(0, 0, buckets));
    all.addAll(chunk.lost().postBy(0, 1, buckets));
    all.add(
        ShuffleBlock.ofObject(Keys.scatter(chunk.names().hashCode(), buckets), 2, chunk.names()));
    return all;
  }

  private static Chunk wholeUnits(Inbox inbox, int width, int periods) {
    Records rows = inbox.records(0, width);
    int[] units = Labels.codes(rows.column(0));
    int[] counts = Indices.counts(units);
    Records dropped = rows.filter(row -> counts[units[row]] < periods);
    Records lost = inbox.records(1, 2).and(Records.of(dropped.column(0), dropped.column(1)));
    return new Chunk(
        rows.filter(row -> counts[units[row]] == periods),
        lost,
        Records.none(KeyMaker.WIDTH),
        String.join("\0", inbox.objects(2, String.class)),
        Map.of(),
        new Totals());
  }
}
