package dev.spscore.numeric;

import dev.spscore.support.Background;
import java.io.Serializable;

/** A square matrix known by its products, never by its entries. */
public interface LinearMap extends Serializable {
  int size();

  /** out = Ax. The arrays must differ. */
  void multiply(double[] x, double[] out);

  /** out = A'x. The arrays must differ. */
  void multiplyTransposed(double[] x, double[] out);

  default double[] times(double[] x) {
    Background.stopIfInterrupted();
    double[] out = new double[size()];
    multiply(x, out);
    return out;
  }

  default double[] transposeTimes(double[] x) {
    double[] out = new double[size()];
    multiplyTransposed(x, out);
    return out;
  }

  /** (I − aA)x. */
  default double[] filter(double a, double[] x) {
    return Vectors.plus(x, -a, times(x));
  }

  /** (I − aA')x. */
  default double[] filterTransposed(double a, double[] x) {
    return Vectors.plus(x, -a, transposeTimes(x));
  }
}
