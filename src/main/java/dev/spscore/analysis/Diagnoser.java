package dev.spscore.analysis;

import static java.util.Objects.requireNonNull;

import dev.spscore.InputException;
import dev.spscore.kernel.Kernels;
import dev.spscore.likelihood.Fits;
import dev.spscore.model.LeastSquares;
import dev.spscore.model.Sample;
import dev.spscore.request.Request;
import dev.spscore.resample.Bootstrap;
import dev.spscore.resample.BootstrapJob;
import dev.spscore.resample.Draws;
import dev.spscore.resample.Progress;
import dev.spscore.resample.Runner;
import dev.spscore.result.BootstrapResult;
import dev.spscore.result.Caution;
import dev.spscore.result.Conclusion;
import dev.spscore.result.Execution;
import dev.spscore.result.RegressionSummary;
import dev.spscore.result.TestResult;
import dev.spscore.statistic.Assumption;
import dev.spscore.statistic.AssumptionChecks;
import dev.spscore.statistic.Battery;
import dev.spscore.statistic.Catalogue;
import dev.spscore.statistic.NullLaw;
import dev.spscore.statistic.Outcomes;
import dev.spscore.statistic.PreparedTests;
import dev.spscore.statistic.Responses;
import dev.spscore.statistic.SpatialTest;
import dev.spscore.support.Background;
import dev.spscore.support.Heap;
import dev.spscore.support.Names;
import dev.spscore.support.Numbers;
import dev.spscore.support.NumericalFailure;
import dev.spscore.support.Text;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Tests one sample: the statistics, their bootstrap, and the conclusion. */
public final class Diagnoser {
  private final Sample sample;
  private final Request.Testing settings;
  private final PreparedTests prepared;
  private final double[] response;
  private final Set<String> notes;
  private final Map<SpatialTest, Double> observed = new HashMap<>();
  private final Map<SpatialTest, String> reasons = new HashMap<>();
  private final Map<SpatialTest, BootstrapResult> bootstraps = new HashMap<>();
  private final Map<SpatialTest, Map<Assumption, String>> failures = new HashMap<>();
  private final Map<String, Plots.Distribution> distributions = new HashMap<>();

  private Diagnoser(Sample sample, Request.Testing settings) {
    this.sample = sample;
    this.settings = settings;
    prepared = new PreparedTests(sample.design());
    response = sample.scaledResponse();
    notes = new LinkedHashSet<>(sample.notes());
  }

  public static DiagnosisResult diagnose(
      Sample sample, Request.Testing settings, Runner runner, Consumer<String> progress) {
    return new Diagnoser(sample, settings).run(runner, progress);
  }

  private DiagnosisResult run(Runner runner, Consumer<String> progress) {
    List<SpatialTest> tests = settings.tests().chosen(prepared, notes::add);
    List<SpatialTest> resampled = settings.tests().resampled(tests, sample.design(), notes::add);
    // The tests that fit or reweigh are as much work as all the rest, and run beside it.
    Map<Boolean, List<SpatialTest>> byKind =
        tests.stream().collect(Collectors.partitioningBy(SpatialTest::isFromSums));
    CompletableFuture<Map<Battery, Outcomes>> fitted =
        Background.start("spscore-tests", () -> evaluate(requireNonNull(byKind.get(false))));
    evaluate(requireNonNull(byKind.get(true))).forEach(this::observe);
    notes.addAll(prepared.notes());
    double[] within = sample.design().residualMaker().effects().residual(response);
    LeastSquares fit = LeastSquares.of(sample.design().basis(), within);
    RegressionSummary regression = Regressions.summarize(sample, within, fit);
    AssumptionChecks checks = new AssumptionChecks(prepared, response, fit.residuals());
    for (SpatialTest test : fit.isPerfect() ? List.<SpatialTest>of() : tests) {
      failures.put(
          test, checks.failures(test, prepared.law(test).side(settings.tests().alternative())));
    }
    if (sample.design().absorbs() && checks.absorbsOwnGroups()) {
      notes.add(
          "Each group has an effect of its own, which takes up any shock that it shares. The fe- tests of the errors then measure only how the variance differs with the size of the group.");
    }
    Plots plots = Plots.of(sample.design(), fit, distributions);
    Background.join(fitted).forEach(this::observe);
    Optional<Execution> execution = bootstrap(resampled, runner, progress);
    execution.ifPresent(ran -> notes.addAll(ran.notes()));
    List<TestResult> results = tests.stream().map(this::result).toList();
    boolean named =
        !settings.tests().tests().isEmpty() && !settings.tests().tests().contains("all");
    Conclusion conclusion =
        new Conclusions(sample, results, settings.level(), named).draw(regression, plots.slope());
    return new DiagnosisResult(
        sample.summary(), regression, results, conclusion, execution, List.copyOf(notes), plots);
  }

