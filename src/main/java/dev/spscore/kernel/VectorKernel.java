package dev.spscore.kernel;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static jdk.incubator.vector.DoubleVector.zero;

import dev.spscore.numeric.SparseRows;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The kernel with sixteen replications in a row, or eight where vectors hold two numbers. A row of
 * several vectors shares the cost of its indices and weights among them.
 *
 * <p>No vector is passed to or returned from a method of ours: whenever the compiler declined to
 * inline one, it would put the vectors on the heap, and the run would take twice as long.
 */
final class VectorKernel implements Kernel {
  private static final VectorSpecies<Double> SPECIES = VectorLinks.SPECIES;
  private static final int WIDTH = VectorLinks.WIDTH;
  private static final int LANES = VectorLinks.LANES;

  @Override
  public int lanes() {
    return WIDTH > 1 ? LANES : 1;
  }

  @Override
  public void pick(long[] keys, long size, int from, int to, long[] picks) {
    // Processors with two lanes cannot multiply vectors of longs.
    if (WIDTH < 4) {
      Kernel.super.pick(keys, size, from, to, picks);
      return;
    }
    VectorDraws.pick(keys, size, from, to, picks);
  }

  @Override
  public void project(double[][] columns, int from, int to, double[] block, int at, double[] sums) {
    int shift = (at - from) * LANES;
    int j = 0;
    // Six sums at a time hide the latency of an addition.
    for (; j + 3 <= columns.length; j += 3) {
      for (int lane = 0; lane < LANES; lane += 2 * WIDTH) {
        projectThree(columns, j, from, to, block, shift + lane, sums, j * LANES + lane);
      }
    }
    for (; j < columns.length; j++) {
      for (int lane = 0; lane < LANES; lane += 2 * WIDTH) {
        projectOne(columns[j], from, to, block, shift + lane, sums, j * LANES + lane);
      }
    }
  }

  private static void projectThree(
      double[][] columns,
      int j,
      int from,
      int to,
      double[] block,
      int shift,
      double[] sums,
      int place) {
    double[] a = columns[j];
    double[] b = columns[j + 1];
    double[] c = columns[j + 2];
    DoubleVector ax = zero(SPECIES);
    DoubleVector ay = ax;
    DoubleVector bx = ax;
    DoubleVector by = ax;
    DoubleVector cx = ax;
    DoubleVector cy = ax;
    for (int i = from; i < to; i++) {
      DoubleVector x = fromArray(SPECIES, block, i * LANES + shift);
      DoubleVector y = fromArray(SPECIES, block, i * LANES + shift + WIDTH);
      DoubleVector ofA = broadcast(SPECIES, a[i]);
      DoubleVector ofB = broadcast(SPECIES, b[i]);
      DoubleVector ofC = broadcast(SPECIES, c[i]);
      ax = ax.add(x.mul(ofA));
      ay = ay.add(y.mul(ofA));
      bx = bx.add(x.mul(ofB));
      by = by.add(y.mul(ofB));
      cx = cx.add(x.mul(ofC));
      cy = cy.add(y.mul(ofC));
    }
    fromArray(SPECIES, sums, place).add(ax).intoArray(sums, place);
    fromArray(SPECIES, sums, place + WIDTH).add(ay).intoArray(sums, place + WIDTH);
    int second = place + LANES;
    fromArray(SPECIES, sums, second).add(bx).intoArray(sums, second);
    fromArray(SPECIES, sums, second + WIDTH).add(by).intoArray(sums, second + WIDTH);
    int third = second + LANES;
    fromArray(SPECIES, sums, third).add(cx).intoArray(sums, third);
    fromArray(SPECIES, sums, third + WIDTH).add(cy).intoArray(sums, third + WIDTH);
  }

  private static void projectOne(
      double[] column, int from, int to, double[] block, int shift, double[] sums, int place) {
    DoubleVector first = zero(SPECIES);
    DoubleVector second = first;
    for (int i = from; i < to; i++) {
      DoubleVector entry = broadcast(SPECIES, column[i]);
      first = first.add(fromArray(SPECIES, block, i * LANES + shift).mul(entry));
      second = second.add(fromArray(SPECIES, block, i * LANES + shift + WIDTH).mul(entry));
    }
    fromArray(SPECIES, sums, place).add(first).intoArray(sums, place);
    fromArray(SPECIES, sums, place + WIDTH).add(second).intoArray(sums, place + WIDTH);
  }

