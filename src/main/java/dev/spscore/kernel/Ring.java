package dev.spscore.kernel;

/**
 * A block that may hold only the latest rows of a vector: row i is at {@code base + (i & mask)}. No
 * tile wraps around its end.
 */
public record Ring(double[] block, int base, int mask) {
  /** A ring that holds all rows, from row {@code base} of the block. */
  public static Ring whole(double[] block, int base) {
    return new Ring(block, base, -1);
  }

  /**
   * A ring for a vector of {@code rows} rows, with room for a tile and the {@code reach} rows
   * before it.
   */
  public static Ring of(Kernel kernel, int rows, int reach) {
    int length = length(rows, reach);
    return new Ring(
        new double[Math.multiplyExact(length, kernel.lanes())], 0, length < rows ? length - 1 : -1);
  }

  public static int length(int rows, int reach) {
    return (int) Math.min(rows, Long.highestOneBit(2L * ((long) reach + Kernel.TILE) - 1));
  }

  public int at(int row) {
    return base + (row & mask);
  }
}
