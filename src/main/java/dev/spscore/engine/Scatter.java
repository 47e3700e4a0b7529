package dev.spscore.engine;

import dev.spscore.support.Indices;
import java.util.List;

/** What is small and yet has rows in several blocks, because people move between groups. */
public enum Scatter {
  NOTHING,

  /** Blocks hold whole units and levels. {@link Neighbours#wide} numbers the groups. */
  GROUPS,

  /** Blocks hold whole groups and levels. A unit is known by its id. */
  UNITS;

  /** For each of a block's rows, its place among the block's groups or units. */
  public int[] codes(Block block) {
    return this == GROUPS ? block.neighbours().groups().membership() : block.units();
  }

  /** What all blocks call each of those. */
  public long[] keys(Block block) {
    return this == GROUPS
        ? Indices.longs(block.neighbours().wide(), number -> number)
        : Indices.lookUp(block.ids(), Indices.inverse(block.units(), block.ownUnits()));
  }

  /** The block's part of the total of each field in each of those. */
  public Keyed parts(Block block, List<Field> fields) {
    return new Keyed(keys(block), Keyed.totals(codes(block), block.values(fields)));
  }
}
