package dev.spscore.spark;

import dev.spscore.InputException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The Spark session of one call. Spark is started, and its classes loaded, only when it is needed.
 */
public final class CallSession implements AutoCloseable {
  private final @Nullable String master;
  private final @Nullable Caller caller;
  private @Nullable Session session;
  private boolean closed;

  public CallSession(@Nullable Session given, @Nullable String master, @Nullable Caller caller) {
    this.caller = caller;
    this.session = given;
    this.master = master;
  }

  Optional<Caller> caller() {
    return Optional.ofNullable(caller);
  }

  static void requireSpark() {
    if (!Host.hasSpark()) {
      throw new InputException(
          "This needs Spark, which is not on the class path. Run it with jobs/spscore, spark-submit or a classic PySpark session.");
    }
  }

  /** Takes a DataFrame's session, unless there is one already. */
  synchronized void adopt(Session other) {
    session = session == null ? other : session;
  }

  /** Whether a session is available without starting one of our own. */
  synchronized boolean isAtHand() {
    return session != null || Host.providesSession();
  }

  /** The session, if it will outlive this call. */
  public synchronized @Nullable Session borrowed() {
    return session == null || session.isOwned() ? null : session;
  }

  /** The call's session. If a local one has to be started, it gets the given number of threads. */
  synchronized Session get(int threads) {
    if (closed) {
      // Weights that are read in the background can outlive a call that failed.
      throw new IllegalStateException("The call has ended");
    }
    if (session == null) {
      requireSpark();
      session = OwnSession.open(master, threads);
    }
    return session;
  }

  Session get() {
    return get(Runtime.getRuntime().availableProcessors());
  }

  @Override
  public synchronized void close() {
    closed = true;
    if (session != null) {
      session.close();
    }
  }
}
