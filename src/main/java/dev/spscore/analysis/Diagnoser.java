package dev.spscore.analysis;

import static java.util.Objects.requireNonNull;

import dev.spscore.absorb.EffectSet;
import dev.spscore.analysis.conclusion.ConclusionByPeriod;
import dev.spscore.analysis.conclusion.Conclusions;
import dev.spscore.analysis.conclusion.DecidingTests;
import dev.spscore.analysis.plot.Plots;
import dev.spscore.analysis.rows.RowResults;
import dev.spscore.analysis.rows.Slopes;
import dev.spscore.engine.Later;
import dev.spscore.io.Notes;
import dev.spscore.model.FittedRows;
import dev.spscore.model.FittedSample;
import dev.spscore.model.LeastSquares;
import dev.spscore.model.OutcomeValues;
import dev.spscore.model.Sample;
import dev.spscore.option.Scheme;
import dev.spscore.request.Request;
import dev.spscore.request.TestRequest;
import dev.spscore.resample.Draws;
import dev.spscore.resample.Runner;
import dev.spscore.result.Band;
import dev.spscore.result.BootstrapResult;
import dev.spscore.result.Caution;
import dev.spscore.result.Conclusion;
import dev.spscore.result.Execution;
import dev.spscore.result.RegressionSummary;
import dev.spscore.result.TestResult;
import dev.spscore.sample.Provenance;
import dev.spscore.sample.RowTable;
import dev.spscore.statistic.Assumption;
import dev.spscore.statistic.AssumptionChecks;
import dev.spscore.statistic.Catalogue;
import dev.spscore.statistic.NullLaw;
import dev.spscore.statistic.Observed;
import dev.spscore.statistic.Question;
import dev.spscore.statistic.Reading;
import dev.spscore.statistic.SpatialTest;
import dev.spscore.support.Heap;
import dev.spscore.support.Lazy;
import dev.spscore.support.Lists;
import dev.spscore.support.Numbers;
import dev.spscore.support.Text;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Tests one sample: the statistics, their bootstrap, and the conclusion. */
public final class Diagnoser {
  private final FitUnderTest tested;
  private final Request.Testing settings;
  private final Notes notes;
  private final Lazy<AssumptionChecks> assumptions;
  private final Map<SpatialTest, Double> observed = new HashMap<>();
  private final Map<SpatialTest, String> reasons = new HashMap<>();
  private final Map<SpatialTest, BootstrapResult> bootstraps = new HashMap<>();
  private final Map<SpatialTest, Map<Assumption, String>> failures = new HashMap<>();
  private final Map<String, Plots.Distribution> distributions = new HashMap<>();

  private Diagnoser(FitUnderTest tested, Request.Testing settings) {
    this.tested = tested;
    this.settings = settings;
    notes = tested.notes();
    assumptions = new Lazy<>(() -> new AssumptionChecks(tested.traces(), tested.rows()));
  }

  /**
   * Diagnoses a sample in memory. The result has a table of the rows if their provenance has been
   * kept.
   */
  public static DiagnosisResult diagnose(
      Sample sample,
      Optional<Provenance> provenance,
      Request.Testing settings,
      Runner runner,
      Consumer<String> progress) {
    return new Diagnoser(new MemoryFitUnderTest(sample, runner, progress), settings)
        .run(provenance, sample.specification().effectSets());
  }

  public static DiagnosisResult diagnose(
      FittedSample sample, Optional<Provenance> provenance, Request.Testing settings) {
    return new Diagnoser(new FitUnderTest(sample), settings).run(provenance, List.of());
  }

