package dev.spscore.formula;

import dev.spscore.InputException;
import dev.spscore.io.Decimals;
import dev.spscore.io.Notes;
import dev.spscore.io.table.Column;
import dev.spscore.io.table.Table;
import dev.spscore.support.Lists;
import dev.spscore.support.Text;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A regression written as in R, such as {@code log(y) ~ a * b + factor(c) | school + year}. */
public final class Formula {
  /** How many rows are examined to tell whether a column holds decimals. */
  private static final int SAMPLED = 2000;

  private final String text;

  /** The outcomes, keyed by their text as it was typed. */
  private final Map<String, Expression> outcomes;

  /** The text from the tilde on. */
  private final String rest;

  private final Expression right;

  /** The sets of effects after the bar, each as its parts. */
  private final List<List<Expression>> effects;

  /** The sets of effects as they were typed, with any factor() still around their parts. */
  private final List<List<Expression>> typedEffects;

  /** The endogenous regressors and their instruments, or nothing. */
  private final List<Expression> instrumented;

  Formula(
      String text,
      Map<String, Expression> outcomes,
      String rest,
      Expression right,
      List<List<Expression>> effects,
      List<Expression> instrumented) {
    this.text = text;
    this.outcomes = outcomes;
    this.rest = rest;
    this.right = right;
    typedEffects = effects;
    this.effects = Lists.map(effects, set -> Lists.map(set, Variables::withoutFactor));
    this.instrumented = instrumented;
    if (outcomes.size() > 1 && hasDot()) {
      throw new InputException(
          "With several outcomes, name the regressors: a dot would take in other columns for each.");
    }
    if (instrumented.stream().flatMap(Expression::names).anyMatch(Expression.Name::isDot)) {
      throw new InputException(
          "In a formula, name the endogenous regressors and their instruments: a dot cannot stand for them.");
    }
  }

  public static Formula parse(String text) {
    return FormulaParser.parse(text);
  }

  /** The columns of the response, of the given regressors, and of the parts after a bar. */
  private List<String> columnsWith(Stream<Expression.Name> regressors) {
    Stream<Expression.Name> last =
        Stream.concat(effects.stream().flatMap(List::stream), instrumented.stream())
            .flatMap(Expression::names);
    return Expression.columns(Stream.of(outcomeNames(), regressors, last).flatMap(names -> names));
  }

  private Stream<Expression.Name> outcomeNames() {
    return outcomes.values().stream().flatMap(Expression::names);
  }

  /** The outcomes as they were typed: a single one, or each one in c(a, b). */
  public List<String> outcomes() {
    return List.copyOf(outcomes.keySet());
  }

  /** The formula with only the outcomes at the given indices. */
  public Formula only(List<Integer> places) {
    String some = Lists.join(", ", places, outcomes()::get);
    return outcomes.size() == 1
        ? this
        : parse((places.size() == 1 ? some : "c(" + some + ")") + " " + rest);
  }

  public boolean hasInstruments() {
    return !instrumented.isEmpty();
  }

  public String text() {
    return text;
  }

  /** Whether the formula has fixed effects after a bar. */
  public boolean absorbs() {
    return !effects.isEmpty();
  }

  /** Whether the formula has a term lag(x), for the neighbours' x. */
  public boolean hasLags() {
    return right.calls(Functions.LAG);
  }

  public boolean hasOffset() {
    return right.calls(Functions.OFFSET);
  }

  /** Whether the formula has a dot, which takes in every column that has no other use. */
  public boolean hasDot() {
    return right.names().anyMatch(Expression.Name::isDot);
  }

  /** How many columns the formula names before any bar. */
  public int columnsBeforeBar() {
    return Expression.columns(Stream.concat(outcomeNames(), right.names())).size();
  }

  /** The columns that the formula names. */
  public List<String> columns() {
    return columnsWith(right.names().filter(name -> !name.isDot()));
  }

  /**
   * The formula on a table. A dot leaves out the response, the effects and the reserved columns.
   */
  public ModelFrame on(Table table, Collection<String> reserved, Notes notes) {
    return on(table, table::numbers, reserved, notes);
  }

  /** The formula on a table, with each column's numbers read by {@code numbers}. */
  public ModelFrame on(
      Table table, Function<String, double[]> numbers, Collection<String> reserved, Notes notes) {
    columns().forEach(table::spelling);
    List<String> taken =
        Lists.map(Lists.concat(reserved, columnsWith(Stream.empty())), table::spelling);
    List<String> others =
        Lists.filter(table.names(), name -> !name.isEmpty() && !taken.contains(name));
    if (hasDot()) {
      String meant = others.isEmpty() ? "no columns" : String.join(", ", others);
      notes.add("The dot in the formula stands for " + meant + ".");
    }
    typedEffects.forEach(set -> checkCells(set, table, notes));
    for (Expression response : outcomes.values()) {
      if (response instanceof Expression.Chain sum
          && sum.operators().stream().allMatch("+"::equals)) {
        notes.add(
            "The outcome is the sum %s. For one result for each part, write c(%s) before the tilde."
                .formatted(sum.text(), Lists.join(", ", sum.operands(), Expression::written)));
      }
    }
    Terms terms = new Terms(right, instrumented, absorbs(), table, others);
    return new ModelFrame(
        new Variables(table, numbers, notes),
        List.copyOf(outcomes.values()),
        terms,
        effects,
        notes);
  }

  /**
   * Warns of or refuses a numeric column in a:b after the bar. Here that is a level for each pair,
   * where other packages may read a number times a factor as slopes.
   */
  private static void checkCells(List<Expression> set, Table table, Notes notes) {
    boolean withFactor = set.stream().anyMatch(part -> !Variables.withoutFactor(part).equals(part));
    for (Expression part : set) {
      if (set.size() == 1
          || !(part instanceof Expression.Name name)
          || !table.column(name.name()).looksNumeric()) {
        continue;
      }
      Column column = table.column(name.name());
      boolean decimal =
          IntStream.range(0, Math.min(column.size(), SAMPLED))
              .mapToDouble(row -> Decimals.plain(column.text(row).replace(',', '.')))
              .anyMatch(value -> value % 1 != 0 && Double.isFinite(value));
      String others = Expression.product(Lists.filter(set, other -> !other.equals(part)));
      String meaning =
          "%s has a level for each combination of values, and no slopes. For a slope of %s in each level, put %2$s:%s before the bar. If levels are meant, write factor(%2$s)."
              .formatted(
                  Expression.product(set),
                  name.written(),
                  withFactor ? others : "factor(" + others + ")");
      if (decimal && withFactor) {
        throw new InputException(
            "The column %s holds decimal numbers. After the bar, %s"
                .formatted(Text.quote(name.name()), meaning));
      }
      if (decimal || withFactor) {
        notes.add((decimal ? "Warning: after the bar, " : "After the bar, ") + meaning);
      }
    }
  }
}
