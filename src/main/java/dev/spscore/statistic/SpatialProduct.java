package dev.spscore.statistic;

import dev.spscore.kernel.Fold;
import dev.spscore.numeric.Operator;
import dev.spscore.weights.Weights;
import java.io.Serializable;

/** How the sweep gets u'Wu: through the folded triangle, or for a dense operator by a product. */
sealed interface SpatialProduct extends Serializable {
  static SpatialProduct of(Operator operator) {
    return operator instanceof Weights weights ? new Folded(Fold.of(weights)) : new Whole(operator);
  }

  record Folded(Fold fold) implements SpatialProduct {}

  record Whole(Operator operator) implements SpatialProduct {}
}