  @Override
  public void combine(
      double[][] columns, int from, int to, double[] coefficients, double[] out, int at) {
    for (int lane = 0; lane < LANES; lane += WIDTH) {
      int shift = (at - from) * LANES + lane;
      int j = 0;
      for (; j + 3 <= columns.length; j += 3) {
        combineThree(columns, j, from, to, coefficients, j * LANES + lane, out, shift);
      }
      for (; j < columns.length; j++) {
        combineOne(columns[j], from, to, coefficients, j * LANES + lane, out, shift);
      }
    }
  }

  private static void combineThree(
      double[][] columns,
      int j,
      int from,
      int to,
      double[] coefficients,
      int place,
      double[] out,
      int shift) {
    double[] a = columns[j];
    double[] b = columns[j + 1];
    double[] c = columns[j + 2];
    DoubleVector ofA = fromArray(SPECIES, coefficients, place);
    DoubleVector ofB = fromArray(SPECIES, coefficients, place + LANES);
    DoubleVector ofC = fromArray(SPECIES, coefficients, place + 2 * LANES);
    for (int i = from; i < to; i++) {
      fromArray(SPECIES, out, i * LANES + shift)
          .add(ofA.mul(broadcast(SPECIES, a[i])))
          .add(ofB.mul(broadcast(SPECIES, b[i])))
          .add(ofC.mul(broadcast(SPECIES, c[i])))
          .intoArray(out, i * LANES + shift);
    }
  }

  private static void combineOne(
      double[] column,
      int from,
      int to,
      double[] coefficients,
      int place,
      double[] out,
      int shift) {
    DoubleVector coefficient = fromArray(SPECIES, coefficients, place);
    for (int i = from; i < to; i++) {
      fromArray(SPECIES, out, i * LANES + shift)
          .add(coefficient.mul(broadcast(SPECIES, column[i])))
          .intoArray(out, i * LANES + shift);
    }
  }

  @Override
  public void multiply(SparseRows matrix, int from, int to, Ring x, double[] out, int at) {
    VectorLinks.multiply(matrix, from, to, x, null, out, at);
  }

  @Override
  public void relax(SparseRows matrix, int from, int to, double[] b, double[] x) {
    VectorLinks.multiply(matrix, from, to, Ring.whole(x, 0), b, x, from);
  }

  @Override
  public void addForm(SparseRows matrix, int from, int to, Ring x, double[] sums) {
    VectorLinks.addForm(matrix, from, to, x, sums);
  }

  @Override
  public void foldGroups(
      int[] membership,
      double[] factors,
      int from,
      int to,
      double[] block,
      int at,
      double[] running,
      double[] out) {
    for (int i = from; i < to; i++) {
      int group = membership[i] * LANES;
      DoubleVector factor = broadcast(SPECIES, factors[membership[i]]);
      for (int lane = 0; lane < LANES; lane += WIDTH) {
        DoubleVector earlier = fromArray(SPECIES, running, group + lane);
        earlier.mul(factor).intoArray(out, (i - from) * LANES + lane);
        earlier
            .add(fromArray(SPECIES, block, (at + i - from) * LANES + lane))
            .intoArray(running, group + lane);
      }
    }
  }

  @Override
  public void subtractLowRank(
      double[] q,
      double[] p,
      int from,
      int to,
      double[] block,
      int at,
      double[] running,
      double[] out) {
    for (int lane = 0; lane < LANES; lane += WIDTH) {
      int source = (at - from) * LANES + lane;
      int target = lane - from * LANES;
      DoubleVector alongP = fromArray(SPECIES, running, lane);
      DoubleVector alongQ = fromArray(SPECIES, running, LANES + lane);
      for (int i = from; i < to; i++) {
        DoubleVector x = fromArray(SPECIES, block, i * LANES + source);
        DoubleVector ofQ = broadcast(SPECIES, q[i]);
        DoubleVector ofP = broadcast(SPECIES, p[i]);
        fromArray(SPECIES, out, i * LANES + target)
            .sub(alongP.mul(ofQ).add(alongQ.mul(ofP)))
            .intoArray(out, i * LANES + target);
        alongP = alongP.add(x.mul(ofP));
        alongQ = alongQ.add(x.mul(ofQ));
      }
      alongP.intoArray(running, lane);
      alongQ.intoArray(running, LANES + lane);
    }
  }

