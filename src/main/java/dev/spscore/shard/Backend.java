package dev.spscore.shard;

import java.util.List;
import java.util.Optional;

/** Where shards live. It does the scheduling, shuffling and retries. */
public interface Backend {
  /** Blocks that are made once, by the next pass, and then read from disk. */
  interface Kept {
    PackedBlocks blocks();

    /** Lets them go. They can still be made again. */
    void release();
  }

  PackedBlocks of(List<byte[]> blocks);

  /**
   * On the executors' disks. Where that is refused, in a scratch table, in that schema or else the
   * current one.
   */
  Kept keep(PackedBlocks blocks, Optional<ScratchSchema> scratch);

  /** How our code reaches the executors, where there is a choice. It fails if there is no way. */
  Optional<String> route();

  /** The tasks that run at once. */
  int parallelism();

  /** For the report. */
  String name();
}
