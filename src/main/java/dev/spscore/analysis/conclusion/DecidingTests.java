package dev.spscore.analysis.conclusion;

import dev.spscore.numeric.Vectors;
import dev.spscore.option.Alternative;
import dev.spscore.result.TestResult;
import dev.spscore.statistic.Assumption;
import dev.spscore.statistic.Catalogue;
import dev.spscore.statistic.Question;
import dev.spscore.statistic.SpatialTest;
import dev.spscore.support.Lists;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The tests that decide whether neighbours matter at all: the most trustworthy that was run for
 * each kind, or else a joint test.
 *
 * @param tests the tests for a lag and for the errors
 * @param level the level at which each of {@code tests} is judged
 * @param context the test of the neighbours' regressors, if it counts
 * @param contextLevel the level at which {@code context} is judged
 */
public record DecidingTests(
    List<TestResult> tests, double level, Optional<TestResult> context, double contextLevel) {
  /** The usual tests that a conclusion can rest on. */
  public static List<SpatialTest> needed(List<SpatialTest> usual) {
    List<SpatialTest> robust =
        Lists.filter(usual, test -> test.trust() == SpatialTest.Trust.ANY_VARIANCES);
    return robust.stream().anyMatch(test -> test.question() == Question.ERROR) ? robust : usual;
  }

  /**
   * Picks the deciding tests from those that were run. With {@code shared}, two tests split the
   * level between them, whichever they are, and the test of context has a tenth of the level.
   */
  static DecidingTests of(List<TestResult> run, double level, boolean shared) {
    List<TestResult> tests =
        Stream.of(Question.ERROR, Question.LAG)
            .flatMap(question -> best(run, question, shared).stream())
            .toList();
    if (tests.isEmpty()) {
      tests = best(run, Question.JOINT, shared).stream().toList();
    }
    boolean splits =
        shared || (tests.size() == 2 && tests.stream().allMatch(DecidingTests::isRobust));
    Optional<TestResult> context =
        best(run, Question.DURBIN, true).filter(test -> shared && isRobust(test));
    return new DecidingTests(
        tests, splits && !areOneStatistic(tests) ? level / 2 : level, context, level / 10);
  }

  /**
   * Whether two tests have the same statistic, as those for a lag and for the errors do in y ~ 1.
   */
  private static boolean areOneStatistic(List<TestResult> tests) {
    double[] values = Vectors.of(tests, test -> test.statistic().orElseThrow());
    return values.length == 2 && Math.abs(values[0] - values[1]) <= 1e-9 * Math.abs(values[0]);
  }

  private static Optional<TestResult> best(
      List<TestResult> run, Question question, boolean byPreferenceAlone) {
    Stream<TestResult> asking = run.stream().filter(test -> questionOf(test) == question);
    Comparator<TestResult> preference =
        Comparator.comparing(test -> Catalogue.named(test.test()).trust());
    // Where the preferred test is undefined, the others measure something else.
    return byPreferenceAlone
        ? asking.min(preference).filter(test -> test.pValue().isPresent())
        : asking
            .filter(test -> test.pValue().isPresent())
            .min(
                Comparator.comparing(DecidingTests::isOverdispersed)
                    .thenComparing(test -> !test.cautions().isEmpty())
                    .thenComparing(preference));
  }

  /**
   * Whether the test is marked for overdispersion. Such a test is not just somewhat off: it rejects
   * more often the more the counts vary.
   */
  static boolean isOverdispersed(TestResult test) {
    return test.cautions().stream()
        .anyMatch(caution -> caution.cause().equals(Assumption.POISSON_VARIANCE.breach()));
  }

  /** Whether the test is one of the het- tests. */
  static boolean isRobust(TestResult test) {
    return Catalogue.named(test.test()).trust() == SpatialTest.Trust.ANY_VARIANCES;
  }

  /** Whether the test is one of independence against a lag, error dependence or both. */
  static boolean couldDecide(TestResult test) {
    return EnumSet.of(Question.ERROR, Question.LAG, Question.JOINT).contains(questionOf(test));
  }

  static Question questionOf(TestResult test) {
    return Catalogue.named(test.test()).question();
  }

  Optional<TestResult> asking(Question question) {
    return tests.stream().filter(test -> questionOf(test) == question).findFirst();
  }

  /** The deciding tests for a lag and for the errors that reject. */
  List<TestResult> rejecting() {
    return Lists.filter(tests, test -> test.rejectsAt(level));
  }

  /** The {@link #rejecting} tests, and the test of context if it rejects too. */
  List<TestResult> allRejecting() {
    return Lists.concat(
        rejecting(), context.filter(test -> test.rejectsAt(contextLevel)).stream().toList());
  }

  /** The side of the signed tests; two-sided if none is signed. */
  Alternative side() {
    return tests.stream()
        .filter(test -> test.degreesOfFreedom().isEmpty())
        .map(TestResult::alternative)
        .findFirst()
        .orElse(Alternative.TWO_SIDED);
  }
}
