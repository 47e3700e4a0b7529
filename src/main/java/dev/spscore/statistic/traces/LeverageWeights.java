package dev.spscore.statistic.traces;

import dev.spscore.absorb.LevelMeans;
import dev.spscore.engine.Block;
import dev.spscore.engine.Blocks;
import dev.spscore.engine.ByIndex;
import dev.spscore.engine.Columns;
import dev.spscore.engine.Field;
import dev.spscore.engine.Later;
import dev.spscore.engine.PerBlock;
import dev.spscore.kernel.Kernels;
import dev.spscore.model.BlockDesign;
import dev.spscore.model.Projection;
import dev.spscore.numeric.Matrices;
import dev.spscore.numeric.SparseRows;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.NumericalFailure;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Solves (M∘M)ℓ = diag(MWM), so that H = M(W − diag ℓ)M has a zero diagonal. M∘M is a {@link
 * LevelSystem} plus PP', where P has a column for each product of two columns of Q.
 */
public record LeverageWeights(Projection maker, Field scale) implements Serializable {
  /** With more columns than this, their products cost more than the steps of an iteration. */
  private static final int MOST_COLUMNS_SOLVED_DIRECTLY = 6;

  private static final int MOST_STEPS = 2000;

  /**
   * How often the iterates are stored on shards, where each pass recomputes them from the last
   * stored ones.
   */
  private static final int STEPS_BETWEEN_STORES = 10;

  /**
   * The rows of P'B⁻¹[P, t] for the target t, and the number of blocks whose level system B could
   * not be solved exactly.
   */
  private record Coupling(double[][] products, double inexact) {}

  /**
   * One step's sums, for the residual r and its preconditioned form z: r'z, z'Bz, and the columns'
   * cross-products weighted by z.
   */
  private record Step(double squares, double local, ByIndex inner) {}

  /**
   * A solution ℓ; all solutions give the same H. {@code size} is t(W,W). Unless the solution is
   * stored, it lasts only until the next one is solved.
   */
  public static Later<Field> solve(BlockDesign design, Field target, double size) {
    Projection maker = design.maker();
    LeverageWeights system = new LeverageWeights(maker, maker.leverageScale());
    if (maker.width() > MOST_COLUMNS_SOLVED_DIRECTLY || maker.wideSizes().length > 0) {
      return Later.of(system).map(own -> own.iterate(design.blocks(), target, size));
    }
    return design
        .blocks()
        .ask(Coupling.class, block -> system.coupling(block, target.on(block)))
        .map(
            found ->
                found.inexact > 0
                    ? system.iterate(design.blocks(), target, size)
                    : system.direct(found, target));
  }

  private LevelSystem levels(Block block, List<Field> q) {
    return new LevelSystem(maker.means(block), block.values(q), block.own());
  }

  /** The columns of P. A product of two different columns of Q stands for both their orders. */
  private double[][] products(Block block) {
    double[][] q = block.values(maker.q());
    List<double[]> p = new ArrayList<>();
    for (int i = 0; i < q.length; i++) {
      for (int j = 0; j <= i; j++) {
        p.add(Vectors.product(i == j ? q[i] : Vectors.times(Math.sqrt(2), q[i]), q[j]));
      }
    }
    return p.toArray(double[][]::new);
  }

  private Coupling coupling(Block block, double[] target) {
    LevelSystem levels = levels(block, maker.q());
    double[][] p = products(block);
    double[][] right = Vectors.append(p, target);
    double[][] sums =
        Vectors.map(p, column -> Vectors.dots(right, levels.solve(column), block.own()));
    return new Coupling(sums, levels.isExact() ? 0 : 1);
  }

  /** ℓ = B⁻¹(t − Pc), where (I + P'B⁻¹P)c = P'B⁻¹t. */
  private Field direct(Coupling found, Field target) {
    double[][] system = found.products;
    IntStream.range(0, system.length).forEach(j -> system[j][j] += 1);
    double[] c =
        Matrices.coefficients(
            Matrices.partialOut(
                Vectors.append(system, new double[system.length + 1]), system.length),
            system.length,
            system.length);
    return new Field(
        block ->
            levels(block, maker.q())
                .solve(
                    Vectors.plus(
                        target.on(block), -1, Vectors.combine(products(block), c, block.rows()))));
  }

  /** The conjugate gradients of Chronopoulos and Gear (1989), which take one pass a step. */
  private Field iterate(Blocks blocks, Field target, double size) {
    Field x = Field.zeros();
    Field residual = target;
    Field direction = x;
    Field product = x;
    double goal = 0;
    double previous = 0;
    double length = 0;
    PerBlock<LevelSystem> levels = new PerBlock<>(block -> levels(block, List.of()));
    // N∘N is inverted exactly, and scaled on both sides to M's diagonal.
    Field factor = scale.squared().times(new Field(block -> maker.means(block).diagonal()));
    for (int step = 0; step < MOST_STEPS; step++) {
      Field r = residual;
      Field z =
          factor.times(
              new Field(
                  block -> levels.on(block).solve(Vectors.product(factor.on(block), r.on(block)))));
      Field local = new Field(block -> localTimes(block, z.on(block)));
      Step sums =
          blocks.now(
              Step.class,
              block -> new Step(block.dot(r, z), block.dot(z, local), inner(block, z.on(block))));
      goal = step == 0 ? 1e-12 * Math.sqrt(sums.squares) + 1e-14 * Math.sqrt(size) : goal;
      if (sums.squares <= goal * goal) {
        return x;
      }
      SparseRows inner = Columns.matrix(sums.inner, maker.width());
      double ratio = step == 0 ? 0 : sums.squares / previous;
      length =
          sums.squares
              / (sums.local
                  + Vectors.squaredNorm(inner.values())
                  - (step == 0 ? 0 : ratio * sums.squares / length));
      previous = sums.squares;
      direction = z.plus(ratio, direction);
      product =
          local
              .plus(1, new Field(block -> maker.columns(block).diagonalOf(inner, block.rows())))
              .plus(ratio, product);
      x = x.plus(length, direction);
      residual = residual.plus(-length, product);
      if (!blocks.areSharded() || (step + 1) % STEPS_BETWEEN_STORES == 0) {
        List<Field> stored =
            blocks.store(
                List.of("weights", "residual", "direction", "product"),
                List.of(x, residual, direction, product),
                false,
                true);
        x = stored.get(0);
        residual = stored.get(1);
        direction = stored.get(2);
        product = stored.get(3);
      }
    }
    throw new NumericalFailure(
        "the weights that centre it did not converge, as some rows are fitted almost exactly");
  }

  private ByIndex inner(Block block, double[] weights) {
    Columns b = maker.columns(block);
    return b.cross(j -> Vectors.product(b.values()[j], weights), block.own(), maker.q().size());
  }

  /** The diagonal of NXN − 2NXBB' for X = diag x. */
  private double[] localTimes(Block block, double[] x) {
    LevelMeans means = maker.means(block);
    double[] kept = means.diagonal();
    double[] deviations = x.clone();
    means.centre(means.open(Kernels.PLAIN), deviations);
    double[] out =
        Vectors.of(
            x.length,
            row -> x[row] * (2 * kept[row] - 1) + (1 - kept[row]) * (x[row] - deviations[row]));
    for (double[] column : maker.columns(block).values()) {
      Vectors.addScaled(
          out, -2, Vectors.product(column, maker.local(block, Vectors.product(x, column))));
    }
    return out;
  }
}
