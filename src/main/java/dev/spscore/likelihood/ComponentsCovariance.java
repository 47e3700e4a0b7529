package dev.spscore.likelihood;

import dev.spscore.likelihood.determinant.LogDeterminant;
import dev.spscore.numeric.Vectors;
import dev.spscore.weights.Spectrum;
import java.io.Serializable;
import java.util.function.DoubleFunction;

/** Ω = I + φWW', the covariance of spatial error components, for any variance ratio φ ≥ 0. */
interface ComponentsCovariance extends Serializable {
  /** The search ends where the spillover's variance is this many times the idiosyncratic one. */
  double MOST_SPILLOVER = 1e4;

  /** The largest φ that is tried. */
  default double mostRatio() {
    return MOST_SPILLOVER / largest();
  }

  /** The largest eigenvalue of WW', or a bound above it. */
  double largest();

  /** The function log|I − aWW'|, which gives log|Ω| at a = −φ. */
  LogDeterminant logDeterminant();

  /** Z'Ω⁻¹Z as a function of φ, for the given columns Z. The function is for one thread. */
  DoubleFunction<double[][]> inverseGram(double[][] columns);

  /** Ω^(−½)x. */
  double[] whiten(double ratio, double[] x);

  /** Ω in closed form, from W's own eigenvalues. */
  record ClosedForm(Spectrum spectrum, LogDeterminant logDeterminant, double largest)
      implements ComponentsCovariance {
    @Override
    public DoubleFunction<double[][]> inverseGram(double[][] columns) {
      return ratio ->
          Vectors.cross(
              columns, Vectors.map(columns, z -> spectrum.apply(w -> 1 / (1 + ratio * w * w), z)));
    }

    @Override
    public double[] whiten(double ratio, double[] x) {
      return spectrum.apply(w -> Math.pow(1 + ratio * w * w, -0.5), x);
    }
  }
}
