package dev.spscore.request;

import dev.spscore.InputException;
import dev.spscore.formula.Formula;
import dev.spscore.io.Notes;
import dev.spscore.option.Distribute;
import dev.spscore.sample.SampleInputs;
import dev.spscore.shard.EdgeTable;
import dev.spscore.shard.LargeTable;
import dev.spscore.shard.ShardedSamples;
import dev.spscore.support.Heap;
import dev.spscore.support.Text;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * Decides where a regression's data are held, before they are read, and runs the work there.
 *
 * @param obstacle why the work cannot run on shards, whatever the regression
 */
public record DataPlacement(
    RegressionRequest regression,
    Inputs inputs,
    Placement placement,
    Optional<String> obstacle,
    Consumer<String> progress) {
  // The fewest bytes that any test needs, so that data that fit the driver stay there.
  private static final double ROW_BYTES = 80;
  private static final double COLUMN_BYTES = 40;
  private static final double LINK_BYTES = 30;

  public <T> T run(Function<SampleInputs, T> inMemory, Function<ShardRoute, T> sharded) {
    if (placement.distribute() == Distribute.ALWAYS) {
      return onShards("", sharded);
    }
    if (placement.distribute() == Distribute.NEVER
        || (regression.data().isSmall(inputs) && hasSmallWeights())) {
      return inMemory.apply(regression.open(inputs));
    }
    Optional<LargeTable> table;
    Optional<String> excess;
    try {
      table = large(regression.open(inputs));
      excess = table.flatMap(this::excess);
    } catch (InputException unreadable) {
      // Reading the data in full gives the better message.
      table = Optional.empty();
      excess = Optional.empty();
    }
    // Without Spark, reading shows whether the size is real or comes from a fault in the file.
    if (excess.isPresent() && inputs.canShard()) {
      return onShards(excess.get(), sharded);
    }
    try {
      return inMemory.apply(regression.open(inputs));
    } catch (OutOfMemoryError | Exception e) {
      // Scala throws checked exceptions without declaring them.
      if (table.isEmpty()
          || !Heap.isShortage(e)
          || obstacleTo(regression.open(inputs)).isPresent()) {
        throw e;
      }
      return onShards(
          "The job proved too large for the driver's heap of "
              + Heap.gigabytes((double) Heap.limit())
              + " or for spark.driver.maxResultSize",
          sharded);
    }
  }

  private Optional<WeightsSpecification> weights() {
    return Optional.ofNullable(regression.weights());
  }

  private Optional<EdgeTable> edges() {
    return weights().flatMap(weights -> weights.edges(inputs));
  }

  private boolean hasSmallWeights() {
    return weights()
        .flatMap(WeightsSpecification::table)
        .map(table -> table.isSmall(inputs))
        .orElse(true);
  }

  private Optional<LargeTable> large(SampleInputs asked) {
    return regression.data().large(inputs, "the DataFrame", asked.wanted());
  }

  /** A sentence on how the data exceed the driver's heap; empty if they do not. */
  private Optional<String> excess(LargeTable table) {
    double rows = table.rows();
    Formula formula = Formula.parse(regression.formula());

    int columns =
        formula.hasDot() ? table.head(new Notes()).columns().size() : formula.columnsBeforeBar();
    double links = hasSmallWeights() ? 0 : edges().map(EdgeTable::links).orElse(0.0);
    double bytes = rows * (ROW_BYTES + COLUMN_BYTES * columns) + links * LINK_BYTES;
    String size =
        "The data have about "
            + Text.count(Math.round(Double.parseDouble(Text.significant(rows, 2))), "row");
    if (bytes > Heap.limit()) {
      return Optional.of(
          "%s, and need at least %s on the driver, which has %s"
              .formatted(size, Heap.gigabytes(bytes), Heap.gigabytes((double) Heap.limit())));
    }
    return Optional.empty();
  }

  private Optional<String> obstacleTo(SampleInputs asked) {
    return obstacle.or(() -> ShardedSamples.obstacle(asked));
  }

  /** Runs the work on shards. The reason says why, and is empty if shards were asked for. */
  private <T> T onShards(String reason, Function<ShardRoute, T> work) {
    try {
      return shard(reason, work);
    } catch (InputException e) {
      throw reason.isEmpty() || !ShardedSamples.isRefusal(e)
          ? e
          : new InputException(reason + ". " + e.getMessage(), e);
    }
  }

  private <T> T shard(String reason, Function<ShardRoute, T> work) {
    SampleInputs asked = regression.open(inputs);
    Optional<String> found = obstacleTo(asked);
    if (found.isPresent()) {
      throw ShardedSamples.refusal(found.get());
    }
    Notes notes = new Notes();
    if (!reason.isEmpty()) {
      notes.add(
          reason
              + ", so the data stayed in Spark as shards. --distribute always or never fixes the choice.");
    }
    return work.apply(
        new ShardRoute(asked, large(asked), edges(), inputs, placement, progress, notes.list()));
  }
}
