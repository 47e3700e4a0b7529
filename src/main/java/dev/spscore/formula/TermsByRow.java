package dev.spscore.formula;

import dev.spscore.InputException;
import dev.spscore.io.Labels;
import dev.spscore.io.table.Categories;
import dev.spscore.io.table.Table;
import dev.spscore.io.table.VectorColumn;
import dev.spscore.model.Dummies;
import dev.spscore.numeric.Totals;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Indices;
import dev.spscore.support.Lists;
import dev.spscore.support.Text;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * A formula's variables on one piece of a table. Only the factors' levels depend on the other
 * pieces, so the regressors are expanded once those are known.
 */
public final class TermsByRow {
  private final Table table;
  private final Expression response;
  private final Terms terms;
  private final EffectTerms effects;
  private final Variables variables;
  private final List<Expression> all;
  private final Map<Expression, Categories> categories = new HashMap<>();

  TermsByRow(
      Table table, Expression response, Terms terms, EffectTerms effects, Variables variables) {
    this.table = table;
    this.response = response;
    this.terms = terms;
    this.effects = effects;
    this.variables = variables;
    all = terms.variables();
  }

  /** For each variable the columns of numbers that it takes, or zero if it is a factor. */
  public int[] widths() {
    return all.stream()
        .mapToInt(variable -> variables.isFactor(variable) ? 0 : width(variable))
        .toArray();
  }

  private int width(Expression variable) {
    return variable instanceof Expression.Name name
            && table.column(name.name()) instanceof VectorColumn vectors
        ? vectors.entries().length
        : 1;
  }

  public String name(int variable) {
    return all.get(variable).text();
  }

  public double[] response(int[] rows) {
    return variables.values(response, rows);
  }

  /** A variable that is expected to be that wide. */
  public double[][] numbers(int variable, int width, int[] rows) {
    if (width(all.get(variable)) != width) {
      throw new InputException(
          "%s, column %s: the vectors differ in length."
              .formatted(table.source(), Text.quote(name(variable))));
    }
    return Vectors.columns(width, entry -> variables.entry(all.get(variable), entry, rows));
  }

  /**
   * The share of a variable's column of numbers that may be the rounding with which it was stored.
   */
  public double roundedShare(int variable, int entry, int[] rows) {
    return variables.roundedShare(all.get(variable), entry, rows);
  }

  public Categories factor(int variable, int[] rows) {
    return categories(Variables.withoutFactor(all.get(variable)), rows);
  }

  public Categories column(String name, int[] rows) {
    return categories(new Expression.Name(name, true), rows);
  }

  /** Every call must be for the same rows. */
  private Categories categories(Expression variable, int[] rows) {
    return categories.computeIfAbsent(
        variables.spelled(List.of(variable)).get(0), key -> variables.categories(key, rows));
  }

  /** The levels of a factor in order, from those that all pieces have. */
  public int[] order(int variable, Labels levels) {
    return Variables.withoutFactor(all.get(variable)) instanceof Expression.Name name
        ? table.column(name.name()).order(levels, false)
        : levels.order();
  }

  /** Looks for codes of missing values among the numbers that have been read. */
  public void auditNumbers(int[] rows, Totals found) {
    variables.audit(rows, found);
  }

  /** Of the sets after the bar. */
  public List<String> effectNames() {
    return Lists.map(effects.sets(), set -> EffectTerms.written(variables.spelled(set)));
  }

  /** The places of a set's other parts, if that column is one of several. */
  public int[] partsBeside(int set, String column) {
    List<Expression> parts = variables.spelled(effects.sets().get(set));
    Expression own = new Expression.Name(column, true);
    return Indices.where(parts.size(), part -> parts.contains(own) && !parts.get(part).equals(own));
  }

  /** The parts of one of them. */
  public List<Categories> effect(int set, int[] rows) {
    return Lists.map(effects.sets().get(set), part -> categories(part, rows));
  }

  /**
   * The regressors.
   *
   * @param levels each variable's, in order; none if it is no factor
   * @param toLag as for {@link ModelFrame#regressors}
   * @param dummies takes the terms that are made of factors alone
   */
  public Expansion expand(
      List<List<String>> levels,
      ToDoubleFunction<Expansion.Part> roundedShares,
      @Nullable List<String> toLag,
      Consumer<Dummies> dummies) {
    Function<Expression, List<String>> levelsOf = variable -> levels.get(all.indexOf(variable));
    return Expansion.of(
        terms,
        terms.hasIntercept() || !effects.sets().isEmpty(),
        table,
        variable ->
            Optional.of(levelsOf.apply(variable))
                .filter(own -> !own.isEmpty())
                .map(own -> named(variable, own)),
        roundedShares,
        toLag,
        (term, factors, first, count) -> {
          Terms.requireFew(first + count);
          if (factors) {
            dummies.accept(
                new Dummies(
                    EffectTerms.written(term),
                    EffectTerms.written(variables.spelled(term)),
                    term.stream()
                        .mapToInt(each -> levelsOf.apply(each).size())
                        .reduce(1, (a, b) -> a * b)));
          }
        });
  }

  private List<String> named(Expression variable, List<String> levels) {
    List<String> names =
        Variables.withoutFactor(variable) instanceof Expression.Name name
            ? new Variables.Factor(levels, new int[0]).namedBy(table.column(name.name())).levels()
            : levels;
    variables.noteText(variable, names);
    return names;
  }
}
