package dev.spscore.numeric;

import dev.spscore.support.Indices;

/** The connected parts of a graph, found as its links arrive. */
public final class Components {
  private final int[] root;

  public Components(int nodes) {
    root = Indices.upTo(nodes);
  }

  private int find(int node) {
    int at = node;
    while (root[at] != at) {
      root[at] = root[root[at]];
      at = root[at];
    }
    return at;
  }

  public void join(int first, int second) {
    root[find(second)] = find(first);
  }

  /** Joins the nodes of all rows that share a code. */
  public void joinBy(int[] codeOfRow, int[] nodeOfRow) {
    int[] latest = new int[Indices.range(codeOfRow)];
    for (int row = 0; row < codeOfRow.length; row++) {
      int other = latest[codeOfRow[row]] - 1;
      if (other >= 0 && other != nodeOfRow[row]) {
        join(other, nodeOfRow[row]);
      }
      latest[codeOfRow[row]] = nodeOfRow[row] + 1;
    }
  }

  /** Each node's part, numbered from zero. */
  public int[] numbered() {
    return Indices.renumbered(Indices.of(root.length, this::find));
  }
}
