package dev.spscore.shard;

import dev.spscore.likelihood.Multipliers;
import dev.spscore.model.Field;
import dev.spscore.numeric.Probes;
import dev.spscore.numeric.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * The multipliers behind impacts for links on shards, from the powers of W times ones and times
 * random signs.
 */
final class SeriesMultipliers {
  private static final int MOST_POWERS = 60;
  private static final double ENOUGH = 1e-5;

  private SeriesMultipliers() {}

  /** Empty if the series does not settle. Each power is a shuffle. */
  static Optional<Multipliers> of(ShardedRows rows, double lambda) {
    Shards shards = rows.shards;
    Field noise = Shard.noise(23, false);
    Field signs =
        new Field(
            block -> Arrays.stream(noise.on(block)).map(value -> value < 0 ? -1 : 1).toArray());
    List<Field> powers = shards.lagged(List.of(signs, Field.ones()), 1, false);
    double n = rows.facts().rows();
    double[] sums = new double[5];
    double before = 0;
    for (int j = 0; j < MOST_POWERS; j++) {
      double[] dots =
          Vectors.times(
              1 / n,
              rows.dots(
                  signs, powers.get(0), Field.ones(), powers.get(1), powers.get(0), powers.get(0)));
      double factor = Math.pow(lambda, j);
      double slope = j == 0 ? 0 : j * Math.pow(lambda, j - 1);
      // W's own trace is known to be zero.
      double trace = j == 0 ? 0 : dots[0];
      Vectors.addScaled(
          sums,
          1,
          new double[] {
            factor * trace,
            slope * trace,
            factor * dots[1],
            slope * dots[1],
            j == 0 ? 0 : Math.abs(factor) * Probes.BOUND * Math.sqrt(2 * dots[2] / n)
          });
      if (lambda == 0 || Math.abs(factor * dots[1]) < ENOUGH * Math.abs(sums[2])) {
        return Optional.of(new Multipliers(sums[0], sums[1], sums[2], sums[3], sums[4]));
      }
      double ratio = lambda * dots[1] / before;
      if (j == MOST_POWERS - 1 && Math.abs(ratio) < 1) {
        // By now the row sums shrink geometrically. The trace's rest is no more than if it did.
        double rest = ratio / (1 - ratio);
        return Optional.of(
            new Multipliers(
                sums[0],
                sums[1],
                sums[2] + factor * dots[1] * rest,
                sums[3] + slope * dots[1] * rest * (1 + 1 / (j * (1 - ratio))),
                sums[4] + Math.abs(factor * trace * ratio) / (1 - Math.abs(ratio))));
      }
      before = dots[1];
      powers =
          shards.lagged(
              shards.share(List.of("power of signs", "power of ones"), powers, true), 1, false);
    }
    return Optional.empty();
  }
}
