package dev.spscore.statistic.traces;

import dev.spscore.absorb.UnitForm;
import dev.spscore.engine.Block;
import dev.spscore.engine.Blocks;
import dev.spscore.engine.ByIndex;
import dev.spscore.engine.Columns;
import dev.spscore.engine.Field;
import dev.spscore.engine.Later;
import dev.spscore.engine.Neighbours;
import dev.spscore.engine.PerBlock;
import dev.spscore.engine.Scatter;
import dev.spscore.model.BlockDesign;
import dev.spscore.model.Projection;
import dev.spscore.numeric.RectangularRows;
import dev.spscore.numeric.SmallMatrix;
import dev.spscore.numeric.SparseRows;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Indices;
import dev.spscore.support.Lists;
import dev.spscore.weights.GroupWeights;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * C = Z'M(W + W' + Δ)MZ over blocks, where Δ is diagonal, and Z is the identity or has a column for
 * each unit. With M = N − BB', and FF' for the wide groups' sums in W + W',
 *
 * <pre>C = Z'(A + LKL')Z</pre>
 *
 * where A = N(W + W' + Δ − FF')N lies within blocks, L holds B, AB and NF, and K is a small middle
 * matrix. One pass gives every sum in the norm of C, for M with all of Q or only its first columns.
 */
final class BlockForm implements Serializable {
  private final Projection maker;
  private final Field delta;
  private final PerBlock<Neighbours> links;
  private final boolean ghosts;
  private final Scatter scatter;

  /**
   * The columns of AQ, where no block can make them alone; otherwise empty. With scattered groups,
   * A holds FF' too.
   */
  private final List<Field> products;

  // L is ordered Q, AQ, each wide level's column and its product, and NF.
  private final int common;
  private final int firstGroup;
  private final int size;
  private final PerBlock<Columns> low = new PerBlock<>(this::formLow);
  private final PerBlock<ByIndex> plain = new PerBlock<>(this::formPlain);
  private final PerBlock<UnitForm.Prepared> local = new PerBlock<>(this::formLocal);

  /** L'L, L'ZZ'L, L'ZZ'AZZ'L, ‖Z'AZ‖², and if Z is the identity tr A. */
  private record Sums(ByIndex plain, ByIndex byUnit, ByIndex across, double local, double trace) {
    /**
     * These sums plus what lies between blocks: a part of ‖Z'AZ‖², and a part of L'ZZ'AZZ'L as the
     * rows of a lower triangle.
     */
    Sums plus(double squares, double[][] lower) {
      IntStream.range(0, lower.length).forEach(i -> across.add(i, lower[i]));
      return new Sums(plain, byUnit, across, local + squares, trace);
    }
  }

  BlockForm(Blocks blocks, Projection maker, Field delta) {
    this(blocks, maker, delta, new PerBlock<>(Block::neighbours));
  }

  /** The form for the blocks' groups, with the given weights on their links in the place of W's. */
  BlockForm(Blocks blocks, Projection maker, Field delta, PerBlock<Neighbours> links) {
    this.links = links;
    this.maker = maker;
    this.delta = delta;
    ghosts = blocks.haveGhosts();
    scatter = blocks.scatter();

    common = 2 * maker.q().size();
    firstGroup = 2 * maker.width();
    size = firstGroup + blocks.wideGroups();
    products =
        scatter == Scatter.GROUPS || maker.crossed().isPresent() ? products(blocks) : List.of();
  }

  private List<Field> products(Blocks blocks) {
    List<Field> q = maker.q();
    List<Field> local = Lists.map(q, column -> new Field(block -> times(block, column.on(block))));
    Field weights = new Field(block -> links.on(block).groups().linkWeightOfRow());
    List<Field> totals = scatter == Scatter.GROUPS ? blocks.totals(q) : List.of();
    List<Field> whole =
        totals.isEmpty()
            ? local
            : Lists.of(q.size(), j -> local.get(j).plus(2, weights.times(totals.get(j))));
    return maker.with(List.of()).residuals(blocks, whole).get();
  }

