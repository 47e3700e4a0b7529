package dev.spscore.model;

import dev.spscore.absorb.EffectSet;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Regressors as columns, with their names.
 *
 * @param factors the terms among them that are dummies for levels
 */
public record Regressors(List<String> names, double[][] columns, List<Factor> factors)
    implements Serializable {
  public static final String INTERCEPT = "(Intercept)";

  /** From this many levels, a factor is better absorbed than fitted as dummies. */
  public static final int MANY_LEVELS = 10;

  /**
   * A term whose dummies are the columns from {@code from} to before {@code to}.
   *
   * @param term as the formula writes it
   * @param levels named as it would be written after a bar
   */
  public record Factor(String term, EffectSet levels, int from, int to) implements Serializable {}

  public Regressors(List<String> names, double[][] columns) {
    this(names, columns, List.of());
  }

  public List<Dummies> dummies() {
    return factors.stream()
        .map(factor -> new Dummies(factor.term, factor.levels.name(), factor.levels.levels()))
        .toList();
  }

  public List<Factor> largeFactors() {
    return factors.stream().filter(factor -> factor.levels.levels() >= MANY_LEVELS).toList();
  }

  Regressors without(List<Factor> absorbed) {
    int[] kept =
        IntStream.range(0, columns.length)
            .filter(j -> absorbed.stream().noneMatch(factor -> j >= factor.from && j < factor.to))
            .toArray();
    return new Regressors(
        Arrays.stream(kept).mapToObj(names::get).toList(),
        Arrays.stream(kept).mapToObj(j -> columns[j]).toArray(double[][]::new));
  }
}
