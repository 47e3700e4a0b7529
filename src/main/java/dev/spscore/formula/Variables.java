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
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.IntFunction;

/** Evaluates a formula's expressions on rows of a table. */
final class Variables {
  private static final List<String> FACTORS = List.of("factor", "as.factor", "C");
  static final List<String> FUNCTIONS =
      List.of(
          "log", "log2", "log10", "log1p", "sqrt", "exp", "abs", "I", "factor", "as.factor", "C");

  /** A few rows near a pole, as of a ratio, must not make a whole variable count as rounding. */
  private static final double MOST_ROUNDED = 1e-4;

  private final Table table;
  private final Notes notes;
  private final Function<String, double[]> reader;
  private final Map<String, double[]> numbers = new ConcurrentHashMap<>();

  /** A categorical variable: its levels in order, and each row's place among them. */
  record Factor(List<String> levels, int[] codes) {
    double[] dummy(int level) {
      return Vectors.of(codes, code -> code == level ? 1 : 0);
    }

    /** With the column's value labels, unless two levels would then share a name. */
    Factor namedBy(Column column) {
      List<String> named = levels.stream().map(column::levelName).distinct().toList();
      return named.size() == levels.size() ? new Factor(named, codes) : this;
    }
  }

  /** Becomes an {@link InputException} once the formula that would work is known. */
  static final class TooManyLevels extends RuntimeException {
    final transient Expression factor;

    TooManyLevels(Expression factor, String message) {
      super(message);
      this.factor = factor;
    }
  }

  /** The reader gives a column's numbers by its name. */
  Variables(Table table, Function<String, double[]> reader, Notes notes) {
    this.reader = reader;
    this.notes = notes;
    this.table = table;
  }

  /** The factor that an expression is, if it is one. */
  Optional<Factor> factor(Expression expression, int[] rows) {
    Expression inner = withoutFactor(expression);
    boolean asked = !inner.equals(expression);
    if (inner instanceof Expression.Name name && isFactor(expression)) {
      Column column = table.column(name.name());
      Factor factor = levels(expression, column, rows, asked).namedBy(column);
      noteText(expression, factor.levels);
      return Optional.of(factor);
    }
    if (!asked) {
      return Optional.empty();
    }
    Column computed = new NumberColumn(values(inner, rows));
    return Optional.of(levels(expression, computed, Indices.upTo(rows.length), true));
  }

  boolean isFactor(Expression expression) {
    return expression instanceof Expression.Name name
        ? !table.column(name.name()).looksNumeric()
        : !withoutFactor(expression).equals(expression);
  }

  /** Says so if a factor is one only because its column holds text or categories. */
  void noteText(Expression factor, List<String> levels) {
    if (factor instanceof Expression.Name name
        && (table.column(name.name()).isCategorical()
            || !levels.stream().allMatch(level -> level.matches("(?i)true|false")))) {
      notes.add(
          "The column %s%s, and is a factor with %s: %s."
              .formatted(
                  Text.quote(table.spelling(name.name())),
                  table.column(name.name()).isCategorical() ? " holds categories" : " holds text",
                  Text.count(levels.size(), "level"),
                  Text.examples(Lists.map(levels, Text::quote))));
    }
  }

  /** Codes such as a region's are often stored as text, and then a slope on them means nothing. */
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

  /** The parts of a set of effects, without factor() and as the table spells them. */
  List<Expression> spelled(Collection<Expression> set) {
    return set.stream()
        .map(Variables::withoutFactor)
        .map(
            part ->
                part instanceof Expression.Name name
                    ? new Expression.Name(table.spelling(name.name()), true)
                    : part)
        .toList();
  }

  /** That entry of a column of vectors, or else the expression's values. */
  double[] entry(Expression expression, int index, int[] rows) {
    return expression instanceof Expression.Name name
            && table.column(name.name()) instanceof VectorColumn vectors
        ? Vectors.pick(vectors.entries()[index], rows)
        : values(expression, rows);
  }

