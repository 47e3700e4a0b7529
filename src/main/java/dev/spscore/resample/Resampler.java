package dev.spscore.resample;

import dev.spscore.kernel.Kernel;
import dev.spscore.likelihood.Mechanism;
import dev.spscore.numeric.RandomStream;
import dev.spscore.numeric.Vectors;
import dev.spscore.statistic.Responses;
import dev.spscore.support.Lazy;
import java.io.Serializable;
import java.util.Optional;
import org.apache.commons.rng.sampling.distribution.PoissonSampler;

/** Draws bootstrap responses. Each lane's response depends on that lane's key alone. */
interface Resampler extends Serializable {
  /**
   * Responses that read {@code keys} afresh whenever rows are filled, so that the caller can change
   * the keys in place.
   */
  Responses responses(long[] keys);

  /** Whether drawing the rows twice is better than keeping them. */
  default boolean isWorthRepeating() {
    return false;
  }

  /** Draws from a pool, with replacement. */
  record WithReplacement(double[] pool) implements Resampler {
    /**
     * The most rows that are kept and not drawn again. A draw is costly, so rows are kept while
     * they take at most 256 MB.
     */
    private static final int MOST_KEPT = 1 << 21;

    /** Draws from the residuals, centred and scaled to the given variance. */
    static WithReplacement of(double[] residuals, double variance) {
      return new WithReplacement(Vectors.standardized(residuals, variance));
    }

    @Override
    public boolean isWorthRepeating() {
      return pool.length > MOST_KEPT;
    }

    @Override
    public Responses responses(long[] keys) {
      int lanes = keys.length;
      long[] picks = new long[(Math.min(Kernel.TILE, pool.length) + 2) * lanes];
      return (kernel, from, to, block, at) -> {
        for (int first = from; first < to; first += Kernel.TILE) {
          int last = Math.min(to, first + Kernel.TILE);
          int skipped = first % 2;
          kernel.pick(keys, pool.length, first - skipped, last, picks);
          gather(
              picks, skipped * lanes, (last - first) * lanes, block, (at + first - from) * lanes);
        }
      };
    }

    // A plain loop keeps more cache misses in flight than the vector gather does.
    private void gather(long[] picks, int from, int count, double[] block, int at) {
      for (int j = 0; j < count; j++) {
        block[at + j] = pool[(int) picks[from + j]];
      }
    }
  }

  /** The residuals with random signs, one for each unit in all its periods. */
  record Wild(double[] residuals, int[] unitOfRow) implements Resampler {
    /** The most rows that are kept and not drawn again; so few stay in cache. */
    private static final int MOST_KEPT = 2048;

    @Override
    public boolean isWorthRepeating() {
      return residuals.length > MOST_KEPT;
    }

    @Override
    public Responses responses(long[] keys) {
      long[] words = new long[keys.length];
      return (kernel, from, to, block, at) -> {
        for (int first = from; first < to; ) {
          // One word of each lane's stream has the signs of 64 units.
          int word = unitOfRow[first] / Long.SIZE;
          int end = first + 1;
          while (end < to && unitOfRow[end] / Long.SIZE == word) {
            end++;
          }
          for (int lane = 0; lane < keys.length; lane++) {
            words[lane] = RandomStream.word(keys[lane], word);
          }
          kernel.withSigns(words, unitOfRow, residuals, first, end, block, at + first - from);
          first = end;
        }
      };
    }

    /**
     * Writes each unit's signs under 64 keys as one word. The array needs room for whole words of
     * units.
     */
    static void signWords(long[] keys, long[] signs) {
      for (int first = 0; first < signs.length; first += Long.SIZE) {
        for (int lane = 0; lane < Long.SIZE; lane++) {
          signs[first + lane] = RandomStream.word(keys[lane], first / Long.SIZE);
        }
        // Transposes these 64 × 64 bits, by swapping ever smaller corners.
        swapCorners(signs, first, 32, 0x00000000ffffffffL);
        swapCorners(signs, first, 16, 0x0000ffff0000ffffL);
        swapCorners(signs, first, 8, 0x00ff00ff00ff00ffL);
        swapCorners(signs, first, 4, 0x0f0f0f0f0f0f0f0fL);
        swapCorners(signs, first, 2, 0x3333333333333333L);
        swapCorners(signs, first, 1, 0x5555555555555555L);
      }
    }

