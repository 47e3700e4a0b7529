package dev.spscore.result;

import dev.spscore.option.Model;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * What the tests say, in plain words.
 *
 * @param argument what was found and why, with the p-values
 * @param rule how the verdict was reached, and from which p-values
 * @param warnings reasons to doubt the verdict
 * @param tests the tests that decided, which may include two likelihood ratios that are nowhere
 *     else
 * @param estimates the estimates of {@code lag} and {@code error}, where they were fitted; if the
 *     kind of dependence is undecided, each is estimated as if it were the only kind
 * @param command the command to run next
 * @param model the model that describes the data best; empty if none could be chosen
 * @param models all models that were compared, the best first
 * @param inflation what the models' differences in log-likelihood were divided by, to allow for
 *     unequal variances and correlation over time
 * @param leadingGroups the groups that add most to the test of the errors, if that test rejects
 */
public record Conclusion(
    Verdict verdict,
    String argument,
    String rule,
    double level,
    List<String> warnings,
    List<TestResult> tests,
    Map<String, Double> estimates,
    Optional<Command> command,
    Optional<Model> model,
    Channels channels,
    List<Rival> models,
    double inflation,
    List<LeadingGroup> leadingGroups,
    Brief brief) {
  /** The argument, and then the command to run next. */
  public String text() {
    return argument
        + next().map(next -> " Next, with the same data and weights, run: " + next).orElse("");
  }

  /** The command to run next, less its flags for the data and the weights. */
  public Optional<String> next() {
    return command.map(Command::text);
  }

  /**
   * The kind of dependence found. It speaks of the lag and the errors alone, and not of context.
   */
  public enum Verdict {
    NONE,
    ERROR,
    LAG,
    BOTH,
    /** There is dependence whose kind the data cannot tell, or no test could decide. */
    UNDECIDED
  }
}
