package dev.spscore.formula;

import static java.util.Objects.requireNonNull;

import dev.spscore.InputException;
import dev.spscore.absorb.EffectSet;
import dev.spscore.io.Notes;
import dev.spscore.io.table.Table;
import dev.spscore.model.Dummies;
import dev.spscore.model.FormulaText;
import dev.spscore.model.Regressors;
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
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A formula's terms on a table: builds the response and regressors for any choice of rows. */
public final class ModelFrame {
  private final Table table;
  private final Expression response;
  private final Terms terms;
  private final EffectTerms effects;
  private final Variables variables;

  ModelFrame(Table table, Expression response, Terms terms, EffectTerms effects, Notes notes) {
    this.effects = effects;
    this.table = table;
    this.response = response;
    this.terms = terms;
    variables = new Variables(table, table::numbers, notes);
    String own =
        response instanceof Expression.Name name ? table.spelling(name.name()) : response.text();
    if (terms.list().stream()
        .anyMatch(term -> term.size() == 1 && term.iterator().next().text().equals(own))) {
      throw new InputException(
          "The response "
              + Text.quote(own)
              + " is among the regressors too. Remove it from the right side of the formula.");
    }
    terms.variables().forEach(variables::noteDigitsAsText);
    List<String> suspect = terms.madeOfEndogenous();
    if (!suspect.isEmpty()) {
      notes.add(
          "Warning: the formula takes "
              + String.join(", ", suspect)
              + " as exogenous, although made of an endogenous regressor, and that biases the estimates. Put such a term in the last part with an instrument of its own, as in 'y ~ x | w + x:w ~ z + x:z'.");
    }
  }

  /** The columns in which a missing value loses the row. */
  public List<String> columns() {
    return Stream.of(List.of(List.of(response)), terms.list(), effects.sets())
        .<Collection<Expression>>flatMap(List::stream)
        .flatMap(Collection::stream)
        .flatMap(Expression::names)
        .map(Expression.Name::name)
        .distinct()
        .toList();
  }

  /** The columns whose values name levels: the factors', and those after the bar. */
  public List<String> labelColumns() {
    return Stream.concat(
            terms.variables().stream().filter(variables::isFactor),
            effects.sets().stream().flatMap(List::stream))
        .map(Variables::withoutFactor)
        .filter(Expression.Name.class::isInstance)
        .map(name -> table.spelling(name.text()))
        .distinct()
        .toList();
  }

  /** Looks for codes of missing values among the numbers that have been read. */
  public void auditNumbers(int[] rows, Totals found) {
    variables.audit(rows, found);
  }

  public double[] response(int[] rows) {
    return variables.values(response, rows);
  }

  public FormulaText text(String typed) {
    return new FormulaText(
        typed,
        response.written(),
        terms.written(Terms.Role.EXOGENOUS),
        Lists.map(effects.sets(), EffectTerms::written),
        terms.written(Terms.Role.ENDOGENOUS).isEmpty()
            ? ""
            : " | "
                + String.join(" + ", terms.written(Terms.Role.ENDOGENOUS))
                + " ~ "
                + String.join(" + ", terms.written(Terms.Role.INSTRUMENT)));
  }

  /** The sets after the bar. */
  public List<EffectSet> effects(int[] rows) {
    return Lists.map(effects.sets(), set -> levelsOf(set, rows));
  }

  /** The same terms for a table that comes in pieces, with its numbers read by that function. */
  public TermsByRow byRow(Function<String, double[]> numbers, Notes notes) {
    return new TermsByRow(table, response, terms, effects, new Variables(table, numbers, notes));
  }

  private EffectSet levelsOf(Collection<Expression> set, int[] rows) {
    List<Expression> parts = variables.spelled(set);
    return new EffectSet(
        EffectTerms.written(parts),
        parts.stream()
            .map(part -> variables.codes(part, rows))
            .reduce(Indices::pairs)
            .orElseThrow());
  }

  /**
   * With roles that say which are to be lagged: none for null, and for an empty list all that are
   * exogenous.
   */
  public Regressors regressors(int[] rows, @Nullable List<String> toLag) {
    List<Regressors.Factor> factors = new ArrayList<>();
    try {
      return expand(rows, toLag, factors);
    } catch (Variables.TooManyLevels e) {
      String absorbed =
          text("")
              .absorbing(Map.of(e.factor.written(), Variables.withoutFactor(e.factor).written()));
      throw new InputException(
          "%s Absorb it, with the formula '%s', or correct it if it should be numbers."
              .formatted(e.getMessage(), absorbed),
          e);
    }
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
      List<Dummies> large =
          Dummies.large(new Regressors(List.of(), new double[0][], factors).dummies());
      throw large.isEmpty()
          ? e
          : new InputException(
              "%s Or absorb the dummies, with the formula '%s'."
                  .formatted(e.getMessage(), text("").absorbing(large)),
              e);
    }
  }

  private Regressors expand(
      int[] rows, @Nullable List<String> toLag, List<Regressors.Factor> factors) {
    List<Expression> all = terms.variables();
    Map<Expression, Optional<Variables.Factor>> found = new HashMap<>();
    Expansion expansion =
        Expansion.of(
            terms,
            terms.hasIntercept() || !effects.sets().isEmpty(),
            table,
            variable ->
                found
                    .computeIfAbsent(variable, key -> variables.factor(key, rows))
                    .map(Variables.Factor::levels),
            part -> variables.roundedShare(all.get(part.variable()), part.index(), rows),
            toLag,
            (term, dummies, first, count) -> {
              if (dummies) {
                factors.add(
                    new Regressors.Factor(
                        EffectTerms.written(term),
                        levelsOf(term, rows),
                        first,
                        (int) (first + count)));
              }
              requireRoom(first + count, rows.length, factors);
            });
    Function<Expansion.Part, double[]> columns =
        part ->
            requireNonNull(found.get(all.get(part.variable())))
                .map(factor -> factor.dummy(part.index()))
                .orElseGet(() -> variables.entry(all.get(part.variable()), part.index(), rows));
    Function<List<Expansion.Piece>, double[][]> values =
        pieces -> Vectors.columns(pieces, piece -> piece.values(columns, rows.length));
    return new Regressors(
        expansion.names(),
        values.apply(expansion.pieces()),
        List.copyOf(factors),
        expansion.roles(),
        values.apply(expansion.instruments()),
        new double[0]);
  }
}
