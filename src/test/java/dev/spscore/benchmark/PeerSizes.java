package dev.spscore.benchmark;

import dev.spscore.api.DiagnoseOptions;
import dev.spscore.api.Diagnosis;
import dev.spscore.api.Regression;
import dev.spscore.api.Spscore;
import dev.spscore.numeric.RandomStream;
import dev.spscore.numeric.Vectors;
import dev.spscore.option.OutcomeFamily;
import dev.spscore.result.Conclusion;
import dev.spscore.result.TestResult;
import dev.spscore.support.Names;
import dev.spscore.testing.Population;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Prints how often the tests for other outcomes, misspecification and panels reject a true null,
 * and how often hot spots or a few carriers are seen in vain.
 */
public final class PeerSizes {
  private static final int DRAWS = Integer.getInteger("draws", 1000);
  private static final DiagnoseOptions PLAIN = DiagnoseOptions.defaults().withPlots(false);

  private PeerSizes() {}

  public static void main(String[] arguments) {
    for (boolean grouped : List.of(false, true)) {
      System.out.println(grouped ? "900 units in groups of 10 to 30" : "a 30 x 30 lattice");
      Population units = new Population(30, grouped, 1);
      families(units);
      tests(
          "error 0.4",
          "hausman-error",
          random -> {
            double[] errors = units.autoregressive(random, 0.4);
            return units.regression("y ~ x1 + x2", units.linear(row -> errors[row]));
          });
      tests(
          "error 0.4, school effects",
          "hausman-error",
          random -> {
            double[] errors = units.autoregressive(random, 0.4);
            return units.regression(
                grouped ? "y ~ x1 + x2 | school" : "y ~ x1 + x2 + factor(school)",
                units.linear(row -> errors[row]));
          });
      panels(new Population(20, grouped, 5), "400 units, 5 periods");
      panels(new Population(7, grouped, 15), "49 units, 15 periods");
      local(units, grouped ? "y ~ x1 + x2 | school" : "y ~ x1 + x2");
    }
  }

  private static void families(Population units) {
    String both = "glm-moran,glm-moran-robust";
    for (OutcomeFamily family : OutcomeFamily.values()) {
      tests(
          Names.of(family),
          both,
          random ->
              units
                  .regression("y ~ x1 + x2", units.drawn(family, random, row -> 0))
                  .withFamily(family));
    }
    Function<Random, Regression> rare =
        random ->
            units
                .regression("y ~ x1 + x2", units.drawn(OutcomeFamily.LOGIT, random, row -> -3.7))
                .withFamily(OutcomeFamily.LOGIT);
    tests("logit, 3% ones", both, rare);
    report(
        "logit, 3% ones, bootstrap of 39",
        draw(rare, PLAIN.withTests("glm-moran").withBootstrap(39)));
    Function<Random, Regression> schools =
        random ->
            units
                .regression(
                    "y ~ x1 + x2 + factor(school)",
                    units.drawn(OutcomeFamily.LOGIT, random, row -> 0))
                .withFamily(OutcomeFamily.LOGIT);
    tests("logit with school dummies", both, schools);
    tests(
        "overdispersed counts",
        both,
        random ->
            units
                .regression(
                    "y ~ x1 + x2",
                    units.drawn(OutcomeFamily.POISSON, random, row -> 0.6 * random.nextGaussian()))
                .withFamily(OutcomeFamily.POISSON));
  }

  private static void panels(Population panel, String name) {
    tests(
        name,
        "pooled-lm-serial-joint",
        random -> panel.regression("y ~ x1 + x2", panel.linear(row -> random.nextGaussian())));
    tests(
        name + ", random effects",
        "mundlak,serial-correlation",
        random -> {
          double[] effects = Vectors.of(panel.units, unit -> random.nextGaussian());
          return panel.regression(
              "y ~ x1 + x2",
              panel.linear(
                  row ->
                      effects[row % panel.units]
                          + random.nextGaussian()
                              * Math.exp(effects[(row + 1) % panel.units] / 4)));
        });
  }

