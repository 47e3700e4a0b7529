package dev.spscore.model;

import dev.spscore.option.Metric;
import java.util.Optional;

/**
 * Where a sample's rows are, as far as a job needs to know. What it does not need is empty.
 *
 * @param distanceUnit that of the distances between the rows, in words
 * @param covariance the value of {@code --vcov} that suits its weights
 */
public record Locations(
    double[] x,
    double[] y,
    Metric metric,
    String distanceUnit,
    int[] clusters,
    Optional<String> covariance,
    Optional<MapShapes> mapShapes) {}
