package dev.spscore.likelihood.determinant;

/** The short series that guides a search, used by itself where a rough answer may be enough. */
public record RoughLogDeterminant(PowerSeries series) implements LogDeterminant.Direct {
  @Override
  public double rough(double a) {
    return series.rough(a);
  }

  /** The value's bound grows with |a| at least as fast as the error can. The slope has no bound. */
  @Override
  public Accuracy accuracy(double a) {
    return new Accuracy(series.roughError(a), Double.POSITIVE_INFINITY);
  }

  @Override
  public String method(double a) {
    return "a short series";
  }
}
