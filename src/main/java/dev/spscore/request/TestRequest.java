package dev.spscore.request;

import dev.spscore.InputException;
import dev.spscore.option.Alternative;
import dev.spscore.option.Scheme;
import dev.spscore.resample.Bootstrap;
import dev.spscore.statistic.Family;
import dev.spscore.statistic.PreparedTests;
import dev.spscore.statistic.SpatialTest;
import dev.spscore.statistic.TestSelection;
import dev.spscore.support.Lists;
import dev.spscore.support.Text;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/**
 * Which tests to run and how, on data or in a cell of a study.
 *
 * @param tests the tests' names; empty for the usual ones
 * @param replications the number of bootstrap replications; zero for none
 * @param schemes empty for each test's default, which may fall back to rr
 */
public record TestRequest(
    List<String> tests,
    Alternative alternative,
    int replications,
    List<String> bootstrapTests,
    List<Scheme> schemes)
    implements Serializable {
  public static final int MOST_REPLICATIONS = 100_000_000;

  public TestRequest {
    tests = names(tests);
    bootstrapTests = names(bootstrapTests);
    if (replications < 0 || replications > MOST_REPLICATIONS) {
      throw new InputException(
          "--bootstrap must be from 0 to %s, but is %s."
              .formatted(Text.whole(MOST_REPLICATIONS), Text.whole(replications)));
    }
  }

  private static List<String> names(List<String> given) {
    return given.stream()
        .flatMap(names -> Arrays.stream(names.split(",")))
        .map(name -> Text.lower(name.strip()))
        .filter(name -> !name.isEmpty())
        .toList();
  }

  /** Refuses tests and options that do not suit the family of design, before any data are read. */
  public void check(Family family) {
    if (replications == 0 && !(schemes.isEmpty() && bootstrapTests.isEmpty())) {
      throw new InputException(
          "--scheme and --bootstrap-tests need --bootstrap, the number of replications.");
    }
    TestSelection.check(tests, family);
    TestSelection.check(bootstrapTests, family);
  }

  /** The tests to run on a prepared design. */
  public List<SpatialTest> chosen(PreparedTests prepared, Consumer<String> notes) {
    return TestSelection.choose(tests, prepared, notes);
  }

  /**
   * A copy of this request that bootstraps the slow tests too, if no other chosen test would be
   * bootstrapped. A study does not call this, since its bootstrap may be meant for other cells.
   */
  public TestRequest withSomeBootstrap(List<SpatialTest> chosen) {
    List<SpatialTest> able = Lists.filter(chosen, SpatialTest::hasBootstrap);
    return replications > 0
            && bootstrapTests.isEmpty()
            && !able.isEmpty()
            && able.stream().allMatch(SpatialTest::isBootstrappedOnRequest)
        ? new TestRequest(
            tests, alternative, replications, Lists.map(chosen, SpatialTest::id), schemes)
        : this;
  }

  /** The chosen tests that are bootstrapped. A note names any that cannot be. */
  public List<SpatialTest> resampled(
      List<SpatialTest> chosen, boolean absorbs, Consumer<String> notes) {
    List<SpatialTest> resampled = resampled(chosen, notes);
    schemes.forEach(scheme -> Bootstrap.requireScheme(resampled, scheme, absorbs));
    return resampled;
  }

  /** The chosen tests that are bootstrapped, with the schemes left for the caller to check. */
  public List<SpatialTest> resampled(List<SpatialTest> chosen, Consumer<String> notes) {
    List<SpatialTest> asked =
        replications == 0 ? List.of() : TestSelection.narrow(chosen, bootstrapTests);

    List<SpatialTest> passedOver =
        Lists.filter(chosen, test -> test.isBootstrappedOnRequest() && tests.contains(test.id()));
    if (replications > 0 && bootstrapTests.isEmpty() && !passedOver.isEmpty()) {
      notes.accept(
          "To bootstrap "
              + SpatialTest.list(passedOver)
              + ", which is slow, name them with --bootstrap-tests.");
    }
    List<SpatialTest> without = Lists.filter(asked, test -> !test.hasBootstrap());
    if (!without.isEmpty()) {
      notes.accept(
          "There is no bootstrap for "
              + SpatialTest.list(without)
              + "; the asymptotic or exact p-value stands.");
    }
    return Lists.filter(asked, SpatialTest::hasBootstrap);
  }
}
