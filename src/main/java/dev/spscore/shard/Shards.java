package dev.spscore.shard;

import dev.spscore.engine.Accumulator;
import dev.spscore.engine.Block;
import dev.spscore.engine.Blocks;
import dev.spscore.engine.Field;
import dev.spscore.engine.Later;
import dev.spscore.engine.PerBlock;
import dev.spscore.io.Labels;
import dev.spscore.model.Clusters;
import dev.spscore.numeric.Totals;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Indices;
import dev.spscore.support.Lists;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Blocks on Spark's executors, as they now stand, with the columns that have been stored in them.
 */
final class Shards extends Blocks {
  private static final int ITSELF = -1;
  private final Cluster cluster;
  private final int count;
  private final boolean linked;
  private final int wideGroups;
  private Spread<Block> current;
  private @Nullable Spread<Block> pinned;
  private String purpose = "arranging the shards";

  /** They lie at that many addresses. */
  Shards(Cluster cluster, Spread<Block> shards, int count, boolean linked, int wideGroups) {
    this.cluster = cluster;
    this.current = shards;
    this.count = count;
    this.linked = linked;
    this.wideGroups = wideGroups;
  }

  @Override
  public String name() {
    return cluster.name();
  }

  @Override
  public boolean areSharded() {
    return true;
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
  protected Totals pass(List<Accumulator.Fed<?>> accumulators) {
    return current.sum(
        purpose, (shard, totals) -> accumulators.forEach(sums -> sums.add(shard, totals)));
  }

  /**
   * For clusters whose keys the field holds as the bits of numbers. Their parts are brought
   * together first.
   */
  Clusters clusters(Field keys) {
    int addresses = count;
    Accumulator<Clusters.Gram> gram = new Accumulator<>("", Clusters.Gram.class);
    return fields -> {
      Spread<Parcel> parcels =
          current.flatMap(
              shard -> {
                long[] own = bits(Arrays.copyOf(keys.on(shard), shard.own()));
                int[] codes = Labels.codes(own);
                long[] distinct =
                    Indices.longs(Indices.inverse(codes, Indices.range(codes)), row -> own[row]);
                Records parts =
                    Records.of(
                        Stream.concat(
                                Stream.of(distinct),
                                Arrays.stream(Clusters.totals(codes, shard.values(fields)))
                                    .map(Shards::bits))
                            .toArray(long[][]::new));
                return parts.post(0, part -> Keys.scatter(distinct[part], addresses));
              });
      return gram.result(
          cluster
              .deliver(count, List.of(parcels))
              .sum(
                  "adding up the clusters",
                  (delivery, totals) -> {
                    Records parts = delivery.records(0, 1 + fields.size()).sortedBy(0);
                    gram.add(
                        Clusters.Gram.of(
                            Labels.codes(parts.column(0)),
                            IntStream.range(1, parts.width())
                                .mapToObj(parts::numbers)
                                .toArray(double[][]::new)),
                        totals);
                  }));
    };
  }

  private static long[] bits(double[] values) {
    return Arrays.stream(values).mapToLong(Double::doubleToLongBits).toArray();
  }

  @Override
  public <R extends Record> Later<R> askShared(
      Class<R> type, PerBlock.Recipe<double[][]> columns, SharedPart<R> part) {
    if (!linked) {
      return super.askShared(type, columns, part);
    }
    Spread<Block> before = current;
    current =
        exchange(
            before.flatMap(
                shard -> {
                  double[][] values = columns.on(shard);
                  return post(shard.with(passing(values.length), values, true), values);
                }),
            null);
    R sums =
        now(
            type,
            shard ->
                part.on(
                    shard, Vectors.columns(passing(passingWidth(shard)), shard.columns()::get)));
    current = before;
    return Later.of(sums);
  }

  private static List<String> passing(int width) {
    return Lists.of(width, j -> "passing " + j);
  }

  /** A change that is cheap enough to make again in each pass. */
  void change(PerBlock.Recipe<Block> change) {
    current = current.flatMap(shard -> List.of(change.on(shard)));
  }

  @Override
  public List<Field> store(
      List<String> names, List<Field> fields, boolean share, boolean keepOthers) {
    Spread<Block> next =
        current.flatMap(shard -> List.of(shard.with(names, shard.values(fields), keepOthers)));
    if (linked && share) {
      next =
          exchange(
              next.flatMap(shard -> post(shard, Vectors.columns(names, shard.columns()::get))),
              names);
    }
    if (!current.equals(pinned)) {
      current.retire();
    }
    current = next.keep(Block.class);
    return Lists.map(names, Field::stored);
  }

  @Override
  public <T> T forgetting(Supplier<T> work) {
    finish();
    Spread<Block> before = current;
    pinned = before;
    T result = work.get();
    finish();
    if (!current.equals(before)) {
      current.retire();
    }
    current = before;
    pinned = null;
    return result;
  }

  private static List<Parcel> post(Block shard, double[][] columns) {
    List<Parcel> parcels = new ArrayList<>(List.of(Parcel.ofObject(shard.number(), ITSELF, shard)));
    shard
        .neighbours()
        .exports()
        .forEach(
            (address, rows) -> {
              long[] words =
                  Indices.longs(
                      rows.length * columns.length,
                      at ->
                          Double.doubleToLongBits(
                              columns[at % columns.length][rows[at / columns.length]]));
              parcels.add(Parcel.ofWords(address, shard.number(), words));
            });
    return parcels;
  }

  /** Ghosts are in the order of the shards that they come from. Null names are the passing ones. */
  private Spread<Block> exchange(Spread<Parcel> parcels, @Nullable List<String> names) {
    return cluster
        .deliver(count, List.of(parcels))
        .flatMap(
            delivery ->
                Lists.map(
                    delivery.objects(ITSELF, Block.class),
                    shard -> {
                      List<String> sent = names != null ? names : passing(passingWidth(shard));
                      double[][] columns =
                          sent.stream()
                              .map(shard.columns()::get)
                              .map(double[]::clone)
                              .toArray(double[][]::new);
                      int row = shard.own();
                      for (int source : delivery.parcels().tailMap(0).keySet()) {
                        Records ghosts = delivery.records(source, Math.max(1, columns.length));
                        for (int j = 0; j < columns.length; j++) {
                          System.arraycopy(ghosts.numbers(j), 0, columns[j], row, ghosts.size());
                        }
                        row += ghosts.size();
                      }
                      return shard.with(sent, columns, true);
                    }));
  }

  private static int passingWidth(Block shard) {
    return (int)
        shard.columns().keySet().stream().filter(name -> name.startsWith("passing")).count();
  }
}