  /**
   * Runs the diagnosis. It asks all its questions before it waits for an answer, so that they share
   * passes over the rows.
   */
  private DiagnosisResult run(Optional<Provenance> provenance, List<EffectSet> sets) {
    List<SpatialTest> tests = tested.chosen(settings.tests());
    List<SpatialTest> resampled =
        tested.resampled(settings.tests().withSomeBootstrap(tests), tests);
    boolean named =
        !settings.tests().tests().isEmpty() && !settings.tests().tests().contains("all");
    Runnable testing = start(tests, named);
    Later<RegressionSummary> regression = tested.regression();
    Optional<Later<Plots>> plots =
        settings.plots() ? Optional.of(Plots.of(tested, distributions)) : Optional.empty();
    if (tested.rows().isPerfect()
        && regression.get().rSquared().isEmpty()
        && !tested.hasInstruments()) {
      notes.add(
          "Warning: the outcome is constant, so there is nothing to explain or to test. Check that the formula names the right column, and how that was built.");
    }
    testing.run();
    if (tests.stream().anyMatch(test -> test.question() != Question.ASSIGNMENT)) {
      noteDiscreteOutcome();
    }
    Optional<Execution> execution = bootstrap(resampled);
    execution.ifPresent(ran -> notes.addAll(ran.notes()));
    List<TestResult> results = Lists.map(tests, this::result);
    Conclusions conclusions =
        new Conclusions(tested, assumptions.get(), results, settings.level(), named);
    Conclusion conclusion =
        conclusions.needsEffectsByPeriod()
            ? ConclusionByPeriod.of(
                tested, settings.level(), other -> new Diagnoser(other, settings).conclusionAlone())
            : conclusions.draw(regression.get().residualTests());
    List<Band> correlogram = tested.correlogram(settings);
    Optional<Plots> drawn = plots.map(Later::get);
    boolean mapped = drawn.flatMap(Plots::map).isPresent();
    Optional<LocalResults> local =
        provenance.isPresent() || mapped
            ? Optional.of(new LocalResults(tested, assumptions.get(), settings))
            : Optional.empty();
    Optional<RowTable> rows =
        provenance.map(
            own ->
                local
                    .orElseThrow()
                    .table(
                        new RowResults(
                            tested.onDataRows(), own, Slopes.of(regression.get()), sets)));
    return new DiagnosisResult(
        tested.sample.summary(),
        Regressions.withIntervals(regression.get(), settings.level(), tested.isGeneralized()),
        results,
        !settings.tests().tests().isEmpty(),
        conclusion,
        execution,
        notes.list(),
        mapped
            ? drawn.map(own -> local.flatMap(LocalResults::spots).map(own::withSpots).orElse(own))
            : drawn,
        local.flatMap(LocalResults::hotSpots),
        correlogram,
        tested.hasInstruments(),
        tested.rows().blocks().location(),
        rows);
  }

  private void noteIslandsLeftOut(List<SpatialTest> tests) {
    if (!tests.isEmpty()
        && tested.rows().facts().hasFixedEffects()
        && tested.sample.summary().weights().islands() > 0) {
      notes.add(
          "The rows without neighbours have effects of their own in %s, and so do not count there."
              .formatted(SpatialTest.list(tests)));
    }
  }

  private void noteDiscreteOutcome() {
    OutcomeValues values = tested.outcomeValues().get();
    if (!tested.isGeneralized() && (values.isBinary() || values.isCount())) {
      boolean possible = !tested.rows().facts().hasFixedEffects() && !tested.isSharded();
      notes.add(
          "The outcome %s, and was fitted by a straight line. The het- tests allow for its unequal variances. --family %s%s."
              .formatted(
                  values.isBinary() ? "is 0 or 1" : "looks like a count",
                  values.isBinary()
                      ? "logit or probit fits it as a probability"
                      : "poisson fits it as one",
                  possible ? "" : ", but only in memory and without absorbed effects"));
    }
  }

  /** Starts on the tests and the checks of their assumptions. Running the result finishes them. */
  private Runnable start(List<SpatialTest> tests, boolean named) {
    FittedRows rows = tested.rows();
    rows.blocks().announce("testing");
    Supplier<Map<SpatialTest, Observed>> statistics =
        tested.observe(Lists.filter(tests, test -> !test.isFromRows()));
    List<SpatialTest> read = Lists.filter(tests, SpatialTest::isFromRows);
    read.forEach(tested::reading);
    List<SpatialTest> checked = rows.isPerfect() ? List.of() : tests;
    AssumptionChecks checks = assumptions.get();
    checks.askFor(checked);
    if (!named) {
      tested.likelihood().askEarly();
    }
    tested.outcomeValues();

    return () -> {
      for (SpatialTest test : checked) {
        failures.put(test, checks.failures(test, law(test), settings.tests().alternative()));
      }
      if (rows.facts().absorbs() && checks.absorbsOwnGroups()) {
        notes.add(
            "Each group has an effect of its own, which takes up any shock that it shares. The fe- tests of the errors then measure only how the variance differs with the size of the group.");
      }
      statistics.get().forEach(this::observe);
      noteIslandsLeftOut(Lists.filter(read, test -> test.question() != Question.ASSIGNMENT));
      for (SpatialTest test : read) {
        observe(
            test,
            rows.isPerfect()
                ? new Observed(Double.NaN, LeastSquares.PERFECT_FIT)
                : tested.reading(test).get().observed());
      }
    };
  }