    private static void swapCorners(long[] words, int first, int half, long mask) {
      for (int pair = 0; pair < Long.SIZE / 2; pair++) {
        int row = first + pair + (pair & -half);
        long swapped = ((words[row] >>> half) ^ words[row + half]) & mask;
        words[row] ^= swapped << half;
        words[row + half] ^= swapped;
      }
    }
  }

  /**
   * Independent outcomes with the given means: zeros and ones, or else Poisson counts. It fills one
   * whole vector at a time.
   */
  record Parametric(double[] means, boolean binary) implements Resampler {
    @Override
    public Responses responses(long[] keys) {
      return (kernel, from, to, block, at) -> {
        RandomStream stream = new RandomStream(keys[0]);
        for (int row = 0; row < means.length; row++) {
          block[row] =
              binary
                  ? (stream.nextDouble() < means[row] ? 1 : 0)
                  : means[row] > 0 ? PoissonSampler.of(stream, means[row]).sample() : 0;
        }
      };
    }
  }

  /** A mean plus shocks. */
  record Shifted(Resampler shocks, double[] mean) implements Resampler {
    @Override
    public Responses responses(long[] keys) {
      Responses inner = shocks.responses(keys);
      double[][] columns = {mean};
      double[] ones = Vectors.filled(keys.length, 1);
      return (kernel, from, to, block, at) -> {
        inner.fill(kernel, from, to, block, at);
        kernel.combine(columns, from, to, ones, block, at);
      };
    }
  }

  /** Xβ plus shocks, for the least-squares tests, which take Xβ by its coordinates. */
  record AboutFit(Resampler shocks, double[] coordinates) implements Resampler {
    @Override
    public Responses responses(long[] keys) {
      Responses inner = shocks.responses(keys);
      return new Responses() {
        @Override
        public void fill(Kernel kernel, int from, int to, double[] block, int at) {
          inner.fill(kernel, from, to, block, at);
        }

        @Override
        public boolean areWorthRemaking() {
          return shocks.isWorthRepeating();
        }

        @Override
        public Optional<double[]> omittedMean() {
          return Optional.of(coordinates);
        }
      };
    }
  }

  /** A model's response to shocks. It fills all rows at once. */
  record Transformed(Resampler shocks, Mechanism mechanism) implements Resampler {
    @Override
    public Responses responses(long[] keys) {
      Responses inner = shocks.responses(keys);
      Lazy<Mechanism.Pass> pass = new Lazy<>(mechanism::open);
      return (kernel, from, to, block, at) -> {
        inner.fill(kernel, from, to, block, at);
        pass.get().respond(kernel, block);
      };
    }
  }

  /** A panel's remainders plus unit effects, drawn apart. It fills one whole vector at a time. */
  record WithEffects(Resampler remainders, WithReplacement effects) implements Resampler {
    @Override
    public Responses responses(long[] keys) {
      long[] effectKeys = new long[1];
      Responses ofRows = remainders.responses(keys);
      Responses ofUnits = effects.responses(effectKeys);
      double[] drawn = new double[effects.pool.length];
      return (kernel, from, to, block, at) -> {
        effectKeys[0] = RandomStream.key(keys[0], 0);
        ofRows.fill(kernel, from, to, block, at);
        ofUnits.fill(kernel, 0, drawn.length, drawn, 0);
        for (int base = 0; base < block.length; base += drawn.length) {
          kernel.add(drawn, 0, drawn.length, block, base);
        }
      };
    }
  }
}