  private double[] times(Block block, double[] x) {
    double[] product = links.on(block).localTimes(x);
    double[] diagonal = delta.on(block);
    for (int row = 0; row < product.length; row++) {
      product[row] += diagonal[row] * x[row];
    }
    return product;
  }

  private Columns formLow(Block block) {
    Columns b = maker.columns(block);
    int k = maker.q().size();
    Map<Integer, double[]> columns = new TreeMap<>();
    for (int j = 0; j < b.index().length; j++) {
      int at = j < k ? j : 2 * b.index()[j];
      columns.put(at, b.values()[j]);
      columns.put(
          j < k ? k + j : at + 1,
          products.isEmpty()
              ? maker.local(block, times(block, b.values()[j]))
              : products.get(j).on(block));
    }
    int[] wide = scatter == Scatter.GROUPS ? new int[0] : links.on(block).wide();
    for (int group = 0; group < wide.length; group++) {
      GroupWeights groups = links.on(block).groups();
      double[] entries = new double[wide.length];
      entries[group] = Math.sqrt(2 * groups.linkWeights()[group]);
      columns.put(
          firstGroup + wide[group], maker.local(block, Vectors.pick(entries, groups.membership())));
    }
    return new Columns(
        columns.keySet().stream().mapToInt(at -> at).toArray(),
        columns.values().toArray(double[][]::new));
  }

  private ByIndex formPlain(Block block) {
    Columns l = low.on(block);
    return l.cross(j -> l.values()[j], block.own(), common);
  }

  private UnitForm.Prepared formLocal(Block block) {
    Neighbours own = links.on(block);
    return own.areWide()
        ? UnitForm.of(maker.means(block).basis(), own.wideParts(delta.on(block)))
        : UnitForm.of(maker.means(block), own.weights(), delta.on(block));
  }

  /** Z's entries, which are zero on ghosts, where a field need not even be finite. */
  private static double[] entries(Block block, @Nullable Field values) {
    double[] all = values == null ? Vectors.filled(block.rows(), 1) : values.on(block);
    return block.own() == all.length
        ? all
        : Arrays.copyOf(Arrays.copyOf(all, block.own()), all.length);
  }

  private static int[] units(Block block, @Nullable Field values) {
    return values == null ? Indices.upTo(block.rows()) : block.unitOfRow();
  }

  private double[][] ghostFacts(Block block, @Nullable Field values) {
    return ghosts
        ? GhostForm.facts(block, maker.means(block), units(block, values), entries(block, values))
        : new double[0][];
  }

  private ScatteredGroups.Own withScatteredGroups(Block block, @Nullable Field values) {
    return ScatteredGroups.Own.of(
        maker.means(block),
        links.on(block),
        delta.on(block),
        values == null ? new int[0] : block.units(),
        entries(block, values));
  }

  /** The squared norm and the diagonal of the block's Z'AZ. */
  private UnitForm.Sizes localSizes(Block block, @Nullable Field values, double[][] ghostFacts) {
    if (scatter == Scatter.GROUPS) {
      return withScatteredGroups(block, values).sizes();
    }
    return ghosts
        ? GhostForm.of(block, maker.means(block), delta.on(block), units(block, values), ghostFacts)
        : local.on(block).over(values == null ? new int[0] : block.units(), entries(block, values));
  }

  /** NZZ'L. */
  private double[][] spread(Block block, Field values) {
    double[] v = entries(block, values);
    double[] squares = Vectors.product(v, v);
    UnaryOperator<double[]> spread =
        block.units().length == 0
            ? column -> Vectors.product(squares, column)
            : column -> Vectors.product(v, block.onUnits(block.byUnit(Vectors.product(v, column))));
    return Vectors.map(low.on(block).values(), column -> maker.local(block, spread.apply(column)));
  }

