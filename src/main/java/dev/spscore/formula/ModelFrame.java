package dev.spscore.formula;

import dev.spscore.InputException;
import dev.spscore.absorb.EffectSet;
import dev.spscore.io.Notes;
import dev.spscore.io.table.Table;
import dev.spscore.io.table.VectorColumn;
import dev.spscore.model.FormulaText;
import dev.spscore.model.Regressors;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Heap;
import dev.spscore.support.Indices;
import dev.spscore.support.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A formula's terms on a table: builds the response and regressors for any choice of rows. */
public final class ModelFrame {
  private final Table table;
  private final Expression response;
  private final Terms terms;
  private final EffectTerms effects;
  private final Variables variables;

  /** A regressor, which is not evaluated until the number of them is known to be sensible. */
  private record Piece(String name, Supplier<double[]> values) {}

  ModelFrame(Table table, Expression response, Terms terms, EffectTerms effects, Notes notes) {
    this.effects = effects;
    this.table = table;
    this.response = response;
    this.terms = terms;
    variables = new Variables(table, notes);
    String own =
        response instanceof Expression.Name name ? table.spelling(name.name()) : response.text();
    if (terms.list().stream()
        .anyMatch(term -> term.size() == 1 && term.iterator().next().text().equals(own))) {
      throw new InputException(
          "The response "
              + Text.quote(own)
              + " is among the regressors too. Remove it from the right side of the formula.");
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

  public double[] response(int[] rows) {
    return variables.values(response, rows);
  }

  public FormulaText text(String typed) {
    return new FormulaText(
        typed,
        response.written(),
        terms.list().stream().map(EffectTerms::written).toList(),
        effects.sets().stream().map(EffectTerms::written).toList());
  }

  /** The sets after the bar. */
  public List<EffectSet> effects(int[] rows) {
    return effects.sets().stream().map(set -> levelsOf(set, rows)).toList();
  }

  private EffectSet levelsOf(Collection<Expression> set, int[] rows) {
    List<Expression> parts =
        set.stream()
            .map(Variables::withoutFactor)
            .map(
                part ->
                    part instanceof Expression.Name name
                        ? new Expression.Name(table.spelling(name.name()), true)
                        : part)
            .toList();
    return new EffectSet(
        EffectTerms.written(parts),
        parts.stream()
            .map(part -> variables.codes(part, rows))
            .reduce(Indices::pairs)
            .orElseThrow());
  }

  public Regressors regressors(int[] rows) {
    List<Regressors.Factor> factors = new ArrayList<>();
    try {
      return regressors(rows, factors);
    } catch (Variables.TooManyLevels e) {
      String absorbed =
          text("")
              .absorbing(Map.of(e.factor.written(), Variables.withoutFactor(e.factor).written()));
      throw new InputException(
          e.getMessage()
              + " Absorb it, with the formula '"
              + absorbed
              + "', or correct it if it should be numbers.",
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
          "A regression with "
              + Text.count(rows, "row")
              + " and "
              + Text.count((long) columns, "regressor"));
    } catch (InputException e) {
      List<Regressors.Factor> large =
          new Regressors(List.of(), new double[0][], factors).largeFactors();
      throw large.isEmpty()
          ? e
          : new InputException(
              e.getMessage()
                  + " Or absorb the dummies, with the formula '"
                  + text("").absorbing(large)
                  + "'.",
              e);
    }
  }

  private Regressors regressors(int[] rows, List<Regressors.Factor> factors) {
    List<Piece> pieces = new ArrayList<>();
    // The terms whose span is already in the model; the empty one is the constant.
    Set<Set<Expression>> spanned = new HashSet<>();
    if (terms.hasIntercept() || !effects.sets().isEmpty()) {
      pieces.add(new Piece(Regressors.INTERCEPT, () -> Vectors.filled(rows.length, 1)));
      spanned.add(Set.of());
    }
    for (Set<Expression> term : terms.list()) {
      List<List<Piece>> parts = new ArrayList<>();
      boolean dummies = true;
      for (Expression variable : term) {
        Set<Expression> margin = new HashSet<>(term);
        margin.remove(variable);
        Optional<Variables.Factor> factor = variables.factor(variable, rows);
        dummies &= factor.isPresent();
        parts.add(
            factor
                .map(levels -> indicators(variable, levels, spanned.contains(margin)))
                .orElseGet(() -> numeric(variable, rows)));
        if (factor.isPresent() && margin.isEmpty()) {
          spanned.add(margin);
        }
      }
      spanned.add(term);
      double count = parts.stream().mapToDouble(List::size).reduce(1, (a, b) -> a * b);
      if (dummies) {
        factors.add(
            new Regressors.Factor(
                EffectTerms.written(term),
                levelsOf(term, rows),
                pieces.size(),
                (int) (pieces.size() + count)));
      }
      requireRoom(pieces.size() + count, rows.length, factors);
      pieces.addAll(parts.stream().reduce(ModelFrame::multiply).orElseThrow());
    }
    return new Regressors(
        pieces.stream().map(Piece::name).toList(),
        pieces.stream().map(piece -> piece.values.get()).toArray(double[][]::new),
        List.copyOf(factors));
  }

  private List<Piece> numeric(Expression variable, int[] rows) {
    if (variable instanceof Expression.Name name
        && table.column(name.name()) instanceof VectorColumn vectors) {
      return IntStream.range(0, vectors.entries().length)
          .mapToObj(
              j ->
                  new Piece(
                      name.name() + "[" + j + "]", () -> Vectors.pick(vectors.entries()[j], rows)))
          .toList();
    }
    return List.of(new Piece(variable.text(), () -> variables.values(variable, rows)));
  }

  /** As in R, the first level is left out when the term without this factor is in the model. */
  private static List<Piece> indicators(
      Expression variable, Variables.Factor factor, boolean contrasts) {
    return IntStream.range(contrasts && factor.levels().size() > 1 ? 1 : 0, factor.levels().size())
        .mapToObj(
            level ->
                new Piece(
                    variable.text() + factor.levels().get(level),
                    () ->
                        Arrays.stream(factor.codes())
                            .mapToDouble(code -> code == level ? 1 : 0)
                            .toArray()))
        .toList();
  }

  private static List<Piece> multiply(List<Piece> left, List<Piece> right) {

    return right.stream()
        .flatMap(b -> left.stream().map(a -> new Piece(a.name + ":" + b.name, () -> product(a, b))))
        .toList();
  }

  private static double[] product(Piece a, Piece b) {
    double[] values = Vectors.product(a.values.get(), b.values.get());
    if (Double.isInfinite(Vectors.largestMagnitude(values))) {
      throw new InputException(
          "The interaction " + a.name + ":" + b.name + " overflows. Rescale its columns.");
    }
    return values;
  }
}
