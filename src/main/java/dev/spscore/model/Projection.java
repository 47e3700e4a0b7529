package dev.spscore.model;

import dev.spscore.absorb.LevelMeans;
import dev.spscore.absorb.LevelProjection;
import dev.spscore.absorb.ResidualMaker;
import dev.spscore.engine.Block;
import dev.spscore.engine.Blocks;
import dev.spscore.engine.ByIndex;
import dev.spscore.engine.Columns;
import dev.spscore.engine.Field;
import dev.spscore.engine.Later;
import dev.spscore.engine.PerBlock;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Indices;
import dev.spscore.support.Lists;
import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A residual maker N − BB' over blocks. N removes the levels that lie in one block. B is
 * orthonormal: the columns of Q, and then one for each level that spans blocks.
 */
public final class Projection implements Serializable {
  private final PerBlock<LevelProjection> levels;
  private final List<Field> q;
  private final double[] wideSizes;
  private final PerBlock<Columns> columns = new PerBlock<>(this::formColumns);
  private final Field diagonal;
  private final Field leverageScale;

  /** What it leaves of a field f, and B'f. */
  public record Rest(Field values, double[] coordinates) {}

  /** With the rows, or the case weights, of each level that spans blocks. */
  public Projection(PerBlock<LevelProjection> levels, List<Field> q, double[] wideSizes) {
    this.levels = levels;
    this.q = List.copyOf(q);
    this.wideSizes = wideSizes;
    diagonal =
        new Field(
            block -> Vectors.lessSquares(levels.on(block).diagonal(), columns(block).values()));
    leverageScale = new Field(block -> ResidualMaker.leverageScale(diagonal.on(block)));
  }

  public static Projection identity() {
    return new Projection(
        new PerBlock<>(block -> LevelMeans.none(block.rows())), List.of(), new double[0]);
  }

  /** The same levels with other columns. */
  public Projection with(List<Field> others) {
    return new Projection(levels, others, wideSizes);
  }

  public List<Field> q() {
    return q;
  }

  public double[] wideSizes() {
    return wideSizes;
  }

  /** The columns of B. */
  public int width() {
    return q.size() + wideSizes.length;
  }

  /**
   * The block's levels in the largest set, which are all that N removes unless large sets cross.
   */
  public LevelMeans means(Block block) {
    return levels.on(block).largestSet();
  }

  /** The block's part of B. */
  public Columns columns(Block block) {
    return columns.on(block);
  }

  private Columns formColumns(Block block) {
    if (block.wideLevel() < 0 || wideSizes.length == 0) {
      return new Columns(Indices.upTo(q.size()), block.values(q));
    }
    double size = wideSizes[block.wideLevel()];
    double[] wide = Vectors.times(size == 0 ? 0 : 1 / Math.sqrt(size), means(block).dummyOfRest());
    return new Columns(
        IntStream.concat(IntStream.range(0, q.size()), IntStream.of(q.size() + block.wideLevel()))
            .toArray(),
        Vectors.append(block.values(q), wide));
  }

  /** Nx, or x itself if there are no levels. */
  public double[] local(Block block, double[] x) {
    return levels.on(block).rank() == 0 ? x : levels.on(block).residual(x);
  }

  /** Nf. */
  public Field local(Field field) {
    return new Field(block -> local(block, field.on(block)));
  }

  /**
   * A field less the means of its levels in the largest set. Taking them out first lets a large one
   * leave nothing behind in a residual.
   */
  public Field centred(Field field) {
    return new Field(
        block ->
            means(block).rank() == 0 ? field.on(block) : means(block).residual(field.on(block)));
  }

  public Field diagonal() {
    return diagonal;
  }

  /** 1/√Mᵢᵢ, or zero. */
  public Field leverageScale() {
    return leverageScale;
  }

  private record Along(ByIndex byColumn) {}

  public Later<List<Rest>> rest(Blocks blocks, List<Field> fields) {
    List<Field> centred = Lists.map(fields, this::local);
    Later<Along> along =
        width() == 0
            ? Later.of(new Along(new ByIndex()))
            : blocks.ask(Along.class, block -> along(block, block.values(centred)));
    return along.map(found -> Lists.of(fields.size(), f -> rest(centred.get(f), found, f)));
  }

  /** B'x, for values that are not worth keeping in a block. */
  public Later<double[]> coordinates(Blocks blocks, PerBlock.Recipe<double[]> x) {
    return blocks
        .ask(Along.class, block -> along(block, new double[][] {x.on(block)}))
        .map(found -> coordinates(found, 0));
  }

  private Along along(Block block, double[][] values) {
    ByIndex sums = new ByIndex();
    Columns b = columns(block);
    for (int j = 0; j < b.index().length; j++) {
      sums.add(b.index()[j], Vectors.dots(values, b.values()[j], block.own()));
    }
    return new Along(sums);
  }

  private Rest rest(Field field, Along found, int place) {
    double[] coordinates = coordinates(found, place);
    return new Rest(less(field, coordinates), coordinates);
  }

  private double[] coordinates(Along found, int place) {
    double[] coordinates = new double[width()];
    found.byColumn.sums().forEach((column, sums) -> coordinates[column.intValue()] = sums[place]);
    return coordinates;
  }

  public Later<Rest> rest(Blocks blocks, Field field) {
    return rest(blocks, List.of(field)).map(all -> all.get(0));
  }

  /** What it leaves of each field. */
  public Later<List<Field>> residuals(Blocks blocks, List<Field> fields) {
    return rest(blocks, fields).map(all -> Lists.map(all, Rest::values));
  }

  /** f − Bc. */
  public Field less(Field field, double[] coordinates) {
    return width() == 0 ? field : new Field(block -> less(block, field.on(block), coordinates));
  }

  public double[] less(Block block, double[] x, double[] coordinates) {
    Columns b = columns(block);
    double[] rest = x.clone();
    for (int j = 0; j < b.index().length; j++) {
      Vectors.addScaled(rest, -coordinates[b.index()[j]], b.values()[j]);
    }
    return rest;
  }

  /**
   * The norm of the error beyond rounding that the iteration for crossed sets leaves in a residual
   * of the field.
   */
  public double solverError(Block block, Field field) {
    double tolerance = levels.on(block).tolerance();
    return tolerance == 0 ? 0 : tolerance * Vectors.norm(means(block).residual(field.on(block)));
  }

  private record Squares(double left, double negligible) {}

  /** Whether it leaves nothing of the field. */
  public Later<Boolean> removes(Blocks blocks, Field field) {
    return rest(blocks, field).then(rest -> isNegligible(blocks, rest.values, field));
  }

  /** Whether the first field is no more than the error of a projection of the second. */
  Later<Boolean> isNegligible(Blocks blocks, Field rest, Field field) {
    return blocks
        .ask(
            Squares.class,
            block ->
                new Squares(
                    block.squares(rest),
                    Math.pow(Math.max(1e-9, 100 * levels.on(block).tolerance()), 2)
                        * block.squares(field)))
        .map(squares -> squares.left <= squares.negligible);
  }
}
