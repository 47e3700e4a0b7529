package dev.spscore.io;

import java.io.IOException;

/**
 * Removes unfinished files even when the JVM is told to end, as by Ctrl-C, which skips finally
 * blocks.
 */
public final class Leftovers {
  private Leftovers() {}

  /** Work on files. */
  @FunctionalInterface
  public interface Work {
    void run() throws IOException;
  }

  /** Runs the work, and then the removal, however the work or the JVM ends. */
  public static void during(Work work, Work removal) throws IOException {
    Thread hook =
        new Thread(
            () -> {
              try {
                removal.run();
              } catch (IOException e) {
                System.err.println(
                    "spscore: an unfinished file could not be removed: " + e.getMessage());
              }
            });
    Runtime.getRuntime().addShutdownHook(hook);
    try {
      work.run();
    } finally {
      removal.run();
      forget(hook);
    }
  }

  private static boolean forget(Thread hook) {
    try {
      return Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException alreadyEnding) {
      return false;
    }
  }
}
