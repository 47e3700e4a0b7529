package dev.spscore.testing;

import dev.spscore.api.Data;
import dev.spscore.api.Regression;
import dev.spscore.api.SpatialWeights;
import dev.spscore.model.Glm;
import dev.spscore.numeric.Vectors;
import dev.spscore.option.Effects;
import dev.spscore.option.Metric;
import dev.spscore.option.OutcomeFamily;
import dev.spscore.support.Indices;
import dev.spscore.weights.GroupWeights;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import org.apache.commons.rng.sampling.distribution.PoissonSampler;

/**
 * Units on a lattice or in groups, with one regressor that neighbours share and one that they do
 * not. Tests draw outcomes for them.
 */
public final class Population {
  public final int units;
  public final int rows;
  public final double[] x1;
  public final double[] x2;
  public final int[] group;
  private final int side;
  private final int periods;
  private final Map<String, Object> columns = new HashMap<>();

  /**
   * A square lattice of that side with queen's neighbours, or as many units in groups of 10 to 30,
   * with four to a school.
   */
  public Population(int side, boolean grouped, int periods) {
    this.side = grouped ? 0 : side;
    this.periods = periods;
    units = side * side;
    rows = units * periods;
    Random random = new Random(side);
    int[] ofUnit = new int[units];
    for (int unit = 0, number = 0; unit < units; number++) {
      for (int size = 10 + random.nextInt(21); size > 0 && unit < units; size--) {
        ofUnit[unit++] = number;
      }
    }
    group = Indices.of(rows, row -> ofUnit[row % units]);
    double[] shared = random.doubles(units).toArray();
    x1 =
        Vectors.of(
            rows,
            row ->
                0.7 * random.nextGaussian()
                    + (grouped
                        ? 2.4 * (shared[group[row]] - 0.5)
                        : Math.sin(row % side / 3.0) + Math.cos(row % units / side / 4.0) / 2));
    x2 = Vectors.of(rows, row -> random.nextGaussian());
    columns.putAll(
        Map.of(
            "id",
            Indices.of(rows, row -> row % units),
            "t",
            Indices.of(rows, row -> row / units),
            "x1",
            x1,
            "x2",
            x2,
            "room",
            group,
            "school",
            Indices.of(group, room -> room / 4),
            "east",
            Indices.of(rows, row -> row % side),
            "north",
            Indices.of(rows, row -> row % units / side)));
  }

  public Regression regression(String formula, double[] y) {
    Map<String, Object> all = new HashMap<>(columns);
    all.put("y", y);
    Regression regression =
        Regression.of(Data.fromColumns(all), formula)
            .withId("id")
            .withWeights(
                side == 0
                    ? SpatialWeights.fromGroups("room")
                    : SpatialWeights.within(1.5, Metric.PLANAR, "east", "north"));
    return periods == 1 ? regression : regression.withTime("t").withEffects(Effects.POOLED);
  }

  /** x1 + x2 plus those errors. */
  public double[] linear(IntToDoubleFunction error) {
    return Vectors.of(rows, row -> x1[row] + x2[row] + error.applyAsDouble(row));
  }

  /** Outcomes whose index is (x1 + x2)/2 plus that. */
  public double[] drawn(OutcomeFamily family, Random random, IntToDoubleFunction shift) {
    return Vectors.of(
        rows,
        row -> {
          double mean = Glm.mean(family, (x1[row] + x2[row]) / 2 + shift.applyAsDouble(row));
          return family == OutcomeFamily.POISSON
              ? PoissonSampler.of(random::nextLong, mean).sample()
              : random.nextDouble() < mean ? 1 : 0;
        });
  }

  /**
   * Errors in which each is that parameter times the mean of its neighbours', plus a standard
   * normal shock. For one period.
   */
  public double[] autoregressive(Random random, double parameter) {
    double[] shocks = Vectors.of(units, unit -> random.nextGaussian());
    double[] errors = shocks;
    for (int sweep = 0; sweep < 30; sweep++) {
      errors = Vectors.plus(shocks, parameter, lagged(errors));
    }
    return errors;
  }

  private double[] lagged(double[] values) {
    if (side == 0) {
      return GroupWeights.of(Arrays.copyOf(group, units)).rowScaled().times(values);
    }
    return Vectors.of(
        units,
        unit -> {
          double sum = -values[unit];
          int count = -1;
          for (int north = Math.max(0, unit / side - 1);
              north < Math.min(side, unit / side + 2);
              north++) {
            for (int east = Math.max(0, unit % side - 1);
                east < Math.min(side, unit % side + 2);
                east++) {
              sum += values[north * side + east];
              count++;
            }
          }
          return sum / count;
        });
  }
}
