package dev.spscore.model;

import dev.spscore.absorb.CrossedSystem;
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
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A residual maker N − BB' over blocks. N removes the levels that lie in one block, and any {@link
 * CrossedSets}. B is orthonormal: first the columns of Q, which stand for small sets of effects and
 * regressors, and then one for each level that spans blocks.
 */
public final class Projection implements Serializable {
  private final PerBlock<LevelProjection> levels;
  private final List<Field> q;
  private final double[] wideSizes;
  private final PerBlock<Columns> columns = new PerBlock<>(this::formColumns);
  private final Field diagonal;
  private final Field leverageScale;

  /** The large sets that cross the largest, if any. Only the driver can remove them. */
  private final transient @Nullable CrossedSets crossed;

  private final double crossedError;

  /** What the projection leaves of a field f, and the coordinates B'f. */
  public record Rest(Field values, double[] coordinates) {}

  /**
   * {@code wideSizes} holds the number of rows, or the total case weight, of each level that spans
   * blocks.
   */
  public Projection(PerBlock<LevelProjection> levels, List<Field> q, double[] wideSizes) {
    this(levels, q, wideSizes, null);
  }

  private Projection(
      PerBlock<LevelProjection> levels,
      List<Field> q,
      double[] wideSizes,
      @Nullable CrossedSets crossed) {
    this.crossed = crossed;
    crossedError = crossed == null ? 0 : CrossedSystem.ERROR;
    this.levels = levels;
    this.q = List.copyOf(q);
    this.wideSizes = wideSizes;
    diagonal =
        new Field(
            block -> Vectors.lessSquares(levels.on(block).diagonal(), columns(block).values()));
    leverageScale = leverageScale(diagonal);
  }

  public static Projection identity() {
    return new Projection(
        new PerBlock<>(block -> LevelMeans.none(block.rows())), List.of(), new double[0]);
  }

  /** A projection that removes the same levels, with other columns as Q. */
  public Projection with(List<Field> others) {
    return new Projection(levels, others, wideSizes, crossed);
  }

  /**
   * A projection that also removes any given crossed sets. This projection must have no columns
   * yet.
   */
  Projection with(Blocks blocks, List<CodedSet> crossing) {
    return crossing.isEmpty()
        ? this
        : new Projection(levels, q, wideSizes, new CrossedSets(blocks, this, crossing));
  }

  public Optional<CrossedSets> crossed() {
    return Optional.ofNullable(crossed);
  }

  public List<Field> q() {
    return q;
  }

  public double[] wideSizes() {
    return wideSizes;
  }

  /** The number of columns of B. */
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

  /** Nx without any crossed sets, or x itself if there are no levels. */
  public double[] local(Block block, double[] x) {
    return levels.on(block).rank() == 0 ? x : levels.on(block).residual(x);
  }

  /** N times a field, without any crossed sets. */
  public Field local(Field field) {
    return new Field(block -> local(block, field.on(block)));
  }

  /**
   * A field less the means of its levels in the largest set. Taking the means out first keeps a
   * large mean from leaving rounding in a residual.
   */
  public Field centred(Field field) {
    return new Field(
        block ->
            means(block).rank() == 0 ? field.on(block) : means(block).residual(field.on(block)));
  }

  public Field diagonal() {
    if (crossed == null) {
      return diagonal;
    }
    Field kept = crossed.diagonal();
    return new Field(block -> Vectors.lessSquares(kept.on(block), columns(block).values()));
  }

  /** 1/√Mᵢᵢ on each row, where M is this projection; zero on a row that is fitted exactly. */
  public Field leverageScale() {
    return crossed == null ? leverageScale : leverageScale(diagonal());
  }

  private static Field leverageScale(Field diagonal) {
    return new Field(block -> ResidualMaker.leverageScale(diagonal.on(block)));
  }

  private record Along(ByIndex byColumn) {}

  public Later<List<Rest>> rest(Blocks blocks, List<Field> fields) {
    List<Field> centred = Lists.map(fields, this::local);
    Later<Along> along =
        width() == 0
            ? Later.of(new Along(new ByIndex()))
            : blocks.ask(Along.class, block -> along(block, block.values(centred)));
    Later<List<Field>> within =
        crossed == null || fields.isEmpty()
            ? Later.of(centred)
            : crossed.residuals(centred, CrossedSystem.TOLERANCE);
    return along.and(
        within, (found, rests) -> Lists.of(fields.size(), f -> rest(rests.get(f), found, f)));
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

  /** What the projection leaves of each field. */
  public Later<List<Field>> residuals(Blocks blocks, List<Field> fields) {
    return rest(blocks, fields).map(all -> Lists.map(all, Rest::values));
  }

  /** f − Bc, for the field f and the coordinates c. */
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

  private record Errors(double[] squares) {}

  /**
   * The norm of the error beyond rounding that the iteration for crossed sets leaves in the
   * residual of each field.
   */
  public Later<double[]> solverErrors(Blocks blocks, List<Field> fields) {
    if (crossed == null && !blocks.isWhole()) {
      return Later.of(new double[fields.size()]);
    }
    return blocks
        .ask(
            Errors.class,
            block ->
                new Errors(
                    Vectors.of(
                        fields,
                        field ->
                            tolerance(block) == 0
                                ? 0
                                : Math.pow(tolerance(block), 2) * block.squares(centred(field)))))
        .map(errors -> Vectors.each(errors.squares, Math::sqrt));
  }

  private double tolerance(Block block) {
    return Math.max(crossedError, levels.on(block).tolerance());
  }

  private record Squares(double left, double negligible) {}

  /** Whether the projection leaves nothing of the field. */
  public Later<Boolean> removes(Blocks blocks, Field field) {
    return rest(blocks, field).then(rest -> isNegligible(blocks, rest.values, field));
  }

  /** Whether {@code rest} is no larger than the numerical error of projecting {@code field}. */
  Later<Boolean> isNegligible(Blocks blocks, Field rest, Field field) {
    return blocks
        .ask(
            Squares.class,
            block ->
                new Squares(
                    block.squares(rest),
                    Math.pow(Math.max(1e-9, 100 * tolerance(block)), 2) * block.squares(field)))
        .map(squares -> squares.left <= squares.negligible);
  }
}
