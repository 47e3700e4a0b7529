package dev.spscore.spark;

import dev.spscore.shard.Blocks;
import dev.spscore.shard.Packing;
import java.util.Iterator;
import org.apache.spark.api.java.function.FlatMapFunction;
import org.apache.spark.api.java.function.MapPartitionsFunction;

/** A step as bytes. Spark then never meets a lambda, and each task gets a copy of its own. */
final class PackedStep
    implements FlatMapFunction<Iterator<byte[]>, byte[]>, MapPartitionsFunction<byte[], byte[]> {
  private static final long serialVersionUID = 1;
  private final byte[] step;

  PackedStep(Blocks.Step step) {
    this.step = Packing.pack(step);
  }

  @Override
  public Iterator<byte[]> call(Iterator<byte[]> blocks) {
    return Packing.unpack(step, Blocks.Step.class).apply(blocks);
  }
}
