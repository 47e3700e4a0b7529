package dev.spscore.shard;

import dev.spscore.numeric.Totals;
import java.util.Map;
import java.util.stream.Stream;

/**
 * A piece of the data as it was read.
 *
 * @param rows the complete ones, as their {@link RowLayout} says
 * @param lost the id and period of the others, if they have an id
 * @param witnesses those of its {@link KeyMaker}
 * @param names the {@link Keys#texts} of its ids
 * @param labels by column, the distinct labels among which lookalikes are sought
 */
record Chunk(
    Records rows,
    Records lost,
    Records witnesses,
    String names,
    Map<String, Lookalikes.Distinct> labels,
    Totals findings)
    implements Spread.Piece {
  @Override
  public long fingerprint() {
    return rows.fingerprint() + lost.fingerprint();
  }

  /** With nothing but those rows and findings. */
  static Chunk of(Records rows, Totals findings) {
    return new Chunk(rows, Records.none(2), Records.none(KeyMaker.WIDTH), "", Map.of(), findings);
  }

  /** Chunks that together hold the same, each with about that many words or characters at most. */
  Stream<Chunk> pieces(int most) {
    Chunk none = of(Records.none(rows.width()), new Totals());
    return Stream.of(
            Stream.of(of(none.rows, findings)),
            rows.pieces(most).map(some -> of(some, none.findings)),
            lost.pieces(most)
                .map(
                    some ->
                        new Chunk(none.rows, some, none.witnesses, "", Map.of(), none.findings)),
            witnesses
                .pieces(most)
                .map(some -> new Chunk(none.rows, none.lost, some, "", Map.of(), none.findings)),
            Keys.pieces(names, most)
                .map(
                    some ->
                        new Chunk(
                            none.rows, none.lost, none.witnesses, some, Map.of(), none.findings)),
            labels.entrySet().stream()
                .flatMap(
                    column ->
                        column.getValue().pieces(most).map(some -> Map.of(column.getKey(), some)))
                .map(
                    some ->
                        new Chunk(none.rows, none.lost, none.witnesses, "", some, none.findings)))
        .flatMap(pieces -> pieces);
  }
}
