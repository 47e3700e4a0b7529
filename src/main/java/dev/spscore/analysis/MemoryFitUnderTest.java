package dev.spscore.analysis;

import dev.spscore.InputException;
import dev.spscore.analysis.conclusion.Finding;
import dev.spscore.analysis.conclusion.LikelihoodDesigns;
import dev.spscore.analysis.conclusion.ModelChoice;
import dev.spscore.analysis.local.Shares;
import dev.spscore.analysis.plot.ResidualMap;
import dev.spscore.engine.Field;
import dev.spscore.engine.Later;
import dev.spscore.engine.MemoryBlocks;
import dev.spscore.likelihood.Fits;
import dev.spscore.model.Equation;
import dev.spscore.model.FittedRows;
import dev.spscore.model.FittedSample;
import dev.spscore.model.OutcomeValues;
import dev.spscore.model.Sample;
import dev.spscore.moments.TwoStage;
import dev.spscore.numeric.Vectors;
import dev.spscore.option.Scheme;
import dev.spscore.request.Request;
import dev.spscore.request.TestRequest;
import dev.spscore.resample.Bootstrap;
import dev.spscore.resample.GroupBootstrap;
import dev.spscore.resample.Job;
import dev.spscore.resample.Progress;
import dev.spscore.resample.Runner;
import dev.spscore.result.Band;
import dev.spscore.result.Execution;
import dev.spscore.result.RegressionSummary;
import dev.spscore.statistic.Assumption;
import dev.spscore.statistic.Battery;
import dev.spscore.statistic.MergedTests;
import dev.spscore.statistic.NullLaw;
import dev.spscore.statistic.Observed;
import dev.spscore.statistic.Outcomes;
import dev.spscore.statistic.PreparedTests;
import dev.spscore.statistic.SpatialTest;
import dev.spscore.statistic.traces.DesignTraces;
import dev.spscore.support.Background;
import dev.spscore.support.Lazy;
import dev.spscore.support.Lists;
import dev.spscore.support.Names;
import dev.spscore.support.NumericalFailure;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A regression under test whose sample is on the driver, so that its whole design can answer what
 * its blocks cannot. Replications run wherever the runner says.
 */
final class MemoryFitUnderTest extends FitUnderTest {
  private final Sample whole;
  private final Runner runner;
  private final Consumer<String> progress;
  private final Lazy<PreparedTests> prepared;
  private final Lazy<Fits> fits;
  private final Lazy<FittedSample> onDataRows;
  private final FittedRows rows;
  private final @Nullable TwoStage instrumented;

  MemoryFitUnderTest(Sample whole, Runner runner, Consumer<String> progress) {
    super(whole.fitted());
    this.whole = whole;
    this.runner = runner;
    this.progress = progress;
    prepared = new Lazy<>(() -> whole.design().prepared(PreparedTests.class, PreparedTests::new));
    fits = new Lazy<>(() -> prepared.get().models().fitsTo(whole.scaledResponse()));
    onDataRows =
        new Lazy<>(
            () -> {
              return whole.onDataRows(false).withWholeGroups().fitted();
            });
    Equation equation = sample.equation();
    instrumented =
        equation.roles().endogenous().isEmpty()
            ? null
            : new TwoStage(equation, TwoStage.Problem.of(equation, false));
    if (isGeneralized()) {
      rows = equation.rows().withResiduals(Field.of(fits.get().generalized().residuals()));
      fits.get()
          .generalized()
          .overdispersion()
          .ifPresent(
              how ->
                  notes()
                      .add(
                          "Warning: the coefficients' standard errors are too small. "
                              + how
                              + "  Fit the model with --vcov robust, or with clusters if there is dependence."));
    } else {
      rows =
          instrumented == null
              ? equation.rows()
              : equation.rows().withResiduals(instrumented.residuals());
    }
    notes().addAll(instrumented == null ? List.of() : instrumented.warnings());
  }

  private boolean runsOnBlocks(SpatialTest test) {
    return !rows.blocks().isWhole() && test.obstacleOnShards().isEmpty();
  }

  @Override
  public boolean hasInstruments() {
    return instrumented != null;
  }

