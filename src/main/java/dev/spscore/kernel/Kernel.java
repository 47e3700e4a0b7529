package dev.spscore.kernel;

import dev.spscore.numeric.RandomStream;
import dev.spscore.numeric.SparseRows;

/**
 * The inner loops. A block holds several vectors side by side: row i of lane l is at {@code i *
 * lanes() + l}. Positions and counts below are in rows. Sums and coefficients are blocks too. A
 * method's range is the data's rows from {@code from} to before {@code to}. Where a method takes
 * {@code at}, that is the block's row for row {@code from} of the data.
 *
 * <p>Every kernel does the same operations in the same order in each lane, without fused
 * multiply-adds, so a replication has the same bits whichever kernel ran it.
 */
public interface Kernel {
  /** The number of rows of sums that {@link #moments} adds to. */
  int MOMENTS = 4;

  /** The most lanes that any kernel has. */
  int MOST_LANES = 16;

  /**
   * The rows in a tile, which are processed at a time: three tiles of {@link #MOST_LANES} lanes fit
   * in the first-level cache.
   */
  int TILE = 64;

  int lanes();

  /**
   * Writes a random index below {@code size} for each row in the range to the start of {@code
   * picks}, in the low 32 bits, each lane from the stream with its key. Word j of a stream serves
   * rows 2j and 2j + 1, so {@code from} must be even and the array needs room for whole pairs. Half
   * a word leaves the chances unequal by one part in 2³²/size, far below anything a bootstrap could
   * show.
   */
  default void pick(long[] keys, long size, int from, int to, long[] picks) {
    int lanes = lanes();
    for (int lane = 0; lane < lanes; lane++) {
      for (int pair = 0; pair < (to - from + 1) / 2; pair++) {
        long word = RandomStream.word(keys[lane], from / 2 + pair);
        picks[2 * pair * lanes + lane] = ((word >>> 32) * size) >>> 32;
        picks[(2 * pair + 1) * lanes + lane] = ((word & 0xffffffffL) * size) >>> 32;
      }
    }
  }

  /** Adds to row j of {@code sums} the product of column j with the block, over the range. */
  void project(double[][] columns, int from, int to, double[] block, int at, double[] sums);

  /**
   * Adds the columns' rows in the range, times the coefficients, to {@code out} from row {@code
   * at}.
   */
  void combine(double[][] columns, int from, int to, double[] coefficients, double[] out, int at);

  /**
   * Writes the rows of Ax in the range to {@code out}. If {@code out} is x, later rows see the
   * earlier rows' new values.
   */
  void multiply(SparseRows matrix, int from, int to, Ring x, double[] out, int at);

  /** Writes all of Ax to {@code out}. */
  default void multiply(SparseRows matrix, double[] x, double[] out) {
    multiply(matrix, 0, matrix.size(), Ring.whole(x, 0), out, 0);
  }

  /** Replaces each row of x in the range, in turn, by the same row of Ax + b. */
  void relax(SparseRows matrix, int from, int to, double[] b, double[] x);

  /** Adds the range's part of x'Ax, and of x'x, to two rows of {@code sums}. */
  void addForm(SparseRows matrix, int from, int to, Ring x, double[] sums);

  /**
   * Writes to the start of {@code out}, for each unit, its group's factor times the sum of the
   * group's earlier members. Row g of {@code running} carries group g's sum from call to call.
   */
  void foldGroups(
      int[] membership,
      double[] factors,
      int from,
      int to,
      double[] block,
      int at,
      double[] running,
      double[] out);

  /**
   * Subtracts the range's rows of the strict lower triangle of qp' + pq', times the block, from the
   * start of {@code out}. The two rows of {@code running} carry the sums from call to call.
   */
  void subtractLowRank(
      double[] q,
      double[] p,
      int from,
      int to,
      double[] block,
      int at,
      double[] running,
      double[] out);

  /** Writes the block's rows in the range, each times the column's entry, to {@code out}. */
  void scale(double[] column, int from, int to, double[] block, int at, double[] out, int outAt);

  /** Adds {@code count} rows of the block to {@code out}. */
  void add(double[] block, int from, int count, double[] out, int at);

  /** Adds each of the block's rows in the range to the row of {@code sums} that its code names. */
  void addByCode(int[] codes, int from, int to, double[] block, int at, double[] sums);

  /**
   * Adds each of the block's first {@code rows} rows to the row of {@code sums} that its code
   * names.
   */
  default void addByCode(int[] codes, int rows, double[] block, double[] sums) {
    addByCode(codes, 0, rows, block, 0, sums);
  }

  /**
   * Subtracts from each of the block's rows in the range the row of {@code values} that its code
   * names.
   */
  void subtractByCode(int[] codes, int from, int to, double[] values, double[] block, int at);

  /**
   * Subtracts from each of the block's first {@code rows} rows the row of {@code values} that its
   * code names.
   */
  default void subtractByCode(int[] codes, int rows, double[] values, double[] block) {
    subtractByCode(codes, 0, rows, values, block, 0);
  }

  /** Multiplies each of the block's rows in the range by the column's entry. */
  default void scaleInPlace(double[] column, int from, int to, double[] block) {
    scale(column, from, to, block, from, block, from);
  }

  /**
   * Writes the column's rows in the range to the block, negated in each lane whose word has the bit
   * of the row's code set. Only a code's last six bits count.
   */
  void withSigns(
      long[] words, int[] codes, double[] column, int from, int to, double[] block, int at);

  /** Adds Σab, Σb², Σa²b² and Σa²b to four rows of {@code sums}. */
  void moments(double[] a, int aAt, double[] b, int bAt, int count, double[] sums);

  /** A block with the given vectors in its lanes. Spare lanes hold zeros. */
  default double[] pack(double[][] vectors) {
    int lanes = lanes();
    double[] block = new double[Math.multiplyExact(vectors[0].length, lanes)];
    for (int i = 0; i < vectors[0].length; i++) {
      for (int lane = 0; lane < vectors.length; lane++) {
        block[i * lanes + lane] = vectors[lane][i];
      }
    }
    return block;
  }

  /** The vectors in a block's first lanes. */
  default double[][] unpack(double[] block, int count) {
    int lanes = lanes();
    double[][] vectors = new double[count][block.length / lanes];
    for (int i = 0; i < block.length / lanes; i++) {
      for (int lane = 0; lane < count; lane++) {
        vectors[lane][i] = block[i * lanes + lane];
      }
    }
    return vectors;
  }
}
