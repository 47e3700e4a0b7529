package dev.spscore.moments;

import dev.spscore.InputException;
import dev.spscore.engine.Blocks;
import dev.spscore.engine.Field;
import dev.spscore.engine.Later;
import dev.spscore.model.Equation;
import dev.spscore.model.Equation.Variable;
import dev.spscore.model.LeastSquares;
import dev.spscore.model.LinearFit;
import dev.spscore.model.Projection;
import dev.spscore.model.Roles;
import dev.spscore.model.TallBasis;
import dev.spscore.numeric.Basis;
import dev.spscore.numeric.Matrices;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Indices;
import dev.spscore.support.Lists;
import dev.spscore.support.NumericalFailure;
import dev.spscore.support.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Two-stage least squares after any effects; with no endogenous regressor, least squares. The
 * variables are first reduced to a few rows with the same cross-products, so it needs only sums.
 */
public final class TwoStage {
  private final Equation equation;
  private final Problem problem;
  private final TallBasis tall;
  private final Basis instruments;

  /** The regressors, and the basis of their projection on the instruments. */
  private final double[][] regressors;

  private final Basis projected;
  private final double[] coefficients;
  private final double[] residuals;

  /**
   * An equation to fit.
   *
   * @param endogenous the names of those regressors that are not their own instruments
   * @param excluded the other instruments, of which any may be redundant
   */
  public record Problem(
      Field response, List<Variable> regressors, Set<String> endogenous, List<Field> excluded) {
    /**
     * The formula's own, and if asked with a lag of y, for which the lags of all that is exogenous
     * stand in.
     */
    public static Problem of(Equation equation, boolean lag) {
      Roles roles = equation.roles();
      List<Variable> all = equation.variables();
      int offered = all.size() - roles.instruments().size();
      List<Variable> regressors =
          new ArrayList<>(
              Lists.map(
                  equation.rows().facts().names(),
                  name ->
                      all.stream()
                          .filter(variable -> variable.name().equals(name))
                          .findFirst()
                          .orElseThrow()));
      Set<String> endogenous = new HashSet<>(roles.endogenous());
      List<Field> excluded = new ArrayList<>(values(all.subList(offered, all.size())));
      Field y = equation.rows().response().y();
      if (lag) {
        List<Field> exogenous =
            values(
                Lists.filter(
                    all,
                    variable ->
                        !endogenous.contains(variable.name()) && !roles.isLag(variable.name())));
        List<Field> once = equation.lagged(Lists.concat(exogenous, List.of(y)), false);
        excluded.addAll(once.subList(0, exogenous.size()));
        excluded.addAll(equation.lagged(List.copyOf(once.subList(0, exogenous.size())), false));
        regressors.add(
            new Variable(
                LinearFit.LAG, once.get(exogenous.size()), equation.rows().response().scale()));
        endogenous.add(LinearFit.LAG);
      }
      return new Problem(y, regressors, endogenous, excluded);
    }

    private static List<Field> values(List<Variable> variables) {
      return Lists.map(variables, Variable::values);
    }

    /** Filtered by I − ρW₂, with the same instruments. */
    Problem filtered(Equation equation, double rho) {
      List<Field> lags = equation.lagged(Lists.concat(values(regressors), List.of(response)), true);
      List<Variable> filtered =
          Lists.of(
              regressors.size(),
              j ->
                  new Variable(
                      regressors.get(j).name(),
                      regressors.get(j).values().plus(-rho, lags.get(j)),
                      regressors.get(j).scale()));
      Stream<Field> unfiltered =
          regressors.stream()
              .filter(variable -> !endogenous.isEmpty() && !endogenous.contains(variable.name()))
              .map(Variable::values);
      return new Problem(
          response.plus(-rho, lags.get(regressors.size())),
          filtered,
          endogenous,
          Stream.concat(excluded.stream(), unfiltered).toList());
    }
  }

  /** Of the variables before the effects are removed. */
  private record Sizes(double[] squares, double[] solverErrors) {}

  public TwoStage(Equation equation, Problem problem) {
    this.equation = equation;
    this.problem = problem;
    int k = problem.regressors.size();
    List<Field> raw =
        Stream.of(Problem.values(problem.regressors), problem.excluded, List.of(problem.response))
            .flatMap(List::stream)
            .toList();
    Blocks blocks = equation.rows().blocks();
    Projection effects = equation.rows().design().effects();
    Later<Sizes> sizes =
        blocks.ask(
            Sizes.class,
            block ->
                new Sizes(
                    Vectors.of(raw, block::squares),
                    Vectors.of(raw, field -> effects.solverError(block, field))));
    tall = TallBasis.of(blocks, equation.within(raw));
    double[][] small = tall.small();
    // The formula's own instruments come first among the excluded ones.
    List<String> named = equation.roles().instruments();
    IntToDoubleFunction noise =
        j ->
            (1e-14
                        + (j >= k && j - k < named.size()
                            ? equation.roles().rounding(named.get(j - k)).share()
                            : 0))
                    * Math.sqrt(sizes.get().squares[j])
                + sizes.get().solverErrors[j]
                + 1e-10
                    * Vectors.norm(small[j])
                    * (equation.rows().facts().hasFixedEffects() ? 1 : 0);
    Basis span = Basis.empty(small.length);
    for (int j = 0; j < small.length - 1; j++) {
      // The design has already dropped the regressors that are noise.
      span =
          j < k && isEndogenous(j)
              ? span
              : span.with(small[j], j, j < k ? 0 : noise.applyAsDouble(j));
    }
    instruments = span;
    regressors = Arrays.copyOf(small, k);
    Basis fitted = Basis.empty(small.length);
    for (int j = 0; j < k; j++) {
      fitted =
          fitted.with(
              instruments.combine(instruments.coordinates(small[j])),
              j,
              isEndogenous(j) ? noise.applyAsDouble(j) + 1e-10 * Vectors.norm(small[j]) : 0);
    }
    projected = fitted;
    if (projected.rank() < k) {
      throw endogenous() > 0 ? unidentified() : new NumericalFailure(TallBasis.NEARLY_DEPENDENT);
    }
    coefficients = projected.coefficients(projected.coordinates(small[small.length - 1]));
    residuals =
        Vectors.plus(
            small[small.length - 1], -1, Vectors.combine(regressors, coefficients, small.length));
    if (freedom() < 1
        || LeastSquares.isPerfect(
            Vectors.squaredNorm(residuals), Vectors.squaredNorm(small[small.length - 1]))) {
      throw new NumericalFailure(LeastSquares.PERFECT_FIT);
    }
  }

