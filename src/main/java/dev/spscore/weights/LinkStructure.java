package dev.spscore.weights;

import dev.spscore.numeric.GraphWalk;
import dev.spscore.numeric.SparseRows;
import dev.spscore.numeric.Vectors;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * The shape of the graph of links.
 *
 * @param components the connected parts, with direction ignored; an island is one
 * @param symmetricLinks whether every link has its reverse
 * @param symmetricWeights whether those also have the same weight
 */
public record LinkStructure(int components, boolean symmetricLinks, boolean symmetricWeights) {
  static LinkStructure of(SparseWeights weights) {
    boolean links = weights.rows().hasPatternOf(weights.transposed());
    double[] values = weights.rows().values();
    boolean equal =
        links
            && Vectors.largestMagnitude(Vectors.plus(values, -1, weights.transposed().values()))
                <= 1e-12 * Vectors.largestMagnitude(values);
    return new LinkStructure(components(weights.undirected()), links, equal);
  }

  private static int components(SparseRows graph) {
    GraphWalk walk = new GraphWalk(graph);
    BitSet reached = new BitSet();
    int components = 0;
    for (int root = 0; root < graph.size(); root = reached.nextClearBit(root)) {
      components++;
      IntStream.range(0, walk.from(root, node -> true, Integer.MAX_VALUE))
          .forEach(at -> reached.set(walk.visited(at)));
    }
    return components;
  }
}