  /**
   * The share of a variable, or of that entry of a vector, that may be the rounding of its columns.
   * It is how far the variable moves when they do.
   */
  double roundedShare(Expression expression, int index, int[] rows) {
    if (isFactor(expression) || expression.compares()) {
      return 0;
    }
    int[] sample = SinglePrecision.sample(rows);
    double[] values = entry(expression, index, sample);
    double[] moved;
    try {
      moved =
          expression instanceof Expression.Name
              ? SinglePrecision.disturbed(values, 0)
              : new Variables(
                      table,
                      name ->
                          SinglePrecision.disturbed(
                              Vectors.pick(column(name), sample), name.hashCode()),
                      notes)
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
    return expression instanceof Expression.Call call && FACTORS.contains(call.function())
        ? call.argument()
        : expression;
  }

  /** A code for each value that the expression takes on those rows, however many there are. */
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

  /** The same with the values that the codes stand for. */
  Categories categories(Expression expression, int[] rows) {
    return expression instanceof Expression.Name name
        ? Categories.of(ofLevels(name), rows)
        : Categories.of(new NumberColumn(values(expression, rows)), Indices.upTo(rows.length));
  }

  private Factor levels(Expression expression, Column column, int[] rows, boolean asked) {
    int count = rows.length;
    Labels labels = new Labels();
    int[] codes = new int[count];
    for (int i = 0; i < count; i++) {
      codes[i] = column.categoryLabel(rows[i], labels);
      if (labels.size() > Limits.FACTOR_LEVELS && labels.size() < count) {
        throw new TooManyLevels(
            expression,
            "%s: %s would be a factor with more than the limit of %s levels, such as %s."
                .formatted(
                    table.source(),
                    Text.quote(expression.text()),
                    Text.whole(Limits.FACTOR_LEVELS),
                    Text.quote(labels.text(0))));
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
    if (expression instanceof Expression.Call call && !FACTORS.contains(call.function())) {
      double[] argument = values(call.argument(), rows);
      return finite(
          expression,
          Vectors.each(argument, function(call.function())),
          rows,
          i ->
              call.argument().text()
                  + " is "
                  + Text.exact(argument[i])
                  + (call.function().startsWith("log")
                      ? ", and a logarithm needs a positive value"
                      : ""));
    }
    throw new InputException(
        "In the formula, " + Text.quote(expression.text()) + " stands where a number is needed.");
  }

  private double[] finite(
      Expression expression, double[] values, int[] rows, IntFunction<String> why) {
    for (int i = 0; i < values.length; i++) {
      if (!Double.isFinite(values[i])) {
        long others = Arrays.stream(values).filter(value -> !Double.isFinite(value)).count() - 1;
        throw new InputException(
            table.locate(rows[i])
                + ": "
                + expression.text()
                + " has no finite value: "
                + why.apply(i)
                + "."
                + (others > 0 ? " The same holds in " + Text.count(others, "more row") + "." : ""));
      }
    }
    return values;
  }

  // StrictMath gives the same bits on every machine.
  private static DoubleUnaryOperator function(String name) {
    return switch (name) {
      case "log" -> StrictMath::log;
      case "log2" -> x -> StrictMath.log(x) / StrictMath.log(2);
      case "log10" -> StrictMath::log10;
      case "log1p" -> StrictMath::log1p;
      case "sqrt" -> StrictMath::sqrt;
      case "exp" -> StrictMath::exp;
      case "abs" -> Math::abs;
      case "", "I" -> x -> x;
      default -> throw new IllegalStateException("No code for the function " + name);
    };
  }

  private double[] arithmetic(Expression.Chain chain, int[] rows) {
    String first = chain.operators().get(0);
    if (chain.operands().size() == 2
        && (first.equals("==") || first.equals("!="))
        && chain.operands().get(0) instanceof Expression.Name name
        && chain.operands().get(1) instanceof Expression.Literal literal) {
      Column column = table.column(name.name());
      String compared = Spelling.standard(literal.value());
      return Vectors.of(
          rows,
          row ->
              Spelling.standard(column.text(row)).equals(compared) == first.equals("==") ? 1 : 0);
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
