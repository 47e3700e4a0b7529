package dev.spscore.weights;

import dev.spscore.numeric.Operator;
import dev.spscore.numeric.Vectors;
import java.util.function.DoubleUnaryOperator;

/** Who neighbours whom: a non-negative operator with an empty diagonal. */
public sealed interface Weights extends Operator permits SparseWeights, GroupWeights, PanelWeights {

  int neighbourCount(int unit);

  /** The multiplications in one product, which for groups is far below the number of links. */
  long productCost();

  /** WW'. */
  Operator gram();

  /** The same links, each weight changed by the function. */
  Weights mapped(DoubleUnaryOperator change);

  Weights rowScaled();

  /** t(W,V) = tr(WV + W'V), for weights over the same units. */
  double symmetricTrace(Weights other);

  default long links() {
    long links = 0;
    for (int unit = 0; unit < size(); unit++) {
      links += neighbourCount(unit);
    }
    return links;
  }

  default int islands() {
    int islands = 0;
    for (int unit = 0; unit < size(); unit++) {
      islands += neighbourCount(unit) == 0 ? 1 : 0;
    }
    return islands;
  }

  default double[] rowSums() {
    return times(Vectors.filled(size(), 1));
  }

  @Override
  default double[] diagonal() {
    return new double[size()];
  }

  /** The weights within one period. */
  default Weights crossSection() {
    return this;
  }

  /** I⊗W. */
  default Weights repeated(int periods) {
    return periods == 1 ? this : new PanelWeights(this, periods);
  }
}
