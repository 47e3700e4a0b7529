package dev.spscore.analysis;

import dev.spscore.InputException;
import dev.spscore.io.Notes;
import dev.spscore.kernel.Kernels;
import dev.spscore.likelihood.Fits;
import dev.spscore.model.Design;
import dev.spscore.model.FittedRows;
import dev.spscore.model.MemoryEquation;
import dev.spscore.model.MemoryRows;
import dev.spscore.model.Sample;
import dev.spscore.moments.TwoStage;
import dev.spscore.request.Request;
import dev.spscore.request.TestRequest;
import dev.spscore.resample.Bootstrap;
import dev.spscore.resample.BootstrapJob;
import dev.spscore.resample.Draws;
import dev.spscore.resample.Progress;
import dev.spscore.resample.Runner;
import dev.spscore.result.Band;
import dev.spscore.result.Execution;
import dev.spscore.result.RegressionSummary;
import dev.spscore.result.SampleSummary;
import dev.spscore.statistic.Battery;
import dev.spscore.statistic.DesignTraces;
import dev.spscore.statistic.NullLaw;
import dev.spscore.statistic.Observed;
import dev.spscore.statistic.Outcomes;
import dev.spscore.statistic.PreparedTests;
import dev.spscore.statistic.Responses;
import dev.spscore.statistic.SpatialTest;
import dev.spscore.support.Background;
import dev.spscore.support.Names;
import dev.spscore.support.NumericalFailure;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A sample on the driver, whose replications run wherever the runner says. */
final class MemorySubject implements Subject {
  private final Sample sample;
  private final Runner runner;
  private final Consumer<String> progress;
  private final PreparedTests prepared;
  private final double[] response;
  private final MemoryRows rows;
  private final Notes notes = new Notes();
  private final @Nullable TwoStage instrumented;

  MemorySubject(Sample sample, Runner runner, Consumer<String> progress) {
    this.sample = sample;
    this.runner = runner;
    this.progress = progress;
    prepared = new PreparedTests(sample.design());
    response = sample.scaledResponse();
    MemoryEquation equation =
        new MemoryEquation(sample.design(), response, sample.responseScale(), new int[0]);
    instrumented =
        sample.design().hasInstruments()
            ? new TwoStage(equation, TwoStage.Problem.of(equation, false))
            : null;
    rows =
        instrumented == null
            ? equation.rows()
            : new MemoryRows(
                sample.design(),
                response,
                sample.responseScale(),
                instrumented.residuals().on(equation.rows()));
    notes.addAll(sample.notes());
    notes.addAll(instrumented == null ? List.of() : instrumented.warnings());
  }

  @Override
  public boolean hasInstruments() {
    return instrumented != null;
  }

  @Override
  public RegressionSummary regression(boolean perfect) {
    return instrumented == null
        ? Regressions.summarize(rows, perfect)
        : Regressions.summarize(instrumented);
  }

  @Override
  public List<Band> correlogram(Request.Testing settings) {
    return Correlogram.of(
        sample, settings.bands(), settings.tests().alternative(), settings.level(), notes);
  }

  @Override
  public Optional<ResidualMap> map() {
    return sample
        .siting()
        .atlas()
        .flatMap(
            atlas -> ResidualMap.of(atlas, sample.design().periods(), rows.residualsOnDataRows()));
  }

  @Override
  public Optional<String> covariance() {
    return sample.siting().covariance();
  }

  @Override
  public SampleSummary summary() {
    return sample.summary();
  }

  @Override
  public FittedRows rows() {
    return rows;
  }

  @Override
  public DesignTraces traces() {
    return prepared.traces();
  }

  @Override
  public Notes notes() {
    return notes;
  }

  @Override
  public boolean isSharded() {
    return false;
  }

  @Override
  public NullLaw law(SpatialTest test) {
    return prepared.law(test);
  }

  @Override
  public List<SpatialTest> chosen(TestRequest asked) {
    return asked.chosen(prepared, notes::add);
  }

  @Override
  public List<SpatialTest> resampled(TestRequest asked, List<SpatialTest> chosen) {
    return asked.resampled(chosen, sample.design(), notes::add);
  }

  @Override
  public Supplier<Map<SpatialTest, Observed>> observe(List<SpatialTest> tests) {
    // The tests that fit or reweigh are as much work as all the rest, and run beside it.
    CompletableFuture<Map<Battery, Outcomes>> fitted =
        Background.start(
            "spscore-tests",
            () -> evaluate(tests.stream().filter(test -> !test.isFromSums()).toList()));
    Map<SpatialTest, Observed> observed = new HashMap<>();
    record(evaluate(tests.stream().filter(SpatialTest::isFromSums).toList()), observed);
    notes.addAll(prepared.notes());
    return () -> record(Background.join(fitted), observed);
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

  private Map<SpatialTest, Observed> record(
      Map<Battery, Outcomes> found, Map<SpatialTest, Observed> observed) {
    found.forEach(
        (battery, outcomes) -> {
          notes.addAll(outcomes.notes());
          for (int t = 0; t < battery.tests().size(); t++) {
            double value = outcomes.value(t, 0);
            observed.put(
                battery.tests().get(t),
                new Observed(value, Double.isNaN(value) ? outcomes.reason(t, 0) : ""));
          }
        });
    return observed;
  }

  @Override
  public Execution bootstrap(List<SpatialTest> tests, Request.Testing settings, Receiver receiver) {
    Fits fits = prepared.models().fitsTo(response);
    List<Bootstrap.Ready> ready =
        Bootstrap.prepare(prepared, tests, settings.tests().schemes()).stream()
            .map(group -> ready(group, fits, settings))
            .toList();
    fits.made().forEach(fit -> notes.addAll(prepared.models().notes(fit)));
    List<BootstrapJob> jobs = ready.stream().map(Bootstrap.Ready::job).toList();
    return runner.run(
        jobs,
        Progress.of(progress, jobs),
        (values, job) -> {
          List<SpatialTest> own = jobs.get(job).battery().tests();
          for (int t = 0; t < own.size(); t++) {
            receiver.accept(
                own.get(t), ready.get(job).scheme(), Draws.column(values, own.size(), t));
          }
        });
  }

  private Bootstrap.Ready ready(Bootstrap group, Fits fits, Request.Testing settings) {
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

  @Override
  public Optional<String> fitFlags() {
    Design design = sample.design();
    return instrumented == null && design.residualMaker().effects().areKeptBy(design.lagWeights())
        ? Optional.of(LikelihoodDesigns.absorbedFormula(sample))
        : Optional.empty();
  }

  @Override
  public String formulaByPeriod() {
    return sample.formulaByPeriod().text();
  }

  @Override
  public Optional<Subject> byPeriod() {
    try {
      return Optional.of(new MemorySubject(sample.byPeriod(), runner, progress));
    } catch (InputException refused) {
      // The conclusion then names the formula, and running that gives the reason.
      return Optional.empty();
    }
  }

  @Override
  public Finding kind(double level) {
    return LikelihoodDesigns.compare(sample, level);
  }
}
