package dev.spscore.likelihood;

import java.util.function.DoubleUnaryOperator;

/**
 * One method for negative parameters, and another for the rest.
 *
 * @param lowestRough below this the first one's series diverges, and the rough value is extended
 */
record JoinedLogDeterminant(LogDeterminant negative, LogDeterminant positive, double lowestRough)
    implements LogDeterminant {
  private LogDeterminant at(double a) {
    return a < 0 ? negative : positive;
  }

  @Override
  public double rough(double a) {
    return a >= lowestRough
        ? at(a).rough(a)
        : negative.rough(lowestRough) * Math.pow(a / lowestRough, 2);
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
