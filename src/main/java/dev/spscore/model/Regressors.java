package dev.spscore.model;

import dev.spscore.absorb.EffectSet;
import dev.spscore.numeric.Vectors;
import dev.spscore.weights.Weights;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Regressors as columns, with their names.
 *
 * @param factors the terms among them that are dummies for levels
 * @param instruments the columns of those that the roles name
 * @param rootWeights the square roots of any case weights, which the columns have been multiplied
 *     by; otherwise empty
 */
public record Regressors(
    List<String> names,
    double[][] columns,
    List<Factor> factors,
    Roles roles,
    double[][] instruments,
    double[] rootWeights)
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

  public Regressors(List<String> names, double[][] columns, List<Factor> factors) {
    this(names, columns, factors, Roles.NONE, new double[0][], new double[0]);
  }

  /** With other columns, and all else as it is. */
  Regressors with(List<String> otherNames, double[][] otherColumns, List<Factor> otherFactors) {
    return new Regressors(otherNames, otherColumns, otherFactors, roles, instruments, rootWeights);
  }

  /** With the lags that its roles name, for weights over all rows. */
  public Regressors withLags(Weights weights) {
    int[] lagged =
        IntStream.range(0, columns.length)
            .filter(j -> roles.lagged().contains(names.get(j)))
            .toArray();
    return with(
        Stream.concat(
                names.stream(), Arrays.stream(lagged).mapToObj(j -> Roles.lagOf(names.get(j))))
            .toList(),
        Vectors.append(
            columns,
            Arrays.stream(lagged)
                .mapToObj(j -> weights.times(columns[j]))
                .toArray(double[][]::new)),
        factors);
  }

  /** With each row multiplied by that. */
  public Regressors weighted(double[] roots) {
    UnaryOperator<double[]> weigh = column -> Vectors.product(roots, column);
    return new Regressors(
        names, Vectors.map(columns, weigh), factors, roles, Vectors.map(instruments, weigh), roots);
  }

  public boolean isWeighted() {
    return rootWeights.length > 0;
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
    return with(
        Arrays.stream(kept).mapToObj(names::get).toList(),
        Arrays.stream(kept).mapToObj(j -> columns[j]).toArray(double[][]::new),
        List.of());
  }
}
