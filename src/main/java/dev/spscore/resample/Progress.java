package dev.spscore.resample;

import dev.spscore.support.Text;
import java.util.List;
import java.util.function.Consumer;

/** Reports how far a long run has come, and the time that is left. Short runs stay silent. */
public final class Progress {
  private static final double QUIET_SECONDS = 5;

  private final Consumer<String> listener;
  private final long replications;
  private final double expectedSeconds;
  private long start;
  private long done;
  private double doneSeconds;
  private double lastReport;

  /**
   * Tracks a run of the given number of replications, expected to take {@code expectedSeconds} on
   * one core.
   */
  public Progress(Consumer<String> listener, long replications, double expectedSeconds) {
    this.listener = listener;
    this.replications = replications;
    this.expectedSeconds = expectedSeconds;
  }

  public static Progress of(Consumer<String> listener, List<? extends Job> jobs) {
    return new Progress(
        listener,
        jobs.stream().mapToLong(Job::replications).sum(),
        jobs.stream().mapToDouble(Job::seconds).sum());
  }

  public double expectedSeconds() {
    return expectedSeconds;
  }

  /** Starts the clock, so that starting Spark is not taken for slow replications. */
  void begin() {
    start = System.nanoTime();
  }

  void advance(int count, double nanosEach) {
    done += count;
    doneSeconds += count * nanosEach / 1e9;
    double elapsed = (System.nanoTime() - start) / 1e9;
    if (elapsed - lastReport >= QUIET_SECONDS && done < replications) {
      lastReport = elapsed;
      double left = elapsed * Math.max(0, expectedSeconds - doneSeconds) / doneSeconds;
      listener.accept(
          "%s of %s replications, about %s left"
              .formatted(
                  Text.whole(done),
                  Text.whole(replications),
                  left < 90
                      ? Math.max(1, Math.round(left)) + " s"
                      : Math.round(left / 60) + " min"));
    }
  }
}
