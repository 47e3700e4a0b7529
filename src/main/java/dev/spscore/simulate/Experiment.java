package dev.spscore.simulate;

import dev.spscore.InputException;
import dev.spscore.option.Scheme;
import dev.spscore.resample.Bootstrap;
import dev.spscore.statistic.SpatialTest;
import dev.spscore.statistic.TestSelection;
import dev.spscore.support.Names;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/**
 * Replications of some tests under one scenario.
 *
 * @param draws the size of the nested bootstrap; zero for none
 * @param schemes empty for the default
 */
record Experiment(
    Scenario scenario,
    List<SpatialTest> tests,
    int replications,
    int draws,
    List<SpatialTest> bootstrapTests,
    List<Scheme> schemes) {
  private static final int USUAL_REPLICATIONS = 1000;
  private static final int MOST_REPLICATIONS = 100_000_000;

  static Experiment of(Scenario scenario, Settings settings, Consumer<String> notes) {
    List<SpatialTest> tests =
        TestSelection.choose(settings.list(Setting.TESTS), scenario.fixed().prepared(), notes);
    int draws = settings.whole(Setting.BOOTSTRAP, 0, 0, MOST_REPLICATIONS);
    if (!settings.has(Setting.BOOTSTRAP)
        && (settings.has(Setting.SCHEME) || settings.has(Setting.BOOTSTRAP_TESTS))) {
      throw new InputException("scheme and bootstrap-tests need --bootstrap, the number of draws.");
    }
    List<SpatialTest> asked =
        draws == 0
            ? List.of()
            : TestSelection.narrow(tests, settings.list(Setting.BOOTSTRAP_TESTS));
    List<SpatialTest> without = asked.stream().filter(test -> !Bootstrap.exists(test)).toList();
    if (!without.isEmpty()) {
      notes.accept("There is no bootstrap for " + SpatialTest.list(without) + ".");
    }
    List<Scheme> schemes =
        settings.list(Setting.SCHEME).stream()
            .map(name -> Names.parse(Scheme.class, "scheme", name))
            .distinct()
            .toList();
    return new Experiment(
        scenario,
        tests,
        settings.whole(Setting.REPLICATIONS, USUAL_REPLICATIONS, 1, MOST_REPLICATIONS),
        draws,
        asked.stream().filter(Bootstrap::exists).toList(),
        schemes);
  }

  /** All that decides its rows. */
  String text() {
    return String.join(
        "|",
        scenario.text(),
        SpatialTest.list(tests),
        Integer.toString(replications),
        Integer.toString(draws),
        SpatialTest.list(bootstrapTests),
        schemes.stream().map(Names::of).collect(Collectors.joining(" ")));
  }
}
