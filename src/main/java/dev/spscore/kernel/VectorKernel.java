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
 * The kernel with sixteen replications in a row, or eight where vectors hold two numbers. A row of
 * several vectors shares the cost of its indices and weights among them.
 *
 * <p>No vector is passed to or returned from a method of ours: whenever the compiler declined to
 * inline one, it would put the vectors on the heap, and the run would take twice as long.
 */
final class VectorKernel implements Kernel {
  private static final VectorSpecies<Double> SPECIES = VectorLinks.SPECIES;
  private static final VectorSpecies<Long> WORDS = SPECIES.withLanes(long.class);
  private static final int WIDTH = VectorLinks.WIDTH;
  private static final int LANES = VectorLinks.LANES;

  /** Up to here, a size times half a word and a bit more is exact in a double. */
  private static final long MOST_SCALED_AS_DOUBLES = 1 << 20;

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
    int pairs = (to - from + 1) / 2;
    for (int lane = 0; lane < LANES; lane += WIDTH) {
      drawWords(keys, lane, from / 2, pairs, picks);
    }
    if (VectorLinks.NARROW && size <= MOST_SCALED_AS_DOUBLES) {
      scaleAsDoubles(size, pairs, picks);
    } else {
      scaleAsLongs(size, pairs, picks);
    }
  }

  /** RandomStream.nextLong in some lanes, to the first row of each pair. */
  private static void drawWords(long[] keys, int lane, int first, int pairs, long[] picks) {
    LongVector increment = LongVector.broadcast(WORDS, RandomStream.INCREMENT);
    LongVector firstFactor = LongVector.broadcast(WORDS, RandomStream.FIRST_MULTIPLIER);
    LongVector secondFactor = LongVector.broadcast(WORDS, RandomStream.SECOND_MULTIPLIER);
    LongVector state = LongVector.fromArray(WORDS, keys, lane).add(first * RandomStream.INCREMENT);
    for (int pair = 0; pair < pairs; pair++) {
      state = state.add(increment);
      LongVector z = state.lanewise(XOR, state.lanewise(LSHR, 30)).mul(firstFactor);
      z = z.lanewise(XOR, z.lanewise(LSHR, 27)).mul(secondFactor);
      z.lanewise(XOR, z.lanewise(LSHR, 31)).intoArray(picks, pair * (2 * LANES) + lane);
    }
  }

  private static void scaleAsLongs(long size, int pairs, long[] picks) {
    LongVector sizes = LongVector.broadcast(WORDS, size);
    LongVector lowHalf = LongVector.broadcast(WORDS, 0xffffffffL);
    for (int lane = 0; lane < LANES; lane += WIDTH) {
      for (int pair = 0; pair < pairs; pair++) {
        int at = pair * (2 * LANES) + lane;
        LongVector z = LongVector.fromArray(WORDS, picks, at);
        z.lanewise(LSHR, 32).mul(sizes).lanewise(LSHR, 32).intoArray(picks, at);
        z.and(lowHalf).mul(sizes).lanewise(LSHR, 32).intoArray(picks, at + LANES);
      }
    }
  }

  // AVX2 takes eight instructions to multiply longs. Half a word h is put in the fraction of
  // 2²⁰ + h/2³², and the product is shifted so that rounding it to a whole number takes its floor.
  private static void scaleAsDoubles(long size, int pairs, long[] picks) {
    LongVector lowHalf = LongVector.broadcast(WORDS, 0xffffffffL);
    LongVector exponent = LongVector.broadcast(WORDS, Double.doubleToRawLongBits(0x1p20));
    DoubleVector offset = broadcast(SPECIES, 0x1p20);
    DoubleVector sizes = broadcast(SPECIES, (double) size);
    DoubleVector underHalf = broadcast(SPECIES, 0.5 - 0x1p-33);
    DoubleVector rounder = broadcast(SPECIES, 0x1.8p52);
    for (int lane = 0; lane < LANES; lane += WIDTH) {
      for (int pair = 0; pair < pairs; pair++) {
        int at = pair * (2 * LANES) + lane;
        LongVector z = LongVector.fromArray(WORDS, picks, at);
        z.lanewise(LSHR, 32)
            .or(exponent)
            .reinterpretAsDoubles()
            .sub(offset)
            .mul(sizes)
            .sub(underHalf)
            .add(rounder)
            .reinterpretAsLongs()
            .intoArray(picks, at);
        z.and(lowHalf)
            .or(exponent)
            .reinterpretAsDoubles()
            .sub(offset)
            .mul(sizes)
            .sub(underHalf)
            .add(rounder)
            .reinterpretAsLongs()
            .intoArray(picks, at + LANES);
      }
    }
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
    for (int lane = 0; lane < LANES; lane += WIDTH) {
      int source = (at - from) * LANES + lane;
      int target = (outAt - from) * LANES + lane;
      for (int i = from; i < to; i++) {
        fromArray(SPECIES, block, i * LANES + source)
            .mul(broadcast(SPECIES, column[i]))
            .intoArray(out, i * LANES + target);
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
    for (int lane = 0; lane < LANES; lane += WIDTH) {
      moments(a, aAt * LANES + lane, b, bAt * LANES + lane, count, sums, lane);
    }
  }

  private static void moments(
      double[] a, int aStart, double[] b, int bStart, int count, double[] sums, int lane) {
    DoubleVector ab = zero(SPECIES);
    DoubleVector bb = ab;
    DoubleVector aabb = ab;
    DoubleVector aab = ab;
    for (int i = 0; i < count; i++) {
      DoubleVector x = fromArray(SPECIES, a, i * LANES + aStart);
      DoubleVector y = fromArray(SPECIES, b, i * LANES + bStart);
      DoubleVector product = x.mul(y);
      ab = ab.add(product);
      bb = bb.add(y.mul(y));
      aabb = aabb.add(product.mul(product));
      aab = aab.add(product.mul(x));
    }
    fromArray(SPECIES, sums, lane).add(ab).intoArray(sums, lane);
    fromArray(SPECIES, sums, LANES + lane).add(bb).intoArray(sums, LANES + lane);
    fromArray(SPECIES, sums, 2 * LANES + lane).add(aabb).intoArray(sums, 2 * LANES + lane);
    fromArray(SPECIES, sums, 3 * LANES + lane).add(aab).intoArray(sums, 3 * LANES + lane);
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
    for (int lane = 0; lane < LANES; lane += WIDTH) {
      int shift = (at - from) * LANES + lane;
      for (int i = from; i < to; i++) {
        fromArray(SPECIES, block, i * LANES + shift)
            .sub(fromArray(SPECIES, values, codes[i] * LANES + lane))
            .intoArray(block, i * LANES + shift);
      }
    }
  }

  @Override
  public void withSigns(
      long[] words, int[] codes, double[] column, int from, int to, double[] block, int at) {
    LongVector signBit = LongVector.broadcast(WORDS, Long.MIN_VALUE);
    for (int lane = 0; lane < LANES; lane += 2 * WIDTH) {
      LongVector first = LongVector.fromArray(WORDS, words, lane);
      LongVector second = LongVector.fromArray(WORDS, words, lane + WIDTH);
      int shift = (at - from) * LANES + lane;
      for (int i = from; i < to; i++) {
        int up = ~codes[i];
        LongVector value = broadcast(SPECIES, column[i]).reinterpretAsLongs();
        first
            .lanewise(LSHL, up)
            .and(signBit)
            .lanewise(XOR, value)
            .reinterpretAsDoubles()
            .intoArray(block, i * LANES + shift);
        second
            .lanewise(LSHL, up)
            .and(signBit)
            .lanewise(XOR, value)
            .reinterpretAsDoubles()
            .intoArray(block, i * LANES + shift + WIDTH);
      }
    }
  }
}
