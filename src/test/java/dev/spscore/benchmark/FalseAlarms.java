package dev.spscore.benchmark;

import dev.spscore.absorb.LevelMeans;
import dev.spscore.api.Data;
import dev.spscore.api.DiagnoseOptions;
import dev.spscore.api.Diagnosis;
import dev.spscore.api.Regression;
import dev.spscore.api.SpatialWeights;
import dev.spscore.api.Spscore;
import dev.spscore.numeric.RandomStream;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Text;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * How often tests reject on classes in schools where nothing is shared. {@code jobs/benchmark
 * --only coverage} runs it.
 */
public final class FalseAlarms {
  private FalseAlarms() {}

  /** Schools of three rooms of 5 to 20. */
  private record Schools(int[] room) {
    static Schools of(int count) {
      return new Schools(
          IntStream.range(0, 3 * count)
              .flatMap(r -> IntStream.range(0, 5 + r * 7 % 16).map(i -> r))
              .toArray());
    }

    double[] noise(Random random, int roomsAlike) {
      double[] drawn = Vectors.of(room.length, i -> random.nextGaussian());
      return roomsAlike == 0 ? drawn : Vectors.of(room, r -> drawn[r / roomsAlike]);
    }

    /**
     * With an effect for each school, by steps that the curvature's bound of a quarter keeps safe.
     */
    double[] logitResiduals(double[] x, double[] y) {
      int[] school = Arrays.stream(room).map(r -> r / 3).toArray();
      LevelMeans schools = LevelMeans.of(school);
      double[] within = schools.residual(x);
      double[] index = new double[y.length];
      double[] u = y;
      for (int step = 0; step < 300; step++) {
        u = Vectors.plus(y, -1, Vectors.each(index, value -> 1 / (1 + Math.exp(-value))));
        Vectors.addScaled(index, 4, Vectors.plus(u, -1, schools.residual(u)));
        Vectors.addScaled(index, 4 * Vectors.dot(within, u) / Vectors.squaredNorm(within), within);
      }
      return u;
    }

    Diagnosis diagnose(String formula, double[] x, double[] y, DiagnoseOptions options) {
      Map<String, Object> columns =
          Map.of(
              "x",
              x,
              "y",
              y,
              "room",
              room,
              "school",
              Arrays.stream(room).map(r -> r / 3).toArray());
      return Spscore.create()
          .diagnose(
              Regression.of(Data.fromColumns(columns), formula)
                  .withWeights(SpatialWeights.fromGroups("room")),
              options);
    }
  }

  private static void report(String design, int draws, Predicate<Random> alarm) {
    long count =
        IntStream.range(0, draws)
            .parallel()
            .filter(r -> alarm.test(new Random(RandomStream.key(RandomStream.key(1, design), r))))
            .count();
    System.out.println(design + ": " + Text.fixed(100.0 * count / draws, 1) + "% of " + draws);
  }

  /** The highest tenth are ones. */
  private static double[] rare(double[] latent) {
    double threshold = Arrays.stream(latent).sorted().toArray()[latent.length * 9 / 10];
    return Vectors.each(latent, value -> value > threshold ? 1 : 0);
  }

  public static void main(String[] arguments) {
    Schools many = Schools.of(300);
    report(
        "random-assignment, 300 schools",
        2000,
        random -> {
          double[] trait = Vectors.plus(many.noise(random, 0), 1, many.noise(random, 3));
          return many.diagnose(
                  "y ~ 1 | school",
                  trait,
                  trait,
                  DiagnoseOptions.defaults().withTests("random-assignment"))
              .test("random-assignment")
              .rejectsAt(0.05);
        });
    Schools few = Schools.of(40);
    DiagnoseOptions wild = DiagnoseOptions.defaults().withTests("het-error").withBootstrap(99);
    for (double slope : new double[] {0, 0.5, 1}) {
      for (String way :
          List.of(
              "the conclusion",
              "het-error under wild",
              "the conclusion from a logit's residuals")) {
        report(
            "a tenth ones, slope " + slope + ", " + way,
            1000,
            random -> {
              double[] x = Vectors.plus(few.noise(random, 0), 1, few.noise(random, 1));
              double[] y =
                  rare(
                      Vectors.plus(
                          Vectors.plus(few.noise(random, 0), 1, few.noise(random, 3)), slope, x));
              return few.diagnose(
                      "y ~ x | school",
                      x,
                      way.contains("logit") ? few.logitResiduals(x, y) : y,
                      way.contains("wild") ? wild : DiagnoseOptions.defaults())
                  .conclusion()
                  .next()
                  .isPresent();
            });
      }
    }
  }
}
