package dev.spscore.sample;

import dev.spscore.engine.Blocks;
import dev.spscore.engine.Field;
import dev.spscore.result.WeightsSummary;
import dev.spscore.weights.Weights;
import java.util.List;
import java.util.Optional;

/**
 * A regression's rows with their neighbours, before any fit.
 *
 * @param whole W over all rows; empty on shards
 * @param columns the regressors and then the outcome, times the roots of any case weights
 */
public record Arranged(
    Blocks blocks,
    Optional<Weights> whole,
    List<Field> columns,
    int rows,
    WeightsSummary weights,
    Provenance provenance,
    List<String> notes) {}
