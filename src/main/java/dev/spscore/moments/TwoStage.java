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
import java.util.function.Predicate;

/**
 * Two-stage least squares after any effects; with no endogenous regressor, least squares. The
 * variables are first reduced to a few rows with the same cross-products, so it needs only sums.
 */
public final class TwoStage {
  private final Equation equation;
  private final Problem problem;
  private final TallBasis tall;
  private final Basis instruments;

  /** The places of the endogenous regressors. */
  private final int[] endogenous;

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
     * The formula's own equation. If {@code lag}, Wy is added, with W and W² times every exogenous
     * variable as instruments.
     */
    public static Problem of(Equation equation, boolean lag) {
      Roles roles = equation.roles();
      List<Variable> all = equation.variables();
      int offered = all.size() - roles.instruments().size();
      List<String> names = Lists.map(all, Variable::name);
      List<Variable> regressors = new ArrayList<>();
      equation.rows().facts().names().forEach(name -> regressors.add(all.get(names.indexOf(name))));
      Set<String> endogenous = new HashSet<>(roles.endogenous());
      List<Field> excluded = new ArrayList<>(values(all.subList(offered, all.size())));
      Field y = equation.rows().response().y();
      if (lag) {
        Predicate<String> isExogenous = name -> !endogenous.contains(name) && !roles.isLag(name);
        List<Field> exogenous = values(Lists.filter(all, each -> isExogenous.test(each.name())));
        List<Field> once = equation.lagged(Lists.concat(exogenous, List.of(y)), false);
        excluded.addAll(once.subList(0, exogenous.size()));
        excluded.addAll(equation.lagged(List.copyOf(once.subList(0, exogenous.size())), false));
        double scale = equation.rows().response().scale();
        regressors.add(new Variable(LinearFit.LAG, once.get(exogenous.size()), scale));
        endogenous.add(LinearFit.LAG);
      }
      return new Problem(y, regressors, endogenous, excluded);
    }

    private static List<Field> values(List<Variable> variables) {
      return Lists.map(variables, Variable::values);
    }

