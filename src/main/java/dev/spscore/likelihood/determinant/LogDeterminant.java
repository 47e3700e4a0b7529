package dev.spscore.likelihood.determinant;

import dev.spscore.weights.Eigenvalues;
import java.io.Serializable;
import java.util.function.DoubleUnaryOperator;

/** log|I − aW| as a function of a. docs/likelihood.md gives the sizes at which methods switch. */
public interface LogDeterminant extends Serializable {
  /** A cheap value, good enough to find where the likelihood's modes lie. */
  double rough(double a);

  /**
   * A version of the function that is accurate, and smooth, in the neighbourhood of the given
   * point.
   */
  DoubleUnaryOperator near(double a);

  /** How the value is found, in words. */
  String method(double a);

  /** A bound on the error of the value, and of its slope; zeros when they are exact. */
  default Accuracy accuracy(double a) {
    return new Accuracy(0, 0);
  }

  default boolean roughIsExact() {
    return false;
  }

  /**
   * Bounds on the errors of the value and of its slope: the probes' bound, plus whatever a
   * truncated series leaves out.
   */
  record Accuracy(double value, double slope) {
    public Accuracy times(double factor) {
      return new Accuracy(factor * value, factor * slope);
    }
  }

  /** A log-determinant whose rough value is the only one that it has. */
  interface Direct extends LogDeterminant {
    @Override
    default DoubleUnaryOperator near(double a) {
      return this::rough;
    }

    @Override
    default boolean roughIsExact() {
      return true;
    }
  }

  /** The log-determinant from W's eigenvalues. */
  record Spectral(Eigenvalues eigenvalues, String name) implements Direct {
    @Override
    public String method(double a) {
      return name;
    }

    @Override
    public double rough(double a) {
      return eigenvalues.logDeterminant(a);
    }
  }
}
