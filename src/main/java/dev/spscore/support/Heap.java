package dev.spscore.support;

import dev.spscore.InputException;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** Refuses work that cannot fit in memory before any of it is done. */
public final class Heap {
  private static final double GIGABYTE = 1 << 30;

  private Heap() {}

  /**
   * Memory ran out in a task. Unlike an {@link OutOfMemoryError}, this exception leaves Spark's
   * executor alive.
   */
  public static final class Exhausted extends RuntimeException {
    public Exhausted() {
      super("A task ran out of memory");
    }
  }

  /** Throws unless the heap could hold the given bytes; {@code what} starts the message. */
  public static void require(double bytes, String what) {
    if (bytes > limit()) {
      throw new InputException(
          what + " needs about " + gigabytes(bytes) + " of memory. " + remedy(),
          new OutOfMemoryError("foreseen"));
    }
  }

  /**
   * Whether memory ran out, {@link #require} saw that it would, or a result exceeded {@code
   * spark.driver.maxResultSize}.
   */
  public static boolean isShortage(Throwable failure) {
    return ranOut(failure)
        || causes(failure)
            .anyMatch(
                cause -> String.valueOf(cause.getMessage()).contains("spark.driver.maxResultSize"));
  }

  /** Whether memory ran out, here or in a task. */
  public static boolean ranOut(Throwable failure) {
    return causes(failure)
        .anyMatch(cause -> cause instanceof OutOfMemoryError || cause instanceof Exhausted);
  }

  public static Stream<Throwable> causes(Throwable failure) {
    return Stream.iterate(failure, Objects::nonNull, Throwable::getCause).limit(20);
  }

  public static InputException exhausted(Throwable cause) {
    return new InputException("The job ran out of memory. " + remedy(), cause);
  }

  /**
   * The refusal to show if a failure comes from a shortage of memory. A stream that runs out again
   * as it closes wraps the error in another exception.
   */
  public static Optional<InputException> explain(Exception failure) {
    return isShortage(failure) ? Optional.of(exhausted(failure)) : Optional.empty();
  }

  public static long limit() {
    return Runtime.getRuntime().maxMemory();
  }

  public static String remedy() {
    return "The heap is limited to %s: raise it with SPSCORE_MEMORY (such as SPSCORE_MEMORY=8g), or on Spark with spark.driver.memory and spark.executor.memory."
        .formatted(gigabytes((double) limit()));
  }

  public static String gigabytes(double bytes) {
    return Text.significant(bytes / GIGABYTE, 2) + " GB";
  }
}
