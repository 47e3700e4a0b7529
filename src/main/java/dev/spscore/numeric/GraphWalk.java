package dev.spscore.numeric;

import java.util.function.IntPredicate;

/** Breadth-first walks over the pattern of a symmetric matrix, sharing their scratch space. */
public final class GraphWalk {
  private final SparseRows graph;
  private final int[] queue;
  private final int[] depth;
  private final int[] seenIn;
  private int walk;

  public GraphWalk(SparseRows graph) {
    this.graph = graph;
    queue = new int[graph.size()];
    depth = new int[graph.size()];
    seenIn = new int[graph.size()];
  }

  /**
   * Visits allowed nodes outwards from the root, stopping at about {@code most} nodes; returns how
   * many it visited.
   */
  public int from(int root, IntPredicate allowed, int most) {
    int[] start = graph.start();
    int[] columns = graph.columns();
    seenIn[root] = ++walk;
    queue[0] = root;
    depth[root] = 0;
    int count = 1;
    for (int head = 0; head < count && count < most; head++) {
      int node = queue[head];
      for (int p = start[node]; p < start[node + 1]; p++) {
        int next = columns[p];
        if (seenIn[next] != walk && allowed.test(next)) {
          seenIn[next] = walk;
          depth[next] = depth[node] + 1;
          queue[count++] = next;
        }
      }
    }
    return count;
  }

  /**
   * All the nodes, one connected part after another, each part in the order of a walk from its
   * first node.
   */
  public static int[] order(SparseRows graph) {
    GraphWalk walk = new GraphWalk(graph);
    int[] order = new int[graph.size()];
    for (int root = 0, count = 0; count < order.length; root++) {
      if (walk.seenIn[root] == 0) {
        int size = walk.from(root, node -> true, Integer.MAX_VALUE);
        System.arraycopy(walk.queue, 0, order, count, size);
        count += size;
      }
    }
    return order;
  }

  /** The node at the given position in the order of the last walk. */
  public int visited(int position) {
    return queue[position];
  }

  /** The node's distance from the last walk's root, or −1 if it was not reached. */
  public int depth(int node) {
    return seenIn[node] == walk ? depth[node] : -1;
  }
}