  private boolean isEndogenous(int regressor) {
    return problem.endogenous.contains(problem.regressors.get(regressor).name());
  }

  private static String spoken(String name) {
    return name.equals(LinearFit.LAG) ? "the lag of the outcome" : name;
  }

  private int endogenous() {
    return (int) IntStream.range(0, regressors.length).filter(this::isEndogenous).count();
  }

  private InputException unidentified() {
    int spare = instruments.rank() - (regressors.length - endogenous());
    String names =
        IntStream.range(0, regressors.length)
            .filter(this::isEndogenous)
            .mapToObj(j -> spoken(problem.regressors.get(j).name()))
            .collect(Collectors.joining(" and "));
    return new InputException(
        "There are too few instruments for %s: %s.%s"
            .formatted(
                names,
                spare < endogenous()
                    ? Text.count(spare, "instrument")
                        + " beyond the regressors and effects, where "
                        + endogenous()
                        + " or more are needed"
                    : "they explain nothing beyond the other regressors",
                problem.endogenous.contains(LinearFit.LAG)
                    ? " A lag needs a regressor that varies among neighbours, or --method ml."
                    : ""));
  }

  /** n, less the effects and the regressors. */
  public int freedom() {
    return equation.rows().facts().rowsLeft() - regressors.length;
  }

  /** u'u, on the response's own scale. */
  public double residualSquares() {
    double scale = equation.rows().response().scale();
    return Vectors.squaredNorm(residuals) / scale / scale;
  }

  public double variance() {
    return residualSquares() / freedom();
  }

  /** u, times the response's scale. */
  public Field residuals() {
    return tall.combination(residuals);
  }

  /**
   * The regressors after the effects, as the same combinations that make their projections
   * orthonormal.
   */
  public List<Field> standardizedRegressors() {
    return Arrays.stream(Matrices.identity(regressors.length))
        .map(
            unit ->
                tall.combination(
                    Vectors.combine(regressors, projected.coefficients(unit), residuals.length)))
        .toList();
  }

  /** With the usual covariance, or a sandwich around that meat. */
  public LinearFit estimates(Optional<Meat> meat) {
    Field u = residuals();
    double[][] covariance =
        meat.map(
                middle ->
                    middle.of(
                        equation,
                        Arrays.stream(projected.columns())
                            .map(column -> tall.combination(column).times(u))
                            .toList()))
            .orElseGet(
                () ->
                    Vectors.map(
                        Matrices.identity(regressors.length),
                        row -> Vectors.times(Vectors.squaredNorm(residuals) / freedom(), row)));
    double[] units =
        Vectors.of(
            problem.regressors, variable -> variable.scale() / equation.rows().response().scale());
    return new LinearFit(
        Lists.map(problem.regressors, Variable::name),
        Vectors.product(coefficients, units),
        combination -> projected.errorOf(Vectors.product(combination, units), covariance));
  }

  /**
   * For each endogenous regressor, the first stage's F given the others (Sanderson and Windmeijer
   * 2016).
   */
  public Map<String, Double> strengths() {
    Map<String, Double> strengths = new LinkedHashMap<>();
    double[][] fitted =
        Vectors.map(regressors, column -> instruments.combine(instruments.coordinates(column)));
    IntStream.range(0, regressors.length)
        .filter(this::isEndogenous)
        .forEach(
            j -> {
              int[] others = Indices.where(regressors.length, other -> other != j);
              Basis rest =
                  Basis.of(residuals.length, Vectors.columns(others, other -> fitted[other]));
              double[][] kept = Vectors.columns(rest.kept(), at -> regressors[others[at]]);
              double[] own =
                  Vectors.plus(
                      regressors[j],
                      -1,
                      Vectors.combine(
                          kept,
                          rest.coefficients(rest.coordinates(regressors[j])),
                          residuals.length));
              double explained =
                  Vectors.squaredNorm(instruments.coordinates(own))
                      / (instruments.rank() - others.length);
              strengths.put(
                  spoken(problem.regressors.get(j).name()),
                  explained
                      / (Vectors.squaredNorm(instruments.residual(own))
                          / (equation.rows().facts().rowsLeft() - instruments.rank())));
            });
    return strengths;
  }

  /** A warning for each regressor whose instruments are weak. */
  public List<String> warnings() {
    return strengths().entrySet().stream()
        .filter(strength -> !(strength.getValue() >= 10))
        .map(
            strength ->
                "Warning: the instruments for %s are weak: the first stage's F is %s, and below 10. The estimates may be far off, and their standard errors too small."
                    .formatted(strength.getKey(), Text.significant(strength.getValue(), 2)))
        .toList();
  }
}
