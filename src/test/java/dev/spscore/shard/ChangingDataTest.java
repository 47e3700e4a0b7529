package dev.spscore.shard;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.spscore.InputException;
import dev.spscore.io.Labels;
import dev.spscore.numeric.Totals;
import dev.spscore.spark.SparkEngines;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.api.Test;

/** Spark may have to read a part of the data again, and tasks may carry only so much. */
class ChangingDataTest extends OnShards {
  private static final AtomicLong VERSION = new AtomicLong();

  private static Chunk chunk(long... words) {
    return Chunk.of(Records.ofRows(2, words), new Totals());
  }

  /** The rows that a pass sees after Spark has lost what it kept of the first. */
  private static long rowsAfterALoss(Distributed.Step<Long, Chunk> source) {
    VERSION.set(0);
    try (ClusterJobs cluster =
        new ClusterJobs(SparkEngines.of(spark), 2, Optional.empty(), progress -> {})) {
      Distributed<Chunk> chunks =
          Distributed.intake(
                  "data",
                  cluster.of(Stream.of(1L, 2L), Long.class).flatMap(source),
                  Chunk.class,
                  chunk -> List.of(),
                  (bucket, totals) -> {})
              .pieces();
      VERSION.set(1);
      Distributed.Adder<Chunk> count = (chunk, totals) -> totals.add("rows", chunk.rows().size());
      assertEquals(4, chunks.sum("counting what was kept", count).count("rows"));
      JavaSparkContext.fromSparkContext(spark.sparkContext())
          .getPersistentRDDs()
          .values()
          .forEach(rdd -> rdd.unpersist(true));
      return chunks.sum("counting again", count).count("rows");
    }
  }

  @Test
  void aLostPartWithOtherValuesInAsManyRowsIsRefused() {
    InputException refusal =
        assertThrows(
            InputException.class,
            () ->
                rowsAfterALoss(part -> List.of(chunk(part, 5, 7, part == 2 ? VERSION.get() : 0))));
    assertTrue(refusal.getMessage().startsWith("The data changed while they were in use"));
  }

  @Test
  void aLostPartMayComeBackInAnotherOrderAndOtherPieces() {
    assertEquals(
        4,
        rowsAfterALoss(
            part ->
                VERSION.get() == 0
                    ? List.of(chunk(part, 5, 7, 8))
                    : List.of(chunk(7, 8), chunk(part, 5))));
  }

  @Test
  void whatTheDriverReadTravelsInSmallPiecesThatHoldItAll() {
    List<String> names = IntStream.range(0, 40).mapToObj(i -> "pupil " + i).toList();
    Labels labels = Labels.counting(1, 25);
    names.forEach(labels::add);
    Totals findings = new Totals();
    findings.add("rows", 33);
    Chunk whole =
        new Chunk(
            Records.ofRows(3, LongStream.range(0, 99).toArray()),
            Records.ofRows(2, LongStream.range(0, 22).toArray()),
            Records.none(KeyMaker.WIDTH),
            String.join("\0", names),
            Map.of("room", Lookalikes.Distinct.of(labels)),
            findings);
    List<Chunk> pieces = whole.pieces(10).toList();

    assertTrue(
        pieces.stream()
            .allMatch(
                piece ->
                    3 * piece.rows().size() + 2 * piece.lost().size() <= 10
                        && piece.names().length() < 20));
    assertEquals(whole.fingerprint(), pieces.stream().mapToLong(Chunk::fingerprint).sum());
    assertEquals(33, pieces.stream().mapToLong(piece -> piece.findings().count("rows")).sum());
    assertEquals(
        names,
        pieces.stream()
            .map(Chunk::names)
            .filter(some -> !some.isEmpty())
            .flatMap(some -> Stream.of(some.split("\0", -1)))
            .toList());
    assertEquals(
        Lookalikes.Distinct.of(labels).labels().toList(),
        pieces.stream()
            .flatMap(piece -> piece.labels().values().stream())
            .flatMap(Lookalikes.Distinct::labels)
            .toList());
  }
}
