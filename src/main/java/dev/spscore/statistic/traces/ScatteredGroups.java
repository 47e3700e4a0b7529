package dev.spscore.statistic.traces;

import dev.spscore.absorb.LevelMeans;
import dev.spscore.absorb.UnitForm;
import dev.spscore.engine.Blocks;
import dev.spscore.engine.Keyed;
import dev.spscore.engine.Later;
import dev.spscore.engine.Neighbours;
import dev.spscore.engine.PerBlock;
import dev.spscore.engine.Scatter;
import dev.spscore.numeric.RectangularRows;
import dev.spscore.numeric.SparseRows;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Indices;
import dev.spscore.weights.GroupWeights;
import dev.spscore.weights.SymmetricParts;
import java.util.List;

/**
 * What groups that are scattered over blocks add to a {@link BlockForm}. With F for the groups in W
 * + W', Z'AZ is e + GG', where e lies within blocks and G = Z'NF. The squared norm of Z'AZ is the
 * sum over the blocks' own parts, except that G'G is summed over all blocks before it is squared.
 */
final class ScatteredGroups {
  private ScatteredGroups() {}

  private record Excess(double squares) {}

  private record Gram(double[][] lower) {}

  /** One block's Z'AZ, as if its parts of the groups were whole. */
  record Own(RectangularRows levels, SymmetricParts parts, int[] units, double[] v, int[] numbers) {
    /** An empty {@code units} means that each row is a unit of its own. */
    static Own of(LevelMeans means, Neighbours links, double[] delta, int[] units, double[] v) {
      SymmetricParts parts = links.weights().symmetricParts(delta);
      // If the levels lie within units, NZ has the form of Z, with the residuals of v for entries.
      return units.length > 0 && means.lieWithin(units)
          ? new Own(RectangularRows.empty(v.length), parts, units, means.residual(v), links.wide())
          : new Own(means.basis(), parts, units, v, links.wide());
    }

    UnitForm.Sizes sizes() {
      return UnitForm.of(levels, parts).over(units, v);
    }

    /**
     * G'G, as f'f − Y − Y' with f = Z'F, U = Z'D, c = D'F and Y = (f − Uc/2)'Uc, where D is the
     * levels' basis. G itself may be dense.
     */
    private RectangularRows products() {
      int[] unitOfRow = units.length == 0 ? Indices.upTo(v.length) : units;
      RectangularRows byUnit =
          RectangularRows.indicators(unitOfRow, Indices.range(unitOfRow), v).transposed();
      RectangularRows f = byUnit.times(parts.factor());
      RectangularRows plain = f.transposed().times(f);
      if (levels.width() == 0) {
        return plain;
      }
      RectangularRows u = byUnit.times(levels);
      RectangularRows c = levels.transposed().times(parts.factor());
      RectangularRows y =
          f.transposed()
              .times(u)
              .plus(-0.5, c.transposed().times(u.transposed().times(u)))
              .times(c);
      return plain.plus(-1, y).plus(-1, y.transposed());
    }

    /**
     * One triangle of G'G, keyed by the pairs of the groups' numbers. An entry off the diagonal
     * stands for two.
     */
    Keyed pairs() {
      SparseRows products = products().rows();
      int[] rows = products.rowIndices();
      int[] columns = products.columns();
      int[] kept = Indices.where(rows.length, p -> numbers[rows[p]] <= numbers[columns[p]]);
      return new Keyed(
          Indices.longs(kept, p -> (long) numbers[rows[p]] << Integer.SIZE | numbers[columns[p]]),
          new double[][] {
            Vectors.of(kept, p -> products.values()[p] * (rows[p] == columns[p] ? 1 : Math.sqrt(2)))
          });
    }
  }

  /** ‖Z'AZ‖², less the squared norms of the blocks' own parts. */
  static Later<Double> excess(Blocks blocks, PerBlock.Recipe<Own> own) {
    return blocks
        .askByKey(
            Excess.class,
            block -> own.on(block).pairs(),
            List.of(),
            bucket ->
                new Excess(
                    Vectors.squaredNorm(bucket.merged().values()[0])
                        - Vectors.squaredNorm(bucket.values()[0])))
        .map(Excess::squares);
  }

  /** The lower triangle of X'FF'X. */
  static Later<double[][]> across(
      Blocks blocks, PerBlock<Neighbours> links, PerBlock<double[][]> x) {
    PerBlock.Recipe<Keyed> parts =
        block -> {
          GroupWeights groups = links.on(block).groups();
          double[] factors = Vectors.each(groups.linkWeights(), weight -> Math.sqrt(2 * weight));
          return new Keyed(
              Scatter.GROUPS.keys(block),
              Vectors.map(
                  x.on(block), column -> Vectors.product(factors, groups.groupSums(column))));
        };
    return blocks
        .askByKey(
            Gram.class,
            parts,
            List.of(),
            bucket -> {
              Keyed whole = bucket.merged();
              return new Gram(Vectors.gram(whole.values(), whole.size()));
            })
        .map(Gram::lower);
  }
}
