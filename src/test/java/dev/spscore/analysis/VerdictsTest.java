package dev.spscore.analysis;

import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.spscore.api.Data;
import dev.spscore.api.Regression;
import dev.spscore.api.SpatialWeights;
import dev.spscore.api.Spscore;
import dev.spscore.numeric.ShiftedSolver;
import dev.spscore.numeric.Vectors;
import dev.spscore.option.Effects;
import dev.spscore.option.Metric;
import dev.spscore.result.Conclusion;
import dev.spscore.support.Names;
import dev.spscore.testing.RandomCase;
import dev.spscore.testing.Slow;
import dev.spscore.weights.GroupWeights;
import dev.spscore.weights.Weights;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** How often the default conclusion is right, on small designs whose truth is known. */
@Slow
class VerdictsTest {
  private static final int UNITS = 225;
  private static final int NULL_DRAWS = 400;
  private static final int DRAWS = 60;

  /** Fixed regressors and effects, with the variance and time structure of the errors. */
  private static final class World {
    final Random random = new Random(1);
    final Map<String, double[]> columns = new LinkedHashMap<>();
    final String name;
    final int periods;
    final int[] cluster;
    final Weights weights;

    World(String name) {
      this.name = name;
      periods = name.matches("random|pooled|two-way") ? 4 : 1;
      boolean grouped = name.contains("school");
      cluster =
          IntStream.range(0, UNITS * periods)
              .map(row -> row % UNITS)
              .map(
                  i ->
                      grouped
                          ? i / 15 * 3 + (i % 15 < 7 ? 0 : i % 15 < 12 ? 1 : 2)
                          : i / 45 * 5 + i % 15 / 3)
              .toArray();
      weights =
          (grouped ? GroupWeights.of(cluster).rowScaled() : RandomCase.lattice(15, 0, true).lag())
              .repeated(periods);
      columns.put("id", column(row -> row % UNITS));
      columns.put("year", column(row -> row / UNITS));
      columns.put("cluster", column(row -> cluster[row]));
      columns.put("school", column(row -> row % UNITS / 15));
      columns.put("east", column(row -> row % 15));
      columns.put("north", column(row -> row % UNITS / 15));
      double[] shared = normals(UNITS);
      columns.put(
          "x",
          column(row -> (name.equals("strong") ? 4 : 1.5) * (normal() + shared[cluster[row]])));
    }

    double normal() {
      return StrictMath.sqrt(-2 * StrictMath.log(1 - random.nextDouble()))
          * StrictMath.cos(2 * Math.PI * random.nextDouble());
    }

    double[] normals(int count) {
      return DoubleStream.generate(this::normal).limit(count).toArray();
    }

    double[] column(IntToDoubleFunction value) {
      return IntStream.range(0, UNITS * periods).mapToDouble(value).toArray();
    }

    Conclusion.Verdict verdict(double lag, double error, double[] deviations) {
      double[] own = normals(UNITS);
      double[] e =
          column(row -> deviations[cluster[row]] * normal() + (periods > 1 ? own[row % UNITS] : 0));
      double[] y =
          Vectors.plus(new ShiftedSolver(weights::multiply, error).solve(e), 1, columns.get("x"));
      Vectors.addScaled(y, name.contains("school") ? 1 : 0, column(row -> own[row / 15 % UNITS]));
      columns.put("y", new ShiftedSolver(weights::multiply, lag).solve(y));
      String formula =
          "y ~ x"
              + (name.equals("schools")
                  ? " | school"
                  : name.equals("school-dummies") ? " + factor(school)" : "");
      Regression regression =
          Regression.of(Data.fromColumns(columns), formula)
              .withId("id")
              .withWeights(
                  name.contains("school")
                      ? SpatialWeights.fromGroups("cluster")
                      : SpatialWeights.within(1.5, Metric.PLANAR, "east", "north"));
      return Spscore.create()
          .diagnose(
              periods == 1
                  ? regression
                  : regression
                      .withTime("year")
                      .withEffects(Names.parse(Effects.class, "effects", name)))
          .conclusion()
          .verdict();
    }

    void assertShare(
        double floor, Conclusion.Verdict verdict, double lag, double error, double[] deviations) {
      int draws = verdict == Conclusion.Verdict.NONE ? NULL_DRAWS : DRAWS;
      Map<Conclusion.Verdict, Long> said =
          Stream.generate(() -> verdict(lag, error, deviations))
              .limit(draws)
              .collect(Collectors.groupingBy(each -> each, Collectors.counting()));
      assertTrue(said.getOrDefault(verdict, 0L) >= floor * draws, verdict + " was true: " + said);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"strong", "school-dummies", "schools", "two-way", "random", "pooled"})
  void falseAlarmsAreRareAndTheKindIsMostlyRight(String name) {
    World world = new World(name);
    double[] unequal =
        Arrays.stream(world.normals(UNITS)).map(value -> StrictMath.exp(value / 2)).toArray();
    double[] equal = Vectors.filled(UNITS, 1);
    world.assertShare(0.925, Conclusion.Verdict.NONE, 0, 0, unequal);
    world.assertShare(0.8, Conclusion.Verdict.LAG, 0.5, 0, equal);
    world.assertShare(0.75, Conclusion.Verdict.ERROR, 0, 0.6, equal);
  }
}
