package dev.spscore.resample;

import dev.spscore.kernel.Kernel;
import dev.spscore.kernel.Kernels;
import dev.spscore.result.Execution;
import dev.spscore.support.Background;
import dev.spscore.support.Heap;
import java.util.List;
import java.util.concurrent.CompletionService;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;

/** Runs replications on this process's own threads. */
public final class LocalRunner implements Runner {
  /** Below this much work, compiling the vector kernel would take longer than it saves. */
  private static final double VECTOR_SECONDS = 0.1;

  private final int partitions;

  /**
   * A runner that splits each job into {@code partitions} ranges, or chooses the number itself if
   * that is zero.
   */
  public LocalRunner(int partitions) {
    this.partitions = partitions;
  }

  /** The threads that the processors and the heap allow. */
  public static int threadsFor(List<? extends Job> jobs) {
    long scratch = jobs.stream().mapToLong(Job::scratchBytes).max().orElse(0) + 1;
    return (int)
        Math.max(
            1, Math.min(Runtime.getRuntime().availableProcessors(), Heap.limit() / 2 / scratch));
  }

  private record Finished(Task task, double[] rows, int lanes) {}

  @Override
  public Execution run(
      List<? extends Job> jobs, Progress progress, ObjIntConsumer<double[]> receiver) {
    boolean brief = progress.expectedSeconds() < VECTOR_SECONDS;
    Kernel kernel = brief ? Kernels.PLAIN : Kernels.fastest();
    List<Task> tasks = Task.split(jobs, partitions, 0.05);
    Assembly assembly = new Assembly(jobs, progress, receiver);
    ThreadLocal<Workbench> benches = ThreadLocal.withInitial(Workbench::new);
    ExecutorService threads =
        Executors.newFixedThreadPool(Math.min(tasks.size(), threadsFor(jobs)));
    try {
      CompletionService<Finished> finished = new ExecutorCompletionService<>(threads);
      tasks.forEach(task -> finished.submit(() -> benches.get().run(task, jobs, kernel)));
      for (int count = 0; count < tasks.size(); count++) {
        Finished one = finished.take().get();
        assembly.add(one.task, one.rows, one.lanes);
      }
    } catch (ExecutionException e) {
      throw Background.unwrap(e);
    } catch (InterruptedException e) {
      throw Background.interrupted(e);
    } finally {
      threads.shutdownNow();
    }
    return assembly.finish(
        "in-process",
        0,
        brief || Kernels.hasVectorModule()
            ? List.of()
            : List.of(
                "The plain kernel ran. Starting Java with "
                    + Kernels.VECTOR_OPTION
                    + " gives the same numbers several times faster."));
  }

  /** Keeps a thread's worker from one task of a job to the next. */
  private static final class Workbench {

    private Job.@Nullable Worker worker;
    private int job;

    Finished run(Task task, List<? extends Job> jobs, Kernel kernel) {
      if (worker == null || job != task.job()) {
        // Let go of the old scratch space before taking the new.
        worker = null;
        job = task.job();
        worker = jobs.get(job).newWorker(kernel);
      }
      return new Finished(task, worker.run(task.from(), task.to()), worker.kernel().lanes());
    }
  }
}
