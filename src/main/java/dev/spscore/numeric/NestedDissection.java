package dev.spscore.numeric;

import java.util.Arrays;

/**
 * A fill-reducing ordering, which EJML lacks. A level of a breadth-first walk cuts the graph in two
 * and is numbered last; each part is then cut in the same way.
 */
final class NestedDissection {
  private static final int SMALLEST_CUT = 12;

  private final SparseRows graph;
  private final GraphWalk walk;
  private final int[] position;
  private int unnumbered;

  private NestedDissection(SparseRows graph) {
    this.graph = graph;
    walk = new GraphWalk(graph);
    position = new int[graph.size()];
    Arrays.fill(position, -1);
    unnumbered = graph.size();
  }

  /** Each node's place in the ordering, for a symmetric pattern. */
  static int[] positions(SparseRows graph) {
    NestedDissection dissection = new NestedDissection(graph);
    // Number hubs last: a hub would put everyone within two steps of everyone else, and leave no
    // thin level to cut at.
    for (int node = 0; node < graph.size(); node++) {
      if (graph.start()[node + 1] - graph.start()[node] > 10 * Math.sqrt(graph.size())) {
        dissection.position[node] = --dissection.unnumbered;
      }
    }
    for (int node = 0; node < graph.size(); node++) {
      while (dissection.position[node] < 0) {
        dissection.cutPartOf(node);
      }
    }
    return dissection.position;
  }

  private int walkFrom(int root) {
    return walk.from(root, node -> position[node] < 0, Integer.MAX_VALUE);
  }

  private void cutPartOf(int node) {
    int size = walkFrom(node);
    // A walk from a far end has many thin levels.
    walkFrom(walk.visited(size - 1));
    int levels = walk.depth(walk.visited(size - 1)) + 1;
    int level = size < SMALLEST_CUT || levels < 3 ? -1 : bestLevel(size, levels);
    for (int at = 0; at < size; at++) {
      int visited = walk.visited(at);
      if (level < 0 || (walk.depth(visited) == level && leadsOn(visited))) {
        position[visited] = --unnumbered;
      }
    }
  }

  private int bestLevel(int size, int levels) {
    int[] width = new int[levels];
    for (int at = 0; at < size; at++) {
      width[walk.depth(walk.visited(at))]++;
    }
    int best = 1;
    double least = Double.POSITIVE_INFINITY;
    double before = width[0];
    for (int level = 1; level < levels - 1; level++) {
      double cost = width[level] / (before * (size - before - width[level]));
      if (cost < least) {
        least = cost;
        best = level;
      }
      before += width[level];
    }
    return best;
  }

  private boolean leadsOn(int node) {
    for (int p = graph.start()[node]; p < graph.start()[node + 1]; p++) {
      if (walk.depth(graph.columns()[p]) > walk.depth(node)) {
        return true;
      }
    }
    return false;
  }
}
