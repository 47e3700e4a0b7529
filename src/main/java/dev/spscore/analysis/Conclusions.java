package dev.spscore.analysis;

import dev.spscore.model.Design;
import dev.spscore.result.Conclusion;
import dev.spscore.result.RegressionSummary;
import dev.spscore.result.TestResult;
import dev.spscore.statistic.Catalogue;
import dev.spscore.statistic.PreparedTests;
import dev.spscore.statistic.SpatialTest;
import dev.spscore.support.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Reads the tests by the robust-test rule of Anselin, Bera, Florax and Yoon (1996). */
final class Conclusions {
  /** A shift of this size turns a one-sided 5% test into one of about 3% or 7%. */
  private static final double MISLEADING_SHIFT = 0.2;

  private static final String RULE =
      "If one of the LM tests for errors and for a lag rejects, choose that kind; if both do, choose by their robust forms,"
          + " and by the larger of those if neither rejects (Anselin, Bera, Florax and Yoon 1996).";

  private final List<TestResult> tests;
  private final double level;
  private final Set<TestResult> consulted = new LinkedHashSet<>();

  private record Reading(Conclusion.Verdict verdict, String text) {}

  Conclusions(List<TestResult> tests, double level) {
    this.tests = tests;
    this.level = level;
  }

  Conclusion draw(PreparedTests prepared, RegressionSummary regression) {
    if (find("lm-error", "opg-error").isPresent() && prepared.regressorsAbsorbWeights()) {
      String text =
          "No conclusion: the regressors absorb all that the weights could show, as a dummy for each group does. The classical statistics are then the same for any outcome.";
      return new Conclusion(Conclusion.Verdict.UNDECIDED, text, RULE, level, List.of());
    }
    Reading reading = read();
    long resampled = consulted.stream().filter(test -> test.bootstrap().isPresent()).count();
    String source =
        resampled == 0
            ? "asymptotic p-values"
            : resampled == consulted.size()
                ? "bootstrap p-values"
                : "bootstrap p-values where there are any";
    String rule = RULE + " Level " + Text.significant(100 * level, 4) + "%, from " + source + ".";
    return new Conclusion(
        reading.verdict, reading.text, rule, level, warnings(prepared, regression));
  }

  /** The first of those tests that was run and is defined, in its form for these data. */
  private Optional<TestResult> find(String... names) {
    return Arrays.stream(names)
        .flatMap(
            name ->
                tests.stream()
                    .filter(test -> test.test().replaceFirst("^(fe|pooled)-", "").equals(name)))
        .filter(test -> test.pValue().isPresent())
        .findFirst();
  }

  private boolean rejects(TestResult test) {
    consulted.add(test);
    return test.preferredPValue().orElseThrow() <= level;
  }

  private static String cite(TestResult test) {
    double p = test.preferredPValue().orElseThrow();
    return test.test() + " (p " + (p < 1e-300 ? "< 1e-300" : "= " + Text.significant(p, 2)) + ")";
  }

  private Reading read() {
    Optional<TestResult> error =
        find(
            "lm-error",
            "re-slm-error",
            "re-lm-error",
            "slm-error",
            "moran",
            "slm-opg-error",
            "opg-error");
    Optional<TestResult> lag = find("lm-lag", "slm-lag", "opg-lag");
    if (error.isEmpty() && lag.isEmpty()) {
      return new Reading(
          Conclusion.Verdict.UNDECIDED,
          "No conclusion: the tests for error and lag dependence were not run, or are undefined.");
    }
    if (error.isEmpty() || lag.isEmpty()) {
      return oneKind(error.or(() -> lag).orElseThrow(), error.isPresent());
    }
    boolean errorRejects = rejects(error.get());
    boolean lagRejects = rejects(lag.get());
    if (!errorRejects && !lagRejects) {
      return new Reading(
          Conclusion.Verdict.NONE,
          "No spatial dependence found: neither "
              + cite(error.get())
              + " nor "
              + cite(lag.get())
              + " rejects.");
    }
    if (errorRejects != lagRejects) {
      return chosen(errorRejects, "", error.get(), lag.get());
    }
    String both = "both " + error.get().test() + " and " + lag.get().test() + " reject";
    Optional<TestResult> robustError = find("robust-lm-error");
    Optional<TestResult> robustLag = find("robust-lm-lag");
    if (robustError.isEmpty() || robustLag.isEmpty()) {
      return new Reading(
          Conclusion.Verdict.UNDECIDED,
          "Spatial dependence of an undecided kind: "
              + both
              + ", and the robust tests that tell them apart were not run, or are undefined.");
    }
    return byRobustTests(both, robustError.get(), robustLag.get());
  }

