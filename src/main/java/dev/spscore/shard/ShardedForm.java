package dev.spscore.shard;

import dev.spscore.absorb.LevelMeans;
import dev.spscore.absorb.UnitForm;
import dev.spscore.kernel.Kernels;
import dev.spscore.model.Field;
import dev.spscore.model.PerBlock;
import dev.spscore.numeric.RectangularRows;
import dev.spscore.numeric.SparseRows;
import dev.spscore.numeric.Totals;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Indices;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * C = Z'M(W + W' + Δ)MZ over shards, where Δ is diagonal, and Z is the identity or has a column for
 * each unit. With M = N − BB', and FF' for the wide groups' sums in W + W',
 *
 * <pre>C = Z'(A + LKL')Z</pre>
 *
 * where A is a {@link LocalForm}, L holds B, T = AB and NF, and K is small. One pass gives every
 * sum in its norm, for M with all of Q or only its first columns.
 */
final class ShardedForm {
  private final Shards shards;
  private final Parts parts;
  private final PerBlock<Columns> low;
  private final int size;
  private final Totals totals;
  private final SparseRows plain;

  /**
   * All that a shard needs. L is ordered Q, AQ, each wide level's column and its product, and NF.
   */
  private record Parts(Projection maker, Field delta, @Nullable Field values)
      implements Serializable {
    int common() {
      return 2 * maker.q().size();
    }

    int firstGroup() {
      return 2 * maker.width();
    }

    int[] units(Shard shard) {
      return values == null ? Indices.upTo(shard.rows()) : shard.unitOfRow();
    }

    /** Zero on ghosts, where a field need not even be finite. */
    double[] values(Shard shard) {
      return own(shard, values == null ? Vectors.filled(shard.rows(), 1) : values.on(shard));
    }

    static double[] own(Shard shard, double[] x) {
      return Arrays.copyOf(Arrays.copyOf(x, shard.own()), x.length);
    }

    double[] times(Shard shard, double[] x) {
      return Vectors.plus(shard.neighbours().localTimes(x), 1, Vectors.product(delta.on(shard), x));
    }

    Columns low(Shard shard) {
      Columns b = maker.columns(shard);
      int k = maker.q().size();
      Map<Integer, double[]> columns = new TreeMap<>();
      for (int j = 0; j < b.index().length; j++) {
        int at = j < k ? j : 2 * b.index()[j];
        columns.put(at, b.values()[j]);
        columns.put(j < k ? k + j : at + 1, maker.local(shard, times(shard, b.values()[j])));
      }
      if (shard.neighbours() instanceof Neighbours.Grouped groups) {
        IntStream.range(0, groups.wide().length)
            .forEach(
                group ->
                    columns.put(
                        firstGroup() + groups.wide()[group],
                        maker.local(
                            shard,
                            Arrays.stream(groups.groupOfRow())
                                .mapToDouble(
                                    own ->
                                        own == group ? Math.sqrt(2 * groups.weights()[group]) : 0)
                                .toArray())));
      }
      return new Columns(
          columns.keySet().stream().mapToInt(at -> at).toArray(),
          columns.values().toArray(double[][]::new));
    }

    /** Z'L, on its own units. */
    Columns byUnit(Shard shard, Columns columns) {
      int[] units = units(shard);
      double[] v = values(shard);
      int count = Indices.range(units);
      return columns.map(
          column -> {
            double[] totals = new double[count];
            Kernels.PLAIN.addByCode(units, shard.own(), Vectors.product(v, column), totals);
            return totals;
          });
    }

    /** Z'AZ. For links it needs the {@link LocalForm#facts}. */
    UnitForm local(Shard shard, double[][] facts) {
      LevelMeans means = maker.levels().on(shard);
      return shard.neighbours() instanceof Neighbours.Grouped groups
          ? LocalForm.of(groups, means, delta.on(shard), units(shard), values(shard))
          : LocalForm.of(shard, means, delta.on(shard), units(shard), facts);
    }

    double[][] facts(Shard shard) {
      return shard.neighbours() instanceof Neighbours.Listed
          ? LocalForm.facts(shard, maker.levels().on(shard), units(shard), values(shard))
          : new double[0][];
    }
  }

