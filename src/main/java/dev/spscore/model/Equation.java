package dev.spscore.model;

import dev.spscore.numeric.Totals;
import java.util.List;

/**
 * A regression's variables as they were given, in memory or in shards, for estimators that need
 * only sums.
 */
public interface Equation {
  /** A variable's values, times a power of two that brings them near one. */
  record Variable(String name, Field values, double scale) {}

  FittedRows rows();

  Roles roles();

  /** Every regressor that was offered, dropped or not, and then the instruments. */
  List<Variable> variables();

  /** W₁ or W₂ times each field. */
  List<Field> lagged(List<Field> fields, boolean ofErrors);

  /** M_D times each field. */
  List<Field> within(List<Field> fields);

  /** The norm of the error beyond rounding that {@link #within} leaves in that field. */
  default double solverError(Field field) {
    return 0;
  }

  /**
   * Each cluster's totals of the fields: the lower triangle of their cross-products as "gram", and
   * "clusters", their number.
   */
  Totals clusterGram(List<Field> fields);
}
