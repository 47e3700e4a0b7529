package dev.spscore.formula;

import static java.util.Objects.requireNonNull;

import dev.spscore.InputException;
import dev.spscore.absorb.EffectSet;
import dev.spscore.io.Labels;
import dev.spscore.io.Notes;
import dev.spscore.io.table.Categories;
import dev.spscore.io.table.Table;
import dev.spscore.model.Dummies;
import dev.spscore.model.FormulaText;
import dev.spscore.model.Regressors;
import dev.spscore.model.Roles;
import dev.spscore.numeric.Totals;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Heap;
import dev.spscore.support.Indices;
import dev.spscore.support.Lists;
import dev.spscore.support.Text;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A formula's terms on a table: builds the response and regressors for any choice of rows.
 *
 * <p>The table may be one piece of many. Its variables are then read one by one, by their indices.
 * Only the factors' levels depend on the other pieces, so the regressors are expanded once the
 * levels are known.
 */
public final class ModelFrame {
  private final Table table;
  private final List<Expression> responses;
  private final Terms terms;
  private final List<List<Expression>> effects;
  private final Variables variables;
  private final List<Expression> all;
  private final Map<Expression, Categories> categories = new HashMap<>();
  private @Nullable RegressorPlan plan;

  ModelFrame(
      Variables variables,
      List<Expression> responses,
      Terms terms,
      List<List<Expression>> effects,
      Notes notes) {
    this.variables = variables;
    this.responses = responses;
    this.terms = terms;
    this.effects = effects;
    table = variables.table;
    all = terms.variables();
    responses.forEach(this::requireNoRegressor);
    if (!terms.lagged().isEmpty()) {
      notes.add(
          "In the formula, lag(x) is the neighbours' x under W, and not x in an earlier period.");
    }
    notes.addAll(terms.renamedPowers());
    all.forEach(variables::noteDigitsAsText);
    List<String> suspect = terms.madeOfEndogenous();
    if (!suspect.isEmpty()) {
      notes.add(
          "Warning: the formula takes "
              + String.join(", ", suspect)
              + " as exogenous, although made of an endogenous regressor, and that biases the estimates. Put such a term in the last part with an instrument of its own, as in 'y ~ x | w + x:w ~ z + x:z'.");
    }
  }

  private void requireNoRegressor(Expression response) {
    String own = variables.spelled(response).text();
    if (terms.list().stream()
        .anyMatch(term -> term.size() == 1 && term.iterator().next().text().equals(own))) {
      throw new InputException(
          "The response "
              + Text.quote(own)
              + " is among the regressors too. Remove it from the right side of the formula.");
    }
    if (terms.lagged().stream()
        .anyMatch(term -> Expression.product(term).equalsIgnoreCase(response.written()))) {
      throw new InputException(
          "The formula has lag(%s), the neighbours' outcome, and least squares would be biased with that as a regressor. Leave it out, and fit --model lag."
              .formatted(own));
    }
  }

  /** The columns in which a missing value loses the row. */
  public List<String> columns() {
    List<Expression> used = new ArrayList<>(responses);
    used.addAll(all);
    used.addAll(terms.offsets());
    effects.forEach(used::addAll);
    return Expression.columns(used.stream().flatMap(Expression::names));
  }

  /** The columns that the regressors and instruments are made of. */
  public List<String> regressorColumns() {
    return Expression.columns(all.stream().flatMap(Expression::names));
  }

  /** The columns that the outcomes are made of, as the table spells them. */
  public List<String> outcomeColumns() {
    return Lists.map(
        Expression.columns(responses.stream().flatMap(Expression::names)), table::spelling);
  }

  /** The columns whose values name levels: those of factors and of the effects after the bar. */
  public List<String> labelColumns() {
    List<Expression> factors = new ArrayList<>(Lists.filter(all, variables::isFactor));
    effects.forEach(factors::addAll);
    return variables.parts(factors).stream()
        .filter(Expression.Name.class::isInstance)
        .map(Expression::text)
        .distinct()
        .toList();
  }

  /** Looks for codes of missing values among the numbers that have been read. */
  public void auditNumbers(int[] rows, Totals found) {
    variables.audit(rows, found);
  }

  /** Each outcome's values. */
  public double[][] responses(int[] rows) {
    return Vectors.columns(responses, response -> variables.values(response, rows));
  }

  /** The sum of the formula's offsets. */
  public double[] offset(int[] rows) {
    return variables.sum(terms.offsets(), rows);
  }