  private Map<Battery, Outcomes> evaluate(List<SpatialTest> tests) {
    Map<Battery, Outcomes> outcomes = new LinkedHashMap<>();
    prepared
        .forData(tests)
        .forEach(
            battery ->
                outcomes.put(
                    battery, battery.newEvaluator(Kernels.PLAIN).evaluate(Responses.of(response))));
    return outcomes;
  }

  private void observe(Battery battery, Outcomes outcomes) {
    notes.addAll(outcomes.notes());
    for (int t = 0; t < battery.tests().size(); t++) {
      if (Double.isNaN(outcomes.value(t, 0))) {
        reasons.put(battery.tests().get(t), outcomes.reason(t, 0));
      } else {
        observed.put(battery.tests().get(t), outcomes.value(t, 0));
      }
    }
  }

  private Optional<Execution> bootstrap(
      List<SpatialTest> asked, Runner runner, Consumer<String> progress) {
    List<SpatialTest> tests = asked.stream().filter(observed::containsKey).toList();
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
    Fits fits = prepared.models().fitsTo(response);
    List<Bootstrap.Ready> ready =
        Bootstrap.prepare(prepared, tests, settings.tests().schemes()).stream()
            .map(group -> ready(group, fits))
            .toList();
    fits.made().forEach(fit -> notes.addAll(prepared.models().notes(fit)));
    List<BootstrapJob> jobs = ready.stream().map(Bootstrap.Ready::job).toList();
    return Optional.of(
        runner.run(
            jobs, Progress.of(progress, jobs), (rows, job) -> assemble(ready.get(job), rows)));
  }

  private Bootstrap.Ready ready(Bootstrap group, Fits fits) {
    String tests = SpatialTest.list(group.battery().tests());
    try {
      Bootstrap.Ready ready = group.on(fits, settings.seed(), settings.tests().replications());
      notes.addAll(ready.notes());
      ready
          .fellBack()
          .ifPresent(
              reason ->
                  notes.add(
                      "The bootstrap of "
                          + tests
                          + " fell back to the scheme rr, because the unrestricted fit failed: "
                          + reason
                          + "."));
      return ready;
    } catch (NumericalFailure failure) {
      throw new InputException(
          "The "
              + Names.of(group.scheme())
              + " bootstrap of "
              + tests
              + " needs a fit that failed: "
              + failure.reason()
              + ". Use --scheme rr or wild.",
          failure);
    }
  }

  private void assemble(Bootstrap.Ready ready, double[] rows) {
    List<SpatialTest> tests = ready.job().battery().tests();
    for (int t = 0; t < tests.size(); t++) {
      SpatialTest test = tests.get(t);
      Draws draws = Draws.column(rows, tests.size(), t);
      NullLaw law = prepared.law(test);
      double statistic = requireNonNull(observed.get(test));
      bootstraps.put(
          test,
          new BootstrapResult(
              settings.tests().replications(),
              draws.failed(),
              ready.scheme(),
              settings.seed(),
              Numbers.ifFinite(draws.pValue(statistic, law.side(settings.tests().alternative()))),
              draws.criticalValues()));
      if (draws.count() > 0) {
        distributions.put(test.id(), Plots.Distribution.of(draws, law, statistic));
      }
    }
  }

  private TestResult result(SpatialTest test) {
    NullLaw law = prepared.law(test);
    Double statistic = observed.get(test);
    BootstrapResult bootstrap = bootstraps.get(test);
    if (bootstrap != null && bootstrap.failed() > 0) {
      notes.add(
          Text.whole(bootstrap.failed())
              + " of "
              + Text.count(bootstrap.replications(), "replication")
              + " of "
              + test.id()
              + " failed to give a statistic; its bootstrap rests on the others.");
    }
    Function<List<Caution>, TestResult> result =
        cautions ->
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
                statistic == null ? Map.of() : prepared.details(test, statistic),
                Optional.ofNullable(reasons.get(test)),
                cautions);
    boolean resampled = result.apply(List.of()).hasBootstrapFor(settings.level());
    return result.apply(
        failures.getOrDefault(test, Map.of()).entrySet().stream()
            .filter(
                failure ->
                    statistic != null
                        && !(resampled
                            && failure.getKey().isLiftedBy(requireNonNull(bootstrap).scheme())))
            .map(failure -> new Caution(failure.getKey().breach(), failure.getValue()))
            .toList());
  }
}
