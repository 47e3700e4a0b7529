package dev.spscore.engine;

import dev.spscore.numeric.Totals;
import dev.spscore.support.Cores;
import dev.spscore.support.Lists;
import dev.spscore.weights.Weights;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;

/** Blocks in this process. A pass runs on all its cores. */
public final class MemoryBlocks extends Blocks implements Serializable {
  private final Block[] blocks;
  private final boolean whole;

  private MemoryBlocks(Block[] blocks, boolean whole) {
    this.blocks = blocks;
    this.whole = whole;
  }

  /** That many blocks without ghosts, whose ids are their rows' places in the sample. */
  public static MemoryBlocks of(int count, IntFunction<Block> maker) {
    return new MemoryBlocks(Cores.map(count, maker).toArray(Block[]::new), false);
  }

  /** One block of all rows. The units and periods are empty for a cross-section. */
  public static MemoryBlocks whole(Weights weights, int[] units, int[] periods) {
    return new MemoryBlocks(new Block[] {Block.whole(weights, units, periods)}, true);
  }

  /** Each sees its block afresh, so what recipes make of it is freed when the step ends. */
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
  protected Totals pass(List<Accumulator.Fed<?>> accumulators) {
    Totals all = new Totals();
    map(
        block -> {
          Totals own = new Totals();
          accumulators.forEach(sums -> sums.add(block, own));
          synchronized (all) {
            return all.merge(own);
          }
        });
    return all;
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
