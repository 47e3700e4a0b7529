package dev.spscore.shard;

import java.util.List;

/** Where shards live. It does the scheduling, shuffling and retries. */
public interface Backend {
  PackedBlocks of(List<byte[]> blocks);

  /** The tasks that run at once. */
  int parallelism();

  /** For the report. */
  String name();
}
