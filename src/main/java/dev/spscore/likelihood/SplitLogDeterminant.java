package dev.spscore.likelihood;

import dev.spscore.support.Lazy;
import java.util.function.DoubleUnaryOperator;

/**
 * For W that can be factored, but slowly: the series where it is short, and the factorization near
 * the ends of the range, where the series is long and less accurate.
 */
record SplitLogDeterminant(
    PowerSeries expansion, LogDeterminant series, Lazy<LogDeterminant> nearEnds)
    implements LogDeterminant {
  static final int FEWEST_UNITS = 50_001;
  private static final int SHORT_SERIES = 64;

  private LogDeterminant at(double a) {
    return expansion.termsFor(a) < SHORT_SERIES ? series : nearEnds.get();
  }

  @Override
  public double rough(double a) {
    return series.rough(a);
  }

  @Override
  public DoubleUnaryOperator near(double a) {
    return at(a).near(a);
  }

  @Override
  public Accuracy accuracy(double a) {
    return at(a).accuracy(a);
  }

  @Override
  public String method(double a) {
    return at(a).method(a);
  }
}
