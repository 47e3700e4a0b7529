package dev.spscore.statistic;

import dev.spscore.likelihood.Models;
import java.io.Serializable;
import java.util.Set;

/** Tests that fit a model by iteration to each response. */
interface FittedStatistics extends Serializable {
  /**
   * The statistic, or NaN if it has no variance. Throws {@link NumericalFailure} when it is
   * undefined for another reason.
   */
  double value(SpatialTest test, Models.Fits fits, Set<String> notes);

  /** A rough time for one evaluation. */
  double nanos(SpatialTest test);
}
