package dev.spscore.benchmark;

import dev.spscore.api.Data;
import dev.spscore.api.Fit;
import dev.spscore.api.FitOptions;
import dev.spscore.api.Regression;
import dev.spscore.api.SpatialWeights;
import dev.spscore.api.Spscore;
import dev.spscore.numeric.RandomStream;
import dev.spscore.numeric.Vectors;
import dev.spscore.option.ConleyKernel;
import dev.spscore.option.FitMethod;
import dev.spscore.option.Metric;
import dev.spscore.option.Model;
import dev.spscore.result.Estimate;
import dev.spscore.result.Impact;
import dev.spscore.support.Names;
import dev.spscore.support.Text;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * How often 95% intervals cover the truth. {@code jobs/benchmark --only coverage} runs it, for
 * docs/models.md.
 */
public final class Coverage {
  private static final int REPLICATIONS = 1000;
  private static final double LAG = 0.4;

  private Coverage() {}

  /** Points on a square grid, each linked to the four nearest; or pupils in rooms. */
  private record Layout(int[][] neighbours, Map<String, Object> columns, SpatialWeights weights) {
    static Layout grid(int side) {
      int[][] neighbours =
          IntStream.range(0, side * side)
              .mapToObj(
                  i ->
                      IntStream.of(
                              i - side,
                              i % side > 0 ? i - 1 : -1,
                              i % side < side - 1 ? i + 1 : -1,
                              i + side)
                          .filter(j -> j >= 0 && j < side * side)
                          .toArray())
              .toArray(int[][]::new);
      return new Layout(
          neighbours,
          Map.of(
              "east",
              IntStream.range(0, side * side).map(i -> i % side).toArray(),
              "north",
              IntStream.range(0, side * side).map(i -> i / side).toArray()),
          SpatialWeights.within(1, Metric.PLANAR, "east", "north"));
    }

    /** 60 schools of four rooms of 5 to 20. */
    static Layout schools() {
      int[] room =
          IntStream.range(0, 240)
              .flatMap(r -> IntStream.range(0, 5 + r * 7 % 16).map(i -> r))
              .toArray();
      int[][] neighbours =
          IntStream.range(0, room.length)
              .mapToObj(
                  i ->
                      IntStream.range(0, room.length)
                          .filter(j -> j != i && room[j] == room[i])
                          .toArray())
              .toArray(int[][]::new);
      return new Layout(
          neighbours,
          Map.of("room", room, "school", Arrays.stream(room).map(r -> r / 4).toArray()),
          SpatialWeights.fromGroups("room"));
    }

    double[] lag(double[] x) {
      return Arrays.stream(neighbours)
          .mapToDouble(near -> Vectors.mean(Vectors.pick(x, near)))
          .toArray();
    }

    double[] solve(double[] b) {
      return solve(LAG, b);
    }

    double[] solve(double lambda, double[] b) {
      double[] x = b;
      for (int step = 0; step < 30; step++) {
        x = Vectors.plus(b, lambda, lag(x));
      }
      return x;
    }

    double[] noise(Random random) {
      return IntStream.range(0, neighbours.length)
          .mapToDouble(i -> random.nextGaussian())
          .toArray();
    }

    /** Direct, indirect and total, for β = 1. */
    double[] impacts(double theta) {
      double direct =
          IntStream.range(0, neighbours.length)
              .mapToDouble(
                  i -> {
                    double[] unit = new double[neighbours.length];
                    unit[i] = 1;
                    return solve(Vectors.plus(unit, theta, lag(unit)))[i];
                  })
              .average()
              .orElseThrow();
      double total = (1 + theta) / (1 - LAG);
      return new double[] {direct, total - direct, total};
    }

    Fit fit(String formula, double[] x, double[] y, Model model, FitOptions options) {
      Map<String, Object> all = new HashMap<>(columns);
      all.putAll(Map.of("x", x, "y", y));
      return Spscore.create()
          .fit(Regression.of(Data.fromColumns(all), formula).withWeights(weights), model, options);
    }
  }

  private static void report(
      String design, String names, double[] truth, Function<Random, List<Estimate>> draw) {
    List<List<Estimate>> found =
        IntStream.range(0, REPLICATIONS)
            .parallel()
            .mapToObj(r -> draw.apply(new Random(RandomStream.key(RandomStream.key(1, design), r))))
            .toList();
    System.out.println(
        design
            + ": "
            + names
            + " "
            + IntStream.range(0, truth.length)
                .mapToObj(
                    j ->
                        Text.fixed(
                            100.0
                                * found.stream()
                                    .filter(
                                        each ->
                                            each.get(j).confLow().orElse(Double.NaN) <= truth[j]
                                                && truth[j]
                                                    <= each.get(j).confHigh().orElse(Double.NaN))
                                    .count()
                                / REPLICATIONS,
                            1))
                .toList());
  }

