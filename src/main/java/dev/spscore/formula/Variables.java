package dev.spscore.formula;

import dev.spscore.InputException;
import dev.spscore.io.Labels;
import dev.spscore.io.Limits;
import dev.spscore.io.Notes;
import dev.spscore.io.Spelling;
import dev.spscore.io.table.Categories;
import dev.spscore.io.table.Column;
import dev.spscore.io.table.NumberAudit;
import dev.spscore.io.table.NumberColumn;
import dev.spscore.io.table.Table;
import dev.spscore.io.table.VectorColumn;
import dev.spscore.numeric.Totals;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Indices;
import dev.spscore.support.Lists;
import dev.spscore.support.Text;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleBinaryOperator;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;

/** Evaluates a formula's expressions on rows of a table. */
final class Variables {
  /**
   * The cap on a variable's rounded share. A few rows near a pole, as of a ratio, must not make a
   * whole variable count as rounding.
   */
  private static final double MOST_ROUNDED = 1e-4;

  final Table table;
  private final Notes notes;
  private final Function<String, double[]> reader;
  private final Map<String, double[]> numbers = new ConcurrentHashMap<>();

  /** A categorical variable: its levels in order, and each row's place among them. */
  record Factor(List<String> levels, int[] codes) {
    double[] dummy(int level) {
      return Vectors.of(codes, code -> code == level ? 1 : 0);
    }
  }

  /** The reader gives a column's numbers by its name. */
  Variables(Table table, Function<String, double[]> reader, Notes notes) {
    this.reader = reader;
    this.notes = notes;
    this.table = table;
  }

  /**
   * Codes an expression that is a factor.
   *
   * @param absorbing gives the formula with this factor behind the bar, to suggest if it has too
   *     many levels
   */
  Factor factor(Expression expression, int[] rows, Supplier<String> absorbing) {
    Expression inner = withoutFactor(expression);
    if (inner instanceof Expression.Name name) {
      return levels(expression, table.column(name.name()), rows, absorbing);
    }
    Column computed = new NumberColumn(values(inner, rows));
    return levels(expression, computed, Indices.upTo(rows.length), absorbing);
  }

  boolean isFactor(Expression expression) {
    return expression instanceof Expression.Name name
        ? !table.column(name.name()).looksNumeric()
        : !withoutFactor(expression).equals(expression);
  }

  /**
   * The names of a factor's levels: the column's value labels, unless two levels would then share a
   * name. Adds a note if the variable is a factor only because its column holds text or categories.
   */
  List<String> levelNames(Expression factor, List<String> levels) {
    if (!(withoutFactor(factor) instanceof Expression.Name name)) {
      return levels;
    }
    Column column = table.column(name.name());
    List<String> labelled = levels.stream().map(column::levelName).distinct().toList();
    List<String> names = labelled.size() == levels.size() ? labelled : levels;
    boolean logical = names.stream().allMatch(level -> level.matches("(?i)true|false"));
    if (factor.equals(name) && (column.isCategorical() || !logical)) {
      notes.add(
          "The column %s holds %s, and is a factor with %s: %s."
              .formatted(
                  Text.quote(table.spelling(name.name())),
                  column.isCategorical() ? "categories" : "text",
                  Text.count(names.size(), "level"),
                  Text.examples(Lists.map(names, Text::quote))));
    }
    return names;
  }

  /**
   * Notes digits stored as text that are used as a number. Codes such as a region's are often
   * stored so, and a slope on them means nothing.
   */
  void noteDigitsAsText(Expression variable) {
    if (variable instanceof Expression.Name name
        && table.column(name.name()).isDeclaredText()
        && !isFactor(name)) {
      Column column = table.column(name.name());
      List<String> codes =
          Arrays.stream(SinglePrecision.sample(Indices.upTo(column.size())))
              .filter(row -> !column.isMissing(row))
              .mapToObj(column::text)
              .distinct()
              .sorted()
              .toList();
      if (codes.size() > 2 && codes.stream().allMatch(code -> code.matches("\\d+"))) {
        notes.add(
            "The column %s holds digits stored as text, such as %s, and was used as a number with one slope. If they are codes for categories, write factor(%s)."
                .formatted(
                    Text.quote(table.spelling(name.name())),
                    Text.quote(codes.get(0)),
                    name.written()));
      }
    }
  }

