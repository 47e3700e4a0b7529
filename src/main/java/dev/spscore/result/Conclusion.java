package dev.spscore.result;

import java.util.List;

/**
 * What the tests say, in plain words.
 *
 * @param rule how the verdict was reached, and from which p-values
 * @param warnings reasons to doubt the classical tests on these data
 */
public record Conclusion(
    Verdict verdict, String text, String rule, double level, List<String> warnings) {
  /** The kind of dependence found. */
  public enum Verdict {
    NONE,
    ERROR,
    LAG,
    BOTH,
    /** The tests that would decide were not run, or are undefined. */
    UNDECIDED
  }
}
