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
record Lookalikes(List<String> columns) implements Survey {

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
          Records.of(integers).pieces(most).map(some -> new Distinct(some.column(0), "")),
          Keys.pieces(texts, most).map(some -> new Distinct(new long[0], some)));
    }

    Stream<String> labels() {
      return Stream.concat(
          Arrays.stream(integers).mapToObj(Long::toString),
          texts.isEmpty() ? Stream.empty() : Arrays.stream(texts.split("\0", -1)));
    }
  }

  @Override
  public List<ShuffleBlock> post(Chunk chunk) {
    List<ShuffleBlock> parcels = new ArrayList<>();
    for (int c = 0; c < columns.size(); c++) {
      int tag = LABELS + 2 * c;
      Distinct own = chunk.labels().getOrDefault(columns.get(c), new Distinct(new long[0], ""));
      parcels.addAll(Records.of(own.integers).postBy(0, tag + 1, Survey.BUCKETS));
      new Distinct(new long[0], own.texts)
          .labels()
          .collect(Collectors.groupingBy(Lookalikes::bucket, Collectors.joining("\0")))
          .forEach((address, texts) -> parcels.add(ShuffleBlock.ofObject(address, tag, texts)));
    }
    return parcels;
  }

  private static int bucket(String label) {
    String likeness = LabelAudit.likeness(Spelling.standard(label));
    long integer = Labels.plainInteger(likeness);
    return Keys.scatter(integer >= 0 ? integer : likeness.hashCode(), BUCKETS);
  }

  @Override
  public void count(Inbox bucket, Totals found) {
    for (int c = 0; c < columns.size(); c++) {
      List<String> texts = bucket.objects(LABELS + 2 * c, String.class);
      // Plain integers cannot be lookalikes of each other.
      if (!texts.isEmpty()) {
        Labels labels = new Labels();
        new Distinct(bucket.records(LABELS + 2 * c + 1, 1).column(0), String.join("\0", texts))
            .labels()
            .forEach(labels::add);
        new LabelAudit(columns.get(c), found).compare(labels);
      }
    }
  }
}
