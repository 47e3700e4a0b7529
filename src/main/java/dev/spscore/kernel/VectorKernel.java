package dev.spscore.kernel;

import dev.spscore.numeric.SparseRows;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The kernel with one replication in each lane of the widest vector. Methods stay small and keep
 * their vectors in local variables, since otherwise the compiler puts vectors on the heap.
 */
final class VectorKernel implements Kernel {
  private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
  private static final int LANES = SPECIES.length();

  private static DoubleVector row(double[] block, int row) {
    return DoubleVector.fromArray(SPECIES, block, row * LANES);
  }

  private static DoubleVector all(double value) {
    return DoubleVector.broadcast(SPECIES, value);
  }

  private static void addTo(double[] sums, int row, DoubleVector value) {
    row(sums, row).add(value).intoArray(sums, row * LANES);
  }

  @Override
  public int lanes() {
    return LANES;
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
    DoubleVector alongA = all(0);
    DoubleVector alongB = alongA;
    DoubleVector alongC = alongA;
    for (int i = from; i < to; i++) {
      DoubleVector x = row(block, i);
      alongA = alongA.add(x.mul(all(a[i])));
      alongB = alongB.add(x.mul(all(b[i])));
      alongC = alongC.add(x.mul(all(c[i])));
    }
    addTo(sums, j, alongA);
    addTo(sums, j + 1, alongB);
    addTo(sums, j + 2, alongC);
  }

  private static void projectOne(
      double[] column, int j, int from, int to, double[] block, double[] sums) {
    DoubleVector sum = all(0);
    for (int i = from; i < to; i++) {
      sum = sum.add(row(block, i).mul(all(column[i])));
    }
    addTo(sums, j, sum);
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
    DoubleVector ofA = row(coefficients, j);
    DoubleVector ofB = row(coefficients, j + 1);
    DoubleVector ofC = row(coefficients, j + 2);
    for (int i = from; i < to; i++) {
      row(out, i + shift)
          .add(ofA.mul(all(a[i])))
          .add(ofB.mul(all(b[i])))
          .add(ofC.mul(all(c[i])))
          .intoArray(out, (i + shift) * LANES);
    }
  }

  private static void combineOne(
      double[] column, int j, int from, int to, double[] coefficients, double[] out, int shift) {
    DoubleVector coefficient = row(coefficients, j);
    for (int i = from; i < to; i++) {
      row(out, i + shift).add(coefficient.mul(all(column[i]))).intoArray(out, (i + shift) * LANES);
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
      DoubleVector sum = all(0);
      for (int end = start[i + 1]; p < end; p++) {
        sum = sum.add(row(block, base + columns[p]).mul(all(values[p])));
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
      DoubleVector earlier = row(running, group);
      earlier.mul(all(factors[group])).intoArray(out, (at + i - from) * LANES);
      earlier.add(row(block, base + i)).intoArray(running, group * LANES);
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
    DoubleVector alongP = row(running, runningAt);
    DoubleVector alongQ = row(running, runningAt + 1);
    for (int i = from; i < to; i++) {
      DoubleVector x = row(block, i);
      DoubleVector ofQ = all(q[i]);
      DoubleVector ofP = all(p[i]);
      row(out, i - from)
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
      row(block, i).mul(all(column[i])).intoArray(out, (i - from) * LANES);
    }
  }

  @Override
  public void add(double[] block, int from, int count, double[] out, int at) {
    for (int i = 0; i < count; i++) {
      addTo(out, at + i, row(block, from + i));
    }
  }

  @Override
  public void moments(
      double[] a, int aAt, double[] b, int bAt, int count, double[] sums, int sumsAt) {
    DoubleVector ab = all(0);
    DoubleVector bb = ab;
    DoubleVector aabb = ab;
    DoubleVector aab = ab;
    for (int i = 0; i < count; i++) {
      DoubleVector x = row(a, aAt + i);
      DoubleVector y = row(b, bAt + i);
      DoubleVector product = x.mul(y);
      ab = ab.add(product);
      bb = bb.add(y.mul(y));
      aabb = aabb.add(product.mul(product));
      aab = aab.add(product.mul(x));
    }
    addTo(sums, sumsAt, ab);
    addTo(sums, sumsAt + 1, bb);
    addTo(sums, sumsAt + 2, aabb);
    addTo(sums, sumsAt + 3, aab);
  }
}
