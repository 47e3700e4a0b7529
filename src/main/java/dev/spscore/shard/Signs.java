package dev.spscore.shard;

import dev.spscore.model.Field;
import dev.spscore.numeric.RandomStream;
import java.io.Serializable;

/**
 * The signs of some successive replications of the wild bootstrap. One hash of the seed and a
 * unit's id has those of 64, so a task needs nothing from any other. The streams are part of the
 * contract.
 *
 * @param flips false for the data themselves, which are one replication with every sign positive
 */
record Signs(long seed, int first, int count, boolean flips) implements Serializable {
  static final Signs DATA = new Signs(0, 0, 1, false);

  /**
   * Writes those rows of a column with the signs of the replications from {@code offset} on, one in
   * each lane.
   */
  void apply(Shard shard, double[] column, int from, int offset, int lanes, double[] block) {
    int replication = first + offset;
    long key = RandomStream.key(seed, replication / Long.SIZE);
    for (int row = from; row < shard.rows(); row++) {
      long word = flips ? RandomStream.word(key, shard.ids()[row]) >>> replication : 0;
      long bits = Double.doubleToRawLongBits(column[row]);
      for (int lane = 0; lane < lanes; lane++) {
        block[row * lanes + lane] = Double.longBitsToDouble(bits ^ (word >>> lane << 63));
      }
    }
  }

  /** The field with the signs of one of them. */
  Field on(Field field, int offset) {
    return Shard.field(
        shard -> {
          double[] signed = new double[shard.rows()];
          apply(shard, field.on(shard), 0, offset, 1, signed);
          return signed;
        });
  }
}
