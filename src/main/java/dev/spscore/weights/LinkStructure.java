package dev.spscore.weights;

import dev.spscore.numeric.Components;
import dev.spscore.numeric.SmallMatrix;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Indices;

/**
 * The shape of the graph of links.
 *
 * @param components the number of connected parts, with direction ignored; an island counts as one
 * @param symmetricLinks whether every link has its reverse
 * @param symmetricWeights whether every link also has the same weight as its reverse
 */
public record LinkStructure(int components, boolean symmetricLinks, boolean symmetricWeights) {
  static LinkStructure of(SparseWeights weights) {
    boolean links = weights.rows().hasPatternOf(weights.transposed());
    double[] values = weights.rows().values();
    boolean equal =
        links
            && Vectors.largestMagnitude(Vectors.plus(values, -1, weights.transposed().values()))
                <= 1e-12 * Vectors.largestMagnitude(values);
    Components parts = new Components(weights.size());
    SmallMatrix.forEach(weights.rows(), (from, to, weight) -> parts.join(to, from));
    return new LinkStructure(Indices.range(parts.numbered()), links, equal);
  }
}
