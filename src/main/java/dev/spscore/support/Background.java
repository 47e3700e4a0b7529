package dev.spscore.support;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.function.Supplier;

/** Runs work on another thread, and rethrows its failure unchanged on the calling thread. */
public final class Background {
  private Background() {}

  public static <T> CompletableFuture<T> start(String name, Supplier<T> work) {
    return CompletableFuture.supplyAsync(work, newThread(name));
  }

  static CompletableFuture<Void> run(String name, Runnable work) {
    return CompletableFuture.runAsync(work, newThread(name));
  }

  /** A new thread, unlike a pooled one, inherits the caller's class loader and Spark job group. */
  private static Executor newThread(String name) {
    return task -> {
      Thread thread = new Thread(task, name);
      thread.setDaemon(true);
      thread.start();
    };
  }

  public static RuntimeException unwrap(Exception wrapper) {
    Throwable cause = wrapper.getCause();
    if (cause instanceof Error error) {
      throw error;
    }
    return cause instanceof RuntimeException own ? own : new IllegalStateException(wrapper);
  }

  public static RuntimeException interrupted(InterruptedException cause) {
    Thread.currentThread().interrupt();
    return new IllegalStateException("Interrupted", cause);
  }

  /**
   * Throws if the thread was interrupted. Long loops call this, so that a notebook's interrupt ends
   * them.
   */
  public static void stopIfInterrupted() {
    if (Thread.currentThread().isInterrupted()) {
      throw new IllegalStateException("Interrupted");
    }
  }

  public static <T> T join(CompletableFuture<T> future) {
    try {
      return future.get();
    } catch (InterruptedException e) {
      throw interrupted(e);
    } catch (ExecutionException e) {
      throw unwrap(e);
    }
  }
}