  /**
   * Only the conclusion, for a regression with effects. Of the usual tests it runs those that a
   * conclusion reads.
   */
  private Conclusion conclusionAlone() {
    List<SpatialTest> tests =
        DecidingTests.needed(
            tested.chosen(
                new TestRequest(
                    List.of(), settings.tests().alternative(), 0, List.of(), List.of())));
    start(tests, false).run();
    return new Conclusions(
            tested, assumptions.get(), Lists.map(tests, this::result), settings.level(), false)
        .draw(List.of());
  }

  private NullLaw law(SpatialTest test) {
    return test.isFromRows() ? tested.reading(test).get().law() : tested.law(test);
  }

  private void observe(SpatialTest test, Observed statistic) {
    if (statistic.isDefined()) {
      observed.put(test, statistic.value());
    } else {
      reasons.put(test, statistic.reason());
    }
  }

  private Optional<Execution> bootstrap(List<SpatialTest> asked) {
    List<SpatialTest> tests = Lists.filter(asked, observed::containsKey);
    if (tests.isEmpty()) {
      return Optional.empty();
    }
    if (tests.contains(Catalogue.named("lm-sec"))) {
      notes.add(
          "lm-sec is not pivotal when the errors are not normal, so the bootstrap helps it less; slm-sec is pivotal.");
    }
    Heap.require(
        20.0 * settings.tests().replications() * tests.size(),
        "Keeping " + Text.count(settings.tests().replications(), "replication"));
    return Optional.of(tested.bootstrap(tests, settings, this::assemble));
  }

  private void assemble(SpatialTest test, Scheme scheme, Draws draws) {
    NullLaw law = law(test);
    double statistic = requireNonNull(observed.get(test));
    bootstraps.put(
        test,
        new BootstrapResult(
            settings.tests().replications(),
            draws.failed(),
            scheme,
            settings.seed(),
            Numbers.ifFinite(draws.pValue(statistic, law.side(settings.tests().alternative()))),
            draws.criticalValues()));
    if (draws.count() > 0 && settings.plots()) {
      distributions.put(test.id(), Plots.Distribution.of(draws, law, statistic));
    }
  }

  private TestResult result(SpatialTest test) {
    NullLaw law = law(test);
    Double statistic = observed.get(test);
    BootstrapResult bootstrap = bootstraps.get(test);
    if (bootstrap != null && bootstrap.failed() > 0) {
      notes.add(
          "%s of %s of %s failed to give a statistic; its bootstrap rests on the others."
              .formatted(
                  Text.whole(bootstrap.failed()),
                  Text.count(bootstrap.replications(), "replication"),
                  test.id()));
    }
    TestResult result =
        new TestResult(
            test.id(),
            statistic == null ? OptionalDouble.empty() : OptionalDouble.of(statistic),
            law.name(),
            law.degreesOfFreedom(),
            law.side(settings.tests().alternative()),
            statistic == null
                ? OptionalDouble.empty()
                : OptionalDouble.of(law.pValue(statistic, settings.tests().alternative())),
            Optional.ofNullable(bootstrap),
            statistic == null ? Map.of() : test.detailsOn(tested.traces(), statistic),
            Optional.ofNullable(reasons.get(test)),
            List.of());
    Optional<Scheme> resampled =
        result
            .bootstrap()
            .filter(any -> result.hasBootstrapFor(settings.level()))
            .map(BootstrapResult::scheme);
    Map<Assumption, String> failed =
        new LinkedHashMap<>(statistic == null ? Map.of() : failures.getOrDefault(test, Map.of()));
    if (statistic != null) {
      failed.putAll(tested.ownFailures(test));
    }
    failed.keySet().removeIf(assumption -> resampled.filter(assumption::isLiftedBy).isPresent());
    List<Caution> cautions =
        Lists.map(failed.entrySet(), each -> new Caution(each.getKey().breach(), each.getValue()));
    if (test.isFromRows() && statistic != null) {
      Reading reading = tested.reading(test).get();
      return result.with(reading.details(), Lists.concat(cautions, reading.cautions()));
    }
    return result.with(result.details(), cautions);
  }
}
