package dev.spscore.likelihood;

import dev.spscore.engine.Blocks;
import dev.spscore.engine.Field;
import dev.spscore.model.BlockDesign;
import dev.spscore.numeric.Probes;
import java.util.List;
import java.util.Optional;

/**
 * The multipliers behind impacts for links on shards, from the powers of W times ones and times
 * random signs.
 */
public final class SeriesMultipliers {
  private static final int MOST_POWERS = 60;
  private static final double ENOUGH = 1e-5;

  private SeriesMultipliers() {}

  /** For a power P of W and the signs z: z'Pz, 1'P1 and ‖Pz‖², each over n. */
  private record Means(double trace, double rowSum, double squares) {}

  /** The multipliers at λ; empty if the series does not settle. Each power of W costs a shuffle. */
  public static Optional<Multipliers> of(BlockDesign design, double lambda) {
    Blocks shards = design.blocks();
    Field signs = Field.noise(23).map(value -> value < 0 ? -1 : 1);
    // A lag is that of the weighted outcome, and impacts are those on the outcome itself.
    Field roots = lambda == 0 ? Field.ones() : design.constant();
    Field back = roots.map(root -> 1 / root);
    List<Field> powers = shards.lagged(List.of(signs, roots), 1);
    double n = design.facts().rows();
    double direct = 0;
    double directSlope = 0;
    double total = 0;
    double totalSlope = 0;
    double error = 0;
    double before = 0;
    for (int j = 0; j < MOST_POWERS; j++) {
      Field ofSigns = powers.get(0);
      Field ofOnes = powers.get(1);
      Means means =
          shards.now(
              Means.class,
              block ->
                  new Means(
                      block.dot(signs, ofSigns) / n,
                      block.dot(back, ofOnes) / n,
                      block.squares(ofSigns) / n));
      double factor = Math.pow(lambda, j);
      double slope = j == 0 ? 0 : j * Math.pow(lambda, j - 1);
      // W's own trace is known to be zero.
      double trace = j == 0 ? 0 : means.trace;
      direct += factor * trace;
      directSlope += slope * trace;
      total += factor * means.rowSum;
      totalSlope += slope * means.rowSum;
      error += j == 0 ? 0 : Math.abs(factor) * Probes.BOUND * Math.sqrt(2 * means.squares / n);
      if (lambda == 0 || Math.abs(factor * means.rowSum) < ENOUGH * Math.abs(total)) {
        return Optional.of(new Multipliers(direct, directSlope, total, totalSlope, error));
      }
      double ratio = lambda * means.rowSum / before;
      if (j == MOST_POWERS - 1 && Math.abs(ratio) < 1) {
        // At such high powers the row sums shrink geometrically. The rest of the trace is no more
        // than if it shrank likewise.
        double rest = ratio / (1 - ratio);
        total += factor * means.rowSum * rest;
        totalSlope += slope * means.rowSum * rest * (1 + 1 / (j * (1 - ratio)));
        error += Math.abs(factor * trace * ratio) / (1 - Math.abs(ratio));
        return Optional.of(new Multipliers(direct, directSlope, total, totalSlope, error));
      }
      before = means.rowSum;
      powers =
          shards.lagged(
              shards.store(List.of("power of signs", "power of ones"), powers, true, true), 1);
    }
    return Optional.empty();
  }
}
