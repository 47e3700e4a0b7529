package dev.spscore.api;

import dev.spscore.InputException;
import dev.spscore.analysis.Diagnoser;
import dev.spscore.analysis.DiagnosisSettings;
import dev.spscore.analysis.FitResult;
import dev.spscore.option.Model;
import dev.spscore.sample.SampleRequest;
import dev.spscore.sample.Samples;
import dev.spscore.spark.Platform;
import dev.spscore.spark.Session;
import dev.spscore.statistic.TestSelection;
import dev.spscore.support.Heap;
import dev.spscore.support.NumericalFailure;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * The entry point. It holds only where work runs, which never changes the numbers. Immutable, and
 * safe to share between threads. Bad input raises {@link InputException}.
 *
 * <pre>{@code
 * Regression crime = Regression.of(frame, "CRIME ~ INC + HOVAL")
 *     .withId("NEIG")
 *     .withWeights(SpatialWeights.fromFile("columbus.gal"));
 * Spscore.on(spark).diagnose(crime, DiagnoseOptions.defaults().withBootstrap(9999)).toDF().show();
 * }</pre>
 */
public final class Spscore {
  private final @Nullable Session session;
  private final @Nullable String master;
  private final int partitions;
  private final Consumer<String> progress;

  private Spscore(
      @Nullable Session session,
      @Nullable String master,
      int partitions,
      Consumer<String> progress) {
    this.session = session;
    this.master = master;
    this.partitions = partitions;
    this.progress = progress;
  }

  /**
   * Uses the session of a DataFrame, of spark-submit or of Databricks. Without one, short jobs run
   * in process, and longer ones start a local Spark if it is on the class path.
   */
  public static Spscore create() {
    return new Spscore(null, null, 0, message -> {});
  }

  /** Runs replications on that session, classic or Connect, and never stops it. */
  public static Spscore on(SparkSession spark) {
    return new Spscore(Session.borrowed(spark), null, 0, message -> {});
  }

  /** Starts Spark with that master for each call, unless there is a session already. */
  public Spscore withMaster(String url) {
    return new Spscore(session, url, partitions, progress);
  }

  /** Splits each set of replications into that many tasks. */
  public Spscore withPartitions(int count) {
    if (count < 1) {
      throw new InputException("--partitions must be at least 1, but is " + count + ".");
    }
    return new Spscore(session, master, count, progress);
  }

  /** Receives a line every few seconds of a long run. */
  public Spscore withProgress(Consumer<String> listener) {
    return new Spscore(session, master, partitions, listener);
  }

  /** The usual tests for the data, with no bootstrap. */
  public Diagnosis diagnose(Regression regression) {
    return diagnose(regression, DiagnoseOptions.defaults());
  }

  /**
   * Tests the null of no spatial dependence. docs/tests.md gives each test's formula and source.
   */
  public Diagnosis diagnose(Regression regression, DiagnoseOptions options) {
    return call(
        platform -> {
          DiagnosisSettings settings = options.settings();
          SampleRequest request = regression.request(platform);
          TestSelection.check(settings.tests(), request.effects());
          return new Diagnosis(
              Diagnoser.diagnose(Samples.build(request), settings, platform, progress), platform);
        });
  }

  /** Fits a model by maximum likelihood. */
  public Fit fit(Regression regression, Model model) {
    return call(
        platform ->
            new Fit(
                FitResult.of(Samples.build(regression.forFitting(model).request(platform)), model),
                platform));
  }

  /** Runs a Monte Carlo study. */
  public Simulation simulate(Study study) {
    return call(platform -> new Simulation(study.run(platform, progress), platform));
  }

  /** Describes weights, and writes them if asked. */
  public WeightsDescription describe(WeightsRequest request) {
    return call(platform -> new WeightsDescription(request.run(platform), platform));
  }

  private <T> T call(Function<Platform, T> work) {
    try (Platform platform = new Platform(session, master, partitions)) {
      return work.apply(platform);
    } catch (NumericalFailure failure) {
      throw new InputException("The computation failed: " + failure.reason() + ".", failure);
    } catch (OutOfMemoryError e) {
      throw new InputException("The job ran out of memory. " + Heap.remedy(), e);
    }
  }
}
