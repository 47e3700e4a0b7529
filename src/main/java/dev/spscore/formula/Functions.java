package dev.spscore.formula;

import static java.util.Objects.requireNonNull;

import dev.spscore.InputException;
import dev.spscore.support.Lists;
import dev.spscore.support.Names;
import dev.spscore.support.Text;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;

/** The functions that a formula may call, in R's spelling and in Python's. */
final class Functions {
  static final String LAG = "lag";
  static final String OFFSET = "offset";
  static final List<String> FACTORS = List.of("factor", "as.factor", "C");

  private static final List<String> OF_NUMBERS =
      List.of("log", "log2", "log10", "log1p", "sqrt", "exp", "abs", "asinh");
  private static final List<String> NAMES =
      Stream.of(OF_NUMBERS, List.of("I", "i", "relevel", "poly", LAG, OFFSET), FACTORS)
          .flatMap(List::stream)
          .toList();

  /** One of a call's arguments; its name is empty unless it was given as name = value. */
  record Argument(String name, Expression value) {}

  private Functions() {}

  /** The function's name without NumPy's prefix. */
  static String plain(String function) {
    return function.replaceFirst("^(np|numpy)\\.", "").replace("arcsinh", "asinh");
  }

  static void requireKnown(String function) {
    if (!NAMES.contains(function)
        && !OF_NUMBERS.contains(plain(function))
        && !function.equals("Treatment")) {
      throw new InputException(
          "The formula uses the unknown function %s. %s"
              .formatted(Text.quote(function), Names.hint(function, NAMES)));
    }
  }

  // StrictMath gives the same bits on every machine.
  static DoubleUnaryOperator ofNumbers(String function) {
    return switch (plain(function)) {
      case "log" -> StrictMath::log;
      case "log2" -> x -> StrictMath.log(x) / StrictMath.log(2);
      case "log10" -> StrictMath::log10;
      case "log1p" -> StrictMath::log1p;
      case "sqrt" -> StrictMath::sqrt;
      case "exp" -> StrictMath::exp;
      case "abs" -> Math::abs;
      case "asinh" -> Functions::asinh;
      case "", "I" -> x -> x;
      default ->
          throw new InputException(
              "In a formula, %s() must be a term of its own on the right of the tilde, as in 'y ~ x + %1$s(z)'."
                  .formatted(function));
    };
  }

  /**
   * The inverse hyperbolic sine, written so that neither a small nor a large value loses digits.
   */
  private static double asinh(double x) {
    double size = Math.abs(x);
    return Math.copySign(
        StrictMath.log1p(size + size * (size / (1 + StrictMath.hypot(1, size)))), x);
  }

  /** The expression for a call of a known function. */
  static Expression call(String function, List<Argument> arguments) {
    List<Expression> plain =
        Lists.map(Lists.filter(arguments, each -> each.name.isEmpty()), Argument::value);
    Map<String, Expression> named = new LinkedHashMap<>();
    arguments.stream()
        .filter(each -> !each.name.isEmpty())
        .forEach(each -> named.put(each.name, each.value));
    boolean alone = plain.size() == 1 && named.isEmpty();
    return switch (function) {
      case "i" -> indicator(plain, named);
      case "poly" -> powers(plain, named);
      case "relevel" -> {
        Expression reference = second(plain, named, "ref", "relevel(x, ref = 'a')");
        yield new Expression.Contrast(
            function, Variables.withoutFactor(plain.get(0)), level(reference));
      }
      case "Treatment" ->
          new Expression.Call(
              function,
              second(
                  Lists.concat(List.of(new Expression.Constant(0)), plain),
                  named,
                  "reference",
                  "C(x, Treatment('a'))"));
      default -> {
        if (function.equals("C")
            && plain.size() == 2
            && named.isEmpty()
            && plain.get(1).isCallOf("Treatment")) {
          yield treatment(plain.get(0), plain.get(1).inner().get(0));
        }
        if (!alone) {
          throw new InputException(
              function.equals(LAG)
                  ? "In a formula, lag(x) is the neighbours' x and takes nothing else. For x in an earlier period, make a column of it first."
                  : "In a formula, %s() takes one argument.%s"
                      .formatted(
                          function,
                          FACTORS.contains(function)
                              ? " For a reference level, write i(x, ref = 'a')."
                              : ""));
        }
        yield new Expression.Call(function, plain.get(0));
      }
    };
  }

  /** The second of exactly two arguments, which may have been given as {@code name = value}. */
  private static Expression second(
      List<Expression> plain, Map<String, Expression> named, String name, String example) {
    if (plain.size() == 2 && named.isEmpty()) {
      return plain.get(1);
    }
    if (plain.size() == 1 && named.keySet().equals(Set.of(name))) {
      return requireNonNull(named.get(name));
    }
    throw usage(example);
  }

  private static InputException usage(String example) {
    return new InputException(
        "In a formula, write %s() as in %s."
            .formatted(example.substring(0, example.indexOf('(')), example));
  }

  private static Expression treatment(Expression factor, Expression reference) {
    return new Expression.Contrast("relevel", factor, level(reference));
  }

  private static Expression indicator(List<Expression> plain, Map<String, Expression> named) {
    if (plain.size() == 2 && named.isEmpty() && plain.get(1).names().findAny().isEmpty()) {
      return indicator(plain.subList(0, 1), Map.of("ref", plain.get(1)));
    }
    if (plain.isEmpty() || plain.size() > 2 || !Set.of("ref").containsAll(named.keySet())) {
      throw usage("i(x), i(x, ref = 'a'), or for a slope of z in each level i(x, z)");
    }
    Expression reference = named.get("ref");
    Expression factor =
        new Expression.Contrast(
            "i", Variables.withoutFactor(plain.get(0)), reference == null ? "" : level(reference));
    return plain.size() == 1
        ? factor
        : new Expression.Call(
            "", new Expression.Chain(List.of(factor, plain.get(1)), List.of(":")));
  }

  private static String level(Expression given) {
    return given instanceof Expression.Literal literal ? literal.value() : given.text();
  }

  private static Expression powers(List<Expression> plain, Map<String, Expression> named) {
    Map<String, Expression> others = new LinkedHashMap<>(named);
    Expression raw = others.remove("raw");
    String example = "poly(x, 2), with a whole degree from 1 to 10";
    if (!(second(plain, others, "degree", example) instanceof Expression.Constant degree)
        || degree.value() != Math.rint(degree.value())
        || degree.value() < 1
        || degree.value() > 10) {
      throw usage(example);
    }
    return new Expression.Powers(
        plain.get(0), (int) degree.value(), raw != null && raw.text().matches("T|TRUE|True"));
  }
}