  /** Respells a column's name as the table has it, and returns any other expression unchanged. */
  Expression spelled(Expression expression) {
    return expression instanceof Expression.Name name
        ? new Expression.Name(table.spelling(name.name()), true)
        : expression;
  }

  /** The parts of a set of effects, without factor() and as the table spells them. */
  List<Expression> parts(Collection<Expression> set) {
    return Lists.map(set, part -> spelled(withoutFactor(part)));
  }

  /** One array for each entry of the vectors, if the expression is a column of vectors. */
  Optional<double[][]> vectors(Expression expression) {
    return expression instanceof Expression.Name name
            && table.column(name.name()) instanceof VectorColumn vectors
        ? Optional.of(vectors.entries())
        : Optional.empty();
  }

  /** The entry at {@code index} of a column of vectors, or else the expression's values. */
  double[] entry(Expression expression, int index, int[] rows) {
    return vectors(expression)
        .map(entries -> Vectors.pick(entries[index], rows))
        .orElseGet(() -> values(expression, rows));
  }

  /**
   * The share of a variable, or of one entry of a vector, that may be rounding error: how far the
   * variable moves, relative to its size, when its columns move by their own rounding error.
   */
  double roundedShare(Expression expression, int index, int[] rows) {
    if (isFactor(expression) || expression.compares()) {
      return 0;
    }
    int[] sample = SinglePrecision.sample(rows);
    double[] values = entry(expression, index, sample);
    Function<String, double[]> disturbed =
        name -> SinglePrecision.disturbed(Vectors.pick(column(name), sample), name.hashCode());
    double[] moved;
    try {
      moved =
          expression instanceof Expression.Name
              ? SinglePrecision.disturbed(values, 0)
              : new Variables(table, disturbed, notes)
                  .values(expression, Indices.upTo(sample.length));
    } catch (InputException atTheEdgeOfItsDomain) {
      return SinglePrecision.ERROR;
    }
    double change = Vectors.safeNorm(Vectors.plus(moved, -1, values));
    return change == 0 ? 0 : Math.min(MOST_ROUNDED, change / Vectors.safeNorm(values));
  }

  private double[] column(String name) {
    return numbers.computeIfAbsent(table.spelling(name), reader);
  }

  void audit(int[] rows, Totals found) {
    numbers.forEach((name, values) -> NumberAudit.inspect(name, values, rows, found));
  }

  static Expression withoutFactor(Expression expression) {
    if (expression instanceof Expression.Contrast contrast) {
      return contrast.argument();
    }
    return expression instanceof Expression.Call call && Functions.FACTORS.contains(call.function())
        ? call.argument()
        : expression;
  }

  /** Each given row's code for the expression's value, with no limit on the number of values. */
  int[] codes(Expression expression, int[] rows) {
    return expression instanceof Expression.Name name
        ? Indices.renumbered(Indices.lookUp(ofLevels(name).categories().codes(), rows))
        : categories(expression, rows).codes();
  }

  private Column ofLevels(Expression.Name name) {
    if (table.column(name.name()) instanceof VectorColumn) {
      throw new InputException(
          "The column " + Text.quote(name.name()) + " holds vectors, which cannot be levels.");
    }
    return table.column(name.name());
  }

  /** Each given row's code for the expression's value, with the values that the codes stand for. */
  Categories categories(Expression expression, int[] rows) {
    return expression instanceof Expression.Name name
        ? Categories.of(ofLevels(name), rows)
        : Categories.of(new NumberColumn(values(expression, rows)), Indices.upTo(rows.length));
  }

  private Factor levels(
      Expression expression, Column column, int[] rows, Supplier<String> absorbing) {
    boolean asked = !(expression instanceof Expression.Name);
    int count = rows.length;
    Labels labels = new Labels();
    int[] codes = new int[count];
    for (int i = 0; i < count; i++) {
      codes[i] = column.categoryLabel(rows[i], labels);
      if (labels.size() > Limits.FACTOR_LEVELS && labels.size() < count) {
        throw new InputException(
            "%s: %s would be a factor with more than the limit of %s levels, such as %s. Absorb it, with the formula '%s', or correct it if it should be numbers."
                .formatted(
                    table.source(),
                    Text.quote(expression.text()),
                    Text.whole(Limits.FACTOR_LEVELS),
                    Text.quote(labels.text(0)),
                    absorbing.get()));
      }
      if (labels.size() > Limits.FACTOR_LEVELS || (!asked && labels.size() == count && count > 2)) {
        throw new InputException(
            "%s: %s would be a factor with a level for every row, such as %s. Leave it out, or correct it if it should be numbers."
                .formatted(
                    table.source(), Text.quote(expression.text()), Text.quote(labels.text(0))));
      }
    }
    int[] order = column.order(labels, false);
    int[] place = Indices.inverse(order, order.length);
    Arrays.setAll(codes, i -> place[codes[i]]);
    return new Factor(Lists.of(order, labels::text), codes);
  }

