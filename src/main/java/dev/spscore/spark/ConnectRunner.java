package dev.spscore.spark;

import dev.spscore.resample.Assembly;
import dev.spscore.resample.Job;
import dev.spscore.resample.LocalRunner;
import dev.spscore.resample.Progress;
import dev.spscore.resample.Runner;
import dev.spscore.resample.Task;
import dev.spscore.result.Execution;
import dev.spscore.shard.PackedBlocks;
import dev.spscore.shard.Packing;
import dev.spscore.support.Iterators;
import dev.spscore.support.Lists;
import java.util.List;
import java.util.Optional;
import java.util.function.ObjIntConsumer;

/**
 * Runs replications where there is no broadcast, as on Spark Connect: the jobs travel with the
 * query. Work goes in rounds, so that progress and checkpoints advance. If the server cannot take
 * the jobs, they run here.
 */
record ConnectRunner(Server server, int partitions, long mostBytes) implements Runner {

  /**
   * The most bytes of jobs in one query. A Connect message may hold 128 MB; the rest is left for
   * the plan around the jobs.
   */
  static final long MOST_BYTES = 120L << 20;

  private static final int FIRST_ROUND = 16;

  /** Rounds grow until they take this long, and so fill a cluster of any size. */
  private static final long ROUND_NANOS = 15_000_000_000L;

  @Override
  public Execution run(
      List<? extends Job> jobs, Progress progress, ObjIntConsumer<double[]> receiver) {
    QueryBackend backend = new QueryBackend(server);
    Optional<Server.Route> route = backend.workingRoute();
    // A worker's small heap must hold the jobs as they came, unpacked, and in use, so it takes half
    // as much.
    long most = route.equals(Optional.of(Server.Route.WORKER)) ? mostBytes / 2 : mostBytes;
    if (route.isEmpty()
        || jobs.stream()
            .anyMatch(job -> SerializedJobs.size(SerializedJobs.pack(List.of(job))) > most)) {
      String reason =
          route.isEmpty()
              ? backend.tried()
              : "The prepared tests take more than the %s MB that a query can carry."
                  .formatted(most >> 20);
      return RunnerChoice.withNote(
          new LocalRunner(partitions).run(jobs, progress, receiver),
          "The replications ran on the client and not on the Spark Connect server. " + reason);
    }
    Execution ran = onServer(backend, most, jobs, new Assembly(jobs, progress, receiver));
    return new Execution(
        ran.engine(),
        ran.kernel(),
        ran.broadcastBytes(),
        route.get() == Server.Route.WORKER ? List.of() : ran.notes(),
        backend.route());
  }

  private Execution onServer(
      QueryBackend backend, long most, List<? extends Job> jobs, Assembly assembly) {
    ResultLimit limit = server.resultLimit();
    List<Task> tasks = limit.fit(jobs, Task.split(jobs, partitions, 1));
    TaskResults returns = new TaskResults(tasks, assembly);
    long largest = 0;
    int round = FIRST_ROUND;
    for (int first = 0; first < tasks.size(); ) {
      int end = Math.min(limit.endOfRound(jobs, tasks, first), first + round);
      long start = System.nanoTime();
      int firstJob = tasks.get(first).job();
      byte[][] bytes = SerializedJobs.pack(jobs.subList(firstJob, tasks.get(end - 1).job() + 1));
      while (SerializedJobs.size(bytes) > most) {
        int lastJob = tasks.get(end - 1).job();

        while (tasks.get(end - 1).job() > (firstJob + lastJob) / 2) {
          end--;
        }
        bytes = SerializedJobs.pack(jobs.subList(firstJob, tasks.get(end - 1).job() + 1));
      }
      largest = Math.max(largest, SerializedJobs.size(bytes));
      PackedBlocks ranges =
          backend.of(Lists.map(List.of(returns.ranges(first, end, firstJob)), Packing::pack));
      ranges
          .map(running(bytes))
          .collect(done -> {})
          .forEach(result -> returns.add(Packing.unpack(result, double[].class)));
      round *= System.nanoTime() - start < ROUND_NANOS && end - first == round ? 2 : 1;
      first = end;
    }
    return returns.finish(backend.name(), "spark.executor.extraJavaOptions", largest);
  }

  private static PackedBlocks.Step running(byte[][] jobs) {
    return ranges ->
        Iterators.flatMap(
            ranges,
            range ->
                List.of(Packing.pack(SerializedJobs.run(jobs, Packing.unpack(range, int[].class))))
                    .iterator());
  }
}
