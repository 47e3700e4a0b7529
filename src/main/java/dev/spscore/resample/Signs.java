package dev.spscore.resample;

import dev.spscore.engine.Block;
import dev.spscore.engine.Field;
import dev.spscore.numeric.RandomStream;
import java.io.Serializable;

/**
 * The signs of some successive replications of the wild bootstrap. One hash of the seed and a
 * unit's id gives the unit's signs in 64 replications, so a task needs nothing from any other. The
 * streams must not change between releases.
 */
record Signs(long seed, int first, int count) implements Serializable {
  /**
   * Each row's signs, as one word, in the run of 64 replications that holds the one at {@code
   * offset}.
   */
  long[] words(Block shard, int offset) {
    long key = RandomStream.key(seed, (first + offset) / Long.SIZE);
    long[] ids = shard.ids();
    long[] words = new long[ids.length];
    for (int row = 0; row < ids.length; row++) {
      words[row] = RandomStream.word(key, ids[row]);
    }
    return words;
  }

  /**
   * Writes a column's rows, from {@code from} on, with the signs of the replications from {@code
   * offset} on, one replication in each lane.
   */
  void apply(Block shard, double[] column, int from, int offset, int lanes, double[] block) {
    long[] words = words(shard, offset);
    for (int row = from; row < shard.rows(); row++) {
      long word = words[row] >>> (first + offset);
      long bits = Double.doubleToRawLongBits(column[row]);
      for (int lane = 0; lane < lanes; lane++) {
        block[row * lanes + lane] = Double.longBitsToDouble(bits ^ (word >>> lane << 63));
      }
    }
  }

  /** The field with the signs of the replication at {@code offset}. */
  Field on(Field field, int offset) {
    return new Field(
        shard -> {
          double[] signed = new double[shard.rows()];
          apply(shard, field.on(shard), 0, offset, 1, signed);
          return signed;
        });
  }
}
