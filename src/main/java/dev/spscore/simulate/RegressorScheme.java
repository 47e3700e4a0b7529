package dev.spscore.simulate;

import dev.spscore.InputException;
import dev.spscore.numeric.RandomStream;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Indices;
import dev.spscore.support.Names;
import dev.spscore.weights.Weights;
import java.util.Collections;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;

/** The papers' ways of drawing X, with their coefficients. The first is the intercept's. */
enum RegressorScheme {
  /** Baltagi and Yang §4.2. */
  IID(5, 1, 1),
  /** Baltagi and Yang §4.2 and §4.3: a part of each regressor is shared within groups. */
  GROUPED(5, 1, 1),
  /** Born and Breitung §4. */
  SORTED(1, 1),
  /** Anselin, Bera, Florax and Yoon §4.2.1. */
  UNIFORM(1, 1, 1),
  /** Baltagi and Yang §4.3. */
  IID_RANDOM(5, 1, 1),
  /** Baltagi and Yang §4.4. */
  IID_FIXED(0, 1, 1, 1),
  /** Baltagi and Yang §4.4. */
  GROUPED_FIXED(0, 1, 1, 1),
  /** Baltagi, Egger and Pfaffermayr §3: a part of the regressor stays with the unit. */
  PERSISTENT(5, 0.5);

  @SuppressWarnings("ImmutableEnumChecker") // Only copies leave this class.
  private final double[] coefficients;

  RegressorScheme(double... coefficients) {
    this.coefficients = coefficients;
  }

  double[] coefficients() {
    return coefficients.clone();
  }

  /** The regressors beside the intercept, stacked period by period. */
  double[][] draw(Weights weights, int periods, RandomStream random) {
    int n = weights.size();
    DoubleSupplier normal = ErrorLaw.NORMAL.sampler(random);
    DoubleSupplier skewed = ErrorLaw.LOGNORMAL.sampler(random);
    DoubleSupplier third = () -> skewed.getAsDouble() / Math.sqrt(3);
    Function<DoubleSupplier, Supplier<double[]>> independent =
        value -> () -> DoubleStream.generate(value).limit(n).toArray();
    List<Supplier<double[]>> columns =
        switch (this) {
          case IID ->
              List.of(
                  independent.apply(() -> Math.sqrt(6) * random.nextDouble()),
                  independent.apply(() -> normal.getAsDouble() / Math.sqrt(2)));
          case GROUPED ->
              List.of(() -> grouped(weights, 2, 7, normal), () -> grouped(weights, 1, 7, normal));
          case SORTED -> List.of(() -> DoubleStream.generate(normal).limit(n).sorted().toArray());
          case UNIFORM -> Collections.nCopies(2, independent.apply(() -> 10 * random.nextDouble()));
          case IID_RANDOM ->
              List.of(
                  independent.apply(() -> Math.sqrt(12) * (random.nextDouble() - 0.5)),
                  independent.apply(normal));
          case IID_FIXED ->
              List.of(
                  independent.apply(() -> 2 * random.nextDouble()),
                  independent.apply(() -> normal.getAsDouble() / Math.sqrt(3)),
                  independent.apply(third));
          case GROUPED_FIXED ->
              List.of(
                  () -> grouped(weights, 2, 15, normal),
                  () -> grouped(weights, 2, 15, normal),
                  () -> grouped(weights, 2, 15, third));
          case PERSISTENT -> {
            double[] lasting = independent.apply(() -> 15 * (random.nextDouble() - 0.5)).get();
            yield List.of(
                () -> Vectors.each(lasting, value -> value + 10 * (random.nextDouble() - 0.5)));
          }
        };
    double[][] stacked = new double[columns.size()][n * periods];
    for (int j = 0; j < stacked.length; j++) {
      for (int t = 0; t < periods; t++) {
        System.arraycopy(columns.get(j).get(), 0, stacked[j], t * n, n);
      }
    }
    return stacked;
  }

  /** (share·z_g + z_ig)/√divisor. */
  private double[] grouped(Weights weights, double share, double divisor, DoubleSupplier draw) {
    int[] groupOfUnit =
        weights
            .groupOfUnit()
            .orElseThrow(
                () ->
                    new InputException(
                        "The regressors "
                            + Names.of(this)
                            + " need a layout of groups, such as group:0.5."));
    double[] common = DoubleStream.generate(draw).limit(Indices.range(groupOfUnit)).toArray();
    return Vectors.of(
        groupOfUnit, group -> (share * common[group] + draw.getAsDouble()) / Math.sqrt(divisor));
  }
}
