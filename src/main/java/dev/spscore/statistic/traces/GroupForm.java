package dev.spscore.statistic.traces;

import dev.spscore.engine.Blocks;
import dev.spscore.engine.Field;
import dev.spscore.engine.Later;
import dev.spscore.engine.Neighbours;
import dev.spscore.engine.PerBlock;
import dev.spscore.model.BlockDesign;

/**
 * H = M(V − diag ℓ)M with no diagonal, where V links the blocks' groups with weights of its own.
 *
 * @param links each block's part of V
 */
public record GroupForm(BlockDesign design, PerBlock<Neighbours> links) {
  /** The vector ℓ that makes the diagonal of H zero. */
  public Field centre() {
    Blocks blocks = design.blocks();
    BlockForm.Norms form =
        new BlockForm(blocks, design.maker(), Field.zeros(), links).over(blocks, null).get();
    return LeverageWeights.solve(design, form.rowDiagonal().times(0.5), form.squaredNorm(0) / 2)
        .get();
  }

  /** The variance of u'Hu: ½Σ(vₐ'(H + H')v_b)² over pairs of different units. */
  public Later<Double> variance(Field centre, Field v) {
    return new BlockForm(design.blocks(), design.maker(), centre.times(-2), links)
        .offDiagonal(design, v)
        .map(norm -> norm.squares() / 2);
  }
}
