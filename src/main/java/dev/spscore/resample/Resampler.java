package dev.spscore.resample;

import dev.spscore.kernel.Kernel;
import dev.spscore.likelihood.Estimator;
import dev.spscore.numeric.RandomStream;
import dev.spscore.numeric.Vectors;
import dev.spscore.statistic.Responses;
import java.io.Serializable;

/** Draws bootstrap responses. Each lane's response depends on that lane's key alone. */
interface Resampler extends Serializable {
  /** Responses that follow the keys as they stand whenever rows are filled. */
  Responses responses(long[] keys);

  /** Draws from a pool, with replacement. */
  record WithReplacement(double[] pool) implements Resampler {
    private static final int ROWS_AT_ONCE = 128;

    /** From residuals, centred and scaled to that variance. */
    static WithReplacement of(double[] residuals, double variance) {
      return new WithReplacement(Vectors.standardized(residuals, variance));
    }

    @Override
    public Responses responses(long[] keys) {
      int lanes = keys.length;
      long[] picks = new long[Math.min(ROWS_AT_ONCE, pool.length + 1) * lanes];
      return (kernel, block, from, to) -> {
        for (int first = from; first < to; first += ROWS_AT_ONCE) {
          int last = Math.min(to, first + ROWS_AT_ONCE);
          kernel.pick(keys, pool.length, first, last, picks);
          gather(pool, picks, (last - first) * lanes, block, first * lanes);
        }
      };
    }

    // A plain loop keeps more cache misses in flight than the vector gather does.
    private static void gather(double[] pool, long[] picks, int count, double[] block, int at) {
      for (int j = 0; j < count; j++) {
        block[at + j] = pool[(int) picks[j]];
      }
    }
  }

  /** The residuals with random signs, one for each unit in all its periods. */
  record Wild(double[] residuals, int[] unitOfRow) implements Resampler {
    @Override
    public Responses responses(long[] keys) {
      long[] words = new long[keys.length];
      return (kernel, block, from, to) -> {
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
          kernel.withSigns(words, unitOfRow, residuals, first, end, block);
          first = end;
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
      return (kernel, block, from, to) -> {
        inner.fill(kernel, block, from, to);
        kernel.combine(columns, from, to, ones, block, from);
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
        public void fill(Kernel kernel, double[] block, int from, int to) {
          inner.fill(kernel, block, from, to);
        }

        @Override
        public double omittedMean(int coordinate) {
          return coordinates[coordinate];
        }
      };
    }
  }

  /** A model's response to shocks. It fills one whole vector at a time. */
  record Transformed(Resampler shocks, Estimator.Mechanism mechanism) implements Resampler {

    @Override
    public Responses responses(long[] keys) {
      Responses inner = shocks.responses(keys);
      return (kernel, block, from, to) -> {
        inner.fill(kernel, block, from, to);
        System.arraycopy(mechanism.respond(block), 0, block, 0, block.length);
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
      return (kernel, block, from, to) -> {
        effectKeys[0] = RandomStream.key(keys[0], 0);
        ofRows.fill(kernel, block, from, to);
        ofUnits.fill(kernel, drawn, 0, drawn.length);
        for (int base = 0; base < block.length; base += drawn.length) {
          kernel.add(drawn, 0, drawn.length, block, base);
        }
      };
    }
  }
}
