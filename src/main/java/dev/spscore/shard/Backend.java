package dev.spscore.shard;

import java.util.List;
import java.util.Optional;

/** The cluster on which shards live, which does the scheduling, shuffling and retries. */
public interface Backend {
  /** Blocks that are made once, by the next pass, and then read from disk. */
  interface Kept {
    PackedBlocks blocks();

    /** Frees the blocks. They can still be made again. */
    void release();
  }

  PackedBlocks of(List<byte[]> blocks);

  /**
   * Keeps the blocks on the executors' disks. Where that is refused, it keeps them in a scratch
   * table, in the given schema or else the current one.
   */
  Kept keep(PackedBlocks blocks, Optional<ScratchSchema> scratch);

  /** How our code reaches the executors, where there is a choice. It fails if there is no way. */
  Optional<String> route();

  /** How many tasks run at once. */
  int parallelism();

  /** The backend's name in a report. */
  String name();
}
