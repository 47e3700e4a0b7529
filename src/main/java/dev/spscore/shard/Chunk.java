package dev.spscore.shard;

import dev.spscore.numeric.Totals;
import java.util.Map;
import java.util.stream.Stream;

/**
 * A piece of the data as it was read.
 *
 * @param rows the complete rows, arranged as their {@link RowLayout} says
 * @param lost the id and period of each incomplete row that has an id
 * @param witnesses the second hashes of the chunk's hashed keys, from its {@link KeyMaker}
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
    implements Distributed.Piece {
  @Override
  public long fingerprint() {
    return rows.fingerprint() + lost.fingerprint();
  }

  /** A chunk with nothing but rows and findings. */
  static Chunk of(Records rows, Totals findings) {
    return new Chunk(rows, Records.none(2), Records.none(KeyMaker.WIDTH), "", Map.of(), findings);
  }

  /**
   * Splits this chunk into chunks that each hold at most about {@code most} words or characters.
   */
  Stream<Chunk> pieces(int most) {
    Records noRows = Records.none(rows.width());
    Records noIds = Records.none(2);
    Records noKeys = Records.none(KeyMaker.WIDTH);
    Totals none = new Totals();
    Stream<Map<String, Lookalikes.Distinct>> columns =
        labels.entrySet().stream()
            .flatMap(own -> own.getValue().pieces(most).map(some -> Map.of(own.getKey(), some)));
    return Stream.of(
            Stream.of(of(noRows, findings)),
            rows.pieces(most).map(some -> of(some, none)),
            lost.pieces(most).map(some -> new Chunk(noRows, some, noKeys, "", Map.of(), none)),
            witnesses.pieces(most).map(some -> new Chunk(noRows, noIds, some, "", Map.of(), none)),
            Keys.pieces(names, most)
                .map(some -> new Chunk(noRows, noIds, noKeys, some, Map.of(), none)),
            columns.map(some -> new Chunk(noRows, noIds, noKeys, "", some, none)))
        .flatMap(pieces -> pieces);
  }
}
