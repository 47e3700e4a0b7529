package dev.spscore.kernel;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static jdk.incubator.vector.DoubleVector.zero;

import dev.spscore.numeric.SparseRows;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;
import org.jspecify.annotations.Nullable;

/**
 * The vector kernel's loops over links. A row is two or four vectors, whose sums stay in registers.
 */
final class VectorLinks {
  static final VectorSpecies<Double> SPECIES =
      DoubleVector.SPECIES_PREFERRED.length() > 8
          ? DoubleVector.SPECIES_512
          : DoubleVector.SPECIES_PREFERRED;
  static final int WIDTH = SPECIES.length();

  /** Whether a row is four vectors. The compiler drops the branches that do not apply. */
  static final boolean NARROW = WIDTH < 8;

  static final int LANES = (NARROW ? 4 : 2) * WIDTH;

  private VectorLinks() {}

  /**
   * Writes rows of Ax to {@code out}, adding the same rows of {@code plus} if it is given. That
   * block is laid out like {@code out}.
   */
  static void multiply(
      SparseRows matrix, int from, int to, Ring x, double @Nullable [] plus, double[] out, int at) {
    int[] start = matrix.start();
    int[] columns = matrix.columns();
    double[] values = matrix.values();
    double[] block = x.block();
    int base = x.base();
    int mask = x.mask();
    int p = start[from];
    for (int i = from; i < to; i++) {
      DoubleVector sum0 = zero(SPECIES);
      DoubleVector sum1 = sum0;
      DoubleVector sum2 = sum0;
      DoubleVector sum3 = sum0;
      for (int end = start[i + 1]; p < end; p++) {
        int source = (base + (columns[p] & mask)) * LANES;
        DoubleVector weight = broadcast(SPECIES, values[p]);
        sum0 = sum0.add(fromArray(SPECIES, block, source).mul(weight));
        sum1 = sum1.add(fromArray(SPECIES, block, source + WIDTH).mul(weight));
        if (NARROW) {
          sum2 = sum2.add(fromArray(SPECIES, block, source + 2 * WIDTH).mul(weight));
          sum3 = sum3.add(fromArray(SPECIES, block, source + 3 * WIDTH).mul(weight));
        }
      }
      int target = (at + i - from) * LANES;
      if (plus != null) {
        sum0 = sum0.add(fromArray(SPECIES, plus, target));
        sum1 = sum1.add(fromArray(SPECIES, plus, target + WIDTH));
        if (NARROW) {
          sum2 = sum2.add(fromArray(SPECIES, plus, target + 2 * WIDTH));
          sum3 = sum3.add(fromArray(SPECIES, plus, target + 3 * WIDTH));
        }
      }
      sum0.intoArray(out, target);
      sum1.intoArray(out, target + WIDTH);
      if (NARROW) {
        sum2.intoArray(out, target + 2 * WIDTH);
        sum3.intoArray(out, target + 3 * WIDTH);
      }
    }
  }

  static void addForm(SparseRows matrix, int from, int to, Ring x, double[] sums) {
    int[] start = matrix.start();
    int[] columns = matrix.columns();
    double[] values = matrix.values();
    double[] block = x.block();
    int base = x.base();
    int mask = x.mask();
    DoubleVector form0 = zero(SPECIES);
    DoubleVector form1 = form0;
    DoubleVector form2 = form0;
    DoubleVector form3 = form0;
    DoubleVector squares0 = zero(SPECIES);
    DoubleVector squares1 = squares0;
    DoubleVector squares2 = squares0;
    DoubleVector squares3 = squares0;
    int p = start[from];
    for (int i = from; i < to; i++) {
      DoubleVector sum0 = zero(SPECIES);
      DoubleVector sum1 = sum0;
      DoubleVector sum2 = sum0;
      DoubleVector sum3 = sum0;
      for (int end = start[i + 1]; p < end; p++) {
        int source = (base + (columns[p] & mask)) * LANES;
        DoubleVector weight = broadcast(SPECIES, values[p]);
        sum0 = sum0.add(fromArray(SPECIES, block, source).mul(weight));
        sum1 = sum1.add(fromArray(SPECIES, block, source + WIDTH).mul(weight));
        if (NARROW) {
          sum2 = sum2.add(fromArray(SPECIES, block, source + 2 * WIDTH).mul(weight));
          sum3 = sum3.add(fromArray(SPECIES, block, source + 3 * WIDTH).mul(weight));
        }
      }
      int own = (base + (i & mask)) * LANES;
      DoubleVector x0 = fromArray(SPECIES, block, own);
      form0 = form0.add(x0.mul(sum0));
      squares0 = squares0.add(x0.mul(x0));
      DoubleVector x1 = fromArray(SPECIES, block, own + WIDTH);
      form1 = form1.add(x1.mul(sum1));
      squares1 = squares1.add(x1.mul(x1));
      if (NARROW) {
        DoubleVector x2 = fromArray(SPECIES, block, own + 2 * WIDTH);
        form2 = form2.add(x2.mul(sum2));
        squares2 = squares2.add(x2.mul(x2));
        DoubleVector x3 = fromArray(SPECIES, block, own + 3 * WIDTH);
        form3 = form3.add(x3.mul(sum3));
        squares3 = squares3.add(x3.mul(x3));
      }
    }
    fromArray(SPECIES, sums, 0).add(form0).intoArray(sums, 0);
    fromArray(SPECIES, sums, LANES).add(squares0).intoArray(sums, LANES);
    fromArray(SPECIES, sums, WIDTH).add(form1).intoArray(sums, WIDTH);
    fromArray(SPECIES, sums, LANES + WIDTH).add(squares1).intoArray(sums, LANES + WIDTH);
    if (NARROW) {
      fromArray(SPECIES, sums, 2 * WIDTH).add(form2).intoArray(sums, 2 * WIDTH);
      fromArray(SPECIES, sums, LANES + 2 * WIDTH).add(squares2).intoArray(sums, LANES + 2 * WIDTH);
      fromArray(SPECIES, sums, 3 * WIDTH).add(form3).intoArray(sums, 3 * WIDTH);
      fromArray(SPECIES, sums, LANES + 3 * WIDTH).add(squares3).intoArray(sums, LANES + 3 * WIDTH);
    }
  }
}