  @Override
  Later<RegressionSummary> regression() {
    if (isGeneralized()) {
      return Later.of(Regressions.summarize(fits.get().generalized(), rows.facts()));
    }
    return instrumented == null
        ? super.regression()
        : Later.of(Regressions.summarize(instrumented));
  }

  @Override
  List<Band> correlogram(Request.Testing settings) {
    return Correlogram.of(
        whole, settings.bands(), settings.tests().alternative(), settings.level(), notes());
  }

  @Override
  public Optional<ResidualMap> map() {
    return whole
        .locations()
        .mapShapes()
        .flatMap(
            mapShapes ->
                ResidualMap.of(
                    mapShapes, whole.specification().periods(), rows.residualsOnDataRows()));
  }

  @Override
  FittedSample onDataRows() {
    return onDataRows.get();
  }

  @Override
  FittedRows residualRows() {
    return rows.blocks().isWhole() && rows.facts().forward()
        ? onDataRows().rows().withResiduals(Field.of(rows.residualsOnDataRows()))
        : rows;
  }

  @Override
  public Later<Shares> shares() {
    FittedRows residuals = residualRows();
    Shares.Naming naming =
        whole
            .locations()
            .groupNames()
            .map(
                names -> {
                  int[] groups =
                      whole
                          .specification()
                          .lagWeightsOfRows()
                          .groupsOfRows()
                          .orElseThrow()
                          .membership();
                  return new Shares.Naming(
                      ((MemoryBlocks) residuals.blocks())
                          .spread(Vectors.of(groups, group -> group), 1),
                      group -> Optional.of(names.apply(group)));
                })
            .orElseGet(Shares.Naming::none);
    return Shares.of(residuals, nullMean(), naming);
  }

  @Override
  public FittedRows rows() {
    return rows;
  }

  @Override
  FittedRows robustRows() {
    if (!rows.blocks().isWhole() || whole.design().absorbing().equals(whole.design())) {
      return super.robustRows();
    }
    double scale = whole.responseScale();
    return FittedRows.whole(
        whole.design().absorbing(), Vectors.times(scale, whole.response()), scale);
  }

  @Override
  public DesignTraces traces() {
    return rows.blocks().isWhole() ? prepared.get().traces() : super.traces();
  }

  @Override
  NullLaw law(SpatialTest test) {
    return runsOnBlocks(test) ? super.law(test) : prepared.get().law(test);
  }

  @Override
  Optional<String> obstacle(SpatialTest test) {
    return runsOnBlocks(test) ? Optional.empty() : prepared.get().obstacle(test);
  }

  @Override
  Map<Assumption, String> ownFailures(SpatialTest test) {
    return runsOnBlocks(test) ? Map.of() : test.ownFailures(prepared.get(), fits.get());
  }

  @Override
  Later<OutcomeValues> askOutcomeValues() {
    return rows.blocks().isWhole()
        ? Later.of(OutcomeValues.of(whole.response(), whole.response().length, 1))
        : super.askOutcomeValues();
  }

  @Override
  List<SpatialTest> resampled(TestRequest asked, List<SpatialTest> chosen) {
    return asked.resampled(chosen, rows.facts().absorbs(), notes()::add);
  }

  @Override
  Supplier<Map<SpatialTest, Observed>> observe(List<SpatialTest> tests) {
    List<SpatialTest> rest = Lists.filter(tests, test -> !runsOnBlocks(test));
    Supplier<Map<SpatialTest, Observed>> onBlocks =
        rows.blocks().isWhole() ? Map::of : super.observe(Lists.filter(tests, this::runsOnBlocks));
    if (rest.isEmpty()) {
      return onBlocks;
    }
    // The tests that fit or reweigh are as much work as all the others, so they run on another
    // thread meanwhile.
    CompletableFuture<Map<Battery, Outcomes>> fitted =
        Background.start(
            "spscore-tests", () -> evaluate(Lists.filter(rest, test -> !test.isFromSums())));
    Map<SpatialTest, Observed> observed = new HashMap<>();
    record(evaluate(Lists.filter(rest, SpatialTest::isFromSums)), observed);
    notes().addAll(prepared.get().notes());
    return () -> {
      observed.putAll(onBlocks.get());
      return record(Background.join(fitted), observed);
    };
  }

