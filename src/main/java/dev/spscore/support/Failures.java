package dev.spscore.support;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;

/** Brings a failure on another thread back to this one, as what it was. */
public final class Failures {
  private Failures() {}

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

  public static <T> T join(CompletableFuture<T> future) {
    try {
      return future.join();
    } catch (CompletionException e) {
      throw unwrap(e);
    }
  }
}
