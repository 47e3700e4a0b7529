package dev.spscore.spark;

import static java.util.Objects.requireNonNullElse;

import dev.spscore.request.Placement;
import dev.spscore.resample.Job;
import dev.spscore.resample.LocalRunner;
import dev.spscore.resample.Progress;
import dev.spscore.resample.Runner;
import dev.spscore.result.Execution;
import dev.spscore.support.Lists;
import java.util.List;
import java.util.Optional;
import java.util.function.ObjIntConsumer;

/** Runs replications in this process or on Spark, whichever was asked for or will be quicker. */
public record RunnerChoice(CallSession session, Placement placement) implements Runner {
  /** Starting Spark takes about this long, so shorter jobs run in process. */
  private static final double SPARK_SECONDS = 5;

  @Override
  public Execution run(
      List<? extends Job> jobs, Progress progress, ObjIntConsumer<double[]> receiver) {
    int threads = LocalRunner.threadsFor(jobs);
    int partitions = requireNonNullElse(placement.partitions(), 0);
    boolean asked = session.isAtHand() || placement.master() != null;
    boolean repays = progress.expectedSeconds() / threads > SPARK_SECONDS;
    Optional<CallerServer> remote = session.caller().flatMap(Caller::server);
    if (remote.isPresent() && (repays || partitions > 0)) {
      return new ConnectRunner(remote.get(), partitions, ConnectRunner.MOST_BYTES)
          .run(jobs, progress, receiver);
    }
    if (!asked && !(repays && Host.hasSpark() && Session.obstacleToStart().isEmpty())) {
      return new LocalRunner(partitions).run(jobs, progress, receiver);
    }
    Session spark = session.get(threads);
    Execution ran = spark.runner(partitions).run(jobs, progress, receiver);
    return placement.master() == null || spark.hasMaster(placement.master())
        ? ran
        : withNote(ran, "--master was not used: the session that was running keeps its own.");
  }

  static Execution withNote(Execution ran, String note) {
    return new Execution(
        ran.engine(),
        ran.kernel(),
        ran.broadcastBytes(),
        Lists.concat(ran.notes(), List.of(note)),
        ran.route());
  }
}
