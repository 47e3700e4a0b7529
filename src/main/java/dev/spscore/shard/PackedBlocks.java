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
  /** Turns one task's blocks into others. */
  @FunctionalInterface
  interface Step extends Serializable {
    Iterator<byte[]> apply(Iterator<byte[]> blocks);
  }

  PackedBlocks map(Step step);

  PackedBlocks union(PackedBlocks other);

  /** Moves those that start with the same four bytes next to each other, in that many tasks. */
  PackedBlocks grouped(int tasks);

  /** The same, kept on the executors' disks once they have been made. */
  PackedBlocks kept();

  /** Lets kept blocks go. They can still be made again. */
  void release();

  /** The listener hears, every so often, how far the work has come, if that is known. */
  List<byte[]> collect(Consumer<String> waiting);
}
