package dev.spscore.engine;

import dev.spscore.kernel.Kernels;
import dev.spscore.numeric.Totals;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Cores;
import dev.spscore.support.Indices;
import dev.spscore.support.Lists;
import dev.spscore.weights.Weights;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;

/** Blocks in this process. A pass runs on all its cores. */
public final class MemoryBlocks extends Blocks implements Serializable {
  private static final int MOST_BUCKETS = 128;

  private final Block[] blocks;
  private final boolean whole;
  private final Scatter scatter;

  private MemoryBlocks(Block[] blocks, boolean whole, Scatter scatter) {
    this.scatter = scatter;
    this.blocks = blocks;
    this.whole = whole;
  }

  /**
   * Makes {@code count} blocks without ghosts, whose ids are their rows' places in the sample. Each
   * unit must lie in one block.
   */
  public static MemoryBlocks of(int count, IntFunction<Block> maker) {
    Block[] blocks = Cores.map(count, maker).toArray(Block[]::new);
    return new MemoryBlocks(
        blocks, false, blocks[0].neighbours().areWide() ? Scatter.GROUPS : Scatter.NOTHING);
  }

  /** One block of all rows. The units and periods are empty for a cross-section. */
  public static MemoryBlocks whole(Weights weights, int[] units, int[] periods) {
    return new MemoryBlocks(
        new Block[] {Block.whole(weights, units, periods)}, true, Scatter.NOTHING);
  }

  /**
   * Applies the step to every block. Unless one block holds all rows, the step gets a copy with an
   * empty cache, so the results of recipes are freed when it ends.
   */
  public <T> List<T> map(Function<Block, T> step) {
    return Cores.map(
        blocks.length,
        at -> step.apply(whole ? blocks[at] : blocks[at].with(blocks[at].neighbours())));
  }

  @Override
  public boolean isWhole() {
    return whole;
  }

  @Override
  public <R extends Record> R now(Class<R> type, PerBlock.Recipe<R> part) {
    return whole ? part.on(blocks[0]) : super.now(type, part);
  }

  @Override
  public Scatter scatter() {
    return scatter;
  }

  @Override
  protected Totals pass(List<Accumulator.Fed<?>> accumulators, List<KeyedSums<?>> keyed) {
    Totals all = new Totals();
    int buckets = Math.min(blocks.length, MOST_BUCKETS);
    List<List<List<Keyed>>> sent =
        map(
            block -> {
              Totals own = new Totals();
              accumulators.forEach(sums -> sums.add(block, own));
              synchronized (all) {
                all.merge(own);
              }
              return Lists.map(keyed, sums -> sums.entries().on(block).split(buckets));
            });
    for (int at = 0; at < keyed.size(); at++) {
      int question = at;
      addBuckets(keyed.get(at), Lists.map(sent, own -> own.get(question)), buckets)
          .forEach(all::merge);
    }
    return all;
  }

  /** Each bucket's totals, from the entries that each block has sent to each bucket. */
  private static List<Totals> addBuckets(KeyedSums<?> sums, List<List<Keyed>> first, int buckets) {
    List<List<Keyed>> sent = first;
    for (Keyed.Step<Keyed> step : sums.regroup()) {
      sent = inBuckets(sent, buckets, bucket -> step.apply(bucket).split(buckets));
    }
    return inBuckets(
        sent,
        buckets,
        bucket -> {
          Totals own = new Totals();
          sums.add(bucket, own);
          return own;
        });
  }

  private static <T> List<T> inBuckets(
      List<List<Keyed>> sent, int buckets, Function<Keyed, T> work) {
    return Cores.map(
        buckets, bucket -> work.apply(Keyed.concat(Lists.map(sent, parts -> parts.get(bucket)))));
  }

  /**
   * In memory only groups are scattered. Their numbers are dense, so an array holds their totals.
   */
  @Override
  protected List<Field> exchange(List<Field> fields) {
    int groups =
        Arrays.stream(blocks)
            .mapToInt(block -> Indices.range(block.neighbours().wide()))
            .max()
            .orElse(0);
    double[][] totals = new double[fields.size()][groups];
    List<double[][]> parts = map(block -> scatter.parts(block, fields).values());
    for (int at = 0; at < blocks.length; at++) {
      int[] numbers = blocks[at].neighbours().wide();
      for (int j = 0; j < totals.length; j++) {
        Kernels.PLAIN.addByCode(numbers, numbers.length, parts.get(at)[j], totals[j]);
      }
    }
    return Lists.map(
        List.of(totals),
        all ->
            new Field(
                block ->
                    Vectors.pick(
                        Vectors.pick(all, block.neighbours().wide()),
                        Scatter.GROUPS.codes(block))));
  }

  @Override
  public List<Field> store(
      List<String> names, List<Field> fields, boolean share, boolean keepOthers) {
    if (whole) {
      return Arrays.stream(blocks[0].values(fields)).map(Field::of).toList();
    }
    map(block -> block.with(names, block.values(fields), keepOthers)).toArray(blocks);
    return Lists.map(names, Field::stored);
  }

  /** The fields' values on all rows, in the sample's order. Do not change them. */
  public double[][] collect(List<Field> fields) {
    if (whole) {
      return blocks[0].values(fields);
    }
    double[][] columns =
        new double[fields.size()][Arrays.stream(blocks).mapToInt(Block::own).sum()];
    map(
        block -> {
          double[][] values = block.values(fields);
          for (int j = 0; j < values.length; j++) {
            for (int row = 0; row < block.own(); row++) {
              columns[j][(int) block.ids()[row]] = values[j][row];
            }
          }
          return values.length;
        });
    return columns;
  }

  public double[] collect(Field field) {
    return collect(List.of(field))[0];
  }

  /** The field of a column that is in the sample's order, times a factor. */
  public Field spread(double[] column, double factor) {
    return whole
        ? Field.of(column).times(factor)
        : new Field(
            block -> {
              long[] rows = block.ids();
              double[] values = new double[rows.length];
              for (int row = 0; row < rows.length; row++) {
                values[row] = factor * column[(int) rows[row]];
              }
              return values;
            });
  }
}
