package dev.spscore.spark;

import static java.util.Objects.requireNonNullElse;

import dev.spscore.InputException;
import dev.spscore.support.Heap;
import java.util.List;
import java.util.Optional;

/** Finds what went wrong behind Spark's exceptions, without loading any of its classes. */
public final class SparkFailures {
  private SparkFailures() {}

  /** The failure as an error for the user; empty unless it came from Spark or memory ran out. */
  public static Optional<InputException> explain(Exception failure) {
    if (Heap.ranOut(failure)) {
      return Optional.of(Heap.exhausted(failure));
    }
    return Heap.causes(failure).anyMatch(SparkFailures::isSparks)
        ? Optional.of(new InputException("Spark failed: " + cause(failure), failure))
        : Optional.empty();
  }

  private static boolean isSparks(Throwable failure) {
    return failure.getClass().getName().startsWith("org.apache.spark.");
  }

  /** The failure's reason in one line, from its deepest cause. */
  static String cause(Exception failure) {
    List<Throwable> chain = Heap.causes(failure).toList();
    Throwable deepest =
        chain.stream()
            .filter(InputException.class::isInstance)
            .findFirst()
            .orElse(chain.get(chain.size() - 1));
    String line = requireNonNullElse(deepest.getMessage(), "").lines().findFirst().orElse("");
    boolean explains = deepest instanceof InputException || isSparks(deepest);
    String remedy =
        Heap.ranOut(failure)
                || line.contains("OutOfMemoryError")
                || line.contains("ran out of memory")
                || line.contains("SparkContext was shut down")
            ? " If memory ran out, raise spark.executor.memory, or on a local Spark SPSCORE_MEMORY."
            : line.contains(ResultLimit.SETTING)
                ? " The data are collected on the driver, so raise that setting."
                : line.contains("class file version")
                    ? " The executors need Java 17 or later."
                    : "";
    return (explains ? line : deepest.getClass().getSimpleName() + ": " + line)
            .replaceFirst("[.: ]*$", ".")
        + remedy;
  }
}
