package dev.spscore.formula;

import dev.spscore.support.Lists;
import dev.spscore.support.Text;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/** A node of a parsed formula. Its text is R's way of writing it, and names a regressor. */
sealed interface Expression {
  String text();

  /** The expression as it can be typed in a formula. */
  default String written() {
    return text();
  }

  /** A term or a set of effects, as it can be typed. */
  static String product(Collection<Expression> parts) {
    return Lists.join(":", parts, Expression::written);
  }

  /** The columns that the names stand for, each once. */
  static List<String> columns(Stream<Name> names) {
    return names.map(Name::name).distinct().toList();
  }

  /** A column, or {@code .} for all the others. */
  record Name(String name, boolean quoted) implements Expression {
    @Override
    public String written() {
      return FormulaParser.NAME.matcher(name).matches() ? name : "`" + name + "`";
    }

    boolean isDot() {
      return !quoted && name.equals(".");
    }

    @Override
    public String text() {
      return name;
    }
  }

  record Constant(double value) implements Expression {
    @Override
    public String text() {
      return Text.exact(value);
    }
  }

  /** Text in quotes, to compare a column with. */
  record Literal(String value) implements Expression {
    @Override
    public String text() {
      return value.contains("\"") ? "'" + value + "'" : '"' + value + '"';
    }
  }

  /** A function of one argument. Parentheses are the function without a name. */
  record Call(String function, Expression argument) implements Expression {
    @Override
    public String written() {
      return function + "(" + argument.written() + ")";
    }

    @Override
    public String text() {
      return function + "(" + argument.text() + ")";
    }
  }

  /**
   * A factor whose reference level may have been chosen.
   *
   * @param function {@code i} or {@code relevel}
   * @param reference empty if none was chosen
   */
  record Contrast(String function, Expression argument, String reference) implements Expression {
    @Override
    public String written() {
      return around(argument.written());
    }

    @Override
    public String text() {
      return around(argument.text());
    }

    private String around(String inner) {
      return function
          + "("
          + inner
          + (reference.isEmpty() ? "" : ", ref = " + new Literal(reference).text())
          + ")";
    }

    /**
     * Whether this is fixest's i(), which leaves its reference out whatever the other terms are.
     */
    boolean isIndicator() {
      return function.equals("i");
    }
  }

  /**
   * A call of poly(): the powers of a variable from one to {@code degree}. With {@code raw}, R too
   * would not make them orthogonal.
   */
  record Powers(Expression argument, int degree, boolean raw) implements Expression {
    @Override
    public String text() {
      return "poly(" + argument.text() + ", " + degree + ")";
    }

    List<Expression> each() {
      Expression base =
          argument instanceof Chain || argument instanceof Negation
              ? new Call("", argument)
              : argument;
      Expression first = base.equals(argument) ? argument : new Call("I", argument);
      return Lists.of(
          degree,
          at ->
              at == 0
                  ? first
                  : new Call("I", new Chain(List.of(base, new Constant(at + 1)), List.of("^"))));
    }
  }

  record Negation(Expression operand) implements Expression {
    @Override
    public String written() {
      return "-" + operand.written();
    }

    @Override
    public String text() {
      return "-" + operand.text();
    }
  }

  /** Operands joined by operators of equal precedence. A list, so that a long sum is not deep. */
  record Chain(List<Expression> operands, List<String> operators) implements Expression {
    @Override
    public String written() {
      return joined(Expression::written);
    }

    @Override
    public String text() {
      return joined(Expression::text);
    }

    private String joined(Function<Expression, String> words) {
      StringBuilder text = new StringBuilder(words.apply(operands.get(0)));
      for (int i = 0; i < operators.size(); i++) {
        String operator = operators.get(i);
        text.append("^/:".contains(operator) ? operator : " " + operator + " ")
            .append(words.apply(operands.get(i + 1)));
      }
      return text.toString();
    }
  }

  /** The expressions directly inside this one. */
  default List<Expression> inner() {
    if (this instanceof Call call) {
      return List.of(call.argument);
    }
    if (this instanceof Contrast contrast) {
      return List.of(contrast.argument);
    }
    if (this instanceof Powers powers) {
      return List.of(powers.argument);
    }
    if (this instanceof Negation negation) {
      return List.of(negation.operand);
    }
    return this instanceof Chain chain ? chain.operands : List.of();
  }

  /** Whether the expression holds a comparison, and so jumps where its columns move a little. */
  default boolean compares() {
    return (this instanceof Chain chain && !"+-*/:^".contains(chain.operators.get(0)))
        || inner().stream().anyMatch(Expression::compares);
  }

  default boolean isCallOf(String function) {
    return this instanceof Call call && call.function.equals(function);
  }

  /** Whether the expression calls the function anywhere. */
  default boolean calls(String function) {
    return isCallOf(function) || inner().stream().anyMatch(each -> each.calls(function));
  }

  /** The column names in the expression, in order. */
  default Stream<Name> names() {
    return this instanceof Name name
        ? Stream.of(name)
        : inner().stream().flatMap(Expression::names);
  }
}
