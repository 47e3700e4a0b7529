package dev.spscore.spark;

import dev.spscore.shard.PackedBlocks;
import dev.spscore.shard.Packing;
import dev.spscore.support.Heap;
import java.util.Iterator;
import java.util.function.Supplier;
import org.apache.spark.api.java.function.FlatMapFunction;

/** A step as bytes. Spark then never meets a lambda, and each task gets a copy of its own. */
final class PackedStep implements FlatMapFunction<Iterator<byte[]>, byte[]> {
  private final byte[] step;

  PackedStep(PackedBlocks.Step step) {
    this.step = Packing.pack(step);
  }

  @Override
  public Iterator<byte[]> call(Iterator<byte[]> blocks) {
    Iterator<byte[]> results =
        guarded(() -> Packing.unpack(step, PackedBlocks.Step.class).apply(blocks));
    return new Iterator<>() {
      @Override
      public boolean hasNext() {
        return guarded(results::hasNext);
      }

      @Override
      public byte[] next() {
        return guarded(results::next);
      }
    };
  }

  /**
   * Runs the work, and turns an {@link OutOfMemoryError} into an exception. Spark ends an executor
   * whose task throws the error itself, and in local mode that is the user's own JVM.
   */
  static <T> T guarded(Supplier<T> work) {
    try {
      return work.get();
    } catch (OutOfMemoryError e) {
      throw new Heap.Exhausted();
    }
  }
}