  /** NZZ'L, where units are scattered over blocks. */
  private PerBlock<double[][]> spreadOverBlocks(Blocks blocks, Field values) {
    List<Field> totals =
        blocks.unitTotals(
            Lists.of(common, j -> values.times(new Field(block -> low.on(block).values()[j]))));
    return new PerBlock<>(
        block ->
            Vectors.columns(
                totals,
                total -> maker.local(block, Vectors.product(values.on(block), total.on(block)))));
  }

  /**
   * The norms of C for the Z whose entries are {@code values}, or for the identity if that is null.
   */
  Later<Norms> over(Blocks blocks, @Nullable Field values) {
    if (scatter == Scatter.UNITS && values != null) {
      return overScatteredUnits(blocks, values);
    }
    PerBlock<double[][]> columns =
        new PerBlock<>(
            block ->
                Vectors.append(
                    values == null ? low.on(block).values() : spread(block, values),
                    ghostFacts(block, values)),
            true);
    Later<Sums> sums =
        blocks.askShared(Sums.class, columns::on, (block, shared) -> sums(block, values, shared));
    if (scatter != Scatter.GROUPS) {
      return sums.map(Norms::new);
    }
    Later<Double> excess =
        ScatteredGroups.excess(blocks, block -> withScatteredGroups(block, values));
    Later<double[][]> across = ScatteredGroups.across(blocks, links, columns);
    return Later.after(
        List.of(sums, excess, across),
        () -> new Norms(sums.get().plus(excess.get(), across.get())));
  }

  private Later<Norms> overScatteredUnits(Blocks blocks, Field values) {
    PerBlock<double[][]> columns = spreadOverBlocks(blocks, values);
    PerBlock<ScatteredUnits.Own> own =
        new PerBlock<>(
            block ->
                new ScatteredUnits.Own(
                    maker.means(block),
                    links.on(block).groups(),
                    delta.on(block),
                    values.on(block),
                    localSizes(block, values, new double[0][]).diagonal().get()));
    return blocks
        .ask(Sums.class, block -> sums(block, values, columns.on(block)))
        .and(
            ScatteredUnits.excess(blocks, own, blocks.unitTotals(List.of(Field.ones())).get(0)),
            (sums, excess) -> new Norms(sums.plus(excess, new double[0][])));
  }

  /** ‖C‖² off its diagonal, and ‖Z'AZ‖², the size of the terms that cancel in it. */
  record OffDiagonal(double squares, double size) {}

  /**
   * The norm of C off its diagonal. Δ must leave M(W + W' + Δ)M a zero diagonal, so that C has one
   * too when each unit has one row.
   */
  Later<OffDiagonal> offDiagonal(BlockDesign design, Field values) {
    return over(design.blocks(), values)
        .then(
            norms ->
                (design.facts().periods() > 1
                        ? diagonalSquares(design.blocks(), values, norms.middle(maker.q().size()))
                        : Later.of(0.0))
                    .map(
                        diagonal ->
                            new OffDiagonal(
                                norms.squaredNorm(maker.q().size()) - diagonal,
                                norms.squaredNorm(0))));
  }

  private Sums sums(Block block, @Nullable Field values, double[][] shared) {
    Columns l = low.on(block);
    Columns spread = new Columns(l.index(), Arrays.copyOf(shared, l.index().length));
    UnitForm.Sizes own =
        localSizes(block, values, Arrays.copyOfRange(shared, l.index().length, shared.length));
    return new Sums(
        plain.on(block),
        values == null ? plain.on(block) : l.cross(j -> spread.values()[j], block.own(), common),
        spread.cross(j -> times(block, spread.values()[j]), block.own(), common),
        own.squaredNorm().get(),
        values == null ? Vectors.sum(own.diagonal().get(), block.own()) : 0);
  }