  /** With Z the identity, unless its values are given. */
  ShardedForm(Shards shards, Projection maker, Field delta, Optional<Field> values) {
    this.shards = shards;
    Parts own = new Parts(maker, delta, values.orElse(null));
    PerBlock<Columns> columns = Shard.once(own::low);
    PerBlock<Columns> byUnit = Shard.once(shard -> own.byUnit(shard, columns.on(shard)));
    parts = own;
    low = columns;
    size = own.firstGroup() + shards.wideGroups();
    totals =
        shards.sumShared(
            values.isPresent() ? "finding the robust variances" : "finding the traces",
            shard -> {
              int[] units = own.units(shard);
              double[] v = own.values(shard);
              return Vectors.append(
                  byUnit
                      .on(shard)
                      .map(
                          column ->
                              maker.local(shard, Vectors.product(v, Vectors.pick(column, units))))
                      .values(),
                  own.facts(shard));
            },
            (shard, shared, sums) -> {
              Columns l = columns.on(shard);
              Columns spread = new Columns(l.index(), Arrays.copyOf(shared, l.index().length));
              spread.addCross(
                  spread.map(column -> own.times(shard, column)),
                  shard.own(),
                  own.common(),
                  "across",
                  sums);
              l.addCross(l, shard.own(), own.common(), "plain", sums);
              if (own.values == null) {
                sums.add(
                    "trace", Vectors.sum(LocalForm.rowDiagonal(shard, maker.levels().on(shard))));
              } else {
                byUnit
                    .on(shard)
                    .addCross(
                        byUnit.on(shard),
                        Indices.range(own.units(shard)),
                        own.common(),
                        "by unit",
                        sums);
              }
              sums.add(
                  "local",
                  own.local(shard, Arrays.copyOfRange(shared, l.index().length, shared.length))
                      .squaredNorm());
            });
    plain = Columns.cross(totals, "plain", size);
  }

  /** K, for M with that many columns of Q. */
  private SparseRows middle(int columns) {
    int k = parts.maker.q().size();
    IntPredicate isBasis =
        at -> at < columns || (at >= 2 * k && at < parts.firstGroup() && at % 2 == 0);
    IntUnaryOperator basisOf =
        at ->
            at < 2 * k
                ? (at >= k ? at - k : size)
                : at < parts.firstGroup() && at % 2 == 1 ? at - 1 : size;
    SmallMatrix middle = new SmallMatrix(size);
    SmallMatrix along = new SmallMatrix(size);
    IntStream.range(parts.firstGroup(), size).forEach(group -> middle.add(group, group, 1));
    IntStream.range(0, size)
        .filter(at -> isBasis.test(basisOf.applyAsInt(at)))
        .forEach(at -> middle.addSymmetric(at, basisOf.applyAsInt(at), -1));
    SmallMatrix.forEach(
        plain,
        (i, j, value) -> {
          if (isBasis.test(i) && j >= parts.firstGroup()) {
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

  private SparseRows byUnit() {
    return parts.values == null ? plain : Columns.cross(totals, "by unit", size);
  }

  /** ‖C‖², for M with that many columns of Q. */
  double squaredNorm(int columns) {
    SparseRows middle = middle(columns);
    return totals.value("local")
        + 2 * SmallMatrix.traces(middle, Columns.cross(totals, "across", size))[0]
        + SmallMatrix.traces(middle, byUnit())[1];
  }

  /** tr C, where Z is the identity and Δ is zero. */
  double trace(int columns) {
    return totals.value("trace") + SmallMatrix.traces(middle(columns), plain)[0];
  }

  /** The diagonal of C under all of Q, where Z is the identity and Δ is zero. */
  Field rowDiagonal() {
    SparseRows middle = middle(parts.maker.q().size());
    PerBlock<Columns> columns = low;
    Projection maker = parts.maker;
    return Shard.field(
        shard ->
            Vectors.plus(
                LocalForm.rowDiagonal(shard, maker.levels().on(shard)),
                1,
                columns.on(shard).diagonalOf(middle, shard.rows())));
  }

  /** The sum of the squares of C's diagonal under all of Q, if units have several rows. */
  double diagonalSquares() {
    SparseRows middle = middle(parts.maker.q().size());
    PerBlock<Columns> columns = low;
    Parts own = parts;
    return shards
        .sum(
            "finding the robust variances",
            (shard, sums) -> {
              int units = own.units(shard)[shard.own() - 1] + 1;
              // With a row to a unit, the diagonal is that of H.
              if (units < shard.own()) {
                sums.add(
                    "squares",
                    Vectors.squaredNorm(
                        Vectors.plus(
                            own.byUnit(shard, columns.on(shard)).diagonalOf(middle, units),
                            1,
                            own.local(shard, own.facts(shard)).diagonal())));
              }
            })
        .value("squares");
  }
}
