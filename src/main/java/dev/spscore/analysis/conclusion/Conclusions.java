package dev.spscore.analysis.conclusion;

import dev.spscore.analysis.FitUnderTest;
import dev.spscore.analysis.Wording;
import dev.spscore.model.DesignFacts;
import dev.spscore.model.Regressors;
import dev.spscore.option.Alternative;
import dev.spscore.option.Effects;
import dev.spscore.option.Model;
import dev.spscore.result.Conclusion;
import dev.spscore.result.TestResult;
import dev.spscore.statistic.Assumption;
import dev.spscore.statistic.Question;
import dev.spscore.support.Lists;
import dev.spscore.support.Names;
import dev.spscore.support.Text;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Decides whether there is dependence and of which kind, and says so in plain words. */
public final class Conclusions {
  private final FitUnderTest tested;
  private final DesignFacts facts;
  private final List<TestResult> tests;
  private final double level;
  private final boolean named;
  private final DecidingTests decisive;

  /** With {@code named}, the user chose the tests, and nothing else is computed. */
  public Conclusions(FitUnderTest tested, List<TestResult> tests, double level, boolean named) {
    this.tested = tested;
    facts = tested.rows().facts();
    this.tests = tests;
    this.level = level;
    // After instruments one test decides, as if it had been named.
    this.named = named || tested.hasInstruments();
    decisive = DecidingTests.of(tests, level, !this.named);
  }

  /** Whether the usual tests that would decide are off centre, as effects span periods. */
  public boolean needsEffectsByPeriod() {
    return !named
        && decisive.tests().stream()
            .flatMap(test -> test.cautions().stream())
            .anyMatch(
                caution -> caution.cause().equals(Assumption.EFFECTS_WITHIN_PERIODS.breach()));
  }

  /** Given the checks of the least-squares residuals. */
  public Conclusion draw(List<TestResult> residualTests) {
    if (decisive.tests().isEmpty()) {
      return conclusion(Finding.undecided("", Optional.empty()), untested(), residualTests);
    }
    if (decisive.rejecting().isEmpty()) {
      return conclusion(
          Finding.of(Conclusion.Verdict.NONE, "", List.of(), Optional.empty()),
          nothingFound(),
          residualTests);
    }
    Finding finding =
        tested.hasInstruments()
            ? new Finding(
                Conclusion.Verdict.UNDECIDED,
                "A lag of the outcome would make it reject too.",
                List.of(),
                Map.of(),
                Model.LAG,
                Optional.empty())
            : named ? new TestComparison(tests, decisive, level, tested.fitFlags()).find() : kind();
    String found =
        " %s independence: %s. "
            .formatted(
                decisive.rejecting().size() == 1 ? "This test rejects" : "These tests reject",
                Wording.cite(decisive.rejecting(), decisive.level()));
    return conclusion(
        finding,
        headline(finding)
            + found
            + finding.reason()
            + lookalikes(finding.verdict())
            + advice(finding),
        residualTests);
  }

  private Finding kind() {
    if (decisive.asking(Question.ERROR).isEmpty()) {
      return Finding.of(
          Conclusion.Verdict.LAG,
          "It shows only through differences in group size, and error dependence cannot be tested here.",
          List.of(),
          tested.fitFlags());
    }
    boolean noLagMean =
        tests.stream()
            .filter(test -> test.test().matches("het-robust-lag|fe-robust-lm-lag"))
            .allMatch(test -> test.pValue().isEmpty());
    return noLagMean && facts.hasOneMatrix()
        ? new Finding(
            Conclusion.Verdict.UNDECIDED,
            "The neighbours' fitted values add nothing to the regressors, so a lag and error dependence are one and the same model here.",
            List.of(),
            Map.of(),
            Model.ERROR,
            tested.fitFlags())
        : tested.kind(level);
  }

