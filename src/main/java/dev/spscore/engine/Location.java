package dev.spscore.engine;

import java.util.Optional;

/**
 * Where a sample's rows are held.
 *
 * @param name the place as a report words it
 * @param sharded whether the rows are on Spark's executors
 * @param route how our code reaches the executors, on Spark Connect
 */
public record Location(String name, boolean sharded, Optional<String> route) {
  public static final Location MEMORY = new Location("in memory", false, Optional.empty());
}
