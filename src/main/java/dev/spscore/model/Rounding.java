package dev.spscore.model;

import java.io.Serializable;
import java.util.Collections;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * How much of a regressor may be the rounding with which its columns were stored.
 *
 * @param share of its norm; zero if they are exact, or have all the digits of a double
 * @param columns the rounded columns that it is computed from
 */
public record Rounding(double share, Set<String> columns) implements Serializable {
  public static final Rounding NONE = new Rounding(0, Set.of());

  /** That of the product of two regressors. */
  public Rounding times(Rounding other) {
    return new Rounding(
        share + other.share,
        Stream.concat(columns.stream(), other.columns.stream()).collect(Collectors.toSet()));
  }

  /** Regressors made of the same column, such as its powers, do not differ by its rounding. */
  boolean isSharedWith(Rounding other) {
    return !Collections.disjoint(columns, other.columns);
  }
}
