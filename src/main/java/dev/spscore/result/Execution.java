package dev.spscore.result;

import java.util.List;
import java.util.Optional;

/**
 * Where the replications ran. The numbers do not depend on where they ran.
 *
 * @param engine {@code in-process}, or {@code spark} with its master
 * @param kernel {@code vector}, {@code plain}, or both
 * @param broadcastBytes the size of the prepared state sent to the executors; zero in process
 * @param notes settings that would make the run faster
 * @param route on Spark Connect, {@code java-function} or {@code worker}
 */
public record Execution(
    String engine, String kernel, long broadcastBytes, List<String> notes, Optional<String> route) {
  public Execution(String engine, String kernel, long broadcastBytes, List<String> notes) {
    this(engine, kernel, broadcastBytes, notes, Optional.empty());
  }
}
