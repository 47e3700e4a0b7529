package dev.spscore.result;

import java.util.List;

/**
 * Where the replications ran. The numbers do not depend on it.
 *
 * @param engine {@code in-process}, or {@code spark} with its master
 * @param kernel {@code vector}, {@code plain}, or both
 * @param broadcastBytes the size of the prepared state sent to the executors; zero in process
 * @param notes settings that would make the run faster
 */
public record Execution(String engine, String kernel, long broadcastBytes, List<String> notes) {}
