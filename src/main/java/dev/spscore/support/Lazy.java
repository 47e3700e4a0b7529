package dev.spscore.support;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** A value made on first use, and then kept. Safe to share between threads. */
public final class Lazy<T> implements Serializable {
  private @Nullable Source<T> source;
  private @Nullable T value;

  /** Makes the value. */
  @FunctionalInterface
  public interface Source<T> extends Serializable {
    T make();
  }

  public Lazy(Source<T> source) {
    this.source = source;
  }

  public synchronized T get() {
    if (value == null) {
      value = requireNonNull(source).make();
      // The source may hold large objects, so it is let go.
      source = null;
    }
    return value;
  }
}
