package dev.spscore.cli;

import dev.spscore.api.Spscore;
import dev.spscore.io.Json;
import dev.spscore.support.Background;
import java.io.BufferedReader;
import java.io.ByteArrayOutputStream;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;

/** A {@link Conversation} on the standard streams of a process that Python started. */
public final class PipeCall {
  private PipeCall() {}

  public static void main(String[] unused) throws InterruptedException {
    PrintStream out = new PrintStream(System.out, true, StandardCharsets.UTF_8);
    System.setOut(System.err);
    BlockingQueue<String> lines = new LinkedBlockingQueue<>();
    Thread listener = new Thread(() -> listen(lines), "spscore-input");
    listener.setDaemon(true);
    listener.start();
    Conversation conversation = new Conversation(lines.take(), out::println, () -> take(lines));
    List<String> arguments = conversation.arguments();
    if (conversation.asks("command")) {
      ByteArrayOutputStream printed = new ByteArrayOutputStream();
      int status =
          Main.run(
              conversation.served(Spscore.create()),
              arguments.toArray(String[]::new),
              new PrintStream(printed, true, StandardCharsets.UTF_8),
              new PrintStream(System.err, true, StandardCharsets.UTF_8));
      out.println(
          Json.write(Map.of("status", status, "text", printed.toString(StandardCharsets.UTF_8))));
    } else {
      out.println(conversation.run(Spscore.create(), () -> Arguments.require(arguments)));
    }
  }

  /**
   * Queues the lines of standard input, and exits at their end: Python has then ended, and nobody
   * wants the result.
   */
  private static void listen(BlockingQueue<String> lines) {
    new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8))
        .lines()
        .forEach(lines::add);
    System.exit(Main.OWN_FAULT);
  }

  static String take(BlockingQueue<String> lines) {
    try {
      return lines.take();
    } catch (InterruptedException e) {
      throw Background.interrupted(e);
    }
  }
}