  private static void impacts(
      String design,
      Layout layout,
      String formula,
      Model model,
      FitOptions options,
      boolean unequal) {
    double theta = model == Model.DURBIN ? 0.5 : 0;
    double[] effects =
        formula.contains("|")
            ? Arrays.stream((int[]) layout.columns.get("school")).asDoubleStream().toArray()
            : new double[layout.neighbours.length];
    report(
        design,
        "direct, indirect, total",
        layout.impacts(theta),
        random -> {
          double[] z = layout.noise(random);
          double[] x = Vectors.plus(z, 1, layout.lag(z));
          double[] errors =
              Vectors.product(
                  layout.noise(random),
                  Arrays.stream(x).map(value -> unequal ? Math.exp(0.4 * value) : 1).toArray());
          Impact impact =
              layout
                  .fit(
                      formula,
                      x,
                      layout.solve(
                          Vectors.plus(
                              Vectors.plus(Vectors.plus(x, theta, layout.lag(x)), 1, effects),
                              1,
                              errors)),
                      model,
                      options)
                  .impacts()
                  .get("x");
          return List.of(impact.direct(), impact.indirect(), impact.total());
        });
  }

  /** Regressor and error are both sums of shocks within three steps, so dependence ends at six. */
  private static void conley(Layout layout, int cutoff, ConleyKernel kernel) {
    UnaryOperator<double[]> smooth = z -> layout.lag(layout.lag(layout.lag(z)));
    report(
        "Conley, " + layout.neighbours.length + " points, cutoff " + cutoff + ", " + kernel,
        "x",
        new double[] {1},
        random -> {
          double[] x = smooth.apply(layout.noise(random));
          return List.of(
              layout
                  .fit(
                      "y ~ x",
                      x,
                      Vectors.plus(x, 1, smooth.apply(layout.noise(random))),
                      Model.OLS,
                      FitOptions.defaults().withVcov("conley:" + cutoff).withKernel(kernel))
                  .coefficients()
                  .get("x"));
        });
  }

  /** The likelihood's interval for a lag beside a shock. */
  private static void profile(Layout schools, double lag) {
    int[] room = (int[]) schools.columns.get("room");
    report(
        "lag-shock, schools absorbed, lag " + lag,
        "lag",
        new double[] {lag},
        random -> {
          double[] x =
              Vectors.plus(schools.noise(random), 0.7, Vectors.pick(schools.noise(random), room));
          double[] errors =
              Vectors.plus(schools.noise(random), 0.5, Vectors.pick(schools.noise(random), room));
          return List.of(
              schools
                  .fit(
                      "y ~ x | school",
                      x,
                      schools.solve(lag, Vectors.plus(x, 1, errors)),
                      Model.LAG_SHOCK,
                      FitOptions.defaults())
                  .parameters()
                  .get("lag"));
        });
  }

  public static void main(String[] arguments) {
    Layout grid = Layout.grid(14);
    Layout schools = Layout.schools();
    FitOptions iv = FitOptions.defaults().withMethod(FitMethod.IV);
    impacts("lag, 196 points", grid, "y ~ x", Model.LAG, FitOptions.defaults(), false);
    impacts("durbin, 196 points", grid, "y ~ x", Model.DURBIN, FitOptions.defaults(), false);
    impacts(
        "lag by iv, robust, unequal variances, 196 points",
        grid,
        "y ~ x",
        Model.LAG,
        iv.withVcov("robust"),
        true);
    impacts(
        "lag, schools absorbed",
        schools,
        "y ~ x | school",
        Model.LAG,
        FitOptions.defaults(),
        false);
    impacts(
        "durbin, schools absorbed",
        schools,
        "y ~ x | school",
        Model.DURBIN,
        FitOptions.defaults(),
        false);
    impacts(
        "lag by iv, clustered, unequal variances, schools absorbed",
        schools,
        "y ~ x | school",
        Model.LAG,
        iv.withVcov("cluster:school"),
        true);
    for (Model model : List.of(Model.LAG, Model.ERROR)) {
      report(
          model + ", schools absorbed",
          "spatial parameter, x",
          new double[] {LAG, 1},
          random -> {
            double[] x = schools.noise(random);
            double[] y =
                model == Model.LAG
                    ? schools.solve(Vectors.plus(x, 1, schools.noise(random)))
                    : Vectors.plus(x, 1, schools.solve(schools.noise(random)));
            Fit fit = schools.fit("y ~ x | school", x, y, model, FitOptions.defaults());
            return List.of(fit.parameters().get(Names.of(model)), fit.coefficients().get("x"));
          });
    }
    profile(schools, 0);
    profile(schools, 0.3);
    for (Layout layout : List.of(Layout.grid(20), Layout.grid(70))) {
      conley(layout, 6, ConleyKernel.UNIFORM);
      conley(layout, 6, ConleyKernel.BARTLETT);
      conley(layout, 12, ConleyKernel.BARTLETT);
    }
  }
}