  private String untested() {
    return tests.stream()
        .filter(DecidingTests::couldDecide)
        .sorted(Comparator.comparing(test -> !DecidingTests.isRobust(test)))
        .filter(test -> test.reason().isPresent())
        .findFirst()
        .map(
            test ->
                "No conclusion: %s is undefined, because %s."
                    .formatted(test.test(), test.reason().orElseThrow()))
        .orElse(
            "No conclusion: none of the tests that were run ("
                + Wording.names(tests)
                + ") is one of independence against a lag or error dependence.");
  }

  private String nothingFound() {
    String direction =
        switch (decisive.side()) {
          case TWO_SIDED -> "";
          case GREATER -> "positive ";
          case LESS -> "negative ";
        };
    boolean joint = decisive.asking(Question.JOINT).isPresent();
    return "No "
        + direction
        + "spatial dependence found: "
        + Wording.cite(decisive.tests(), decisive.level())
        + ", above "
        + Wording.percent(decisive.level())
        + "."
        + (direction.isEmpty()
            ? ""
            : " The tests were one-sided, and say nothing of the other sign.")
        + (joint || decisive.asking(Question.LAG).isPresent()
            ? ""
            : " No defined test for a lag alone was run.")
        + (joint || decisive.asking(Question.ERROR).isPresent()
            ? ""
            : named
                ? " No defined test for error dependence alone was run."
                : " Error dependence cannot be tested, as the effects take up whatever neighbours share.")
        + " Weak dependence may have gone unseen, but no spatial model is called for.";
  }

  private String headline(Finding finding) {
    String size = finding.estimates().isEmpty() ? sizeWithoutFit() : "";
    return switch (finding.verdict()) {
      case LAG ->
          "A spatial lag: outcomes depend on the neighbours' outcomes%s.%s"
              .formatted(estimate(finding, "lag"), size);
      case ERROR ->
          "Spatial error dependence: neighbours' errors are correlated%s.%s"
              .formatted(estimate(finding, "error"), size);
      case BOTH ->
          "Both a spatial lag%s and spatial error dependence%s.%s"
              .formatted(estimate(finding, "lag"), estimate(finding, "error"), size);
      case UNDECIDED, NONE ->
          "Spatial dependence of an undecided kind%s"
              .formatted(
                  finding.estimates().isEmpty()
                      ? "." + size
                      : ": as a lag"
                          + estimate(finding, "lag")
                          + ", or in the errors"
                          + estimate(finding, "error")
                          + ".");
    };
  }

  private static String estimate(Finding finding, String name) {
    Double value = finding.estimates().get(name);
    return value == null
        ? ""
        : " ("
            + (value < 0 ? "negative" : "positive")
            + ", about "
            + Text.significant(value, 2)
            + ")";
  }

  private String sizeWithoutFit() {
    String sign =
        decisive.rejecting().stream()
            .filter(test -> test.degreesOfFreedom().isEmpty())
            .findFirst()
            .map(
                test ->
                    " It is " + (test.statistic().orElseThrow() < 0 ? "negative." : "positive."))
            .orElse("");
    // Effects pull the slope below zero by themselves, so there it would mislead.
    boolean plain = facts.rowsLeft() == facts.rows() && !facts.hasLargeFactors();
    return sign
        + (plain
            ? " The neighbours' residuals have a slope of "
                + Text.significant(tested.rows().slope().get(), 2)
                + " on a unit's own."
            : "");
  }

  private String lookalikes(Conclusion.Verdict verdict) {
    boolean regressors =
        facts.names().stream().anyMatch(name -> !name.equals(Regressors.INTERCEPT));
    boolean shocks = facts.hasGroups() && decisive.asking(Question.ERROR).isPresent();
    String shock =
        "A shock that a whole group shares, such as a teacher, "
            + (verdict == Conclusion.Verdict.ERROR ? "is" : "can be")
            + " indistinguishable from this.";
    return (regressors
            ? " An effect of the neighbours' regressors (lagged regressors) can look the same; the Durbin models allow for it."
            : "")
        + (shocks ? " " + shock : "");
  }

