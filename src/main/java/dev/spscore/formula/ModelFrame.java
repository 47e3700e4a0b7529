package dev.spscore.formula;

import dev.spscore.InputException;
import dev.spscore.io.Notes;
import dev.spscore.io.table.Table;
import dev.spscore.io.table.VectorColumn;
import dev.spscore.model.Design;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Heap;
import dev.spscore.support.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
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
  private final Variables variables;

  /** A regressor, which is not evaluated until the number of them is known to be sensible. */
  private record Piece(String name, Supplier<double[]> values) {}

  ModelFrame(Table table, Expression response, Terms terms, Notes notes) {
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
    return Stream.concat(Stream.of(response), terms.list().stream().flatMap(Set::stream))
        .flatMap(Expression::names)
        .map(Expression.Name::name)
        .distinct()
        .toList();
  }

  public double[] response(int[] rows) {
    return variables.values(response, rows);
  }

  public Design.Regressors regressors(int[] rows) {
    List<Piece> pieces = new ArrayList<>();
    // The terms whose span is already in the model; the empty one is the constant.
    Set<Set<Expression>> spanned = new HashSet<>();
    if (terms.hasIntercept()) {
      pieces.add(new Piece(Design.INTERCEPT, () -> Vectors.filled(rows.length, 1)));
      spanned.add(Set.of());
    }
    for (Set<Expression> term : terms.list()) {
      List<Piece> product = List.of();
      for (Expression variable : term) {
        Set<Expression> margin = new HashSet<>(term);
        margin.remove(variable);
        Optional<Variables.Factor> factor = variables.factor(variable, rows);
        product =
            multiply(
                product,
                factor
                    .map(levels -> indicators(variable, levels, spanned.contains(margin)))
                    .orElseGet(() -> numeric(variable, rows)));
        if (factor.isPresent() && margin.isEmpty()) {
          spanned.add(margin);
        }
      }
      spanned.add(term);
      pieces.addAll(product);
      Terms.requireFew(pieces.size());
    }
    // X, its basis, and the lagged copies that the standardized tests hold.
    Heap.require(
        8.0 * 8 * rows.length * pieces.size(),
        "A regression with "
            + Text.count(rows.length, "row")
            + " and "
            + Text.count(pieces.size(), "regressor"));
    return new Design.Regressors(
        pieces.stream().map(Piece::name).toList(),
        pieces.stream().map(piece -> piece.values.get()).toArray(double[][]::new));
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
    if (left.isEmpty()) {
      return right;
    }
    Terms.requireFew((double) left.size() * right.size());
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