  private static void local(Population units, String formula) {
    Map<String, ToDoubleFunction<Random>> laws = new LinkedHashMap<>();
    laws.put("normal", Random::nextGaussian);
    laws.put("log-normal", random -> Math.exp(random.nextGaussian()));
    laws.put(
        "t(4)",
        random ->
            random.nextGaussian()
                / Math.sqrt(-Math.log(random.nextDouble() * random.nextDouble()) / 2));
    laws.put(
        "mostly zero", random -> random.nextDouble() < 0.9 ? 0 : Math.exp(random.nextGaussian()));
    laws.forEach(
        (name, law) -> {
          List<Diagnosis> found =
              draw(
                  random ->
                      units.regression(formula, units.linear(row -> law.applyAsDouble(random))),
                  PLAIN.withTests(formula.contains("|") ? "fe-moran" : "moran").withRows());
          System.out.printf(
              Locale.ROOT,
              "  %s errors: a hot spot in %.1f%%, any discovery in %.1f%%, no p-values in %.1f%%; %.1f%% of local p-values below 0.05%n",
              name,
              percent(
                  found,
                  own -> own.hotSpots().map(spots -> spots.high() + spots.low() > 0).orElse(false)),
              percent(
                  found,
                  own ->
                      own.hotSpots()
                          .map(spots -> spots.high() + spots.low() + spots.unlike() > 0)
                          .orElse(false)),
              percent(found, own -> own.hotSpots().isEmpty()),
              100
                  * found.stream()
                      .flatMapToDouble(
                          own -> Arrays.stream(own.rowFrame().numbers("local_p_value")))
                      .filter(Double::isFinite)
                      .map(p -> p < 0.05 ? 1 : 0)
                      .average()
                      .orElse(Double.NaN));
        });
    Predicate<Diagnosis> warned =
        own ->
            own.conclusion().warnings().stream()
                .anyMatch(text -> text.startsWith("The whole result rests"));
    Map<String, Function<Random, double[]>> truths = new LinkedHashMap<>();
    truths.put("error 0.25 everywhere", random -> units.autoregressive(random, 0.25));
    truths.put(
        "one patch raised by 3",
        random ->
            Vectors.of(
                units.rows,
                row ->
                    random.nextGaussian()
                        + ((formula.contains("|")
                                ? units.group[row] == 5
                                : row % 30 < 4 && row / 30 < 4)
                            ? 3
                            : 0)));
    truths.forEach(
        (name, errors) -> {
          List<Diagnosis> found =
              draw(
                  random -> {
                    double[] drawn = errors.apply(random);
                    return units.regression("y ~ x1 + x2", units.linear(row -> drawn[row]));
                  },
                  PLAIN.withTests("het-error"));
          System.out.printf(
              Locale.ROOT,
              "  %s: found in %.1f%%, said to rest on a few in %.1f%%%n",
              name,
              percent(found, own -> own.test("het-error").rejectsAt(0.05)),
              percent(found, warned));
        });
  }

  private static List<Diagnosis> draw(
      Function<Random, Regression> sample, DiagnoseOptions options) {
    return IntStream.range(0, DRAWS)
        .parallel()
        .mapToObj(
            draw ->
                Spscore.create()
                    .diagnose(
                        sample.apply(new Random(RandomStream.key(1, draw))),
                        options.withSeed(draw)))
        .toList();
  }

  private static void tests(String name, String tests, Function<Random, Regression> sample) {
    report(name, draw(sample, PLAIN.withTests(tests)));
  }

  private static void report(String name, List<Diagnosis> found) {
    StringBuilder line = new StringBuilder("  " + name + ":");
    for (TestResult test : found.get(0).tests()) {
      line.append(
          String.format(
              Locale.ROOT,
              " %s %.1f%% (marked in %.0f%%)",
              test.test(),
              percent(found, own -> own.test(test.test()).rejectsAt(0.05)),
              percent(found, own -> !own.test(test.test()).cautions().isEmpty())));
    }
    if (found.get(0).sample().family().isPresent()) {
      line.append(
          String.format(
              Locale.ROOT,
              "; the conclusion %.1f%%",
              percent(found, own -> own.conclusion().verdict() != Conclusion.Verdict.NONE)));
    }
    System.out.println(line);
  }

  private static double percent(List<Diagnosis> found, Predicate<Diagnosis> condition) {
    return 100.0 * found.stream().filter(condition).count() / found.size();
  }
}