  private Map<Battery, Outcomes> evaluate(List<SpatialTest> tests) {
    Map<Battery, Outcomes> outcomes = new LinkedHashMap<>();
    for (Battery battery : prepared.get().forData(tests)) {
      outcomes.put(battery, battery.on(fits.get()));
    }
    return outcomes;
  }

  private Map<SpatialTest, Observed> record(
      Map<Battery, Outcomes> found, Map<SpatialTest, Observed> observed) {
    found.forEach(
        (battery, outcomes) -> {
          notes().addAll(outcomes.notes());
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
  Execution bootstrap(List<SpatialTest> tests, Request.Testing settings, Receiver receiver) {
    List<SpatialTest> summed = Lists.filter(tests, test -> runsOnBlocks(test) && test.isFromSums());
    Optional<GroupBootstrap> nested =
        summed.isEmpty() || !List.of(Scheme.WILD).containsAll(settings.tests().schemes())
            ? Optional.empty()
            : GroupBootstrap.of(rows, new MergedTests(summed, traces()));
    List<Job> jobs = new ArrayList<>();
    List<Consumer<double[]>> receivers = new ArrayList<>();
    nested.ifPresent(
        bootstrap -> {
          jobs.add(
              bootstrap.job(
                  (MemoryBlocks) rows.blocks(),
                  whole.specification().periods(),
                  settings.seed(),
                  settings.tests().replications()));
          receivers.add(values -> hand(summed, Scheme.WILD, values, receiver));
        });
    List<SpatialTest> rest =
        Lists.filter(tests, test -> nested.isEmpty() || !summed.contains(test));
    if (!rest.isEmpty()) {

      for (Bootstrap group : Bootstrap.prepare(prepared.get(), rest, settings.tests().schemes())) {
        Bootstrap.Ready ready = ready(group, settings);
        jobs.add(ready.job());
        receivers.add(
            values -> hand(ready.job().battery().tests(), ready.scheme(), values, receiver));
      }
      fits.get().made().forEach(fit -> notes().addAll(prepared.get().models().notes(fit)));
    }
    return runner.run(
        jobs, Progress.of(progress, jobs), (values, job) -> receivers.get(job).accept(values));
  }

  private Bootstrap.Ready ready(Bootstrap group, Request.Testing settings) {
    String tests = SpatialTest.list(group.battery().tests());
    try {
      Bootstrap.Ready ready =
          group.on(fits.get(), settings.seed(), settings.tests().replications());
      notes().addAll(ready.notes());
      String fellBack =
          "The bootstrap of %s fell back to the scheme rr, because the unrestricted fit failed: %s.";
      ready.fellBack().ifPresent(reason -> notes().add(fellBack.formatted(tests, reason)));
      return ready;
    } catch (NumericalFailure failure) {
      throw new InputException(
          "The %s bootstrap of %s needs a fit that failed: %s. Use --scheme rr or wild."
              .formatted(Names.of(group.scheme()), tests, failure.reason()),
          failure);
    }
  }

  @Override
  public Optional<Map<String, String>> fitFlags() {
    boolean unbiased =
        (!rows.blocks().isWhole() && likelihood().obstacle().isEmpty())
            || (instrumented == null
                && whole.design().residualMaker().effects().areKeptBy(whole.design().lagWeights()));
    return unbiased
        ? Optional.of(LikelihoodDesigns.flagsAbsorbingDummies(whole))
        : Optional.empty();
  }

  @Override
  public Optional<FitUnderTest> byPeriod() {
    try {
      return Optional.of(new MemoryFitUnderTest(whole.byPeriod(), runner, progress));
    } catch (InputException refused) {
      // The conclusion then names the formula, and running that gives the reason.
      return Optional.empty();
    }
  }

  @Override
  public Finding kind(ModelChoice.Evidence evidence) {
    return !rows.blocks().isWhole() && likelihood().obstacle().isEmpty()
        ? super.kind(evidence)
        : LikelihoodDesigns.compare(whole, evidence);
  }
}