  double[] values(Expression expression, int[] rows) {
    if (expression instanceof Expression.Name name) {
      return Vectors.pick(column(name.name()), rows);
    }
    if (expression instanceof Expression.Constant constant) {
      return finite(
          expression, Vectors.filled(rows.length, constant.value()), rows, i -> "it is too large");
    }
    if (expression instanceof Expression.Negation negation) {
      return Vectors.times(-1, values(negation.operand(), rows));
    }
    if (expression instanceof Expression.Chain chain) {
      return finite(
          expression,
          arithmetic(chain, rows),
          rows,
          i -> "it divides by zero, overflows, or takes a root of a negative number");
    }
    if (expression instanceof Expression.Call call
        && !Functions.FACTORS.contains(call.function())) {
      double[] argument = values(call.argument(), rows);
      String need =
          call.function().contains("log") ? ", and a logarithm needs a positive value" : "";
      IntFunction<String> why =
          i -> call.argument().text() + " is " + Text.exact(argument[i]) + need;
      return finite(
          expression, Vectors.each(argument, Functions.ofNumbers(call.function())), rows, why);
    }
    throw new InputException(
        "In the formula, " + Text.quote(expression.text()) + " stands where a number is needed.");
  }

  double[] sum(List<Expression> expressions, int[] rows) {
    double[] sum = new double[rows.length];
    expressions.forEach(each -> Vectors.addScaled(sum, 1, values(each, rows)));
    return sum;
  }

  private double[] finite(
      Expression expression, double[] values, int[] rows, IntFunction<String> why) {
    for (int i = 0; i < values.length; i++) {
      if (!Double.isFinite(values[i])) {
        long others = Arrays.stream(values).filter(value -> !Double.isFinite(value)).count() - 1;
        String more =
            others > 0 ? " The same holds in " + Text.count(others, "more row") + "." : "";
        throw new InputException(
            "%s: %s has no finite value: %s.%s"
                .formatted(table.locate(rows[i]), expression.text(), why.apply(i), more));
      }
    }
    return values;
  }

  private double[] arithmetic(Expression.Chain chain, int[] rows) {
    String first = chain.operators().get(0);
    if (chain.operands().size() == 2
        && (first.equals("==") || first.equals("!="))
        && chain.operands().get(0) instanceof Expression.Name name
        && chain.operands().get(1) instanceof Expression.Literal literal) {
      Column column = table.column(name.name());
      String compared = Spelling.standard(literal.value());
      boolean equal = first.equals("==");
      return Vectors.of(
          rows, row -> Spelling.standard(column.text(row)).equals(compared) == equal ? 1 : 0);
    }
    double[] result = values(chain.operands().get(0), rows);
    for (int step = 0; step < chain.operators().size(); step++) {
      DoubleBinaryOperator operator = operator(chain.operators().get(step));
      double[] right = values(chain.operands().get(step + 1), rows);
      Arrays.setAll(result, i -> operator.applyAsDouble(result[i], right[i]));
    }
    return result;
  }

  private static DoubleBinaryOperator operator(String symbol) {
    return switch (symbol) {
      case "+" -> (a, b) -> a + b;
      case "-" -> (a, b) -> a - b;
      case "*" -> (a, b) -> a * b;
      case "/" -> (a, b) -> a / b;
      case "^" -> StrictMath::pow;
      case "<" -> (a, b) -> a < b ? 1 : 0;
      case ">" -> (a, b) -> a > b ? 1 : 0;
      case "<=" -> (a, b) -> a <= b ? 1 : 0;
      case ">=" -> (a, b) -> a >= b ? 1 : 0;
      case "==" -> (a, b) -> a == b ? 1 : 0;
      case "!=" -> (a, b) -> a != b ? 1 : 0;
      default ->
          throw new InputException(
              "In the formula, : joins terms and cannot stand inside a function. Use * to multiply there.");
    };
  }
}