  /** The diagonal of C on the block's units, with {@code middle} for K. */
  private double[] diagonal(Block block, @Nullable Field values, SparseRows middle) {
    Columns l =
        values == null
            ? low.on(block)
            : low.on(block)
                .map(column -> block.byUnit(Vectors.product(entries(block, values), column)));
    int length = values == null ? block.rows() : block.ownUnits();
    double[] own = localSizes(block, values, ghostFacts(block, values)).diagonal().get();
    return Vectors.plus(l.diagonalOf(middle, length), 1, Arrays.copyOf(own, length));
  }

  private Field rowDiagonal(SparseRows middle) {
    return new Field(block -> diagonal(block, null, middle));
  }

  private Later<Double> diagonalSquares(Blocks blocks, Field values, SparseRows middle) {
    if (scatter != Scatter.UNITS) {
      return blocks.sum(block -> Vectors.squaredNorm(diagonal(block, values, middle)));
    }
    PerBlock.Recipe<double[][]> parts =
        block ->
            Vectors.append(
                Vectors.map(
                    low.on(block).values(),
                    column -> block.byUnit(Vectors.product(values.on(block), column))),
                localSizes(block, values, new double[0][]).diagonal().get());
    return blocks
        .askOfUnits(
            Squares.class,
            parts,
            totals ->
                new Squares(
                    Vectors.squaredNorm(
                        Vectors.plus(
                            totals[common],
                            1,
                            new Columns(Indices.upTo(common), totals)
                                .diagonalOf(middle, totals[common].length)))))
        .map(Squares::sum);
  }

  private record Squares(double sum) {}

  /** What the sums of a pass tell of C. Unless a method says otherwise, M has all of Q. */
  final class Norms {
    private final Sums sums;
    private final SparseRows gram;

    private Norms(Sums sums) {
      this.sums = sums;
      gram = Columns.matrix(sums.plain, size);
    }

    /** The middle matrix K, for M with the given number of columns of Q. */
    private SparseRows middle(int columns) {
      int k = maker.q().size();
      IntPredicate isBasis = at -> at < columns || (at >= common && at < firstGroup && at % 2 == 0);
      IntUnaryOperator basisOf =
          at ->
              at < common
                  ? (at >= k ? at - k : size)
                  : at < firstGroup && at % 2 == 1 ? at - 1 : size;
      SmallMatrix middle = new SmallMatrix(size);
      SmallMatrix along = new SmallMatrix(size);
      IntStream.range(firstGroup, size).forEach(group -> middle.add(group, group, 1));
      IntStream.range(0, size)
          .filter(at -> isBasis.test(basisOf.applyAsInt(at)))
          .forEach(at -> middle.addSymmetric(at, basisOf.applyAsInt(at), -1));
      SmallMatrix.forEach(
          gram,
          (i, j, value) -> {
            if (isBasis.test(i) && j >= firstGroup) {
              middle.addSymmetric(i, j, -value);
              along.add(i, j, value);
            } else if (isBasis.test(i) && isBasis.test(basisOf.applyAsInt(j))) {
              middle.add(i, basisOf.applyAsInt(j), value);
            }
          });
      SparseRows c = along.build();
      RectangularRows rows = new RectangularRows(size, c.start(), c.columns(), c.values());
      SmallMatrix.forEach(rows.times(rows.transposed()).rows(), middle::add);
      return middle.build();
    }

    /** ‖C‖², for M with the given number of columns of Q. */
    double squaredNorm(int columns) {
      SparseRows middle = middle(columns);
      return sums.local
          + 2 * SmallMatrix.traces(middle, Columns.matrix(sums.across, size))[0]
          + SmallMatrix.traces(middle, Columns.matrix(sums.byUnit, size))[1];
    }

    /** tr C for M with the given number of columns of Q, where Z is the identity. */
    double trace(int columns) {
      return sums.trace + SmallMatrix.traces(middle(columns), gram)[0];
    }

    /** The diagonal of C, where Z is the identity. */
    Field rowDiagonal() {
      return BlockForm.this.rowDiagonal(middle(maker.q().size()));
    }
  }
}
