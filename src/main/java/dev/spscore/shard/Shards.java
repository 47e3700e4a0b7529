package dev.spscore.shard;

import static java.util.Objects.requireNonNull;

import dev.spscore.engine.Accumulator;
import dev.spscore.engine.Block;
import dev.spscore.engine.Blocks;
import dev.spscore.engine.Field;
import dev.spscore.engine.KeyedSums;
import dev.spscore.engine.Later;
import dev.spscore.engine.Location;
import dev.spscore.engine.PerBlock;
import dev.spscore.engine.Scatter;
import dev.spscore.numeric.Totals;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Lists;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Blocks on Spark's executors, in their current state, with the columns that have been stored in
 * them.
 */
final class Shards extends Blocks {
  private static final int ITSELF = -1;

  /**
   * Within these limits on columns and passes, columns are quicker to compute again than to write
   * out and read back.
   */
  private static final int MOST_UNWRITTEN_COLUMNS = 8;

  private static final int MOST_UNWRITTEN_PASSES = 4;

  private final ClusterJobs cluster;
  private final int count;
  private final boolean linked;
  private final int wideGroups;
  private final Scatter scatter;

  /** The totals that have been promised, and wait to share one round trip. */
  private final List<Promised> promised = new ArrayList<>();

  private Distributed<Block> current;
  private @Nullable Distributed<Block> pinned;

  /**
   * How many passes have computed the newest columns again; negative if those columns are on disk.
   */
  private int unwrittenPasses = -1;

  private String purpose = "arranging the shards";

  private record Promised(String name, Field field, Field total) {}

  /** Shards that lie at {@code count} addresses. */
  Shards(
      ClusterJobs cluster,
      Distributed<Block> shards,
      int count,
      boolean linked,
      int wideGroups,
      Scatter scatter) {
    this.scatter = scatter;
    this.cluster = cluster;
    this.current = shards;
    this.count = count;
    this.linked = linked;
    this.wideGroups = wideGroups;
  }

  @Override
  public Location location() {
    return cluster.location();
  }

  @Override
  public boolean haveGhosts() {
    return linked;
  }

  @Override
  public int wideGroups() {
    return wideGroups;
  }

  @Override
  public void announce(String next) {
    purpose = next;
  }

  @Override
  public Scatter scatter() {
    return scatter;
  }

  @Override
  protected Totals pass(List<Accumulator.Fed<?>> accumulators, List<KeyedSums<?>> keyed) {
    keepPromises();
    if (unwrittenPasses >= 0 && unwrittenPasses++ == MOST_UNWRITTEN_PASSES) {
      replace(current);
    }
    return keyed.isEmpty()
        ? current.sum(
            purpose, (shard, totals) -> accumulators.forEach(sums -> sums.add(shard, totals)))
        : new KeyedPass(accumulators, keyed, count).run(cluster, current, purpose);
  }

  @Override
  protected List<Field> exchange(List<Field> fields) {
    if (Packing.holdsAny(fields, Lists.map(promised, Promised::total))) {
      keepPromises();
    }
    List<String> names = newNames(fields);
    List<Promised> more =
        Lists.of(
            names.size(),
            j -> new Promised(names.get(j), fields.get(j), Field.stored(names.get(j))));
    promised.addAll(more);
    return Lists.map(more, Promised::total);
  }

  private void keepPromises() {
    if (!promised.isEmpty()) {
      replace(
          Scattered.withTotals(
              cluster,
              current,
              count,
              scatter,
              Lists.map(promised, Promised::name),
              Lists.map(promised, Promised::field)));
      promised.clear();
    }
  }

  private void replace(Distributed<Block> next) {
    if (!current.equals(pinned)) {
      current.retire();
    }
    current = next.keep(Block.class);
    unwrittenPasses = -1;
  }

  /** Sums over what the shards send to each other, in a pass of its own. */
  Totals shuffled(String purpose, Poster poster, Distributed.Adder<Inbox> adder) {
    keepPromises();
    int addresses = count;
    return cluster
        .deliver(count, List.of(current.flatMap(shard -> poster.post(shard, addresses))))
        .sum(purpose, adder);
  }

  /** What the recipe makes of each shard. */
  <T> Distributed<T> each(PerBlock.Recipe<T> recipe) {
    keepPromises();
    return current.flatMap(shard -> List.of(recipe.on(shard)));
  }

  /** Gives the parcels that a shard sends, for the given number of addresses. */
  @FunctionalInterface
  interface Poster extends Serializable {
    List<ShuffleBlock> post(Block shard, int addresses);
  }

