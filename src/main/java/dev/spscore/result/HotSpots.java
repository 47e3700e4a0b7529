package dev.spscore.result;

/**
 * How many rows have a local Moran statistic that stands out, with the false discovery rate held at
 * the diagnosis's level.
 *
 * @param high positive residuals among positive ones
 * @param low negative residuals among negative ones
 * @param unlike residuals that are unlike their neighbours'
 * @param tested all rows that have a p-value
 */
public record HotSpots(long high, long low, long unlike, long tested) {
  /** Whether any row stands out. */
  public boolean any() {
    return high + low + unlike > 0;
  }
}
