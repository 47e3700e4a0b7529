package dev.spscore.likelihood;

import dev.spscore.absorb.FixedEffects;
import dev.spscore.likelihood.determinant.LogDeterminant;
import dev.spscore.model.Periods;
import dev.spscore.numeric.Interval;
import dev.spscore.numeric.LinearMap;
import dev.spscore.numeric.Probes;
import dev.spscore.numeric.RandomStream;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Lazy;
import dev.spscore.weights.Eigenvalues;
import dev.spscore.weights.Weights;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;

/**
 * The filter for F'WF, where F is an orthonormal basis of the range of M_D, which removes the fixed
 * effects (Lee 2007; Lee and Yu 2010). F is never formed: vectors keep the data's rows, with the
 * effects removed. All periods count as one here.
 */
final class AbsorbedFilter extends AutoregressiveFilter {
  private final SpatialFilter whole;
  private final FixedEffects effects;
  private final EffectsSpectrum removed;
  private final Lazy<Probes> probes;

  private AbsorbedFilter(SpatialFilter whole, FixedEffects effects, EffectsSpectrum removed) {

    this.whole = whole;
    this.effects = effects;
    this.removed = removed;
    probes = new Lazy<>(() -> Probes.suitedTo(whole.weights().listed().undirected()));
  }

  /**
   * The filter with the effects absorbed, or {@code whole} itself if there are no effects. There
   * must be no {@link #obstacle}.
   */
  static AutoregressiveFilter of(SpatialFilter whole, FixedEffects effects, Periods periods) {
    return effects.isEmpty()
        ? whole
        : new AbsorbedFilter(
            whole, effects, EffectsSpectrum.of(whole.weights(), effects, periods).orElseThrow());
  }

  /** Why there is no likelihood with these effects absorbed, if there is none. */
  static Optional<String> obstacle(SpatialFilter whole, FixedEffects effects, Periods periods) {
    if (effects.isEmpty()) {
      return Optional.empty();
    }
    if (!effects.areKeptBy(whole.weights())) {
      return Optional.of(
          "its likelihood is biased by the number of effects unless W turns fixed effects into fixed effects. That holds, with rows scaled, for effects that contain whole groups or periods, and for unit effects in a balanced panel with the same W in each period. It does not hold here");
    }
    double[] x = effects.residual(RandomStream.uniform(9, whole.weights().size()));
    double[] lagged = effects.residual(whole.weights().times(x));
    if (Vectors.norm(Vectors.plus(lagged, -Vectors.dot(x, lagged) / Vectors.squaredNorm(x), x))
        <= 1e-6 * Vectors.norm(lagged)) {
      return Optional.of(
          "each group has its own effect and all are of one size, so that no spatial parameter is identified");
    }
    return EffectsSpectrum.of(whole.weights(), effects, periods).isPresent()
        ? Optional.empty()
        : Optional.of(
            "its determinant is known for effects that contain whole groups, for unit effects, and for up to 1,000 effects of any other kind");
  }

  @Override
  LinearMap operator() {
    return new Within(whole.weights(), effects);
  }

  @Override
  public Interval admissible() {
    return whole.admissible();
  }

  @Override
  public LogDeterminant logDeterminant() {
    return new Reduced(
        whole.logDeterminant(),
        whole.copies() - removed.periods(),
        removed.others(),
        0.9 * admissible().upper());
  }

  @Override
  double[] solvePeriod(double a, double[] b, boolean transposed, boolean precisely) {
    return effects.residual(whole.solvePeriods(a, effects.residual(b), transposed, precisely));
  }

  @Override
  Optional<Trace> exactTrace() {
    int copies = whole.copies() - removed.periods();
    return whole.exactTrace().map(trace -> f -> copies * trace.of(f) - removed.others().sumOf(f));
  }

  @Override
  public Probes probes() {
    return probes.get();
  }

  /** M_D W, which is M_D W M_D since W maps the span of the effects into itself. */
  private record Within(Weights weights, FixedEffects effects) implements LinearMap {
    @Override
    public int size() {
      return weights.size();
    }

    @Override
    public void multiply(double[] x, double[] out) {
      System.arraycopy(effects.residual(weights.times(x)), 0, out, 0, out.length);
    }

    @Override
    public void multiplyTransposed(double[] x, double[] out) {
      weights.multiplyTransposed(effects.residual(x), out);
    }
  }

  /**
   * Some copies of one period's log-determinant, less that of the removed eigenvalues.
   *
   * @param highestRough the value of a beyond which a short series no longer cancels the logarithms
   *     of the removed eigenvalues
   */
  private record Reduced(
      LogDeterminant period, int copies, Eigenvalues removed, double highestRough)
      implements LogDeterminant {
    @Override
    public double rough(double a) {
      if (a <= highestRough || (roughIsExact() && period.accuracy(highestRough).value() == 0)) {
        return copies * period.rough(a) - removed.logDeterminant(a);
      }
      double step = 0.01 * highestRough;
      return rough(highestRough)
          + (rough(highestRough) - rough(highestRough - step)) * (a - highestRough) / step;
    }

    @Override
    public DoubleUnaryOperator near(double point) {
      DoubleUnaryOperator each = period.near(point);
      return a -> copies * each.applyAsDouble(a) - removed.logDeterminant(a);
    }

    @Override
    public String method(double a) {
      return period.method(a);
    }

    @Override
    public Accuracy accuracy(double a) {
      // Beyond highestRough the rough value is extrapolated, so a search that ends there has used a
      // value that may be far off.
      boolean extended = a > highestRough && roughIsExact() && period.accuracy(a).value() > 0;
      return period.accuracy(a).times(extended ? Double.POSITIVE_INFINITY : copies);
    }

    @Override
    public boolean roughIsExact() {
      return period.roughIsExact();
    }
  }
}
