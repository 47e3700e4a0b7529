package dev.spscore.weights;

import dev.spscore.numeric.BlockDiagonal;
import dev.spscore.numeric.Operator;
import java.util.function.DoubleUnaryOperator;

/** I⊗W, holding W once. */
final class PanelWeights extends BlockDiagonal implements Weights {
  private static final long serialVersionUID = 1;

  private final Weights period;

  PanelWeights(Weights period, int periods) {
    super(period, periods);
    this.period = period;
  }

  @Override
  public Weights crossSection() {
    return period;
  }

  @Override
  public int neighbourCount(int unit) {
    return period.neighbourCount(unit % period.size());
  }

  @Override
  public long productCost() {
    return copies() * period.productCost();
  }

  @Override
  public Operator gram() {
    return new BlockDiagonal(period.gram(), copies());
  }

  @Override
  public Weights mapped(DoubleUnaryOperator change) {
    return period.mapped(change).repeated(copies());
  }

  @Override
  public Weights rowScaled() {
    return period.rowScaled().repeated(copies());
  }

  @Override
  public double symmetricTrace(Weights other) {
    return copies() * period.symmetricTrace(other.crossSection());
  }
}