  private Reading oneKind(TestResult test, boolean isError) {
    String untested = isError ? " A lag was not tested." : " Error dependence was not tested.";
    return rejects(test)
        ? new Reading(verdict(isError), kind(isError) + ": " + cite(test) + " rejects." + untested)
        : new Reading(
            Conclusion.Verdict.NONE,
            "No spatial dependence found: " + cite(test) + " does not reject." + untested);
  }

  private Reading byRobustTests(String both, TestResult error, TestResult lag) {
    boolean errorRejects = rejects(error);
    boolean lagRejects = rejects(lag);
    if (errorRejects != lagRejects) {
      return chosen(errorRejects, both + "; then ", error, lag);
    }
    boolean errorLarger = error.chiSquared().orElseThrow() > lag.chiSquared().orElseThrow();
    TestResult larger = errorLarger ? error : lag;
    if (errorRejects) {
      return new Reading(
          Conclusion.Verdict.BOTH,
          "Both a spatial lag and spatial error dependence: "
              + both
              + ", and so do "
              + cite(error)
              + " and "
              + cite(lag)
              + ". The evidence is stronger for "
              + (errorLarger ? "the errors." : "the lag."));
    }
    return new Reading(
        verdict(errorLarger),
        kind(errorLarger)
            + " is the likelier kind: "
            + both
            + ". Neither robust test does, but "
            + cite(larger)
            + " is larger than "
            + cite(errorLarger ? lag : error)
            + ".");
  }

  private static Reading chosen(boolean isError, String before, TestResult error, TestResult lag) {
    return new Reading(
        verdict(isError),
        kind(isError)
            + ": "
            + before
            + cite(isError ? error : lag)
            + " rejects and "
            + cite(isError ? lag : error)
            + " does not.");
  }

  private static Conclusion.Verdict verdict(boolean isError) {
    return isError ? Conclusion.Verdict.ERROR : Conclusion.Verdict.LAG;
  }

  private static String kind(boolean isError) {
    return isError ? "Spatial error dependence" : "A spatial lag";
  }

  private List<String> warnings(PreparedTests prepared, RegressionSummary regression) {
    List<String> warnings = new ArrayList<>();
    boolean panel = prepared.design().effects() != null;
    find("lm-error")
        .ifPresent(
            test -> {
              double shift = prepared.errorTestNullMean();
              if (Math.abs(shift) >= MISLEADING_SHIFT) {
                warnings.add(
                    "With these regressors and weights, "
                        + test.test()
                        + " has a null mean of "
                        + Text.fixed(shift, 2)
                        + " instead of 0, so its asymptotic p-value misleads. "
                        + (test.bootstrap().isPresent()
                            ? "Its bootstrap p-value allows for that."
                            : "Prefer "
                                + (panel ? "fe-slm-error or re-slm-error" : "slm-error")
                                + ", or a bootstrap."));
              }
            });
    List<SpatialTest> withLag =
        tests.stream()
            .map(test -> Catalogue.named(test.test()))
            .filter(SpatialTest::involvesLag)
            .toList();
    if (!withLag.isEmpty() && prepared.design().lagDependsOnOrigin()) {
      warnings.add(
          Design.originWarning("The tests that involve a lag (" + SpatialTest.list(withLag) + ")"));
    }
    regression.residualTests().stream()
        .filter(test -> test.test().equals(Regressions.KOENKER) && test.pValue().orElse(1) <= level)
        .forEach(
            test ->
                warnings.add(
                    "The errors look heteroskedastic, by "
                        + cite(test)
                        + ". "
                        + (panel
                            ? "These tests assume equal variances."
                            : "The OPG tests (slm-opg-error, opg-error, opg-lag) and --scheme wild allow for that.")));
    return List.copyOf(warnings);
  }
}
