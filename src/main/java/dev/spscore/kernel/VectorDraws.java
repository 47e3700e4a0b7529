package dev.spscore.kernel;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.XOR;

import dev.spscore.numeric.RandomStream;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorSpecies;

/** The vector kernel's random indices and signs. */
final class VectorDraws {
  private static final VectorSpecies<Double> SPECIES = VectorLinks.SPECIES;
  private static final VectorSpecies<Long> WORDS = SPECIES.withLanes(long.class);
  private static final int WIDTH = VectorLinks.WIDTH;
  private static final int LANES = VectorLinks.LANES;

  /** The largest size for which size times half a word, and a bit more, is exact in a double. */
  private static final long MOST_SCALED_AS_DOUBLES = 1 << 20;

  private VectorDraws() {}

  static void pick(long[] keys, long size, int from, int to, long[] picks) {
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

  /**
   * Draws as RandomStream.nextLong does in one vector of lanes, into the first row of each pair.
   */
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

  static void withSigns(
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
