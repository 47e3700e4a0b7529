package dev.spscore.testing;

import dev.spscore.analysis.Diagnoser;
import dev.spscore.analysis.DiagnosisResult;
import dev.spscore.io.weights.Links;
import dev.spscore.model.Design;
import dev.spscore.model.FormulaText;
import dev.spscore.model.Locations;
import dev.spscore.model.Periods;
import dev.spscore.model.Regressors;
import dev.spscore.model.Sample;
import dev.spscore.model.Specification;
import dev.spscore.numeric.ShiftedSolver;
import dev.spscore.numeric.SparseRows;
import dev.spscore.numeric.Vectors;
import dev.spscore.option.Alternative;
import dev.spscore.option.Effects;
import dev.spscore.option.Metric;
import dev.spscore.option.Scale;
import dev.spscore.option.Scheme;
import dev.spscore.request.Request;
import dev.spscore.request.TestRequest;
import dev.spscore.resample.LocalRunner;
import dev.spscore.result.WeightsSummary;
import dev.spscore.weights.GroupWeights;
import dev.spscore.weights.SparseWeights;
import dev.spscore.weights.Weights;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.simple.SimpleMatrix;

/** A seeded random regression, with its weights both as operators and as dense matrices. */
public record RandomCase(
    Weights lag,
    Weights error,
    SimpleMatrix w1,
    SimpleMatrix w2,
    double[][] columns,
    double[] y,
    int periods) {

  public enum Kind {
    /** Directed links with random values, unscaled, with islands. */
    ASYMMETRIC,
    /** Symmetric links scaled by row. */
    ROW_SCALED,
    /** Groups in shuffled order, some of one unit. */
    GROUPS,
    TWO_MATRICES,
    /** Groups for the lag and sparse weights for the errors. */
    MIXED,
    TWO_GROUPINGS
  }

  private record Pair(Weights weights, SimpleMatrix dense) {
    Pair rowScaled() {
      SimpleMatrix scaled = dense.copy();
      for (int i = 0; i < dense.getNumRows(); i++) {
        double sum = dense.getRow(i).elementSum();
        scaled.setRow(i, dense.getRow(i).scale(sum == 0 ? 0 : 1 / sum));
      }
      return new Pair(weights.rowScaled(), scaled);
    }
  }

  public static RandomCase of(Kind kind, int units, int periods, long seed) {
    Random random = new Random(seed);
    Pair lag =
        switch (kind) {
          case ASYMMETRIC -> sparse(units, false, random);
          case ROW_SCALED, TWO_MATRICES -> sparse(units, true, random).rowScaled();
          default -> groups(units, random).rowScaled();
        };
    Pair error =
        switch (kind) {
          case TWO_MATRICES, MIXED -> sparse(units, false, random).rowScaled();
          case TWO_GROUPINGS -> groups(units, random).rowScaled();
          default -> lag;
        };
    int rows = units * periods;
    double[][] columns = new double[2 + random.nextInt(4)][];
    Arrays.setAll(
        columns, j -> j == 0 ? Vectors.filled(rows, 1) : random.doubles(rows, -1, 3).toArray());
    // Skewed errors with some of each kind of dependence, so that no term of a formula vanishes.
    double[] effects = random.doubles(units).map(value -> periods > 1 ? 4 * value : 0).toArray();
    double[] shocks =
        IntStream.range(0, rows)
            .mapToDouble(i -> effects[i % units] - Math.log(random.nextDouble()))
            .toArray();
    double[] y =
        Vectors.plus(shocks, 0.6, error.weights.rowScaled().repeated(periods).times(shocks));
    Vectors.addScaled(
        y, 1, Vectors.combine(columns, random.doubles(columns.length, 0.5, 2).toArray(), rows));
    return new RandomCase(lag.weights, error.weights, lag.dense, error.dense, columns, y, periods);
  }

  private static Pair sparse(int units, boolean symmetric, Random random) {
    SimpleMatrix dense = new SimpleMatrix(units, units);
    for (int link = 0; link < 3 * units; link++) {
      int i = 1 + random.nextInt(units - 1);
      int j = (symmetric ? 1 : 0) + random.nextInt(units - 1);
      if (i != j) {
        dense.set(i, j, 0.1 + random.nextDouble() / 3);
        dense.set(j, i, symmetric ? dense.get(i, j) : dense.get(j, i));
      }
    }
    return new Pair(sparse(dense), dense);
  }

  public static SparseWeights sparse(SimpleMatrix dense) {
    Links links = Links.ofDense("test", dense.toArray2());
    return new SparseWeights(
        SparseRows.of(dense.getNumRows(), links.from(), links.to(), links.values(), links.count()));
  }

  private static Pair groups(int units, Random random) {
    int[] codes = random.ints(units, 2, 2 + Math.max(3, units / 6)).toArray();
    codes[random.nextInt(units)] = 0;
    codes[random.nextInt(units)] = 1;
    SimpleMatrix dense = new SimpleMatrix(units, units);
    for (int at = 0; at < units * units; at++) {
      dense.set(at, at / units != at % units && codes[at / units] == codes[at % units] ? 1 : 0);
    }
    return new Pair(GroupWeights.of(codes), dense);
  }

  /** A queen lattice, scaled by row, with errors of that autocorrelation. */
  public static RandomCase lattice(int side, double rho, boolean symmetric) {
    Random random = new Random(side);
    int n = side * side;
    Links links = new Links("lattice");
    for (int i = 0; i < n; i++) {
      for (int step = 0; step < 9; step++) {
        int row = i / side + step / 3 - 1;
        int column = i % side + step % 3 - 1;
        if (step != 4 && Math.min(row, column) >= 0 && Math.max(row, column) < side) {
          links.add(i, row * side + column, symmetric ? 1 : 0.2 + random.nextDouble());
        }
      }
    }
    Weights weights =
        new SparseWeights(SparseRows.of(n, links.from(), links.to(), links.values(), links.count()))
            .rowScaled();
    double[][] columns = {Vectors.filled(n, 1), random.doubles(n).toArray()};
    double[] errors =
        new ShiftedSolver(weights::multiply, rho).solve(random.doubles(n, -1, 1).toArray());
    return new RandomCase(
        weights, weights, null, null, columns, Vectors.plus(errors, 2, columns[1]), 1);
  }

  public RandomCase withResponse(double[] other) {
    return new RandomCase(lag, error, w1, w2, columns, other, periods);
  }

  public RandomCase withColumns(double[][] other) {
    return new RandomCase(lag, error, w1, w2, other, y, periods);
  }

  public SimpleMatrix x() {
    return new SimpleMatrix(columns).transpose();
  }

  public Sample sample(Effects effects) {
    Regressors regressors =
        new Regressors(IntStream.range(0, columns.length).mapToObj(j -> "x" + j).toList(), columns);
    Design design =
        new Design(
                new Specification(
                    regressors,
                    lag,
                    error,
                    new Periods(lag.size(), periods),
                    effects,
                    List.of(),
                    List.of("unit", "period"),
                    new double[][] {columns[columns.length - 1]},
                    null))
            .requireFreedom();
    return sample(design, y, lag);
  }

  /** A sample of that design, at no known places. */
  static Sample sample(Design design, double[] y, Weights weights) {
    return Sample.of(
            new FormulaText("y ~ x", "y", List.of("x"), List.of(), ""),
            design.specification(),
            y,
            new WeightsSummary("test", weights.links(), weights.islands(), Scale.NONE),
            Optional.empty(),
            new Locations(
                new double[0],
                new double[0],
                Metric.PLANAR,
                "",
                Locations.Clusters.NONE,
                Optional.empty(),
                Optional.empty(),
                Optional.empty()))
        .on(design);
  }

  public DiagnosisResult diagnose(
      Effects effects, int replications, Scheme scheme, String... tests) {
    Request.Testing settings =
        new Request.Testing(
            new TestRequest(
                List.of(tests),
                Alternative.TWO_SIDED,
                replications,
                List.of(),
                Stream.ofNullable(scheme).toList()),
            5,
            0.05,
            List.of(),
            true);
    return Diagnoser.diagnose(
        sample(effects), Optional.empty(), settings, new LocalRunner(0), line -> {});
  }

  /** Each test's statistic, or NaN. */
  public Map<String, Double> statistics(Effects effects, String... tests) {
    Map<String, Double> values = new LinkedHashMap<>();
    diagnose(effects, 0, null, tests)
        .tests()
        .forEach(test -> values.put(test.test(), test.statistic().orElse(Double.NaN)));
    return values;
  }
}
