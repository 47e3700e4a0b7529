package dev.spscore.formula;

import dev.spscore.io.Notes;
import dev.spscore.io.table.Table;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A regression written as in R, such as {@code log(y) ~ a * b + factor(c) - 1}. */
public final class Formula {
  private final String text;
  private final Expression response;
  private final Expression right;

  private Formula(String text, Expression response, Expression right) {
    this.text = text;
    this.response = response;
    this.right = right;
  }

  public static Formula parse(String text) {
    List<Expression> sides = FormulaParser.parse(text);
    return new Formula(text.strip(), sides.get(0), sides.get(1));
  }

  public String text() {
    return text;
  }

  /** Whether it takes in every column that has no other use. */
  public boolean hasDot() {
    return right.names().anyMatch(Expression.Name::isDot);
  }

  /** The columns that it names. */
  public List<String> columns() {
    return Stream.concat(response.names(), right.names().filter(name -> !name.isDot()))
        .map(Expression.Name::name)
        .distinct()
        .toList();
  }

  /** The formula on a table. A dot leaves out the response and the reserved columns. */
  public ModelFrame on(Table table, Collection<String> reserved, Notes notes) {
    columns().forEach(table::spelling);
    Set<String> taken =
        Stream.concat(reserved.stream(), response.names().map(Expression.Name::name))
            .map(table::spelling)
            .collect(Collectors.toSet());
    List<String> others =
        table.names().stream().filter(name -> !name.isEmpty() && !taken.contains(name)).toList();
    if (hasDot()) {
      notes.add(
          "The dot in the formula stands for "
              + (others.isEmpty() ? "no columns" : String.join(", ", others))
              + ".");
    }
    return new ModelFrame(table, response, new Terms(right, table, others), notes);
  }
}
