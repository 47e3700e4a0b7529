package dev.spscore.analysis;

import dev.spscore.io.Notes;
import dev.spscore.model.DesignFacts;
import dev.spscore.model.FittedRows;
import dev.spscore.model.LeastSquares;
import dev.spscore.option.Scheme;
import dev.spscore.request.Request;
import dev.spscore.request.TestRequest;
import dev.spscore.result.Execution;
import dev.spscore.result.SampleSummary;
import dev.spscore.shard.ShardedSample;
import dev.spscore.statistic.DesignTraces;
import dev.spscore.statistic.Family;
import dev.spscore.statistic.NullLaw;
import dev.spscore.statistic.Observed;
import dev.spscore.statistic.SpatialTest;
import dev.spscore.statistic.TestSelection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** A sample that stays in shards. */
record ShardedSubject(ShardedSample sample) implements Subject {
  @Override
  public SampleSummary summary() {
    return sample.summary();
  }

  @Override
  public FittedRows rows() {
    return sample.rows();
  }

  @Override
  public DesignTraces traces() {
    return sample.traces();
  }

  @Override
  public Notes notes() {
    return sample.notes();
  }

  @Override
  public boolean isSharded() {
    return true;
  }

  @Override
  public NullLaw law(SpatialTest test) {
    return test.plainLaw();
  }

  @Override
  public List<SpatialTest> chosen(TestRequest asked) {
    DesignFacts facts = rows().facts();
    return TestSelection.choose(
        asked.tests(),
        Family.of(facts.effects(), facts.absorbs()),
        SpatialTest::obstacleOnShards,
        notes()::add);
  }

  @Override
  public List<SpatialTest> resampled(TestRequest asked, List<SpatialTest> chosen) {
    return asked.resampled(chosen, notes()::add);
  }

  @Override
  public Supplier<Map<SpatialTest, Observed>> observe(List<SpatialTest> tests) {
    return () ->
        Regressions.isPerfect(rows())
            ? tests.stream()
                .collect(
                    Collectors.toMap(
                        test -> test, test -> new Observed(Double.NaN, LeastSquares.PERFECT_FIT)))
            : sample.observe(tests);
  }

  @Override
  public Execution bootstrap(List<SpatialTest> tests, Request.Testing settings, Receiver receiver) {
    notes()
        .add(
            "On shards the bootstrap is wild, with signs that follow the ids, so a seed gives other draws than in memory. --distribute always or never fixes the choice.");
    return sample.bootstrap(
        tests,
        settings.seed(),
        settings.tests().replications(),
        (test, draws) -> receiver.accept(test, Scheme.WILD, draws));
  }

  @Override
  public Optional<String> fitFlags() {
    return sample.likelihoodObstacle().isEmpty()
        ? Optional.of(sample.formula().flagAbsorbing(sample.dummies()))
        : Optional.empty();
  }

  @Override
  public Optional<String> covariance() {
    return sample.covariance();
  }

  @Override
  public String formulaByPeriod() {
    return sample.formulaByPeriod().text();
  }

  @Override
  public boolean takesEffectsByPeriod() {
    return sample.takesEffectsByPeriod();
  }

  @Override
  public Finding kind(double level) {
    Optional<String> obstacle =
        rows().facts().hasLargeFactors()
            ? Optional.of("dummies for many levels bias them; absorb those after a bar")
            : sample.likelihoodObstacle();
    return obstacle
        .map(
            reason ->
                Finding.undecided(
                    "Telling a lag from error dependence takes their likelihoods, and "
                        + reason
                        + ".",
                    fitFlags()))
        .orElseGet(
            () ->
                new LikelihoodComparison(level, false, fitFlags())
                    .compare(List.of(sample::fitter), sample::inflation));
  }
}
