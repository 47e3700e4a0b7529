package dev.spscore.robust;

import dev.spscore.engine.Field;
import dev.spscore.numeric.Interval;
import java.util.List;

/**
 * What the scores need of G = W(I − aW)⁻¹. For the lag, a is λ and G stands for BGB⁻¹; for the
 * errors, a is ρ.
 */
public interface Spillovers {
  /**
   * The ℓ that leaves H = M(G − diag ℓ)M no diagonal.
   *
   * @param noise a draw from the law of the error that probes have left in ℓ
   */
  record Centre(boolean lag, Field weights, Field noise) {}

  /** The covariance of the forms u'Hu, and a bound on its relative error. */
  record Variances(double[][] values, double error) {}

  /** The admissible range of λ if {@code lag}, and otherwise of ρ. */
  Interval range(boolean lag);

  /** Whether W₂ maps the span of the effects into itself. */
  boolean keepsEffects();

  /**
   * The ℓ for one parameter at the given fit. Unless it is stored, it lasts only until the next is
   * asked for.
   */
  Centre centre(FilteredRegression.Point point, boolean lag);

  /** The lag's G times a field. */
  Field times(FilteredRegression.Point point, Field x);

  /**
   * The covariance of the forms u'Hu, from the rescaled residuals v and with each unit as a
   * cluster.
   */
  Variances variances(FilteredRegression.Point point, List<Centre> centres, Field v);
}
