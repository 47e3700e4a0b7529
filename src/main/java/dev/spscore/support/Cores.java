package dev.spscore.support;

import java.util.List;
import java.util.NavigableMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Runs independent pieces of work on all the processor's cores. */
public final class Cores {
  private Cores() {}

  /**
   * The work's results for the indices 0 to count − 1. If some fail, the failure at the lowest
   * index is thrown unchanged.
   */
  public static <T> List<T> map(int count, IntFunction<T> work) {
    AtomicReferenceArray<T> results = new AtomicReferenceArray<>(count);
    AtomicInteger next = new AtomicInteger();
    NavigableMap<Integer, Throwable> failures = new ConcurrentSkipListMap<>();
    Runnable worker =
        () -> {
          for (int at = next.getAndIncrement(); at < count; at = next.getAndIncrement()) {
            try {
              Background.stopIfInterrupted();
              results.set(at, work.apply(at));
            } catch (RuntimeException | Error failure) {
              next.set(count);
              failures.put(at, failure);
            }
          }
        };
    List<CompletableFuture<Void>> others =
        IntStream.range(1, Math.min(count, Runtime.getRuntime().availableProcessors()))
            .mapToObj(thread -> Background.run("spscore-core-" + thread, worker))
            .toList();
    worker.run();
    others.forEach(Background::join);
    if (!failures.isEmpty()) {
      throw Background.unwrap(new ExecutionException(failures.firstEntry().getValue()));
    }
    return Lists.of(count, results::get);
  }

  /** Work on the indices from {@code from} up to, but not including, {@code to}. */
  @FunctionalInterface
  public interface Range {
    void run(int from, int to);
  }

  /** Divides a loop over many indices among the cores. A short loop runs on the calling thread. */
  public static void inRanges(int length, Range work) {
    int step = 1 << 19;
    if (length <= step) {
      work.run(0, length);
      return;
    }
    map(
        (length - 1) / step + 1,
        part -> {
          work.run(part * step, (int) Math.min(length, (part + 1L) * step));
          return part;
        });
  }
}
