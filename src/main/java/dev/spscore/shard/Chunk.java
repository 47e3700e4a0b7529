package dev.spscore.shard;

import dev.spscore.numeric.Totals;
import java.io.Serializable;

/**
 * A piece of the data as it was read.
 *
 * @param rows the complete ones, as their {@link RowLayout} says
 * @param lost the id and period of the others, if they have an id
 * @param names the {@link Keys#texts} of its ids
 */
record Chunk(Records rows, Records lost, String names, Totals findings) implements Serializable {}
