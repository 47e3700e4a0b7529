package dev.spscore.formula;

import dev.spscore.InputException;
import dev.spscore.io.Notes;
import dev.spscore.io.table.Table;
import dev.spscore.support.Lists;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A regression written as in R, such as {@code log(y) ~ a * b + factor(c) | school + year}. */
public final class Formula {
  private final String text;
  private final Expression response;
  private final Expression right;

  private final EffectTerms effects;

  /** The endogenous regressors and their instruments, or nothing. */
  private final List<Expression> instrumented;

  private Formula(String text, FormulaParser.Parts parts) {
    this.text = text;
    response = parts.response();
    right = parts.right();
    effects = parts.effects() == null ? EffectTerms.NONE : EffectTerms.of(parts.effects());
    instrumented =
        Stream.of(parts.endogenous(), parts.instruments()).filter(Objects::nonNull).toList();
    if (instrumentedNames().anyMatch(Expression.Name::isDot)) {
      throw new InputException(
          "In a formula, name the endogenous regressors and their instruments: a dot cannot stand for them.");
    }
  }

  public static Formula parse(String text) {
    return new Formula(text.strip(), FormulaParser.parse(text));
  }

  private Stream<Expression.Name> instrumentedNames() {
    return instrumented.stream().flatMap(Expression::names);
  }

  public boolean hasInstruments() {
    return !instrumented.isEmpty();
  }

  public String text() {
    return text;
  }

  /** Whether it has a bar, and fixed effects after that. */
  public boolean absorbs() {
    return !effects.sets().isEmpty();
  }

  /** Whether it takes in every column that has no other use. */
  public boolean hasDot() {
    return right.names().anyMatch(Expression.Name::isDot);
  }

  /** How many columns it names before any bar. */
  public int columnsBeforeBar() {
    return (int)
        Stream.concat(response.names(), right.names())
            .map(Expression.Name::name)
            .distinct()
            .count();
  }

  /** The columns that it names. */
  public List<String> columns() {
    return Stream.of(
            response.names(),
            right.names().filter(name -> !name.isDot()),
            effects.names(),
            instrumentedNames())
        .flatMap(names -> names)
        .map(Expression.Name::name)
        .distinct()
        .toList();
  }

  /**
   * The formula on a table. A dot leaves out the response, the effects and the reserved columns.
   */
  public ModelFrame on(Table table, Collection<String> reserved, Notes notes) {
    columns().forEach(table::spelling);
    Set<String> taken =
        Stream.concat(
                reserved.stream(),
                Stream.of(response.names(), effects.names(), instrumentedNames())
                    .flatMap(names -> names)
                    .map(Expression.Name::name))
            .map(table::spelling)
            .collect(Collectors.toSet());
    List<String> others =
        Lists.filter(table.names(), name -> !name.isEmpty() && !taken.contains(name));
    if (hasDot()) {
      notes.add(
          "The dot in the formula stands for "
              + (others.isEmpty() ? "no columns" : String.join(", ", others))
              + ".");
    }
    return new ModelFrame(
        table, response, new Terms(right, instrumented, table, others), effects, notes);
  }
}
