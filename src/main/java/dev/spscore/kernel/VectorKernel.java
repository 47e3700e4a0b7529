package dev.spscore.kernel;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static jdk.incubator.vector.DoubleVector.zero;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.XOR;

import dev.spscore.numeric.RandomStream;
import dev.spscore.numeric.SparseRows;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The kernel with one replication in each lane of the widest vector. No vector is passed to or
 * returned from a method of ours: whenever the compiler declined to inline one, it would put the
 * vectors on the heap, and the run would take twice as long.
 */
final class VectorKernel implements Kernel {
  private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
  private static final VectorSpecies<Long> WORDS = SPECIES.withLanes(long.class);
  private static final int LANES = SPECIES.length();

  @Override
  public int lanes() {
    return LANES;
  }

  @Override
  public void pick(long[] keys, long size, int from, int to, long[] picks) {
    // Processors with two lanes cannot multiply vectors of longs.
    if (LANES < 4) {
      Kernel.super.pick(keys, size, from, to, picks);
      return;
    }
    LongVector sizes = LongVector.broadcast(WORDS, size);
    LongVector increment = LongVector.broadcast(WORDS, RandomStream.INCREMENT);
    LongVector first = LongVector.broadcast(WORDS, RandomStream.FIRST_MULTIPLIER);
    LongVector second = LongVector.broadcast(WORDS, RandomStream.SECOND_MULTIPLIER);
    LongVector lowHalf = LongVector.broadcast(WORDS, 0xffffffffL);
    LongVector state = LongVector.fromArray(WORDS, keys, 0).add(from / 2 * RandomStream.INCREMENT);
    int end = (to - from) * LANES;
    for (int at = 0; at < end; at += 2 * LANES) {
      // RandomStream.nextLong, in every lane.
      state = state.add(increment);
      LongVector z = state.lanewise(XOR, state.lanewise(LSHR, 30)).mul(first);
      z = z.lanewise(XOR, z.lanewise(LSHR, 27)).mul(second);
      z = z.lanewise(XOR, z.lanewise(LSHR, 31));
      z.lanewise(LSHR, 32).mul(sizes).lanewise(LSHR, 32).intoArray(picks, at);
      z.and(lowHalf).mul(sizes).lanewise(LSHR, 32).intoArray(picks, at + LANES);
    }
  }

  @Override
  public void project(double[][] columns, int from, int to, double[] block, double[] sums) {
    int j = 0;
    // Three at a time: independent sums hide the latency of an addition.
    for (; j + 3 <= columns.length; j += 3) {
      projectThree(columns, j, from, to, block, sums);
    }
    for (; j < columns.length; j++) {
      projectOne(columns[j], j, from, to, block, sums);
    }
  }

  private static void projectThree(
      double[][] columns, int j, int from, int to, double[] block, double[] sums) {
    double[] a = columns[j];
    double[] b = columns[j + 1];
    double[] c = columns[j + 2];
    DoubleVector alongA = zero(SPECIES);
    DoubleVector alongB = alongA;
    DoubleVector alongC = alongA;
    for (int i = from; i < to; i++) {
      DoubleVector x = fromArray(SPECIES, block, i * LANES);
      alongA = alongA.add(x.mul(broadcast(SPECIES, a[i])));
      alongB = alongB.add(x.mul(broadcast(SPECIES, b[i])));
      alongC = alongC.add(x.mul(broadcast(SPECIES, c[i])));
    }
    fromArray(SPECIES, sums, j * LANES).add(alongA).intoArray(sums, j * LANES);
    fromArray(SPECIES, sums, (j + 1) * LANES).add(alongB).intoArray(sums, (j + 1) * LANES);
    fromArray(SPECIES, sums, (j + 2) * LANES).add(alongC).intoArray(sums, (j + 2) * LANES);
  }

  private static void projectOne(
      double[] column, int j, int from, int to, double[] block, double[] sums) {
    DoubleVector sum = zero(SPECIES);
    for (int i = from; i < to; i++) {
      sum = sum.add(fromArray(SPECIES, block, i * LANES).mul(broadcast(SPECIES, column[i])));
    }
    fromArray(SPECIES, sums, j * LANES).add(sum).intoArray(sums, j * LANES);
  }