  @Override
  public <R extends Record> Later<R> askShared(
      Class<R> type, PerBlock.Recipe<double[][]> columns, SharedPart<R> part) {
    if (!linked) {
      return super.askShared(type, columns, part);
    }
    Distributed<Block> before = current;
    change(
        shard -> {
          double[][] values = columns.on(shard);
          return shard.with(passing(values.length), values, true);
        });
    current = withGhosts(current, Shards::passing);
    R sums =
        now(type, shard -> part.on(shard, shard.values(Lists.map(passing(shard), Field::stored))));
    current = before;
    return Later.of(sums);
  }

  private static List<String> passing(int width) {
    return Lists.of(width, j -> "passing " + j);
  }

  private static List<String> passing(Block shard) {
    return passing(
        Lists.filter(shard.columns().keySet(), name -> name.startsWith("passing")).size());
  }

  /** Applies a change to each shard. It must be cheap, as it is made again in each pass. */
  void change(PerBlock.Recipe<Block> change) {
    current = current.flatMap(shard -> List.of(change.on(shard)));
  }

  @Override
  public List<Field> store(
      List<String> names, List<Field> fields, boolean share, boolean keepOthers) {
    keepPromises();
    Distributed<Block> next =
        current.flatMap(shard -> List.of(shard.with(names, shard.values(fields), keepOthers)));
    if (linked && share) {
      replace(withGhosts(next, shard -> names));
    } else if (unwrittenPasses < 0
        && pinned == null
        && fields.size() <= MOST_UNWRITTEN_COLUMNS
        && !linked) {
      current = next;
      unwrittenPasses = 0;
    } else {
      replace(next);
    }
    return Lists.map(names, Field::stored);
  }

  @Override
  protected List<Field> storeInstead(List<String> names, List<Field> fields, List<String> freed) {
    keepPromises();
    replace(
        current.flatMap(
            shard -> {
              Block next = shard.with(names, shard.values(fields), true);
              freed.forEach(next.columns()::remove);
              return List.of(next);
            }));
    return Lists.map(names, Field::stored);
  }

  @Override
  public <T> T forgetting(Supplier<T> work) {
    finish();
    keepPromises();
    if (unwrittenPasses >= 0) {
      replace(current);
    }
    Distributed<Block> before = current;
    pinned = before;
    T result = super.forgetting(work);
    finish();
    promised.clear();
    if (!current.equals(before)) {
      current.retire();
    }
    current = before;
    pinned = null;
    return result;
  }

  /**
   * Sends the named columns to the shards that have this shard's rows as ghosts, and sends the
   * shard to itself.
   */
  private static List<ShuffleBlock> post(Block shard, List<String> names) {
    List<ShuffleBlock> parcels =
        new ArrayList<>(List.of(ShuffleBlock.ofObject(shard.number(), ITSELF, shard)));
    Records all =
        Records.byColumn(
            names.size(), j -> Records.bits(requireNonNull(shard.columns().get(names.get(j)))));
    if (!names.isEmpty()) {
      Map<Integer, int[]> exports = shard.neighbours().exports();
      exports.forEach(
          (to, rows) -> parcels.add(ShuffleBlock.of(to, shard.number(), all.pick(rows))));
    }
    return parcels;
  }

  /** Makes the stored columns that the function names right on ghosts. */
  private Distributed<Block> withGhosts(
      Distributed<Block> shards, PerBlock.Recipe<List<String>> names) {
    Distributed<Inbox> sent =
        cluster.deliver(count, List.of(shards.flatMap(shard -> post(shard, names.on(shard)))));
    return sent.flatMap(
        inbox ->
            Lists.map(
                inbox.objects(ITSELF, Block.class),
                shard -> withGhosts(shard, names.on(shard), inbox)));
  }

  /**
   * The shard with the named columns filled in on its ghosts, which are in the order of the shards
   * that they come from.
   */
  private static Block withGhosts(Block shard, List<String> names, Inbox inbox) {
    double[][] columns =
        Vectors.columns(names, name -> requireNonNull(shard.columns().get(name)).clone());
    int row = shard.own();
    for (int source : inbox.parcels().tailMap(0).keySet()) {
      Records ghosts = inbox.records(source, columns.length);
      for (int j = 0; j < columns.length; j++) {
        System.arraycopy(ghosts.numbers(j), 0, columns[j], row, ghosts.size());
      }
      row += ghosts.size();
    }
    return shard.with(names, columns, true);
  }
}
