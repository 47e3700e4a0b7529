package dev.spscore.shard;

import dev.spscore.numeric.Totals;
import java.io.Serializable;
import java.util.Map;

/**
 * A piece of the data as it was read.
 *
 * @param rows the complete ones, as their {@link RowLayout} says
 * @param lost the id and period of the others, if they have an id
 * @param names the {@link Keys#texts} of its ids
 * @param labels by column, the distinct labels among which lookalikes are sought
 */
record Chunk(
    Records rows,
    Records lost,
    String names,
    Map<String, Lookalikes.Distinct> labels,
    Totals findings)
    implements Serializable {}
