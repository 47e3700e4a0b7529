package dev.spscore.shard;

import dev.spscore.InputException;
import dev.spscore.numeric.Totals;
import dev.spscore.support.Lists;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.function.Function;

/**
 * Items that are spread over a cluster. Steps are lazy, and run together in the task that reads
 * them.
 */
public final class Spread<T> {
  private static final String FINGERPRINTS = "fingerprints";

  private final Cluster cluster;
  private final PackedBlocks blocks;
  private final Reader<T> reader;

  /** Makes any number of items of one. */
  @FunctionalInterface
  public interface Step<T, U> extends Serializable {
    List<U> apply(T item);
  }

  /** Adds one item's part of some sums. */
  @FunctionalInterface
  interface Adder<T> extends Serializable {
    void add(T item, Totals totals);
  }

  @FunctionalInterface
  interface Reader<T> extends Serializable {
    Iterator<T> open(Iterator<byte[]> blocks);
  }

  Spread(Cluster cluster, PackedBlocks blocks, Reader<T> reader) {
    this.cluster = cluster;
    this.blocks = blocks;
    this.reader = reader;
  }

  static <T> Spread<T> unpacking(Cluster cluster, PackedBlocks blocks, Class<T> type) {
    return new Spread<>(
        cluster, blocks, bytes -> each(bytes, block -> List.of(Packing.unpack(block, type))));
  }

  private static <T, U> Iterator<U> each(Iterator<T> items, Step<T, U> step) {
    return chained(items, item -> step.apply(item).iterator());
  }

  /** Holds what one item gave at a time. */
  private static <T, U> Iterator<U> chained(Iterator<T> items, Function<T, Iterator<U>> step) {
    return new Iterator<>() {
      private Iterator<U> current = Collections.emptyIterator();

      @Override
      public boolean hasNext() {
        while (!current.hasNext() && items.hasNext()) {
          current = Collections.emptyIterator();
          current = step.apply(items.next());
        }
        return current.hasNext();
      }

      @Override
      public U next() {
        if (!hasNext()) {
          throw new NoSuchElementException();
        }
        return current.next();
      }
    };
  }

  public <U> Spread<U> flatMap(Step<T, U> step) {
    Reader<T> before = reader;
    return new Spread<>(cluster, blocks, bytes -> each(before.open(bytes), step));
  }

  PackedBlocks toBlocks(Step<T, byte[]> step) {
    Reader<byte[]> all = flatMap(step).reader;
    return blocks.map(all::open);
  }

  /** The same items, made once by the next pass and then read from the executors' disks. */
  Spread<T> keep(Class<T> type) {
    return unpacking(cluster, cluster.keep(toBlocks(item -> List.of(Packing.pack(item)))), type);
  }

  /** Lets what it is read from go, after the next pass. */
  void retire() {
    cluster.retire(blocks);
  }

  /**
   * One pass. An executor merges the tasks' sums, so what the driver gets does not grow with them.
   */
  Totals sum(String what, Adder<T> adder) {
    Reader<T> items = reader;
    PackedBlocks ofTasks =
        blocks.map(
            bytes -> {
              Totals totals = new Totals();
              items.open(bytes).forEachRemaining(item -> adder.add(item, totals));
              return List.of(Parcel.ofObject(0, 0, totals).bytes()).iterator();
            });
    PackedBlocks merged =
        ofTasks
            .grouped(1)
            .map(
                parcels -> {
                  Totals all = new Totals();
                  parcels.forEachRemaining(
                      parcel -> all.merge(Packing.unpack(parcel, Parcel.HEADER, Totals.class)));
                  return List.of(Packing.pack(all)).iterator();
                });
    return cluster.collect(what, merged).stream()
        .map(bytes -> Packing.unpack(bytes, Totals.class))
        .reduce(new Totals(), Totals::merge);
  }

  /** A piece of the user's data. */
  interface Piece extends Serializable {
    Totals findings();

    /** A sum of its rows' hashes, so that neither their order nor their cut into pieces shows. */
    long fingerprint();
  }

  /** Pieces, and all that reading them found. */
  record Intake<P>(Spread<P> pieces, Totals findings) {}

  /**
   * Reads and keeps the pieces, and in the same job takes a {@link Survey} of them. Spark reads a
   * lost piece again from its source, which may have changed, so every later pass refuses a task
   * whose rows are not those of this one.
   */
  static <P extends Piece> Intake<P> intake(
      String source, Spread<P> unread, Class<P> type, Step<P, Parcel> post, Adder<Delivery> count) {
    Spread<P> kept = unread.keep(type);
    Reader<P> again = kept.reader;
    Spread<Parcel> parcels =
        new Spread<>(
            kept.cluster,
            kept.blocks,
            bytes -> {
              Totals findings = new Totals();
              long[] fingerprint = {0};
              Iterator<Parcel> posted =
                  each(
                      again.open(bytes),
                      piece -> {
                        findings.merge(piece.findings());
                        fingerprint[0] += piece.fingerprint();
                        return post.apply(piece);
                      });
              return chained(
                  List.of(true, false).iterator(),
                  first -> first ? posted : List.of(report(findings, fingerprint[0])).iterator());
            });
    Totals found =
        kept.cluster
            .survey(parcels)
            .sum(
                "reading " + source,
                (bucket, totals) -> {
                  bucket.objects(Survey.FINDINGS, Totals.class).forEach(totals::merge);
                  count.add(bucket, totals);
                });
    long[] known = found.indexed(FINGERPRINTS).keySet().stream().mapToLong(key -> key).toArray();
    return new Intake<>(
        new Spread<>(kept.cluster, kept.blocks, bytes -> checked(again.open(bytes), known)), found);
  }

  private static Parcel report(Totals findings, long fingerprint) {
    findings.addAt(FINGERPRINTS, fingerprint, 1);
    return Parcel.ofObject(Keys.scatter(fingerprint, Survey.BUCKETS), Survey.FINDINGS, findings);
  }

  private static <P extends Piece> Iterator<P> checked(Iterator<P> pieces, long[] sortedKnown) {
    return new Iterator<>() {
      private long fingerprint;

      @Override
      public boolean hasNext() {
        if (!pieces.hasNext() && Arrays.binarySearch(sortedKnown, fingerprint) < 0) {
          throw new InputException(Cluster.DATA_CHANGED);
        }
        return pieces.hasNext();
      }

      @Override
      public P next() {
        P piece = pieces.next();
        fingerprint += piece.fingerprint();
        return piece;
      }
    };
  }

  /** Brings the items to the driver. */
  List<T> collect(String what, Class<T> type) {
    return Lists.map(
        cluster.collect(what, toBlocks(item -> List.of(Packing.pack(item)))),
        bytes -> Packing.unpack(bytes, type));
  }
}
