package dev.spscore.engine;

import dev.spscore.support.Indices;
import java.util.List;

/**
 * Whether groups or units are scattered: small, and yet with rows in several blocks, because people
 * move between groups.
 */
public enum Scatter {
  NOTHING,

  /**
   * Groups are scattered, and blocks hold whole units and levels. {@link Neighbours#wide} numbers
   * the groups.
   */
  GROUPS,

  /** Units are scattered, and blocks hold whole groups and levels. A unit is known by its id. */
  UNITS;

  /**
   * For each of a block's rows, the place of its scattered group or unit among those of the block.
   */
  public int[] codes(Block block) {
    return this == GROUPS ? block.neighbours().groups().membership() : block.units();
  }

  /** The key by which all blocks know each of this block's scattered groups or units. */
  public long[] keys(Block block) {
    return this == GROUPS
        ? Indices.longs(block.neighbours().wide(), number -> number)
        : Indices.lookUp(block.ids(), Indices.inverse(block.units(), block.ownUnits()));
  }

  /** The block's part of each field's total in each scattered group or unit. */
  public Keyed parts(Block block, List<Field> fields) {
    return new Keyed(keys(block), Keyed.totals(codes(block), block.values(fields)));
  }
}
