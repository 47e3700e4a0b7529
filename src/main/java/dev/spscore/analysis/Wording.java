package dev.spscore.analysis;

import dev.spscore.result.TestResult;
import dev.spscore.support.Lists;
import dev.spscore.support.Text;
import java.util.List;

/** Phrases that the parts of a conclusion share. */
public final class Wording {
  private Wording() {}

  /** The test's name, with the p-value by which it is judged at the given level. */
  public static String cite(TestResult test, double level) {
    double p = test.pValueFor(level).orElseThrow();
    return test.test()
        + (test.hasBootstrapFor(level) ? " bootstrap" : "")
        + " p "
        + (p < 1e-300 ? "< 1e-300" : "= " + Text.significant(p, 2));
  }

  public static String cite(List<TestResult> tests, double level) {
    return Lists.join(", ", tests, test -> cite(test, level));
  }

  public static String names(List<TestResult> tests) {
    return Lists.join(", ", tests, TestResult::test);
  }

  public static String percent(double level) {
    return Text.significant(100 * level, 4) + "%";
  }
}
