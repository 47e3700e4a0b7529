package dev.spscore.analysis.conclusion;

import dev.spscore.analysis.FitUnderTest;
import dev.spscore.analysis.Wording;
import dev.spscore.analysis.local.Shares;
import dev.spscore.engine.Later;
import dev.spscore.model.DesignFacts;
import dev.spscore.option.Alternative;
import dev.spscore.option.ErrorProcess;
import dev.spscore.option.Model;
import dev.spscore.result.Brief;
import dev.spscore.result.Channels;
import dev.spscore.result.Command;
import dev.spscore.result.Conclusion;
import dev.spscore.result.TestResult;
import dev.spscore.statistic.Assumption;
import dev.spscore.statistic.AssumptionChecks;
import dev.spscore.statistic.Catalogue;
import dev.spscore.statistic.Question;
import dev.spscore.support.Lists;
import dev.spscore.support.Names;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoublePredicate;
import java.util.function.Function;
import java.util.stream.Stream;

/** Decides whether there is dependence and of which kind, and says so in plain words. */
public final class Conclusions {

  private final FitUnderTest tested;
  private final DesignFacts facts;
  private final List<TestResult> tests;
  private final double level;
  private final boolean named;
  private final DecidingTests decisive;
  private final AssumptionChecks checks;

  /**
   * Each group's or row's share of Moran's statistic; present once the test of the errors has been
   * seen to reject.
   */
  private Optional<Later<Shares>> shares = Optional.empty();

