package dev.spscore.shard;

import dev.spscore.io.Labels;
import dev.spscore.io.Spelling;
import dev.spscore.io.table.LabelAudit;
import dev.spscore.numeric.Totals;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Brings together the labels of all pieces that may be spellings of one, and compares them. */
final class Lookalikes {
  private Lookalikes() {}

  /** Some distinct labels, packed. */
  record Distinct(long[] integers, String texts) implements Serializable {
    static Distinct of(Labels labels) {
      return new Distinct(
          IntStream.range(0, labels.size())
              .mapToLong(labels::integer)
              .filter(integer -> integer >= 0)
              .toArray(),
          Keys.texts(labels, Keys.Form.LABELS));
    }

    Stream<Distinct> pieces(int most) {
      return Stream.concat(
          new Records(1, integers).pieces(most).map(some -> new Distinct(some.words(), "")),
          Keys.pieces(texts, most).map(some -> new Distinct(new long[0], some)));
    }

    Stream<String> labels() {
      return Stream.concat(
          Arrays.stream(integers).mapToObj(Long::toString),
          texts.isEmpty() ? Stream.empty() : Arrays.stream(texts.split("\0", -1)));
    }
  }

  /** For the columns that hold some text. Plain integers cannot be lookalikes of each other. */
  static Totals among(Register register, List<String> columns) {
    int buckets = register.buckets();
    Spread<Parcel> parcels = register.chunks().flatMap(chunk -> post(chunk, columns, buckets));
    return register
        .cluster
        .deliver(buckets, List.of(parcels))
        .sum(
            "comparing the labels",
            (delivery, totals) -> {
              for (int c = 0; c < columns.size(); c++) {
                Labels labels = new Labels();
                delivery
                    .objects(c, String.class)
                    .forEach(
                        texts -> new Distinct(new long[0], texts).labels().forEach(labels::add));
                new LabelAudit(columns.get(c), totals).compare(labels);
              }
            });
  }

  private static List<Parcel> post(Chunk chunk, List<String> columns, int buckets) {
    List<Parcel> parcels = new ArrayList<>();
    for (int c = 0; c < columns.size(); c++) {
      int tag = c;
      Stream.ofNullable(chunk.labels().get(columns.get(c)))
          .flatMap(Distinct::labels)
          .collect(
              Collectors.groupingBy(
                  label ->
                      Keys.scatter(
                          LabelAudit.likeness(Spelling.standard(label)).hashCode(), buckets),
                  Collectors.joining("\0")))
          .forEach((address, texts) -> parcels.add(Parcel.ofObject(address, tag, texts)));
    }
    return parcels;
  }
}
