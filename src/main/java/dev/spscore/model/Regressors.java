package dev.spscore.model;

import dev.spscore.absorb.EffectSet;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Indices;
import dev.spscore.support.Lists;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;

/**
 * Regressors as columns, with their names.
 *
 * @param factors the terms whose regressors are dummies for levels
 * @param instruments the columns of the instruments that {@code roles} names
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
   * @param term the term as the formula writes it
   * @param levels each row's level, under the name that the term would have after a bar
   */
  public record Factor(String term, EffectSet levels, int from, int to) implements Serializable {
    public Dummies dummies() {
      return new Dummies(term, levels.name(), levels.levels(), from, to);
    }
  }

  public Regressors(List<String> names, double[][] columns) {
    this(names, columns, List.of(), Roles.NONE, new double[0][], new double[0]);
  }

  /**
   * A copy with other names, columns and factors, and the same roles, instruments and case weights.
   */
  Regressors with(List<String> otherNames, double[][] otherColumns, List<Factor> otherFactors) {
    return new Regressors(otherNames, otherColumns, otherFactors, roles, instruments, rootWeights);
  }

  /**
   * A copy with the spatial lags that the roles name, each made by {@code lag} from a regressor's
   * name and column.
   */
  public Regressors withLags(BiFunction<String, double[], double[]> lag) {
    int[] lagged = Indices.where(columns.length, j -> roles.lagged().contains(names.get(j)));
    List<String> lagNames = Lists.of(lagged, j -> Roles.lagOf(names.get(j)));
    double[][] lags = Vectors.columns(lagged, j -> lag.apply(names.get(j), columns[j]));
    int own = columns.length - roles.onlyLagged().size();
    return with(
        Lists.concat(names.subList(0, own), lagNames),
        Vectors.append(Arrays.copyOf(columns, own), lags),
        factors);
  }

  /** A copy with each row multiplied by the square root of its case weight. */
  public Regressors weighted(double[] roots) {
    UnaryOperator<double[]> weigh = column -> Vectors.product(roots, column);
    return new Regressors(
        names, Vectors.map(columns, weigh), factors, roles, Vectors.map(instruments, weigh), roots);
  }

  public boolean isWeighted() {
    return rootWeights.length > 0;
  }

  public List<Dummies> dummies() {
    return Lists.map(factors, Factor::dummies);
  }

  public List<Factor> largeFactors() {
    return Lists.filter(factors, factor -> factor.levels.levels() >= MANY_LEVELS);
  }

  Regressors without(List<Factor> absorbed) {
    int[] kept =
        Indices.where(
            columns.length,
            j -> absorbed.stream().noneMatch(factor -> j >= factor.from && j < factor.to));
    return with(Lists.of(kept, names::get), Vectors.columns(kept, j -> columns[j]), List.of());
  }
}
