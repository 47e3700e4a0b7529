package dev.spscore.simulate;

import dev.spscore.InputException;
import dev.spscore.numeric.RandomStream;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Indices;
import dev.spscore.support.Names;
import dev.spscore.weights.Weights;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleSupplier;

/**
 * The papers' ways of drawing X, with their coefficients. The first coefficient is the intercept's.
 */
enum RegressorScheme {
  /** Independent draws, as in Baltagi and Yang §4.2. */
  IID(5, 1, 1),
  /** Baltagi and Yang §4.2 and §4.3: a part of each regressor is shared within groups. */
  GROUPED(5, 1, 1),
  /** One normal regressor, sorted within each period, as in Born and Breitung §4. */
  SORTED(1, 1),
  /** Uniform draws from 0 to 10, as in Anselin, Bera, Florax and Yoon §4.2.1. */
  UNIFORM(1, 1, 1),
  /** Independent draws, as in Baltagi and Yang §4.3. */
  IID_RANDOM(5, 1, 1),
  /** Independent draws, as in Baltagi and Yang §4.4. */
  IID_FIXED(0, 1, 1, 1),
  /** Draws with a part shared within groups, as in Baltagi and Yang §4.4. */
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
    DoubleSupplier uniform = () -> 10 * random.nextDouble();
    int rows = n * periods;
    return switch (this) {
      case IID ->
          independent(
              rows,
              () -> Math.sqrt(6) * random.nextDouble(),
              () -> normal.getAsDouble() / Math.sqrt(2));
      case GROUPED ->
          new double[][] {
            grouped(weights, periods, 2, 7, normal), grouped(weights, periods, 1, 7, normal)
          };
      case SORTED -> {
        double[][] x = independent(rows, normal);
        for (int t = 0; t < periods; t++) {
          Arrays.sort(x[0], t * n, (t + 1) * n);
        }
        yield x;
      }
      case UNIFORM -> independent(rows, uniform, uniform);
      case IID_RANDOM ->
          independent(rows, () -> Math.sqrt(12) * (random.nextDouble() - 0.5), normal);
      case IID_FIXED ->
          independent(
              rows,
              () -> 2 * random.nextDouble(),
              () -> normal.getAsDouble() / Math.sqrt(3),
              third);
      case GROUPED_FIXED ->
          Vectors.columns(
              List.of(normal, normal, third), law -> grouped(weights, periods, 2, 15, law));
      case PERSISTENT -> {
        double[] lasting = Vectors.of(n, unit -> 15 * (random.nextDouble() - 0.5));
        yield new double[][] {
          Vectors.of(rows, row -> lasting[row % n] + 10 * (random.nextDouble() - 0.5))
        };
      }
    };
  }

  private static double[][] independent(int rows, DoubleSupplier... laws) {
    return Vectors.columns(List.of(laws), law -> Vectors.of(rows, row -> law.getAsDouble()));
  }

  /**
   * A regressor (share·z_g + z_ig)/√divisor, where z_g is a draw for the group and z_ig one for the
   * unit. Both are drawn anew in each period.
   */
  private double[] grouped(
      Weights weights, int periods, double share, double divisor, DoubleSupplier draw) {
    if (weights.groupOfUnit().isEmpty()) {
      throw new InputException(
          "The regressors " + Names.of(this) + " need a layout of groups, such as group:0.5.");
    }
    int[] groupOfUnit = weights.groupOfUnit().get();
    double[] column = new double[groupOfUnit.length * periods];
    for (int row = 0; row < column.length; ) {
      double[] common = Vectors.of(Indices.range(groupOfUnit), group -> draw.getAsDouble());
      for (int group : groupOfUnit) {
        column[row++] = (share * common[group] + draw.getAsDouble()) / Math.sqrt(divisor);
      }
    }
    return column;
  }
}