  @Override
  public void combine(
      double[][] columns, int from, int to, double[] coefficients, double[] out, int at) {
    int j = 0;
    for (; j + 3 <= columns.length; j += 3) {
      combineThree(columns, j, from, to, coefficients, out, at - from);
    }
    for (; j < columns.length; j++) {
      combineOne(columns[j], j, from, to, coefficients, out, at - from);
    }
  }

  private static void combineThree(
      double[][] columns, int j, int from, int to, double[] coefficients, double[] out, int shift) {
    double[] a = columns[j];
    double[] b = columns[j + 1];
    double[] c = columns[j + 2];
    DoubleVector ofA = fromArray(SPECIES, coefficients, j * LANES);
    DoubleVector ofB = fromArray(SPECIES, coefficients, (j + 1) * LANES);
    DoubleVector ofC = fromArray(SPECIES, coefficients, (j + 2) * LANES);
    for (int i = from; i < to; i++) {
      fromArray(SPECIES, out, (i + shift) * LANES)
          .add(ofA.mul(broadcast(SPECIES, a[i])))
          .add(ofB.mul(broadcast(SPECIES, b[i])))
          .add(ofC.mul(broadcast(SPECIES, c[i])))
          .intoArray(out, (i + shift) * LANES);
    }
  }

  private static void combineOne(
      double[] column, int j, int from, int to, double[] coefficients, double[] out, int shift) {
    DoubleVector coefficient = fromArray(SPECIES, coefficients, j * LANES);
    for (int i = from; i < to; i++) {
      fromArray(SPECIES, out, (i + shift) * LANES)
          .add(coefficient.mul(broadcast(SPECIES, column[i])))
          .intoArray(out, (i + shift) * LANES);
    }
  }

  @Override
  public void multiply(
      SparseRows matrix, int from, int to, double[] block, int base, double[] out, int at) {
    int[] start = matrix.start();
    int[] columns = matrix.columns();
    double[] values = matrix.values();
    int p = start[from];
    for (int i = from; i < to; i++) {
      DoubleVector sum = zero(SPECIES);
      int end = start[i + 1];
      // Four at a time, since a loop's own work would cost more than a short row does.
      for (; end - p >= 4; p += 4) {
        sum = sum.add(fromArray(SPECIES, block, (base + columns[p]) * LANES).mul(values[p]));
        sum =
            sum.add(fromArray(SPECIES, block, (base + columns[p + 1]) * LANES).mul(values[p + 1]));
        sum =
            sum.add(fromArray(SPECIES, block, (base + columns[p + 2]) * LANES).mul(values[p + 2]));
        sum =
            sum.add(fromArray(SPECIES, block, (base + columns[p + 3]) * LANES).mul(values[p + 3]));
      }
      for (; p < end; p++) {
        sum = sum.add(fromArray(SPECIES, block, (base + columns[p]) * LANES).mul(values[p]));
      }
      sum.intoArray(out, (at + i - from) * LANES);
    }
  }

  @Override
  public void foldGroups(
      int[] membership,
      double[] factors,
      int from,
      int to,
      double[] block,
      int base,
      double[] running,
      double[] out,
      int at) {
    for (int i = from; i < to; i++) {
      int group = membership[i];
      DoubleVector earlier = fromArray(SPECIES, running, group * LANES);
      earlier.mul(broadcast(SPECIES, factors[group])).intoArray(out, (at + i - from) * LANES);
      earlier.add(fromArray(SPECIES, block, (base + i) * LANES)).intoArray(running, group * LANES);
    }
  }

