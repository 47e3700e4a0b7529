package dev.spscore.benchmark;

import dev.spscore.InputException;
import dev.spscore.api.Data;
import dev.spscore.api.Fit;
import dev.spscore.api.FitOptions;
import dev.spscore.api.Regression;
import dev.spscore.api.SpatialWeights;
import dev.spscore.api.Spscore;
import dev.spscore.numeric.RandomStream;
import dev.spscore.numeric.Vectors;
import dev.spscore.option.FitMethod;
import dev.spscore.option.Model;
import dev.spscore.result.Estimate;
import dev.spscore.support.Indices;
import dev.spscore.support.Lists;
import dev.spscore.support.Names;
import dev.spscore.support.Text;
import dev.spscore.weights.GroupWeights;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * How often the 95% intervals of {@code --method robust} cover the truth, when the errors' variance
 * goes with the size of the class. {@code jobs/benchmark --only coverage} runs it, for
 * docs/robust.md.
 */
public final class RobustCoverage {
  private static final int DRAWS = 1000;
  private static final double LAG = 0.4;
  private static final double ERROR = 0.3;
  private static final double CONTEXT = 0.5;

  /** 100 schools of three classes of 3 to 16. */
  private static final int[] ROOM =
      IntStream.range(0, 300)
          .flatMap(room -> IntStream.range(0, 3 + room * 5 % 14).map(i -> room))
          .toArray();

  private static final int[] SCHOOL = Indices.of(ROOM, room -> room / 3);
  private static final GroupWeights W = GroupWeights.of(ROOM).rowScaled();

  private RobustCoverage() {}

  private static double[] noise(Random random) {
    return Vectors.of(ROOM.length, row -> random.nextGaussian());
  }

  private static Fit draw(Model model, String effects, int power, Random random) {
    double[] x = Vectors.plus(noise(random), 0.7, Vectors.pick(noise(random), ROOM));
    double[] z = noise(random);
    double[] errors =
        Vectors.product(
            noise(random), Vectors.of(ROOM, room -> Math.pow(W.sizes()[room] / 9.5, power / 2.0)));
    if (model.hasShock()) {
      Vectors.addScaled(errors, 0.5, Vectors.pick(noise(random), ROOM));
    } else if (model.hasSharedErrors()) {
      errors = W.apply(w -> 1 / (1 - ERROR * w), errors);
    }
    double[] mean =
        Vectors.plus(
            Vectors.plus(x, 1, z),
            1,
            Vectors.pick(noise(random), effects.equals("room") ? ROOM : SCHOOL));
    Vectors.addScaled(mean, model.hasContext() ? CONTEXT : 0, W.times(x));
    double[] y =
        W.apply(w -> 1 / (1 - (model.hasLag() ? LAG : 0) * w), Vectors.plus(mean, 1, errors));
    Data data = Data.fromColumns(Map.of("x", x, "z", z, "y", y, "room", ROOM, "school", SCHOOL));
    return Spscore.create()
        .fit(
            Regression.of(data, "y ~ x + z | " + effects)
                .withWeights(SpatialWeights.fromGroups("room")),
            model,
            FitOptions.defaults().withMethod(FitMethod.ROBUST));
  }

  /**
   * An impact may lack an end, and is then unbounded there. Without any end, the set of lags is
   * empty or unbounded.
   */
  private static boolean covers(Fit fit, Estimate estimate, double truth) {
    boolean empty = fit.model().hasLag() && fit.parameters().get("lag").confLow().isEmpty();
    return !empty
        && estimate.confLow().orElse(truth) <= truth
        && truth <= estimate.confHigh().orElse(truth);
  }

  private static void report(Model model, String effects, int power) {
    String design = "%s | %s, variance as size^%s".formatted(Names.of(model), effects, power);
    List<Fit> fits =
        IntStream.range(0, DRAWS)
            .parallel()
            .mapToObj(
                r -> {
                  try {
                    return draw(
                        model,
                        effects,
                        power,
                        new Random(RandomStream.key(RandomStream.key(1, design), r)));
                  } catch (InputException refused) {
                    return null;
                  }
                })
            .filter(Objects::nonNull)
            .toList();
    StringBuilder line = new StringBuilder(design + ":");
    // A refused fit counts as a miss.
    BiConsumer<String, Predicate<Fit>> share =
        (name, holds) ->
            line.append(
                " %s %s"
                    .formatted(
                        name, Text.fixed(100.0 * fits.stream().filter(holds).count() / DRAWS, 1)));
    Map<String, Double> truths = Map.of("lag", LAG, "error", ERROR);
    Lists.filter(model.parameters(), truths::containsKey)
        .forEach(
            name ->
                share.accept(
                    name, fit -> covers(fit, fit.parameters().get(name), truths.get(name))));
    share.accept("x", fit -> covers(fit, fit.coefficients().get("x"), 1));
    if (model.hasLag()) {
      double theta = model.hasContext() ? CONTEXT : 0;
      double direct = W.traceOf(w -> (1 + theta * w) / (1 - LAG * w)) / ROOM.length;
      double total = (1 + theta) / (1 - LAG);
      share.accept("direct", fit -> covers(fit, fit.impacts().get("x").direct(), direct));
      share.accept(
          "indirect", fit -> covers(fit, fit.impacts().get("x").indirect(), total - direct));
      share.accept("total", fit -> covers(fit, fit.impacts().get("x").total(), total));
      share.accept("; no root", fit -> Double.isNaN(fit.parameters().get("lag").value()));
    }
    System.out.println(line + "; refused " + (DRAWS - fits.size()));
  }

  public static void main(String[] arguments) {
    for (int power : new int[] {1, -1}) {

      for (Model model :
          List.of(Model.DURBIN, Model.SARAR, Model.SHOCK, Model.LAG_SHOCK, Model.DURBIN_SHOCK)) {
        report(model, "school", power);
      }
      report(Model.LAG, "room", power);
    }
  }
}
