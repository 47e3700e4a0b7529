package dev.spscore.numeric;

import java.util.Arrays;
import java.util.function.UnaryOperator;

/** I⊗A: one operator applied to each period of a stacked vector. */
public class BlockDiagonal implements Operator {
  private final Operator block;
  private final int copies;

  public BlockDiagonal(Operator block, int copies) {
    this.block = block;
    this.copies = copies;
  }

  /** Applies a function of one period's entries to every period. */
  public static void eachBlock(
      int length, UnaryOperator<double[]> function, double[] x, double[] out) {
    for (int from = 0; from < x.length; from += length) {
      System.arraycopy(
          function.apply(Arrays.copyOfRange(x, from, from + length)), 0, out, from, length);
    }
  }

  public int copies() {
    return copies;
  }

  @Override
  public int size() {
    return block.size() * copies;
  }

  @Override
  public void multiply(double[] x, double[] out) {
    eachBlock(block.size(), block::times, x, out);
  }

  @Override
  public void multiplyTransposed(double[] x, double[] out) {
    eachBlock(block.size(), block::transposeTimes, x, out);
  }

  @Override
  public double[] diagonal() {
    double[] one = block.diagonal();
    return Vectors.of(size(), i -> one[i % one.length]);
  }

  @Override
  public double traceOfSquare() {
    return copies * block.traceOfSquare();
  }

  @Override
  public double squaredNorm() {
    return copies * block.squaredNorm();
  }

  /**
   * Applies {@code map} to every block of {@code size} entries in each vector, passing it {@code
   * batch} blocks at once.
   */
  public static double[][] inBatches(
      int size, int batch, UnaryOperator<double[][]> map, double[][] vectors) {
    int each = vectors.length == 0 ? 0 : vectors[0].length / size;
    double[][] blocks =
        each == 1
            ? vectors.clone()
            : Vectors.columns(
                each * vectors.length,
                at ->
                    Arrays.copyOfRange(
                        vectors[at / each], at % each * size, (at % each + 1) * size));
    for (int from = 0; from < blocks.length; from += batch) {
      double[][] mapped =
          map.apply(Arrays.copyOfRange(blocks, from, Math.min(blocks.length, from + batch)));
      System.arraycopy(mapped, 0, blocks, from, mapped.length);
    }
    return each == 1
        ? blocks
        : Vectors.columns(
            vectors.length,
            j -> Matrices.flattened(Arrays.copyOfRange(blocks, j * each, (j + 1) * each)));
  }
}
