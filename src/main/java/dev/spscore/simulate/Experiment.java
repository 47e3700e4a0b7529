package dev.spscore.simulate;

import dev.spscore.option.Scheme;
import dev.spscore.request.Setting;
import dev.spscore.request.TestRequest;
import dev.spscore.statistic.Catalogue;
import dev.spscore.statistic.Family;
import dev.spscore.statistic.PreparedTests;
import dev.spscore.statistic.SpatialTest;
import dev.spscore.support.Lists;
import dev.spscore.support.Names;
import java.util.List;
import java.util.function.Consumer;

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

  /**
   * The experiment that the settings describe. Of the tests that they do not name, only the
   * catalogue's first {@code known} are taken.
   */
  static Experiment of(Scenario scenario, Settings settings, int known, Consumer<String> notes) {
    PreparedTests prepared = scenario.fixed().prepared();
    TestRequest request = settings.testRequest();
    request.check(Family.of(prepared.design()));
    List<SpatialTest> tests =
        Lists.filter(
            request.chosen(prepared, notes),
            test -> Catalogue.position(test) < known || request.tests().contains(test.id()));
    return new Experiment(
        scenario,
        tests,
        settings.whole(Setting.REPLICATIONS, USUAL_REPLICATIONS, 1, TestRequest.MOST_REPLICATIONS),
        request.replications(),
        request.resampled(tests, prepared.design().absorbs(), notes),
        settings.schemes());
  }

  /** All that decides the experiment's rows, as text. */
  String text() {
    return String.join(
        "|",
        scenario.text(),
        SpatialTest.list(tests),
        Integer.toString(replications),
        Integer.toString(draws),
        SpatialTest.list(bootstrapTests),
        Lists.join(" ", schemes, Names::of));
  }
}
