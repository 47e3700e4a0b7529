package dev.spscore.kernel;

import java.util.Arrays;

/**
 * Sums of ±amounts for 64 replications at once, where a word holds their signs. An amount goes to
 * one of 256 bins for each byte of the word, so eight replications cost one addition. The bins are
 * whole numbers, so a replication's sum does not depend on which others share its byte.
 */
public final class SignTally {
  /** Amounts are best added about this many at a time. */
  public static final int CHUNK = 16_384;

  private static final int BINS = 256;

  private final long[] bins = new long[Long.BYTES * BINS];
  private final double scale;

  /** A tally for amounts whose absolute values add up to at most {@code magnitudes}. */
  public SignTally(double magnitudes) {
    scale = Math.scalb(1.0, Math.min(1000, 61 - Math.getExponent(magnitudes)));
  }

  /** Adds each amount, negated in the replications whose bits are set in its word. */
  public void add(long[] signs, double[] amounts, int count) {
    // The compiler knows a new array's length, and drops the bounds checks, which saves a third.
    long[] fresh = new long[Long.BYTES * BINS];
    for (int i = 0; i < count; i++) {
      long amount = (long) (amounts[i] * scale);
      int low = (int) signs[i];
      int high = (int) (signs[i] >>> 32);
      fresh[low & 0xff] += amount;
      fresh[BINS + (low >>> 8 & 0xff)] += amount;
      fresh[2 * BINS + (low >>> 16 & 0xff)] += amount;
      fresh[3 * BINS + (low >>> 24)] += amount;
      fresh[4 * BINS + (high & 0xff)] += amount;
      fresh[5 * BINS + (high >>> 8 & 0xff)] += amount;
      fresh[6 * BINS + (high >>> 16 & 0xff)] += amount;
      fresh[7 * BINS + (high >>> 24)] += amount;
    }
    for (int bin = 0; bin < fresh.length; bin++) {
      bins[bin] += fresh[bin];
    }
  }

  /** Writes the 64 sums, and starts again. */
  public void drain(double[] out, int at) {
    for (int lane = Long.SIZE - 1; lane >= 0; lane--) {
      // The bins differ first in their highest bit. Adding the two halves leaves the bins of the
      // lower bits.
      int half = 1 << (lane % Byte.SIZE);
      long sum = 0;
      for (int bin = lane / Byte.SIZE * BINS, end = bin + half; bin < end; bin++) {
        sum += bins[bin] - bins[bin + half];
        bins[bin] += bins[bin + half];
      }
      out[at + lane] = (double) sum / scale;
    }
    Arrays.fill(bins, 0);
  }
}
