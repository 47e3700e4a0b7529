package dev.spscore.shard;

import dev.spscore.numeric.Totals;
import java.util.Map;
import java.util.stream.Stream;

/**
 * A piece of the data as it was read.
 *
 * @param rows the complete ones, as their {@link RowLayout} says
 * @param lost the id and period of the others, if they have an id
 * @param names the {@link Keys#texts} of its ids
 * @param labels by column, the distinct labels among which lookalikes are sought
 */
record Chunk(
    Records rows,
    Records lost,
    String names,
    Map<String, Lookalikes.Distinct> labels,
    Totals findings)
    implements Spread.Piece {
  @Override
  public long fingerprint() {
    return rows.fingerprint() + lost.fingerprint();
  }

  /** Chunks that together hold the same, each with about that many words or characters at most. */
  Stream<Chunk> pieces(int most) {
    Records noRows = new Records(rows.width(), new long[0]);
    Records noneLost = new Records(lost.width(), new long[0]);
    return Stream.of(
            Stream.of(new Chunk(noRows, noneLost, "", Map.of(), findings)),
            rows.pieces(most).map(some -> new Chunk(some, noneLost, "", Map.of(), new Totals())),
            lost.pieces(most).map(some -> new Chunk(noRows, some, "", Map.of(), new Totals())),
            Keys.pieces(names, most)
                .map(some -> new Chunk(noRows, noneLost, some, Map.of(), new Totals())),
            labels.entrySet().stream()
                .flatMap(
                    column ->
                        column.getValue().pieces(most).map(some -> Map.of(column.getKey(), some)))
                .map(some -> new Chunk(noRows, noneLost, "", some, new Totals())))
        .flatMap(pieces -> pieces);
  }
}
