package dev.spscore.engine;

import java.util.Optional;

/**
 * Where a sample's rows are held.
 *
 * @param name for a report
 * @param sharded whether they are on Spark's executors
 * @param route how our code reaches those, on Spark Connect
 */
public record Location(String name, boolean sharded, Optional<String> route) {
  public static final Location MEMORY = new Location("in memory", false, Optional.empty());
}