  @Override
  public void subtractLowRank(
      double[] q,
      double[] p,
      int from,
      int to,
      double[] block,
      double[] running,
      int runningAt,
      double[] out) {
    DoubleVector alongP = fromArray(SPECIES, running, runningAt * LANES);
    DoubleVector alongQ = fromArray(SPECIES, running, (runningAt + 1) * LANES);
    for (int i = from; i < to; i++) {
      DoubleVector x = fromArray(SPECIES, block, i * LANES);
      DoubleVector ofQ = broadcast(SPECIES, q[i]);
      DoubleVector ofP = broadcast(SPECIES, p[i]);
      fromArray(SPECIES, out, (i - from) * LANES)
          .sub(alongP.mul(ofQ).add(alongQ.mul(ofP)))
          .intoArray(out, (i - from) * LANES);
      alongP = alongP.add(x.mul(ofP));
      alongQ = alongQ.add(x.mul(ofQ));
    }
    alongP.intoArray(running, runningAt * LANES);
    alongQ.intoArray(running, (runningAt + 1) * LANES);
  }

  @Override
  public void scale(double[] column, int from, int to, double[] block, double[] out) {
    for (int i = from; i < to; i++) {
      fromArray(SPECIES, block, i * LANES)
          .mul(broadcast(SPECIES, column[i]))
          .intoArray(out, (i - from) * LANES);
    }
  }

  @Override
  public void add(double[] block, int from, int count, double[] out, int at) {
    for (int i = 0; i < count; i++) {
      fromArray(SPECIES, out, (at + i) * LANES)
          .add(fromArray(SPECIES, block, (from + i) * LANES))
          .intoArray(out, (at + i) * LANES);
    }
  }

  @Override
  public void moments(double[] a, int aAt, double[] b, int bAt, int count, double[] sums) {
    DoubleVector ab = zero(SPECIES);
    DoubleVector bb = ab;
    DoubleVector aabb = ab;
    DoubleVector aab = ab;
    for (int i = 0; i < count; i++) {
      DoubleVector x = fromArray(SPECIES, a, (aAt + i) * LANES);
      DoubleVector y = fromArray(SPECIES, b, (bAt + i) * LANES);
      DoubleVector product = x.mul(y);
      ab = ab.add(product);
      bb = bb.add(y.mul(y));
      aabb = aabb.add(product.mul(product));
      aab = aab.add(product.mul(x));
    }
    fromArray(SPECIES, sums, 0).add(ab).intoArray(sums, 0);
    fromArray(SPECIES, sums, LANES).add(bb).intoArray(sums, LANES);
    fromArray(SPECIES, sums, 2 * LANES).add(aabb).intoArray(sums, 2 * LANES);
    fromArray(SPECIES, sums, 3 * LANES).add(aab).intoArray(sums, 3 * LANES);
  }

  @Override
  public void addByCode(int[] codes, int from, int to, double[] block, double[] sums) {
    for (int i = from; i < to; i++) {
      fromArray(SPECIES, sums, codes[i] * LANES)
          .add(fromArray(SPECIES, block, i * LANES))
          .intoArray(sums, codes[i] * LANES);
    }
  }

  @Override
  public void subtractByCode(int[] codes, int from, int to, double[] values, double[] block) {
    for (int i = from; i < to; i++) {
      fromArray(SPECIES, block, i * LANES)
          .sub(fromArray(SPECIES, values, codes[i] * LANES))
          .intoArray(block, i * LANES);
    }
  }

  @Override
  public void scaleInPlace(double[] column, int from, int to, double[] block) {
    for (int i = from; i < to; i++) {
      fromArray(SPECIES, block, i * LANES)
          .mul(broadcast(SPECIES, column[i]))
          .intoArray(block, i * LANES);
    }
  }

  @Override
  public void withSigns(
      long[] words, int[] codes, double[] column, int from, int to, double[] block) {
    LongVector signs = LongVector.fromArray(WORDS, words, 0);
    for (int i = from; i < to; i++) {
      signs
          .lanewise(LSHR, codes[i])
          .lanewise(LSHL, 63)
          .lanewise(XOR, LongVector.broadcast(WORDS, Double.doubleToRawLongBits(column[i])))
          .reinterpretAsDoubles()
          .intoArray(block, i * LANES);
    }
  }
}
