package dev.spscore.shard;

import dev.spscore.InputException;
import dev.spscore.numeric.Totals;
import dev.spscore.support.Iterators;
import dev.spscore.support.Lists;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;

/**
 * Items that are spread over a cluster. Steps are lazy, and run together in the task that reads
 * them.
 */
public final class Distributed<T> {
  private static final String FINGERPRINTS = "fingerprints";
  private static final int MERGES = 16;

  private final ClusterJobs cluster;
  private final PackedBlocks blocks;
  private final Stage<byte[], T> reader;

  /** Turns one item into any number of items. */
  @FunctionalInterface
  public interface Step<T, U> extends Serializable {
    List<U> apply(T item);
  }

  /** Adds one item's part of some sums. */
  @FunctionalInterface
  interface Adder<T> extends Serializable {
    void add(T item, Totals totals);
  }

  /** Turns all of one task's items into other items. */
  @FunctionalInterface
  interface Stage<T, U> extends Serializable {
    Iterator<U> open(Iterator<T> items);
  }

  Distributed(ClusterJobs cluster, PackedBlocks blocks, Stage<byte[], T> reader) {
    this.cluster = cluster;
    this.blocks = blocks;
    this.reader = reader;
  }

  static <T> Distributed<T> unpacking(ClusterJobs cluster, PackedBlocks blocks, Class<T> type) {
    return new Distributed<>(
        cluster, blocks, bytes -> each(bytes, block -> List.of(Packing.unpack(block, type))));
  }

  private static <T, U> Iterator<U> each(Iterator<T> items, Step<T, U> step) {
    return Iterators.flatMap(items, item -> step.apply(item).iterator());
  }

  public <U> Distributed<U> flatMap(Step<T, U> step) {
    return through(items -> each(items, step));
  }

  private <U> Distributed<U> through(Stage<T, U> stage) {
    Stage<byte[], T> before = reader;
    return new Distributed<>(cluster, blocks, bytes -> stage.open(before.open(bytes)));
  }

  PackedBlocks toBlocks(Step<T, byte[]> step) {
    return blocks.map(flatMap(step).reader::open);
  }

  /** These items, made once by the next pass and then read from the executors' disks. */
  Distributed<T> keep(Class<T> type) {
    return unpacking(cluster, cluster.keep(toBlocks(item -> List.of(Packing.pack(item)))), type);
  }

  /** Releases the blocks from which these items are read, after the next pass. */
  void retire() {
    cluster.retire(blocks);
  }

  /**
   * Sums over all items, in one pass. An executor merges the tasks' sums, so what the driver gets
   * does not grow with the number of tasks.
   */
  Totals sum(String what, Adder<T> adder) {
    PackedBlocks ofTasks = blocks.map(through(items -> added(items, adder)).reader::open);
    return cluster.collect(what, ofTasks.grouped(1).map(Distributed::merged)).stream()
        .map(bytes -> Packing.unpack(bytes, Totals.class))
        .reduce(new Totals(), Totals::merge);
  }

  private static <T> Iterator<byte[]> added(Iterator<T> items, Adder<T> adder) {
    Totals totals = new Totals();
    items.forEachRemaining(item -> adder.add(item, totals));
    byte[] parcel = ShuffleBlock.ofObject(0, 0, totals).bytes();
    // The sums are spread over several addresses. A server that hands a step all of an address at
    // once would otherwise hold every shard's sums together.
    ByteBuffer.wrap(parcel).putInt(Keys.scatter(Arrays.hashCode(parcel), MERGES));
    return List.of(parcel).iterator();
  }

  private static Iterator<byte[]> merged(Iterator<byte[]> parcels) {
    Totals all = new Totals();
    parcels.forEachRemaining(
        each -> all.merge(Packing.unpack(each, ShuffleBlock.HEADER, Totals.class)));
    return List.of(Packing.pack(all)).iterator();
  }

  /** A piece of the user's data. */
  interface Piece extends Serializable {
    Totals findings();

    /** The {@link Keys#texts} of its ids. */
    String names();

    /**
     * A sum of the rows' hashes, which depends neither on the rows' order nor on their division
     * into pieces.
     */
    long fingerprint();
  }

  /** Pieces, and all that reading them found. */
  record Intake<P>(Distributed<P> pieces, Totals findings) {}

  /**
   * Reads and keeps the pieces, and in the same job takes a {@link Survey} of them. Spark reads a
   * lost piece again from its source, which may have changed, so every later pass refuses a task
   * whose rows differ from those of this first reading.
   */
  static <P extends Piece> Intake<P> intake(
      String source,
      Distributed<P> unread,
      Class<P> type,
      Step<P, ShuffleBlock> post,
      Adder<Inbox> count) {
    Distributed<P> kept = unread.keep(type);
    Distributed<ShuffleBlock> parcels = kept.through(pieces -> posted(pieces, post));
    Adder<Inbox> adder =
        (bucket, totals) -> {
          bucket.objects(Survey.FINDINGS, Totals.class).forEach(totals::merge);
          count.add(bucket, totals);
        };
    Totals found = kept.cluster.survey(parcels).sum("reading " + source, adder);
    long[] known = found.indexed(FINGERPRINTS).keySet().stream().mapToLong(key -> key).toArray();
    return new Intake<>(kept.through(pieces -> checked(pieces, known)), found);
  }

  /** One task's parcels, and last a report of what it read. */
  private static <P extends Piece> Iterator<ShuffleBlock> posted(
      Iterator<P> pieces, Step<P, ShuffleBlock> post) {
    Totals findings = new Totals();
    long[] fingerprint = {0};
    Step<P, ShuffleBlock> noted =
        piece -> {
          findings.merge(piece.findings());
          fingerprint[0] += piece.fingerprint();
          return post.apply(piece);
        };
    return Iterators.flatMap(
        List.of(true, false).iterator(),
        first ->
            first ? each(pieces, noted) : List.of(report(findings, fingerprint[0])).iterator());
  }

  private static ShuffleBlock report(Totals findings, long fingerprint) {
    findings.addAt(FINGERPRINTS, fingerprint, 1);
    return ShuffleBlock.ofObject(
        Keys.scatter(fingerprint, Survey.BUCKETS), Survey.FINDINGS, findings);
  }

  private static <P extends Piece> Iterator<P> checked(Iterator<P> pieces, long[] sortedKnown) {
    return new Iterator<>() {
      private long fingerprint;

      @Override
      public boolean hasNext() {
        if (!pieces.hasNext() && Arrays.binarySearch(sortedKnown, fingerprint) < 0) {
          throw new InputException(ClusterJobs.DATA_CHANGED);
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