  @Override
  public void scale(
      double[] column, int from, int to, double[] block, int at, double[] out, int outAt) {
    for (int i = from; i < to; i++) {
      DoubleVector entry = broadcast(SPECIES, column[i]);
      for (int lane = 0; lane < LANES; lane += WIDTH) {
        fromArray(SPECIES, block, (at + i - from) * LANES + lane)
            .mul(entry)
            .intoArray(out, (outAt + i - from) * LANES + lane);
      }
    }
  }

  @Override
  public void add(double[] block, int from, int count, double[] out, int at) {
    for (int j = 0; j < count * LANES; j += WIDTH) {
      fromArray(SPECIES, out, at * LANES + j)
          .add(fromArray(SPECIES, block, from * LANES + j))
          .intoArray(out, at * LANES + j);
    }
  }

  @Override
  public void moments(double[] a, int aAt, double[] b, int bAt, int count, double[] sums) {
    for (int lane = 0; lane < LANES; lane += 2 * WIDTH) {
      addMoments(a, aAt * LANES + lane, b, bAt * LANES + lane, count, sums, lane);
    }
  }

  private static void addMoments(
      double[] a, int aStart, double[] b, int bStart, int count, double[] sums, int lane) {
    DoubleVector none = zero(SPECIES);
    DoubleVector ab0 = none;
    DoubleVector bb0 = none;
    DoubleVector aabb0 = none;
    DoubleVector aab0 = none;
    DoubleVector ab1 = none;
    DoubleVector bb1 = none;
    DoubleVector aabb1 = none;
    DoubleVector aab1 = none;
    for (int i = 0; i < count; i++) {
      DoubleVector x0 = fromArray(SPECIES, a, i * LANES + aStart);
      DoubleVector y0 = fromArray(SPECIES, b, i * LANES + bStart);
      DoubleVector product0 = x0.mul(y0);
      ab0 = ab0.add(product0);
      bb0 = bb0.add(y0.mul(y0));
      aabb0 = aabb0.add(product0.mul(product0));
      aab0 = aab0.add(product0.mul(x0));
      DoubleVector x1 = fromArray(SPECIES, a, i * LANES + aStart + WIDTH);
      DoubleVector y1 = fromArray(SPECIES, b, i * LANES + bStart + WIDTH);
      DoubleVector product1 = x1.mul(y1);
      ab1 = ab1.add(product1);
      bb1 = bb1.add(y1.mul(y1));
      aabb1 = aabb1.add(product1.mul(product1));
      aab1 = aab1.add(product1.mul(x1));
    }
    int second = LANES + lane;
    int third = LANES + second;
    int fourth = LANES + third;
    fromArray(SPECIES, sums, lane).add(ab0).intoArray(sums, lane);
    fromArray(SPECIES, sums, lane + WIDTH).add(ab1).intoArray(sums, lane + WIDTH);
    fromArray(SPECIES, sums, second).add(bb0).intoArray(sums, second);
    fromArray(SPECIES, sums, second + WIDTH).add(bb1).intoArray(sums, second + WIDTH);
    fromArray(SPECIES, sums, third).add(aabb0).intoArray(sums, third);
    fromArray(SPECIES, sums, third + WIDTH).add(aabb1).intoArray(sums, third + WIDTH);
    fromArray(SPECIES, sums, fourth).add(aab0).intoArray(sums, fourth);
    fromArray(SPECIES, sums, fourth + WIDTH).add(aab1).intoArray(sums, fourth + WIDTH);
  }

  @Override
  public void addByCode(int[] codes, int from, int to, double[] block, int at, double[] sums) {
    for (int i = from; i < to; i++) {
      int code = codes[i] * LANES;
      for (int lane = 0; lane < LANES; lane += WIDTH) {
        fromArray(SPECIES, sums, code + lane)
            .add(fromArray(SPECIES, block, (at + i - from) * LANES + lane))
            .intoArray(sums, code + lane);
      }
    }
  }

  @Override
  public void subtractByCode(
      int[] codes, int from, int to, double[] values, double[] block, int at) {
    for (int i = from; i < to; i++) {
      int code = codes[i] * LANES;
      int row = (at + i - from) * LANES;
      for (int lane = 0; lane < LANES; lane += WIDTH) {
        fromArray(SPECIES, block, row + lane)
            .sub(fromArray(SPECIES, values, code + lane))
            .intoArray(block, row + lane);
      }
    }
  }

  @Override
  public void withSigns(
      long[] words, int[] codes, double[] column, int from, int to, double[] block, int at) {
    VectorDraws.withSigns(words, codes, column, from, to, block, at);
  }
}