  /** With {@code named}, the user chose the tests, and nothing else is computed. */
  public Conclusions(
      FitUnderTest tested,
      AssumptionChecks checks,
      List<TestResult> tests,
      double level,
      boolean named) {
    this.tested = tested;
    this.checks = checks;
    facts = tested.rows().facts();
    this.tests = tests;
    this.level = level;
    // After instruments or with a family, one test decides, as if it had been named.
    this.named = named || tested.hasInstruments() || tested.isGeneralized();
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

  /** Draws the conclusion, given the checks of the least-squares residuals. */
  public Conclusion draw(List<TestResult> residualTests) {
    NothingFoundWords nothing =
        new NothingFoundWords(tests, decisive, level, named, tested.isGeneralized());
    if (decisive.tests().isEmpty()) {
      return conclusion(
          Finding.undecided("", Optional.empty()),
          nothing.untested(),
          new Brief(nothing.untested(), Map.of(), List.of()),
          Optional.empty(),
          residualTests);
    }
    List<TestResult> rejecting = decisive.allRejecting();
    if (rejecting.isEmpty()) {
      return conclusion(
          Finding.of(Conclusion.Verdict.NONE, "", List.of(), Optional.empty()),
          nothing.argument(),
          nothing.brief(),
          Optional.empty(),
          residualTests);
    }
    String found =
        " %s independence: %s. "
            .formatted(
                rejecting.size() == 1 ? "This test rejects" : "These tests reject",
                Wording.cite(rejecting, decisive.level()));
    shares =
        decisive.asking(Question.ERROR).filter(rejecting::contains).map(test -> tested.shares());
    if (facts.periods() > 2) {
      checks.serialWithinUnits();
    }
    if (tested.isGeneralized()) {
      return generalized(found);
    }
    DoublePredicate misleads = checks.misleadsFits();
    Finding finding =
        tested.hasInstruments()
            ? Finding.undecided("A lag of the outcome would make it reject too.", Optional.empty())
                .fitting(Model.LAG)
            : named ? new TestComparison(tests, decisive, level, tested.fitFlags()).find() : kind();
    FindingWords words = new FindingWords(finding, tested.rows(), decisive);
    NextCommand next = new NextCommand(tested, finding, misleads);
    return conclusion(
        finding,
        words.headline() + found + finding.reason() + words.caveats() + next.preface(),
        words.brief(next.reasons()),
        Optional.of(next.command()),
        residualTests);
  }

  /**
   * The conclusion for logit, probit or Poisson. No model with dependence can be fitted to such an
   * outcome, so the next step only repairs the standard errors.
   */
  private Conclusion generalized(String found) {
    Finding finding =
        Finding.undecided("A lag of the outcome would make it reject too.", Optional.empty());
    FindingWords words = new FindingWords(finding, tested.rows(), decisive);
    String family = Names.of(tested.sample.summary().family().orElseThrow());
    Optional<Command> next =
        tested
            .sample
            .spatialCovariance()
            .map(vcov -> Command.fit(Model.OLS).with("family", family).with("vcov", vcov));
    String advice =
        "The plain standard errors are too small. "
            + (next.isPresent()
                ? "The next step repairs them."
                : "For ones that allow for the dependence, fit --model ols with this --family and with --vcov cluster:COL, for a column of regions, or conley:CUTOFF.");
    return conclusion(
        finding,
        words.headline() + found + finding.reason() + words.caveats() + " " + advice,
        words.brief(List.of(advice)),
        next,
        List.of());
  }

  private Finding kind() {
    boolean ownGroups = decisive.asking(Question.ERROR).isEmpty();
    boolean noLagMean =
        tests.stream()
            .filter(test -> Catalogue.named(test.test()).isOfLagMeanAlone())
            .allMatch(test -> test.pValue().isEmpty());
    double robustLag =
        decisive
            .asking(Question.LAG)
            .filter(decisive.rejecting()::contains)
            .map(test -> test.statistic().orElseThrow())
            .orElse(0.0);
    Finding found =
        tested.kind(
            new ModelChoice.Evidence(
                level, noLagMean && facts.hasOneMatrix(), ownGroups, robustLag, 0));
    // Without likelihoods, the next fit has every channel that a test points to.
    Model widest =
        Model.of(
                true,
                decisive.allRejecting().size() > decisive.rejecting().size()
                    && decisive.rejecting().isEmpty(),
                ownGroups ? ErrorProcess.INDEPENDENT : ErrorProcess.AUTOREGRESSIVE)
            .orElseThrow();
    return found.comparison().isPresent()
        ? found
        : found.fitting(noLagMean && !ownGroups ? Model.ERROR : widest);
  }

  /**
   * The channels' states when no likelihoods were compared: a channel that the verdict names is
   * found, and one that a test looked for in vain is not.
   */
  private Channels channels(Finding finding) {
    boolean nothing = finding.verdict() == Conclusion.Verdict.NONE;
    boolean joint = decisive.asking(Question.JOINT).isPresent();
    // A one-sided test says nothing of the other sign.
    Function<Boolean, Channels.State> otherwise =
        tested ->
            nothing && tested && decisive.side() == Alternative.TWO_SIDED
                ? Channels.State.NOT_FOUND
                : Channels.State.UNCLEAR;
    boolean decided = finding.verdict() != Conclusion.Verdict.UNDECIDED;
    return new Channels(
        decided && finding.model().hasLag()
            ? Channels.State.FOUND
            : otherwise.apply(joint || decisive.asking(Question.LAG).isPresent()),
        otherwise.apply(decisive.context().isPresent()),
        decided && finding.model().hasSharedErrors()
            ? Channels.State.FOUND
            : otherwise.apply(joint || decisive.asking(Question.ERROR).isPresent()));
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
            + decisive
                .context()
                .map(
                    test ->
                        ", or %s at %s"
                            .formatted(test.test(), Wording.percent(decisive.contextLevel())))
                .orElse("")
            + ".";
    if (tested.hasInstruments()) {
      return first + " After instruments, it alone decides.";
    }
    if (tested.isGeneralized()) {
      return first + " Where glm-moran is marked and glm-moran-robust is not, the latter decides.";
    }
    if (named) {
      return first + " Only the tests that were named are used.";
    }
    boolean standIn = decisive.tests().stream().anyMatch(test -> !DecidingTests.isRobust(test));
    return first
        + (standIn ? " These stand in for the het- tests, which were left out." : "")
        + (decisive.allRejecting().isEmpty()
            ? ""
            : " Each combination of a lag, context and shared errors is then fitted, and pays for each channel with the chi-squared critical value at "
                + Wording.percent(level)
                + ". The best is chosen. If a model without its lag is as good, or the likelihoods are biased and close, the kind is undecided.");
  }

  private Conclusion conclusion(
      Finding finding,
      String argument,
      Brief brief,
      Optional<Command> next,
      List<TestResult> residualTests) {
    // The comparison of models allows for whatever misleads the test of context.
    List<TestResult> told = Lists.concat(decisive.tests(), finding.tests());
    List<TestResult> relied = finding.comparison().isPresent() ? decisive.tests() : told;
    List<TestResult> deciding = Lists.concat(told, decisive.context().stream().toList());
    List<String> warnings =
        new ConclusionWarnings(tested, checks, tests, decisive, level).about(relied, residualTests);
    Finding.Comparison compared =
        finding
            .comparison()
            .orElseGet(
                () ->
                    new Finding.Comparison(
                        Map.of(), Map.of(), channels(finding), List.of(), 1, List.of()));
    boolean chosen =
        finding.comparison().isPresent() || finding.verdict() != Conclusion.Verdict.UNDECIDED;
    return new Conclusion(
        finding.verdict(),
        argument,
        rule(),
        level,
        Stream.of(
                shares.flatMap(own -> own.get().carriers()).stream().toList(),
                warnings,
                compared.warnings())
            .flatMap(List::stream)
            .toList(),
        deciding,
        compared.estimates(),
        next,
        Optional.of(finding.model()).filter(model -> chosen),
        compared.channels(),
        compared.models(),
        compared.inflation(),
        shares.map(own -> own.get().leading()).orElse(List.of()),
        brief);
  }
}
