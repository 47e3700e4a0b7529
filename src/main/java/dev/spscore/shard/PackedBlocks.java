package dev.spscore.shard;

import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;

/**
 * Arrays of bytes that a cluster holds, or knows how to make. Nothing runs until they are
 * collected.
 */
public interface PackedBlocks {
  /**
   * Turns some blocks into others: those of a task, or of a part of one. Blocks that were grouped
   * come together.
   */
  @FunctionalInterface
  interface Step extends Serializable {
    Iterator<byte[]> apply(Iterator<byte[]> blocks);
  }

  PackedBlocks map(Step step);

  PackedBlocks union(PackedBlocks other);

  /**
   * Moves blocks that start with the same four bytes next to each other, in the given number of
   * tasks.
   */
  PackedBlocks grouped(int tasks);

  /** Brings the blocks to the driver, one task at a time. */
  Iterator<byte[]> stream();

  /**
   * Brings all blocks to the driver. {@code waiting} hears every so often how far the work has
   * come, if that is known.
   */
  List<byte[]> collect(Consumer<String> waiting);
}
