package dev.spscore.engine;

import dev.spscore.numeric.Totals;
import java.io.Serializable;
import java.util.List;

/**
 * An accumulator whose parts come from buckets of entries, and not from blocks. A bucket has its
 * entries in the order of their senders, so that its sums are the same in every run.
 *
 * @param regroup steps that each turn a bucket's entries into new entries, which then go to the
 *     buckets of their own keys
 */
public record KeyedSums<R extends Record>(
    Accumulator<R> sums,
    PerBlock.Recipe<Keyed> entries,
    List<Keyed.Step<Keyed>> regroup,
    Keyed.Step<R> part)
    implements Serializable {
  public void add(Keyed bucket, Totals totals) {
    sums.add(part.apply(bucket), totals);
  }
}
