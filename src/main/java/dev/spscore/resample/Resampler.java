package dev.spscore.resample;

import dev.spscore.likelihood.SpatialFilter;
import dev.spscore.numeric.RandomStream;
import dev.spscore.numeric.Vectors;
import dev.spscore.statistic.Responses;
import java.io.Serializable;
import java.util.Arrays;

/** Draws bootstrap responses. Each lane's response depends on that lane's key alone. */
interface Resampler extends Serializable {
  /** Responses that follow the keys as they stand whenever rows are filled. */
  Responses responses(long[] keys);

  /** mean + e*, with e* drawn with replacement from the pool. */
  record WithReplacement(double[] mean, double[] pool) implements Resampler {
    @Override
    public Responses responses(long[] keys) {
      double[][] columns = {mean};
      double[] ones = Vectors.filled(keys.length, 1);
      return (kernel, block, from, to) -> {
        kernel.draw(pool, keys, from, to, block);
        kernel.combine(columns, from, to, ones, block, from);
      };
    }
  }

  /** mean + sᵢuᵢ, with one random sign for each unit in all its periods. */
  record Wild(double[] mean, double[] residuals, int units) implements Resampler {
    @Override
    public Responses responses(long[] keys) {
      return (kernel, block, from, to) -> {
        for (int lane = 0; lane < keys.length; lane++) {
          int unit = from % units;
          long signs = RandomStream.word(keys[lane], unit / Long.SIZE);
          for (int i = from; i < to; i++) {
            block[i * keys.length + lane] =
                mean[i] + residuals[i] * (1 - 2 * (int) ((signs >>> unit) & 1));
            unit = unit + 1 == units ? 0 : unit + 1;
            if (unit % Long.SIZE == 0) {
              signs = RandomStream.word(keys[lane], unit / Long.SIZE);
            }
          }
        }
      };
    }
  }

  /** mean + (I − aW)⁻¹ times another resampler's draw. It fills one whole vector at a time. */
  record Filtered(double[] mean, Resampler shocks, SpatialFilter filter, double a)
      implements Resampler {
    @Override
    public Responses responses(long[] keys) {
      Responses inner = shocks.responses(keys);
      return (kernel, block, from, to) -> {
        inner.fill(kernel, block, from, to);
        double[] filtered = filter.solve(a, block);
        Arrays.setAll(block, i -> mean[i] + filtered[i]);
      };
    }
  }

  /**
   * A panel draw plus a unit effect from a pool of its own. It fills one whole vector at a time.
   */
  record WithEffects(Resampler remainders, double[] effects) implements Resampler {
    @Override
    public Responses responses(long[] keys) {
      Responses inner = remainders.responses(keys);
      double[] drawn = new double[effects.length];
      return (kernel, block, from, to) -> {
        inner.fill(kernel, block, from, to);
        kernel.draw(effects, new long[] {RandomStream.key(keys[0], 0)}, 0, drawn.length, drawn);
        for (int base = 0; base < block.length; base += drawn.length) {
          kernel.add(drawn, 0, drawn.length, block, base);
        }
      };
    }
  }
}
