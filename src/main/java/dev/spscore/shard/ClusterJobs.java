package dev.spscore.shard;

import static java.util.Objects.requireNonNull;

import dev.spscore.InputException;
import dev.spscore.engine.Location;
import dev.spscore.support.Background;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One call's use of a {@link Backend}. It reports progress, and on closing releases all blocks that
 * were kept.
 */
public final class ClusterJobs implements AutoCloseable {
  static final String DATA_CHANGED =
      "The data changed while they were in use: a part that Spark had to read again holds other rows than at first. Save the data as a table first, if they come from a sample or a source that is being written.";

  private static final long QUIET_NANOS = 5_000_000_000L;
  private static final int SHARDS_IN_A_TASK = 8;

  private final Backend engine;
  private final @Nullable Integer partitions;
  private final Consumer<String> progress;
  private final Optional<ScratchSchema> scratch;
  private final Location location;
  private final IdentityHashMap<PackedBlocks, Backend.Kept> kept = new IdentityHashMap<>();
  private final List<PackedBlocks> retired = new ArrayList<>();
  private final long start = System.nanoTime();
  private long lastReport = start;
  private int passes;

  /**
   * {@code partitions} is the number of tasks after a shuffle, or null for as many as suit each
   * shuffle. It never changes the results.
   */
  public ClusterJobs(
      Backend engine,
      @Nullable Integer partitions,
      Optional<ScratchSchema> scratch,
      Consumer<String> progress) {
    this.scratch = scratch;
    location = new Location(engine.name(), true, engine.route());
    this.engine = engine;
    this.partitions = partitions;
    this.progress = progress;
  }

  Location location() {
    return location;
  }

  /** Distributes items that the driver makes. Each is packed before the next is made. */
  public <T> Distributed<T> of(Stream<T> items, Class<T> type) {
    return Distributed.unpacking(this, engine.of(items.map(Packing::pack).toList()), type);
  }

  public Distributed<byte[]> over(PackedBlocks blocks) {
    return new Distributed<>(this, blocks, bytes -> bytes);
  }

  /**
   * A shuffle among the given number of addresses, in which each address gets all that was sent to
   * it.
   */
  Distributed<Inbox> deliver(int addresses, List<Distributed<ShuffleBlock>> senders) {
    return deliver(
        senders,
        Math.min(addresses, Math.max(4 * engine.parallelism(), addresses / SHARDS_IN_A_TASK)));
  }

  /** A shuffle of the small parcels of a {@link Survey}. */
  Distributed<Inbox> survey(Distributed<ShuffleBlock> sender) {
    return deliver(List.of(sender), 2 * engine.parallelism());
  }

  private Distributed<Inbox> deliver(List<Distributed<ShuffleBlock>> senders, int suitable) {
    int tasks = partitions != null ? partitions : suitable;
    PackedBlocks all =
        senders.stream()
            .map(sender -> sender.toBlocks(parcel -> List.of(parcel.bytes())))
            .reduce(PackedBlocks::union)
            .orElseThrow();
    return new Distributed<>(this, all.grouped(tasks), Inbox::each);
  }

  PackedBlocks keep(PackedBlocks blocks) {
    Backend.Kept held = engine.keep(blocks, scratch);
    PackedBlocks same = held.blocks();
    kept.put(same, held);
    return same;
  }

  /**
   * Makes and keeps the blocks at once, in a pass that is reported as {@code purpose}. The caller
   * must release them.
   */
  Backend.Kept keepForGood(PackedBlocks blocks, String purpose) {
    PackedBlocks same = keep(blocks);
    over(same).sum(purpose, (block, totals) -> totals.add("blocks", 1));
    return requireNonNull(kept.remove(same));
  }

  /**
   * Releases the blocks after the next pass, which may still need them to make their replacements.
   */
  void retire(PackedBlocks blocks) {
    retired.add(blocks);
  }

  List<byte[]> collect(String what, PackedBlocks blocks) {
    Background.stopIfInterrupted();
    passes++;
    report(what);
    List<byte[]> results;
    try {
      results = blocks.collect(done -> report(what + done));
    } catch (RuntimeException failure) {
      // Through Spark Connect, a task's exception arrives only as text.
      for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
        if (String.valueOf(cause.getMessage()).contains(DATA_CHANGED)) {
          throw new InputException(DATA_CHANGED, failure);
        }
      }
      throw failure;
    }
    retired.stream().filter(kept::containsKey).forEach(this::release);
    retired.clear();
    return results;
  }

  private void report(String what) {
    long now = System.nanoTime();
    if (now - lastReport >= QUIET_NANOS) {
      lastReport = now;
      progress.accept(
          "pass %s over the shards, %s; %s s so far"
              .formatted(passes, what, (now - start) / 1_000_000_000));
    }
  }

  private void release(PackedBlocks blocks) {
    requireNonNull(kept.remove(blocks)).release();
  }

  /** Releases all kept blocks. If one release fails, the others still take place. */
  @Override
  public void close() {
    if (!kept.isEmpty()) {
      try {
        release(kept.keySet().iterator().next());
      } finally {
        close();
      }
    }
  }
}
