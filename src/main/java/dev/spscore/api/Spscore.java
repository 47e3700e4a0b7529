package dev.spscore.api;

import dev.spscore.InputException;
import dev.spscore.analysis.Diagnoser;
import dev.spscore.analysis.DiagnosisResult;
import dev.spscore.analysis.WeightsProfile;
import dev.spscore.analysis.fit.FinishedFit;
import dev.spscore.analysis.rows.ModelFile;
import dev.spscore.analysis.rows.Predictor;
import dev.spscore.io.JsonObject;
import dev.spscore.io.ReadOptions;
import dev.spscore.option.Distribute;
import dev.spscore.option.Model;
import dev.spscore.report.BatchReport;
import dev.spscore.report.ComparisonStyle;
import dev.spscore.report.DiagnosisReport;
import dev.spscore.report.FitReport;
import dev.spscore.request.Batch;
import dev.spscore.request.BatchRun;
import dev.spscore.request.DataPlacement;
import dev.spscore.request.Inputs;
import dev.spscore.request.Placement;
import dev.spscore.request.RegressionRequest;
import dev.spscore.request.Request;
import dev.spscore.shard.ScratchSchema;
import dev.spscore.simulate.Simulator;
import dev.spscore.spark.CallSession;
import dev.spscore.spark.Caller;
import dev.spscore.spark.InputAccess;
import dev.spscore.spark.RunnerChoice;
import dev.spscore.spark.Session;
import dev.spscore.spark.SparkFailures;
import dev.spscore.support.Heap;
import dev.spscore.support.Lists;
import dev.spscore.support.NumericalFailure;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * The entry point. It holds only the choice of where work runs, which changes no number, but for a
 * bootstrap's draws on shards. Immutable, and safe to share between threads. Bad input raises
 * {@link InputException}.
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
  private final Placement placement;
  private final Consumer<String> progress;

  private final @Nullable Caller caller;

  private Spscore(
      @Nullable Session session,
      Placement placement,
      Consumer<String> progress,
      @Nullable Caller caller) {
    this.caller = caller;
    this.session = session;
    this.placement = placement;
    this.progress = progress;
  }

  /**
   * An entry point that uses the session of a DataFrame, of spark-submit or of Databricks. Without
   * one, short jobs run in process, and longer ones start a local Spark if it is on the class path.
   */
  public static Spscore create() {
    return new Spscore(null, Placement.ANYWHERE, message -> {}, null);
  }

  /**
   * An entry point that runs replications on the given session, classic or Connect, and never stops
   * the session.
   */
  public static Spscore on(SparkSession spark) {
    return new Spscore(Session.borrowed(spark), Placement.ANYWHERE, message -> {}, null);
  }

  /** Starts Spark with the given master for each call, unless there is a session already. */
  public Spscore withMaster(String url) {
    return placed(
        new Placement(url, placement.partitions(), placement.distribute(), placement.scratch()));
  }

  /** Splits each set of replications, or each pass over shards, into {@code count} tasks. */
  public Spscore withPartitions(int count) {
    return placed(
        new Placement(placement.master(), count, placement.distribute(), placement.scratch()));
  }

  /**
   * Whether a regression's data stay in Spark as shards. By default they do if the driver cannot
   * hold them.
   */
  public Spscore withDistribute(Distribute choice) {
    return placed(
        new Placement(placement.master(), placement.partitions(), choice, placement.scratch()));
  }

  /**
   * On Spark Connect, keeps shards as scratch tables in the named schema, such as {@code
   * main.research}. They are dropped when the call ends.
   */
  public Spscore withScratch(String schema) {
    return placed(
        new Placement(
            placement.master(),
            placement.partitions(),
            placement.distribute(),
            ScratchSchema.parse(schema)));
  }

  private Spscore placed(Placement where) {
    return new Spscore(session, where, progress, caller);
  }

  /** Sends the listener a line of progress every few seconds of a long run. */
  public Spscore withProgress(Consumer<String> listener) {
    return new Spscore(session, placement, listener, caller);
  }

  /** Internal, for spscore's Python package. */
  public Spscore calledBy(Caller program) {
    return new Spscore(session, placement, progress, program);
  }

  /** Internal: runs the work with access to the files that a call would see. */
  public void withFiles(Consumer<Inputs> work) {
    call(
        spark -> {
          work.accept(new InputAccess(spark));
          return this;
        });
  }

  /** Runs the usual tests for the data, with no bootstrap. */
  public Diagnosis diagnose(Regression regression) {
    return diagnose(regression, DiagnoseOptions.defaults());
  }

  /**
   * Tests the null of no spatial dependence. docs/tests.md gives each test's formula and source.
   */
  public Diagnosis diagnose(Regression regression, DiagnoseOptions options) {
    Request.Diagnose request =
        new Request.Diagnose(
            options.rows().on(single(regression, "diagnoseEach")), options.request());
    return call(
        request,
        spark -> diagnosis(run(request, options.rows(), spark).results().get(0), options, spark));
  }

  /**
   * Runs {@link #diagnose} for each outcome of {@code c(a, b) ~ x}, and each subsample of {@link
   * Regression#withBy}.
   */
  public Results<Diagnosis> diagnoseEach(Regression regression, DiagnoseOptions options) {
    Request.Diagnose request =
        new Request.Diagnose(options.rows().on(regression.request()), options.request());
    return call(
        request,
        spark -> {
          Batch<DiagnosisResult> batch = run(request, options.rows(), spark);
          return new Results<>(
              batch.map(own -> diagnosis(own, options, spark)),
              new BatchReport(
                  batch.map(own -> new DiagnosisReport(own, options.call())),
                  request.testing().level()),
              spark,
              options.rows().keep(batch.rows(DiagnosisResult::rows)));
        });
  }

  private static RegressionRequest single(Regression regression, String method) {
    if (regression.isSeveral()) {
      throw new InputException(
          "The regression has several outcomes or subsamples. For a result for each, call "
              + method
              + ".");
    }
    return regression.request();
  }

  private static Diagnosis diagnosis(
      DiagnosisResult result, DiagnoseOptions options, CallSession spark) {
    return new Diagnosis(
        new DiagnosisReport(result, options.call()), spark, options.rows().keep(result.rows()));
  }

  private Batch<DiagnosisResult> run(Request.Diagnose request, RowWishes rows, CallSession spark) {
    Request.Testing testing = request.testing();
    rows.check(spark);
    Batch<DiagnosisResult> batch =
        BatchRun.run(
            new DataPlacement(
                request.tested(),
                new InputAccess(spark),
                placement,
                request.obstacleOnShards(),
                progress),
            false,
            (sample, origin) ->
                Diagnoser.diagnose(
                    sample, origin, testing, new RunnerChoice(spark, placement), progress),
            (sample, origin) -> Diagnoser.diagnose(sample, origin, testing));
    rows.deliver(batch.rows(DiagnosisResult::rows), spark);
    return batch;
  }

  /** Fits a model by maximum likelihood, or by instruments if the formula has them. */
  public Fit fit(Regression regression, Model model) {
    return fit(regression, model, FitOptions.defaults());
  }

  /** Fits a model with the given options. docs/models.md says which options go with which model. */
  public Fit fit(Regression regression, Model model, FitOptions options) {
    Request.Fit request =
        new Request.Fit(options.on(single(regression, "fitEach")), model, options.request());
    return call(
        request,
        spark ->
            fitted(run(request, options.rows(), spark).results().get(0), options.rows(), spark));
  }

  /**
   * Runs {@link #fit} for each outcome of {@code c(a, b) ~ x}, and each subsample of {@link
   * Regression#withBy}.
   */
  public Results<Fit> fitEach(Regression regression, Model model, FitOptions options) {
    Request.Fit request =
        new Request.Fit(options.on(regression.request()), model, options.request());
    return call(
        request,
        spark -> {
          Batch<FinishedFit> batch = run(request, options.rows(), spark);
          return new Results<>(
              batch.map(own -> fitted(own, options.rows(), spark)),
              new BatchReport(batch.map(FitReport::new), request.estimation().level()),
              spark,
              options.rows().keep(batch.rows(FinishedFit::rows)));
        });
  }

  private static Fit fitted(FinishedFit fit, RowWishes rows, CallSession spark) {
    return new Fit(fit, spark, rows.keep(fit.rows()));
  }

  private Batch<FinishedFit> run(Request.Fit request, RowWishes rows, CallSession spark) {
    rows.check(spark);
    Batch<FinishedFit> batch =
        BatchRun.run(
            new DataPlacement(
                request.fitted(),
                new InputAccess(spark),
                placement,
                request.obstacleOnShards(),
                progress),
            request.isOnDataRows(),
            (sample, origin) -> FinishedFit.of(sample, origin, request),
            (sample, origin) -> FinishedFit.of(sample, origin, request));
    rows.deliver(batch.rows(FinishedFit::rows), spark);
    return batch;
  }

  /**
   * The outcomes that a fitted model expects for the given data. If the model has a lag, the data
   * must hold the rows of the fit.
   */
  public Prediction predict(FittedModel model, Data data, PredictOptions options) {
    placement.check();
    Predictor predictor = options.predictor(model, data);
    return call(
        spark -> {
          options.rows().check(spark);
          Predictor.Predicted result = predictor.run(new InputAccess(spark), placement, progress);
          options.rows().deliver(Optional.of(result.rows()), spark);
          return new Prediction(result, spark, options.rows().keep(Optional.of(result.rows())));
        });
  }

  /** Reads a model that {@code fit --save} wrote, on the local disk or at a Hadoop path. */
  public FittedModel load(String path) {
    return call(
        spark ->
            new FittedModel(
                ModelFile.read(
                    JsonObject.read(new InputAccess(spark).file(path, ReadOptions.DETECT)))));
  }

  /** Sets results side by side, from files of their JSON on the local disk or at Hadoop paths. */
  public Comparison compare(String... paths) {
    return call(
        spark ->
            Comparison.of(
                Lists.map(
                    List.of(paths),
                    path -> JsonObject.read(new InputAccess(spark).file(path, ReadOptions.DETECT))),
                ComparisonStyle.USUAL));
  }

  /** Runs a Monte Carlo study. */
  public Simulation simulate(Study study) {
    Request.Simulate request = study.request();
    refuseShards("A study");
    return call(
        request,
        spark ->
            new Simulation(
                Simulator.simulate(
                    request, new InputAccess(spark), new RunnerChoice(spark, placement), progress),
                spark));
  }

  /** Describes weights, and writes them if asked. */
  public WeightsDescription describe(WeightsRequest request) {
    Request.Describe asked = request.request();
    refuseShards("Describing weights");
    return call(
        asked,
        spark ->
            new WeightsDescription(WeightsProfile.describe(asked, new InputAccess(spark)), spark));
  }

  private void refuseShards(String job) {
    if (placement.distribute() == Distribute.ALWAYS) {
      throw new InputException(
          job + " needs its data on the driver. --distribute always is for diagnose and fit.");
    }
  }

  private <T> T call(Request request, Function<CallSession, T> work) {
    placement.check();
    request.check();
    return call(work);
  }

  private <T> T call(Function<CallSession, T> work) {
    try (CallSession spark = new CallSession(session, placement.master(), caller)) {
      return work.apply(spark);
    } catch (NumericalFailure failure) {
      throw failure.asRefusal();
    } catch (OutOfMemoryError e) {
      throw Heap.exhausted(e);
    } catch (InputException e) {
      throw e;
    } catch (Exception e) {
      // Scala throws checked exceptions without declaring them.
      Optional<InputException> explained = SparkFailures.explain(e).or(() -> Heap.explain(e));
      if (explained.isPresent()) {
        throw explained.get();
      }
      throw e;
    }
  }
}
