package dev.spscore.simulate;

import dev.spscore.kernel.Kernel;
import dev.spscore.likelihood.Fits;
import dev.spscore.likelihood.Models;
import dev.spscore.model.Periods;
import dev.spscore.numeric.RandomStream;
import dev.spscore.numeric.Vectors;
import dev.spscore.option.Alternative;
import dev.spscore.option.Scheme;
import dev.spscore.resample.Bootstrap;
import dev.spscore.resample.BootstrapJob;
import dev.spscore.resample.Draws;
import dev.spscore.resample.Job;
import dev.spscore.statistic.Battery;
import dev.spscore.statistic.Evaluator;
import dev.spscore.statistic.Outcomes;
import dev.spscore.statistic.PreparedTests;
import dev.spscore.statistic.Responses;
import dev.spscore.statistic.SpatialTest;
import dev.spscore.support.Background;
import dev.spscore.support.Lists;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Runs an experiment on the batteries that test real data. A row holds each test's statistic, and
 * then {@link #BOOTSTRAP_WIDTH} numbers for each test of each nested bootstrap.
 */
final class SimulationJob implements Job {
  static final int LOWER_TAIL = 0;
  static final int UPPER_TAIL = 1;
  static final int FAILED_DRAWS = 2;
  static final int FELL_BACK = 3;
  static final int CRITICAL_VALUES = 4;
  static final int BOOTSTRAP_WIDTH = CRITICAL_VALUES + Draws.LEVELS.size();
  private final ResponseModel model;
  private final @Nullable Periods fixedEffects;
  private final List<SpatialTest> tests;
  private final List<Battery> batteries;
  private final List<Bootstrap> bootstraps;
  private final List<Nested> nested = new ArrayList<>();
  private final Models models;
  private final long key;
  private final int replications;
  private final int draws;

  /** Where a row holds one test's bootstrap under one scheme. */
  record Nested(SpatialTest test, Scheme scheme, int column) implements Serializable {}

  SimulationJob(Experiment experiment) {
    PreparedTests prepared = experiment.scenario().fixed().prepared();
    model = new ResponseModel(experiment.scenario());
    fixedEffects = prepared.design().usesForwardDeviations() ? prepared.design().periods() : null;
    tests = experiment.tests();
    batteries = prepared.forReplications(tests);
    models = prepared.models();
    key = experiment.scenario().key();
    replications = experiment.replications();
    draws = experiment.draws();
    bootstraps = Bootstrap.prepare(prepared, experiment.bootstrapTests(), experiment.schemes());
    for (Bootstrap bootstrap : bootstraps) {
      for (SpatialTest test : bootstrap.battery().tests()) {
        nested.add(
            new Nested(test, bootstrap.scheme(), tests.size() + BOOTSTRAP_WIDTH * nested.size()));
      }
    }
  }

  List<Nested> nested() {
    return nested;
  }

  @Override
  public int replications() {
    return replications;
  }

  @Override
  public int width() {
    return tests.size() + BOOTSTRAP_WIDTH * nested.size();
  }

  @Override
  public double nanosPerReplication() {
    double nanos = model.nanos();
    for (Battery battery : batteries) {
      nanos += battery.nanosPerResponse();
    }
    for (Bootstrap bootstrap : bootstraps) {
      Battery battery = bootstrap.battery();
      nanos +=
          bootstrap.setupNanos()
              + draws * (battery.nanosPerResponse() + 40.0 * battery.tests().size());
    }
    return nanos;
  }

  @Override
  public long scratchBytes() {
    List<Battery> all = Lists.concat(batteries, Lists.map(bootstraps, Bootstrap::battery));
    return all.stream().mapToLong(battery -> battery.scratchBytes(Responses.of())).sum() * 3 / 2;
  }

  // A nested bootstrap or a fit is far more work than any idle lane.
  @Override
  public int batch() {
    return replications < 100
        ? 1
        : bootstraps.isEmpty() ? Kernel.MOST_LANES : Kernel.MOST_LANES / 2;
  }

  @Override
  public Worker newWorker(Kernel kernel) {
    return new Replicator(kernel);
  }

  private final class Replicator implements Worker {
    private final Kernel kernel;
    private final Kernel offered;
    private final List<Evaluator> evaluators;
    private final List<Evaluator> bootstrapEvaluators;

    Replicator(Kernel offered) {
      this.offered = offered;
      evaluators = Lists.map(batteries, battery -> battery.newEvaluator(offered));
      bootstrapEvaluators =
          Lists.map(bootstraps, bootstrap -> bootstrap.battery().newEvaluator(offered));
      kernel = evaluators.get(0).kernel();
    }

    @Override
    public Kernel kernel() {
      return kernel;
    }

    @Override
    public double[] run(int from, int to) {
      double[] rows = Vectors.filled((to - from) * width(), Double.NaN);
      for (int first = from; first < to; first += kernel.lanes()) {
        Background.stopIfInterrupted();
        double[][] responses = new double[Math.min(kernel.lanes(), to - first)][];
        for (int lane = 0; lane < responses.length; lane++) {
          double[] y = model.draw(RandomStream.key(key, (long) first + lane));
          responses[lane] = fixedEffects == null ? y : fixedEffects.forwardDeviations(y);
        }
        int at = (first - from) * width();
        for (int b = 0; b < batteries.size(); b++) {
          evaluate(batteries.get(b).tests(), evaluators.get(b), responses, rows, at);
        }
        for (int lane = 0; lane < responses.length && !bootstraps.isEmpty(); lane++) {
          long seed = RandomStream.key(RandomStream.key(key, (long) first + lane), 2);
          resample(responses[lane], seed, rows, at + lane * width());
        }
      }
      return rows;
    }

    private void evaluate(
        List<SpatialTest> own, Evaluator evaluator, double[][] responses, double[] rows, int at) {
      int lanes = evaluator.kernel().lanes();
      for (int first = 0; first < responses.length; first += lanes) {
        double[][] some =
            Arrays.copyOfRange(responses, first, Math.min(responses.length, first + lanes));
        Outcomes outcomes = evaluator.evaluate(Responses.of(some));
        for (int t = 0; t < own.size(); t++) {
          int column = tests.indexOf(own.get(t));
          for (int lane = 0; lane < some.length; lane++) {
            rows[at + (first + lane) * width() + column] = outcomes.value(t, lane);
          }
        }
      }
    }

    private void resample(double[] y, long seed, double[] rows, int at) {
      Fits fits = models.fitsTo(y);
      int column = at + tests.size();
      for (int b = 0; b < bootstraps.size(); b++) {
        List<SpatialTest> own = bootstraps.get(b).battery().tests();
        Optional<Bootstrap.Ready> ready = bootstraps.get(b).ifFitted(fits, seed, draws);
        if (ready.isPresent()) {
          BootstrapJob job = ready.get().job();
          Worker worker =
              ready.get().scheme() == Scheme.UF
                  ? job.newWorker(kernel)
                  : job.workerOn(bootstrapEvaluators.get(b), offered);
          double[] values = worker.run(0, draws);
          for (int t = 0; t < own.size(); t++) {
            double observed = rows[at + tests.indexOf(own.get(t))];
            Draws drawn = Draws.column(values, own.size(), t);
            record(drawn, observed, ready.get(), rows, column + t * BOOTSTRAP_WIDTH);
          }
        }
        column += own.size() * BOOTSTRAP_WIDTH;
      }
    }

    private void record(
        Draws values, double observed, Bootstrap.Ready ready, double[] rows, int at) {
      if (!Double.isNaN(observed)) {
        rows[at + LOWER_TAIL] = values.pValue(observed, Alternative.LESS);
        rows[at + UPPER_TAIL] = values.pValue(observed, Alternative.GREATER);
      }
      rows[at + FAILED_DRAWS] = values.failed();
      rows[at + FELL_BACK] = ready.fellBack().isPresent() ? 1 : 0;
      for (int level = 0; level < Draws.LEVELS.size(); level++) {
        rows[at + CRITICAL_VALUES + level] = values.criticalValue(Draws.LEVELS.get(level));
      }
    }
  }
}
