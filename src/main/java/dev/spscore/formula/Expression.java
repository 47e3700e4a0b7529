package dev.spscore.formula;

import dev.spscore.support.Lists;
import dev.spscore.support.Text;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;

/** A node of a parsed formula. Its text is R's way of writing it, and names a regressor. */
sealed interface Expression {
  String text();

  /** As it can be typed. */
  default String written() {
    return text();
  }

  /** A term or a set of effects, as it can be typed. */
  static String product(Collection<Expression> parts) {
    return Lists.join(":", parts, Expression::written);
  }

  /** The columns that those names stand for, each once. */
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
      return '"' + value + '"';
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

  record Negation(Expression operand) implements Expression {
    @Override
    public String text() {
      return "-" + operand.text();
    }
  }

  /** Operands joined by operators of equal precedence. A list, so that a long sum is not deep. */
  record Chain(List<Expression> operands, List<String> operators) implements Expression {
    @Override
    public String text() {
      StringBuilder text = new StringBuilder(operands.get(0).text());
      for (int i = 0; i < operators.size(); i++) {
        String operator = operators.get(i);
        text.append("^/:".contains(operator) ? operator : " " + operator + " ")
            .append(operands.get(i + 1).text());
      }
      return text.toString();
    }
  }

  /** Whether it holds a comparison, and so jumps where its columns move a little. */
  default boolean compares() {
    if (this instanceof Call call) {
      return call.argument.compares();
    }
    if (this instanceof Negation negation) {
      return negation.operand.compares();
    }
    return this instanceof Chain chain
        && (!"+-*/:^".contains(chain.operators.get(0))
            || chain.operands.stream().anyMatch(Expression::compares));
  }

  /** The names in it, in order. */
  default Stream<Name> names() {
    if (this instanceof Name name) {
      return Stream.of(name);
    }
    if (this instanceof Call call) {
      return call.argument.names();
    }
    if (this instanceof Negation negation) {
      return negation.operand.names();
    }
    return this instanceof Chain chain
        ? chain.operands.stream().flatMap(Expression::names)
        : Stream.empty();
  }
}
