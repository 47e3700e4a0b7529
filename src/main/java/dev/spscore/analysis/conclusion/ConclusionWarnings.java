package dev.spscore.analysis.conclusion;

import dev.spscore.analysis.FitUnderTest;
import dev.spscore.analysis.Regressions;
import dev.spscore.analysis.Wording;
import dev.spscore.model.OutcomeValues;
import dev.spscore.model.SerialCorrelation;
import dev.spscore.option.Alternative;
import dev.spscore.result.Caution;
import dev.spscore.result.TestResult;
import dev.spscore.statistic.AssumptionChecks;
import dev.spscore.support.Lists;
import dev.spscore.support.Text;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Reasons to doubt a conclusion, and tests that seem to contradict it. */
record ConclusionWarnings(
    FitUnderTest tested,
    AssumptionChecks checks,
    List<TestResult> tests,
    DecidingTests decisive,
    double level) {
  /** Below this share of ones, or of zeros, a probability is far from linear. */
  private static final double RARE = 0.25;

  List<String> about(List<TestResult> deciding, List<TestResult> residualTests) {
    List<String> warnings = new ArrayList<>();
    Map<Integer, Long> neighbourCounts = tested.rows().design().neighbourCounts();
    long islands = neighbourCounts.getOrDefault(0, 0L);
    long units = neighbourCounts.values().stream().mapToLong(count -> count).sum();
    if (2 * islands > units) {
      warnings.add(
          "Most units have no neighbours (%s islands among %s), so little is being tested. Check the weights and the ids that join them to the data."
              .formatted(Text.whole(islands), Text.whole(units)));
    }
    if (!tested.sample.equation().roles().lagged().isEmpty()) {
      warnings.add(
          "The formula already has neighbours' regressors, as lag(x). What is said here of context concerns only further ones; the coefficients tell of those in the formula.");
    }
    Map<String, List<TestResult>> doubted = new LinkedHashMap<>();
    for (TestResult test : deciding) {
      for (Caution caution : test.cautions()) {
        doubted.computeIfAbsent(caution.text(), key -> new ArrayList<>()).add(test);
      }
    }
    doubted.forEach(
        (text, some) ->
            warnings.add(
                "The conclusion rests on %s, which cannot be fully trusted here. %s"
                    .formatted(Wording.names(some), text)));
    serialCorrelation().ifPresent(warnings::add);
    rareOutcome().ifPresent(warnings::add);
    smallBootstrap().ifPresent(warnings::add);
    disagreement().ifPresent(warnings::add);
    residualTests.stream()
        .filter(test -> test.test().equals(Regressions.KOENKER) && test.rejectsAt(level))
        .forEach(
            test ->
                warnings.add(
                    "The errors look heteroskedastic ("
                        + Wording.cite(test, level)
                        + "). The het- tests allow for that; the coefficients' standard errors do not."));
    return List.copyOf(warnings);
  }

  private Optional<String> serialCorrelation() {
    if (decisive.allRejecting().isEmpty() || tested.rows().facts().periods() < 3) {
      return Optional.empty();
    }
    SerialCorrelation found = checks.serialWithinUnits().get();
    return Optional.of(
            "A unit's errors are correlated over time, by %s (%s = %s). A left-out past outcome, or a common factor such as a business cycle that hits some places harder, would cause that, and can look like spatial dependence. Add a column with last period's outcome, or effects for each region in each period, and see whether the result stays."
                .formatted(
                    Text.fixed(found.excess(), 2),
                    SerialCorrelation.TEST,
                    Text.fixed(found.statistic(), 1)))
        .filter(text -> found.isStrong());
  }

  private Optional<String> rareOutcome() {
    OutcomeValues values = tested.outcomeValues().get();
    double ones = values.shareOfOnes();
    if (decisive.allRejecting().isEmpty()
        || tested.isGeneralized()
        || !values.isBinary()
        || Math.min(ones, 1 - ones) >= RARE) {
      return Optional.empty();
    }
    String logit =
        tested.rows().facts().hasFixedEffects() || tested.isSharded()
            ? "Fit a logit with the same terms and effects, and test its residuals as the outcome."
            : "Check it with --family logit.";
    return Optional.of(
        ("This may be a false alarm: the outcome is 0 or 1, with %s%% ones. A straight line fits such a probability badly, and what it misses of regressors that neighbours share looks like dependence. "
                + "%s The bootstrap that holds under such unequal variances is the wild one (--bootstrap 999 --bootstrap-tests het-error,het-lag --scheme wild), but only if the line is right.")
            .formatted(Text.significant(100 * ones, 2), logit));
  }

  private Optional<String> smallBootstrap() {
    return tests.stream()
        .filter(test -> test.bootstrap().isPresent() && !test.hasBootstrapFor(levelOf(test)))
        .findFirst()
        .map(this::tooFew);
  }

  private String tooFew(TestResult test) {
    int tails = test.alternative() == Alternative.TWO_SIDED ? 2 : 1;
    String size = Text.count(test.bootstrap().orElseThrow().replications(), "replication");
    long needed = (long) Math.ceil(tails / levelOf(test) - 1e-9) - 1;
    return "A bootstrap of %s is too small to reject at %s, so it decides nothing. Use at least %s."
        .formatted(size, Wording.percent(levelOf(test)), Text.whole(needed));
  }

  private double levelOf(TestResult test) {
    return decisive.tests().contains(test) ? decisive.level() : level;
  }

  private Optional<String> disagreement() {
    List<TestResult> bootstrapped =
        Lists.filter(
            tests,
            test ->
                test.hasBootstrapFor(level)
                    && DecidingTests.couldDecide(test)
                    && !DecidingTests.isOverdispersed(test));
    List<TestResult> rejecting = Lists.filter(bootstrapped, test -> test.rejectsAt(level));
    boolean found = !decisive.rejecting().isEmpty();
    if (decisive.tests().isEmpty() || bootstrapped.isEmpty() || found == !rejecting.isEmpty()) {
      return Optional.empty();
    }
    return Optional.of(
        "The bootstrap disagrees with the conclusion: at %s it rejects %s. The conclusion follows %s; treat the evidence as mixed."
            .formatted(
                Wording.percent(level),
                found
                    ? "for none of " + Text.examples(Lists.map(bootstrapped, TestResult::test))
                    : "for " + Text.examples(Lists.map(rejecting, TestResult::test)),
                Wording.names(decisive.tests())));
  }
}
