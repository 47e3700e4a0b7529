package dev.spscore.model;

import dev.spscore.option.Metric;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;

/**
 * Where a sample's rows are, as far as a job needs to know. Parts that the job does not need are
 * empty.
 *
 * @param distanceUnit the unit of the distances between the rows, in words
 * @param covariance the value of {@code --vcov} that suits the sample's weights
 * @param groupNames each group's name, by its number among the groups of all periods
 */
public record Locations(
    double[] x,
    double[] y,
    Metric metric,
    String distanceUnit,
    Clusters clusters,
    Optional<String> covariance,
    Optional<MapShapes> mapShapes,
    Optional<IntFunction<String>> groupNames) {
  /** For each way of clustering, its columns and each row's cluster. */
  public record Clusters(List<List<String>> ways, List<int[]> codes) {
    public static final Clusters NONE = new Clusters(List.of(), List.of());
  }
}
