package dev.spscore.analysis.conclusion;

import dev.spscore.option.Alternative;
import dev.spscore.result.TestResult;
import dev.spscore.statistic.Catalogue;
import dev.spscore.statistic.Question;
import dev.spscore.statistic.SpatialTest;
import dev.spscore.support.Lists;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The tests that decide whether there is any dependence: the most trustworthy that was run for each
 * kind, or else a joint test.
 *
 * @param level at which each is judged
 */
public record DecidingTests(List<TestResult> tests, double level) {
  /** Those of the usual tests that a conclusion can rest on. */
  public static List<SpatialTest> needed(List<SpatialTest> usual) {
    List<SpatialTest> robust = Lists.filter(usual, SpatialTest::isFromScores);
    return robust.isEmpty() ? usual : robust;
  }

  /** With {@code shared}, two tests split the level between them, whichever they are. */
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
    return new DecidingTests(tests, splits ? level / 2 : level);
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
                Comparator.<TestResult, Boolean>comparing(test -> !test.cautions().isEmpty())
                    .thenComparing(preference));
  }

  /** Whether it is one of the het- tests. */
  static boolean isRobust(TestResult test) {
    return Catalogue.named(test.test()).trust() == SpatialTest.Trust.ANY_VARIANCES;
  }

  /** Whether it tests independence against a lag, error dependence or both. */
  static boolean couldDecide(TestResult test) {
    return List.of(Question.ERROR, Question.LAG, Question.JOINT).contains(questionOf(test));
  }

  static Question questionOf(TestResult test) {
    return Catalogue.named(test.test()).question();
  }

  Optional<TestResult> asking(Question question) {
    return tests.stream().filter(test -> questionOf(test) == question).findFirst();
  }

  List<TestResult> rejecting() {
    return Lists.filter(tests, test -> test.rejectsAt(level));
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