    /** This equation filtered by I − ρW₂, with the same instruments. */
    Problem filtered(Equation equation, double rho) {
      List<Field> lags = equation.lagged(Lists.concat(values(regressors), List.of(response)), true);
      List<Variable> filtered = new ArrayList<>();
      List<Field> instruments = new ArrayList<>(excluded);
      for (int j = 0; j < regressors.size(); j++) {
        Variable x = regressors.get(j);
        filtered.add(new Variable(x.name(), x.values().plus(-rho, lags.get(j)), x.scale()));
        if (!endogenous.isEmpty() && !endogenous.contains(x.name())) {
          instruments.add(x.values());
        }
      }
      Field y = response.plus(-rho, lags.get(regressors.size()));
      return new Problem(y, filtered, endogenous, instruments);
    }
  }

  /**
   * Each variable's sum of squares before the effects are removed, and the error that the solver
   * leaves in removing them.
   */
  private record Sizes(double[] squares, double[] solverErrors) {}

  private record Squares(double[] sums) {}

  public TwoStage(Equation equation, Problem problem) {
    this.equation = equation;
    this.problem = problem;
    int k = problem.regressors.size();
    endogenous = Indices.where(k, this::isEndogenous);
    List<Field> given = Lists.concat(Problem.values(problem.regressors), problem.excluded);
    List<Field> raw = Lists.concat(given, List.of(problem.response));
    Blocks blocks = equation.rows().blocks();
    Projection effects = equation.rows().design().effects();
    Later<Sizes> sizes =
        blocks
            .ask(Squares.class, block -> new Squares(Vectors.of(raw, block::squares)))
            .and(
                effects.solverErrors(blocks, raw),
                (found, errors) -> new Sizes(found.sums, errors));
    tall = TallBasis.of(blocks, equation.within(raw));
    double[][] small = tall.small();
    Basis span = Basis.empty(small.length);
    for (int j = 0; j < given.size(); j++) {
      if (j >= k || !isEndogenous(j)) {
        // The design has already dropped the regressors that are noise.
        span = span.with(small[j], j, j < k ? 0 : noise(j, small[j], sizes.get()));
      }
    }
    instruments = span;
    regressors = Arrays.copyOf(small, k);
    Basis fitted = Basis.empty(small.length);
    for (int j = 0; j < k; j++) {
      double noise =
          isEndogenous(j) ? noise(j, small[j], sizes.get()) + 1e-10 * Vectors.norm(small[j]) : 0;
      fitted = fitted.with(instruments.combine(instruments.coordinates(small[j])), j, noise);
    }
    projected = fitted;
    if (projected.rank() < k) {
      throw endogenous.length > 0
          ? unidentified()
          : new NumericalFailure(TallBasis.NEARLY_DEPENDENT);
    }
    double[] y = small[given.size()];
    coefficients = projected.coefficients(projected.coordinates(y));
    residuals = Vectors.plus(y, -1, Vectors.combine(regressors, coefficients, small.length));
    if (freedom() < 1
        || LeastSquares.isPerfect(Vectors.squaredNorm(residuals), Vectors.squaredNorm(y))) {
      throw new NumericalFailure(LeastSquares.PERFECT_FIT);
    }
  }

  /**
   * The norm of the error that column j already carries, counting the regressors first and then the
   * excluded instruments.
   */
  private double noise(int j, double[] column, Sizes sizes) {
    // The formula's own instruments come first among the excluded ones.
    List<String> named = equation.roles().instruments();
    int at = j - problem.regressors.size();
    double rounding =
        at >= 0 && at < named.size() ? equation.roles().rounding(named.get(at)).share() : 0;
    double absorbing = equation.rows().facts().hasFixedEffects() ? 1e-10 * Vectors.norm(column) : 0;
    return (1e-14 + rounding) * Math.sqrt(sizes.squares[j]) + sizes.solverErrors[j] + absorbing;
  }

  private boolean isEndogenous(int regressor) {
    return problem.endogenous.contains(problem.regressors.get(regressor).name());
  }

  private String spoken(int regressor) {
    String name = problem.regressors.get(regressor).name();
    return name.equals(LinearFit.LAG) ? "the lag of the outcome" : name;
  }

  private InputException unidentified() {
    int spare = instruments.rank() - (regressors.length - endogenous.length);
    String names = String.join(" and ", Lists.of(endogenous, this::spoken));
    String reason =
        spare < endogenous.length
            ? "%s beyond the regressors and effects, where %s or more are needed"
                .formatted(Text.count(spare, "instrument"), endogenous.length)
            : "they explain nothing beyond the other regressors";
    String hint =
        problem.endogenous.contains(LinearFit.LAG)
            ? " A lag needs a regressor that varies among neighbours, or --method ml."
            : "";
    return new InputException(
        "There are too few instruments for %s: %s.%s".formatted(names, reason, hint));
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
    double[][] combinations =
        Vectors.map(Matrices.identity(regressors.length), projected::coefficients);
    return Lists.map(
        Arrays.asList(combinations),
        c -> tall.combination(Vectors.combine(regressors, c, residuals.length)));
  }

  /** The estimates with the usual covariance, or with a sandwich around the given meat. */
  public LinearFit estimates(Optional<Meat> meat) {
    double[][] covariance;
    if (meat.isPresent()) {
      Field u = residuals();
      double[][] q = projected.columns();
      covariance =
          meat.get().of(equation, Lists.of(q.length, j -> tall.combination(q[j]).times(u)));
    } else {
      double variance = Vectors.squaredNorm(residuals) / freedom();
      covariance =
          Vectors.map(Matrices.identity(regressors.length), row -> Vectors.times(variance, row));
    }
    double scale = equation.rows().response().scale();
    double[] units = Vectors.of(problem.regressors, variable -> variable.scale() / scale);
    return new LinearFit(
        Lists.map(problem.regressors, Variable::name),
        Vectors.product(coefficients, units),
        Vectors.columns(units.length, j -> Vectors.times(units[j], projected.loadings(j))),
        covariance);
  }

  /**
   * For each endogenous regressor, the first stage's F given the others (Sanderson and Windmeijer
   * 2016).
   */
  public Map<String, Double> strengths() {
    Map<String, Double> strengths = new LinkedHashMap<>();
    double[][] fitted =
        Vectors.map(regressors, column -> instruments.combine(instruments.coordinates(column)));
    int freedom = equation.rows().facts().rowsLeft() - instruments.rank();
    for (int j : endogenous) {
      int[] others = Indices.where(regressors.length, other -> other != j);
      Basis rest = Basis.of(residuals.length, Vectors.columns(others, other -> fitted[other]));
      double[][] kept = Vectors.columns(rest.kept(), at -> regressors[others[at]]);
      double[] slopes = rest.coefficients(rest.coordinates(regressors[j]));
      double[] own =
          Vectors.plus(regressors[j], -1, Vectors.combine(kept, slopes, residuals.length));
      double explained =
          Vectors.squaredNorm(instruments.coordinates(own)) / (instruments.rank() - others.length);
      double unexplained = Vectors.squaredNorm(instruments.residual(own)) / freedom;
      strengths.put(spoken(j), explained / unexplained);
    }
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