  /** For each outcome, the text of the formula with that outcome alone. */
  public List<FormulaText> texts(Formula formula) {
    return Lists.of(
        responses.size(), at -> text(formula.only(List.of(at)).text(), responses.get(at)));
  }

  private FormulaText text(String typed, Expression response) {
    String endogenous = String.join(" + ", terms.written(Terms.Role.ENDOGENOUS));
    String instruments = String.join(" + ", terms.written(Terms.Role.INSTRUMENT));
    return new FormulaText(
        typed,
        response.written(),
        Lists.concat(
            terms.written(Terms.Role.EXOGENOUS),
            Lists.map(terms.lagged(), term -> Roles.lagOf(Expression.product(term)))),
        Lists.map(effects, Expression::product),
        endogenous.isEmpty() ? "" : " | " + endogenous + " ~ " + instruments);
  }

  /** The sets of effects after the bar, with each given row's level. */
  public List<EffectSet> effects(int[] rows) {
    return Lists.map(effects, set -> levelsOf(set, rows));
  }

  public List<String> effectNames() {
    return Lists.map(effects, this::nameAfterBar);
  }

  private String nameAfterBar(Collection<Expression> set) {
    return Expression.product(variables.parts(set));
  }

  private EffectSet levelsOf(Collection<Expression> set, int[] rows) {
    Stream<int[]> codes = variables.parts(set).stream().map(part -> variables.codes(part, rows));
    return new EffectSet(nameAfterBar(set), codes.reduce(Indices::pairs).orElseThrow());
  }

  /**
   * Builds the regressors on the given rows. Their roles mark the terms in {@code toLag} for
   * lagging: none if it is null, and all exogenous terms if it is empty.
   */
  public Regressors regressors(int[] rows, @Nullable List<String> toLag) {
    List<Regressors.Factor> factors = new ArrayList<>();
    Expansion.Listener listener =
        (term, dummies, first, count) -> {
          if (dummies) {
            int end = (int) (first + count);
            factors.add(
                new Regressors.Factor(Expression.product(term), levelsOf(term, rows), first, end));
          }
          requireRoom(first + count, rows.length, factors);
        };
    Map<Expression, Variables.Factor> coded = new HashMap<>();
    Function<Expression, List<String>> levels =
        factor -> coded.computeIfAbsent(factor, key -> coded(key, rows)).levels();
    Expansion expansion = expanded(levels, part -> roundedShare(part, rows), toLag, listener);
    Function<Expansion.Part, double[]> columns =
        part -> {
          Expression variable = all.get(part.variable());
          Variables.Factor factor = coded.get(variable);
          return factor != null
              ? factor.dummy(part.index())
              : variables.entry(variable, part.index(), rows);
        };
    return new Regressors(
        Lists.map(expansion.pieces(), Expansion.Piece::name),
        Vectors.columns(expansion.pieces(), piece -> piece.values(columns, rows.length)),
        List.copyOf(factors),
        expansion.roles(),
        Vectors.columns(expansion.instruments(), piece -> piece.values(columns, rows.length)),
        new double[0]);
  }

  private Variables.Factor coded(Expression factor, int[] rows) {
    Map<String, String> moved = Map.of(factor.written(), Variables.withoutFactor(factor).written());
    return variables.factor(factor, rows, () -> text("", responses.get(0)).absorbing(moved));
  }

  /** Refuses more columns than the limit or the heap allows, and says how to do without them. */
  private void requireRoom(double columns, int rows, List<Regressors.Factor> factors) {
    try {
      Terms.requireFew(columns);
      // X, its basis, and the lagged copies that the standardized tests hold.
      Heap.require(
          8.0 * 8 * rows * columns,
          "A regression with %s and %s"
              .formatted(Text.count(rows, "row"), Text.count((long) columns, "regressor")));
    } catch (InputException e) {
      List<Dummies> large = Dummies.large(Lists.map(factors, Regressors.Factor::dummies));
      if (large.isEmpty()) {
        throw e;
      }
      String advice =
          " Or absorb the dummies, with the formula '"
              + text("", responses.get(0)).absorbing(large)
              + "'.";
      throw new InputException(e.getMessage() + advice, e);
    }
  }

