package dev.spscore.model;

import java.io.Serializable;
import java.util.Collections;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * How much of a regressor may be the rounding with which its columns were stored.
 *
 * @param share the rounding as a share of the regressor's norm; zero if the columns are exact, or
 *     have all the digits of a double
 * @param columns the rounded columns that the regressor is computed from
 */
public record Rounding(double share, Set<String> columns) implements Serializable {
  public static final Rounding NONE = new Rounding(0, Set.of());

  /** The rounding of the product of two regressors. */
  public Rounding times(Rounding other) {
    return new Rounding(
        share + other.share,
        Stream.concat(columns.stream(), other.columns.stream()).collect(Collectors.toSet()));
  }

  /**
   * Whether two regressors share a rounded column, as its powers do. They then do not differ by its
   * rounding.
   */
  boolean isSharedWith(Rounding other) {
    return !Collections.disjoint(columns, other.columns);
  }
}
