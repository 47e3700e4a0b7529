package dev.spscore.likelihood.determinant;

import java.io.Serializable;
import java.util.function.DoubleUnaryOperator;

/**
 * A log-determinant by different methods in different parts of the range, with one rough value over
 * all of it.
 */
public record PiecewiseLogDeterminant(Choice choice, Guide guide) implements LogDeterminant {
  public interface Choice extends Serializable {
    LogDeterminant at(double a);
  }

  public interface Guide extends Serializable {
    double at(double a);
  }

  @Override
  public double rough(double a) {
    return guide.at(a);
  }

  @Override
  public DoubleUnaryOperator near(double a) {
    return choice.at(a).near(a);
  }

  @Override
  public Accuracy accuracy(double a) {
    return choice.at(a).accuracy(a);
  }

  @Override
  public String method(double a) {
    return choice.at(a).method(a);
  }
}
