package dev.spscore.sample;

import dev.spscore.weights.Weights;
import java.util.List;

/** Unscaled weights with their units' ids, in unit order. */
public record NamedWeights(Weights weights, List<String> ids) {}