  /**
   * Lists the regressors for a table that is read in pieces.
   *
   * @param levels each variable's levels, in order; none for a variable that is not a factor
   * @param toLag as for {@link #regressors}
   * @param dummies takes the terms that are made of factors alone
   */
  public Expansion expand(
      List<List<String>> levels,
      ToDoubleFunction<Expansion.Part> roundedShares,
      @Nullable List<String> toLag,
      Consumer<Dummies> dummies) {
    Function<Expression, List<String>> levelsOf = factor -> levels.get(all.indexOf(factor));
    Expansion.Listener listener =
        (term, factors, first, count) -> {
          Terms.requireFew(first + count);
          if (factors) {
            int cells = term.stream().map(levelsOf).mapToInt(List::size).reduce(1, (a, b) -> a * b);
            dummies.accept(
                new Dummies(
                    Expression.product(term),
                    nameAfterBar(term),
                    cells,
                    first,
                    (int) (first + count)));
          }
        };
    return expanded(levelsOf, roundedShares, toLag, listener);
  }

  private Expansion expanded(
      Function<Expression, List<String>> levels,
      ToDoubleFunction<Expansion.Part> roundedShares,
      @Nullable List<String> toLag,
      Expansion.Listener listener) {
    Expansion expansion = Expansion.of(terms, variables, levels, roundedShares, toLag, listener);
    plan =
        RegressorPlan.of(
            Lists.of(
                all.size(),
                v ->
                    new RegressorPlan.Variable(
                        all.get(v).written(),
                        variables.isFactor(all.get(v)) ? levels.apply(all.get(v)) : List.of(),
                        width(v))),
            expansion.pieces(),
            Lists.map(terms.offsets(), Expression::written));
    return expansion;
  }

  /** The plan of the regressors, available once they have been made or expanded. */
  public RegressorPlan plan() {
    return requireNonNull(plan);
  }

  /** The parts of each set after the bar, as {@link LevelKeys} takes them. */
  public List<List<String>> effectParts() {
    return Lists.map(effects, set -> Lists.map(variables.parts(set), Expression::written));
  }

  /** For each variable, how many columns of numbers it takes, or zero if it is a factor. */
  public int[] widths() {
    return Indices.of(all.size(), v -> variables.isFactor(all.get(v)) ? 0 : width(v));
  }

  private int width(int variable) {
    return variables.vectors(all.get(variable)).map(entries -> entries.length).orElse(1);
  }

  public String name(int variable) {
    return all.get(variable).text();
  }

  /** A numeric variable's columns on the given rows. Refuses it unless there are {@code width}. */
  public double[][] numbers(int variable, int width, int[] rows) {
    if (width(variable) != width) {
      throw new InputException(
          "%s, column %s: the vectors differ in length."
              .formatted(table.source(), Text.quote(name(variable))));
    }
    return Vectors.columns(width, entry -> variables.entry(all.get(variable), entry, rows));
  }

  /** The share of a column of numbers that may be rounding error from the way it was stored. */
  public double roundedShare(Expansion.Part part, int[] rows) {
    return variables.roundedShare(all.get(part.variable()), part.index(), rows);
  }

  public Categories factor(int variable, int[] rows) {
    return categories(Variables.withoutFactor(all.get(variable)), rows);
  }

  public Categories column(String name, int[] rows) {
    return categories(new Expression.Name(name, true), rows);
  }

  /** The values on the given rows of each part of one set of effects after the bar. */
  public List<Categories> effect(int set, int[] rows) {
    return Lists.map(effects.get(set), part -> categories(part, rows));
  }

  /** A variable's categories. They are cached, so every call must be for the same rows. */
  private Categories categories(Expression variable, int[] rows) {
    Expression part = variables.spelled(Variables.withoutFactor(variable));
    return categories.computeIfAbsent(part, key -> variables.categories(key, rows));
  }

  /**
   * The order of a factor's levels, given the levels that were found in all pieces of the table.
   */
  public int[] order(int variable, Labels levels) {
    return Variables.withoutFactor(all.get(variable)) instanceof Expression.Name name
        ? table.column(name.name()).order(levels, false)
        : levels.order();
  }

  /** The indices of the other parts of a set of effects, if {@code column} is one of its parts. */
  public int[] partsBeside(int set, String column) {
    List<Expression> parts = variables.parts(effects.get(set));
    Expression own = new Expression.Name(column, true);
    return Indices.where(parts.size(), part -> parts.contains(own) && !parts.get(part).equals(own));
  }

  /** Whether the formula has a term lag(x). */
  public boolean hasLags() {
    return !terms.lagged().isEmpty();
  }
}
