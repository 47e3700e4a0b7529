package dev.spscore.cli;

import static java.util.Objects.requireNonNull;

import dev.spscore.api.Result;
import dev.spscore.api.Spscore;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Conversation} through py4j, in a classic session's JVM. One Python thread calls {@link
 * #run}, so that the work keeps its job group and credentials, and another answers.
 */
public final class SessionCall {
  private final BlockingQueue<String> sent = new LinkedBlockingQueue<>();
  private final BlockingQueue<String> answers = new LinkedBlockingQueue<>();
  private @Nullable Conversation conversation;
  private @Nullable Thread worker;
  private boolean cancelled;

  /**
   * Runs the request, and returns the conversation's last line. The frames are as for {@link
   * Gateway#run}.
   */
  public String run(
      SparkSession spark,
      @Nullable Dataset<Row> data,
      @Nullable Dataset<Row> edges,
      String request) {
    Conversation own = new Conversation(request, sent::add, () -> PipeCall.take(answers));
    conversation = own;
    try {
      workOn(Thread.currentThread());
      return own.run(Spscore.on(spark), () -> Gateway.parse(own.arguments(), data, edges));
    } finally {
      workOn(null);
      sent.add("");
    }
  }

  private synchronized void workOn(@Nullable Thread thread) {
    worker = thread;
    if (thread == null) {
      // The thread goes back to py4j, which must not find it interrupted.
      Thread.interrupted();
    } else if (cancelled) {
      thread.interrupt();
    }
  }

  /** The next line of progress or question; empty once the call has ended. */
  public String next() {
    String line = PipeCall.take(sent);
    if (line.isEmpty()) {
      // An interrupt may have broken this reader's connection, so the end mark stays for the next
      // reader.
      sent.add(line);
    }
    return line;
  }

  public void answer(String line) {
    answers.add(line);
  }

  /** Stops the work, if any is left. */
  public synchronized void cancel() {
    cancelled = true;
    answers.add("{\"error\": \"The call was interrupted.\"}");
    sent.add("");
    if (worker != null) {
      worker.interrupt();
    }
  }

  public Result result() {
    return requireNonNull(conversation).result();
  }
}