  private String advice(Finding finding) {
    return "%s Next, with the same data and weights, run: %s%s"
        .formatted(
            finding.fitFlags().isEmpty() && !tested.hasInstruments()
                ? " No unbiased likelihood can be fitted "
                    + (tested.isSharded() ? "on these shards." : "here.")
                : "",
            next(finding),
            next(finding).contains("CUTOFF")
                ? ", with the coordinates and a cutoff that --correlogram shows."
                : next(finding).endsWith(":COL")
                    ? ", with a column of regions that hold most links."
                    : "");
  }

  /**
   * For where there is no unbiased likelihood: instruments for a lag, and standard errors that
   * allow for the rest.
   */
  private String withoutLikelihood(Finding finding) {
    String effects = facts.effects() == Effects.RANDOM ? " --effects fixed" : "";
    Optional<String> vcov =
        tested
            .sample
            .covariance()
            .map(value -> " --vcov " + (value.matches("[\\w:,.-]+") ? value : "'" + value + "'"));
    boolean hasRegressors =
        facts.names().stream().anyMatch(name -> !name.equals(Regressors.INTERCEPT));
    boolean momentsHold = !facts.hasFixedEffects() && !facts.hasLargeFactors() && effects.isEmpty();
    if (finding.model().hasLag() && hasRegressors) {
      boolean byMoments = finding.model().hasSharedErrors() && vcov.isEmpty() && momentsHold;
      return "spscore fit --model %s --method iv%s%s"
          .formatted(byMoments ? "sarar" : "lag", vcov.orElse(" --vcov robust"), effects);
    }
    return vcov.isEmpty() && momentsHold
        ? "spscore fit --model error --method iv"
        : "spscore fit --model ols"
            + effects
            + vcov.orElse(tested.isSharded() ? " --vcov cluster:COL" : " --vcov conley:CUTOFF");
  }

  private String next(Finding finding) {
    boolean random = facts.effects() == Effects.RANDOM;
    if (random && finding.model() == Model.ERROR) {
      return "spscore fit --model re-general";
    }
    return finding
        .fitFlags()
        .map(
            flags ->
                "spscore fit --model "
                    + Names.of(finding.model())
                    + flags
                    + (random && !flags.contains("--effects") ? " --effects fixed" : ""))
        .orElseGet(() -> withoutLikelihood(finding));
  }

  private String rule() {
    if (decisive.tests().isEmpty()) {
      return "No test could decide.";
    }
    String side =
        decisive.side() == Alternative.TWO_SIDED
            ? ""
            : ", one-sided (" + Names.of(decisive.side()) + ")";
    String first =
        "There is dependence if "
            + Wording.names(decisive.tests()).replace(", ", " or ")
            + " rejects at "
            + Wording.percent(decisive.level())
            + (decisive.level() < level ? ", half the level" : "")
            + side
            + ".";
    if (tested.hasInstruments()) {
      return first + " After instruments, it alone decides.";
    }
    if (named) {
      return first + " Only the tests that were named are used.";
    }
    boolean standIn = decisive.tests().stream().anyMatch(test -> !DecidingTests.isRobust(test));
    return first
        + (standIn ? " These stand in for the het- tests, which were left out." : "")
        + (decisive.rejecting().isEmpty()
            ? ""
            : " Its kind is the better of the lag and error models by likelihood, or both if a model with both beats that at "
                + Wording.percent(level)
                + ". Where that comparison is biased or ill identified, the kind is undecided.");
  }

  private Conclusion conclusion(Finding finding, String text, List<TestResult> residualTests) {
    List<TestResult> deciding = Lists.concat(decisive.tests(), finding.tests());
    List<String> warnings =
        new ConclusionWarnings(tested.rows().design().neighbourCounts(), tests, decisive, level)
            .about(deciding, residualTests);
    return new Conclusion(
        finding.verdict(),
        text,
        rule(),
        level,
        warnings,
        deciding,
        finding.estimates(),
        decisive.rejecting().isEmpty() ? Optional.empty() : Optional.of(next(finding)));
  }
}
