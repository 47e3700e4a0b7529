package dev.spscore.likelihood;

import java.util.function.DoubleUnaryOperator;

/** The short series that guides a search, used by itself where a rough answer may be enough. */
record RoughLogDeterminant(PowerSeries series) implements LogDeterminant {
  @Override
  public double rough(double a) {
    return series.rough(a);
  }

  @Override
  public DoubleUnaryOperator near(double a) {
    return series::rough;
  }

  @Override
  public boolean roughIsExact() {
    return true;
  }

  /** The bound grows with |a| at least as fast as the error can. It has none for the slope. */
  @Override
  public Accuracy accuracy(double a) {
    return new Accuracy(series.roughError(a), Double.POSITIVE_INFINITY);
  }

  @Override
  public String method(double a) {
    return "a short series";
  }
}
