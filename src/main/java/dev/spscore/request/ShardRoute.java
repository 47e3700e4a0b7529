package dev.spscore.request;

import dev.spscore.io.Notes;
import dev.spscore.sample.SampleInputs;
import dev.spscore.shard.ClusterJobs;
import dev.spscore.shard.EdgeTable;
import dev.spscore.shard.LargeTable;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/**
 * What it takes to put a regression's data on shards.
 *
 * @param large the data, if the executors can read them
 * @param edges the weights, if the executors can read them
 * @param notes why the data stay in Spark, unless shards were asked for
 */
public record ShardRoute(
    SampleInputs asked,
    Optional<LargeTable> large,
    Optional<EdgeTable> edges,
    Inputs inputs,
    Placement placement,
    Consumer<String> progress,
    List<String> notes) {
  /** The data as a table in pieces. Data that only the driver can read are read by this call. */
  public LargeTable table(Notes told) {
    told.addAll(notes);
    return large.orElseGet(
        () -> LargeTable.held(asked.data().read(asked.wanted(), told), inputs.engine()));
  }

  /** The cluster jobs that run on the table's backend. Closing them releases the shards. */
  public ClusterJobs cluster(LargeTable table) {
    return new ClusterJobs(
        table.engine(), placement.partitions(), Optional.ofNullable(placement.scratch()), progress);
  }

  /** A copy of this route with other data and outcomes. */
  public ShardRoute with(SampleInputs other, UnaryOperator<LargeTable> change) {
    return new ShardRoute(other, large.map(change), edges, inputs, placement, progress, notes);
  }
}
