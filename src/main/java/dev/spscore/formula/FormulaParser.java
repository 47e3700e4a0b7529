package dev.spscore.formula;

import dev.spscore.InputException;
import dev.spscore.io.Limits;
import dev.spscore.support.Lists;
import dev.spscore.support.Text;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Parses R's formula syntax, with R's precedence. */
final class FormulaParser {
  private static final Pattern NUMBER = Pattern.compile("(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");
  static final Pattern NAME = Pattern.compile("[\\p{L}._][\\p{L}\\p{M}\\p{N}._]*");
  private static final Pattern SEVERAL = Pattern.compile("(c|cbind)\\s*\\(");
  private static final Pattern KEYWORD = Pattern.compile("[a-z]+\\s*=(?!=)");
  private static final List<List<String>> LEVELS =
      List.of(
          List.of("==", "!=", "<=", ">=", "<", ">"),
          List.of("+", "-"),
          List.of("*", "/"),
          List.of(":"));

  private final String text;
  private int at;
  private int depth;

  private FormulaParser(String text) {
    this.text = text;
  }

  static Formula parse(String text) {
    FormulaParser parser = new FormulaParser(text);
    if (text.length() > Limits.FORMULA_LENGTH) {
      throw parser.fault(
          "it is longer than the limit of " + Text.whole(Limits.FORMULA_LENGTH) + " characters");
    }
    if (!text.contains("~") || parser.take("~")) {
      throw new InputException(
          "The formula "
              + Text.quote(text)
              + " needs a response, a tilde and regressors, as in 'y ~ a + b'.");
    }
    Map<String, Expression> outcomes = parser.outcomes();
    String rest = text.substring(parser.at).stripTrailing();
    parser.expect("~");
    Expression right = parser.chain(0);
    Expression effects = parser.take("|") ? parser.chain(0) : null;
    Expression endogenous = null;
    if (effects != null && parser.take("|")) {
      endogenous = parser.chain(0);
      if (!parser.take("~")) {
        throw parser.fault(
            "it has a second bar. Join sets of effects with +, as in 'y ~ x | school + year'; instruments come last, as in 'y ~ x | school | w ~ z'");
      }
    } else if (effects != null && parser.take("~")) {
      endogenous = effects;
      effects = null;
    }
    List<Expression> instrumented =
        endogenous == null ? List.of() : List.of(endogenous, parser.chain(0));
    if (parser.text.startsWith("|", parser.skipSpace())) {
      throw parser.fault("instruments come last, as in 'y ~ x | school | w ~ z'");
    }
    if (parser.skipSpace() < text.length()) {
      throw parser.fault(
          "expected an operator. Put a name that holds spaces or symbols in `backticks`");
    }
    List<List<Expression>> sets =
        effects == null ? List.of() : Lists.map(split(effects, "+"), FormulaParser::setOfEffects);
    return new Formula(text.strip(), outcomes, rest, right, sets, instrumented);
  }

  /** Parses one variable, in the form that {@link Expression#written} gives. */
  static Expression variable(String text) {
    FormulaParser parser = new FormulaParser(text);
    Expression variable = parser.chain(0);
    if (parser.skipSpace() < text.length()) {
      throw parser.fault("expected its end");
    }
    return variable;
  }

  /**
   * Parses the outcomes before the tilde, keyed by their text: a single one, or several inside c().
   */
  private Map<String, Expression> outcomes() {
    boolean several = match(SEVERAL).isPresent();
    Map<String, Expression> outcomes = new LinkedHashMap<>();
    do {
      int from = skipSpace();
      Expression outcome = chain(0);
      if (outcomes.put(text.substring(from, at).strip(), outcome) != null) {
        throw fault("it names the outcome " + outcome.text() + " twice");
      }
    } while (several && take(","));
    if (several) {
      expect(")");
    }
    return outcomes;
  }

  /** After the bar, sets of effects are joined by +, and each is a column or a:b. */
  private static List<Expression> setOfEffects(Expression set) {
    return split(set, ":").stream()
        .flatMap(part -> split(part, "^").stream())
        .map(FormulaParser::partOfEffects)
        .toList();
  }

  private static List<Expression> split(Expression expression, String operator) {
    return expression instanceof Expression.Chain chain
            && chain.operators().stream().allMatch(operator::equals)
        ? chain.operands()
        : List.of(expression);
  }

  private static Expression partOfEffects(Expression expression) {
    boolean valid =
        expression instanceof Expression.Name name
            ? !name.isDot()
            : (expression instanceof Expression.Contrast
                    || (expression instanceof Expression.Call && !expression.isCallOf("")))
                && expression.names().findAny().isPresent();
    if (!valid) {
      throw new InputException(
          "After the bar, a formula takes columns joined by +, and a:b for a level for each pair. "
              + Text.quote(expression.text())
              + " is neither.");
    }
    return expression;
  }

  private Expression chain(int level) {
    if (level == LEVELS.size()) {
      return signed();
    }
    List<Expression> operands = new ArrayList<>(List.of(chain(level + 1)));
    List<String> operators = new ArrayList<>();
    for (Optional<String> operator = takeAny(level);
        operator.isPresent();
        operator = takeAny(level)) {
      operators.add(operator.get());
      operands.add(chain(level + 1));
    }
    return operators.isEmpty() ? operands.get(0) : new Expression.Chain(operands, operators);
  }

  private Optional<String> takeAny(int level) {
    for (String operator : LEVELS.get(level)) {
      if (take(operator)) {
        return Optional.of(operator);
      }
    }
    return Optional.empty();
  }

  private Expression signed() {
    if (++depth > Limits.FORMULA_NESTING) {
      throw fault("it is nested deeper than the limit of " + Limits.FORMULA_NESTING);
    }
    Expression result;
    if (take("-")) {
      result = new Expression.Negation(signed());
    } else if (take("+")) {
      result = signed();
    } else {
      Expression base = atom();
      result =
          take("^") || take("**")
              ? new Expression.Chain(List.of(base, signed()), List.of("^"))
              : base;
    }
    depth--;
    return result;
  }

  private Expression atom() {
    if (take("(")) {
      return parenthesis();
    }
    for (String quote : List.of("`", "\"", "'")) {
      if (take(quote)) {
        int end = text.indexOf(quote, at);
        if (end <= at) {
          throw fault("the quote is empty or not closed");
        }
        String inside = text.substring(at, end);
        at = end + 1;
        return quote.equals("`")
            ? new Expression.Name(inside, true)
            : new Expression.Literal(inside);
      }
    }
    Optional<String> number = match(NUMBER);
    if (number.isPresent()) {
      return new Expression.Constant(Double.parseDouble(number.get()));
    }
    String name =
        match(NAME).orElseThrow(() -> fault("expected a column, a number or a parenthesis"));
    if (take("[")) {
      String slope = chain(0).written();
      throw new InputException(
          "A formula cannot absorb slopes by level, such as %s[%s]. Put them among the regressors, as in 'y ~ x + i(%1$s, %2$s) | %1$s'."
              .formatted(name, slope));
    }
    return take("(") ? call(name) : new Expression.Name(name, false);
  }

  private Expression call(String function) {
    Functions.requireKnown(function);
    List<Functions.Argument> arguments = new ArrayList<>();
    do {
      String name = match(KEYWORD).orElse("=").replaceFirst("\\s*=", "");
      arguments.add(new Functions.Argument(name, chain(0)));
    } while (take(","));
    expect(")");
    return Functions.call(function, arguments);
  }

  private Expression parenthesis() {
    Expression argument = chain(0);
    if (take("|")) {
      take("|");
      String group = chain(0).text();
      throw new InputException(
          "A formula takes no random effects such as (%s | %s). For a random shock that each %s shares, leave that term out and fit --model shock with --groups %s. For a fixed effect, write 'y ~ x | %s' without parentheses."
              .formatted(argument.text(), group, group, group, group));
    }
    expect(")");
    return new Expression.Call("", argument);
  }

  private Optional<String> match(Pattern pattern) {
    Matcher matcher = pattern.matcher(text).region(skipSpace(), text.length());
    if (!matcher.lookingAt()) {
      return Optional.empty();
    }
    at = matcher.end();
    return Optional.of(matcher.group());
  }

  private int skipSpace() {
    while (at < text.length()
        && (Character.isWhitespace(text.charAt(at)) || Character.isSpaceChar(text.charAt(at)))) {
      at++;
    }
    return at;
  }

  private boolean take(String symbol) {
    boolean found = text.startsWith(symbol, skipSpace());
    at += found ? symbol.length() : 0;
    return found;
  }

  private void expect(String symbol) {
    if (!take(symbol)) {
      throw fault("expected " + symbol);
    }
  }

  private InputException fault(String problem) {
    return new InputException(
        "The formula %s cannot be read %s: %s."
            .formatted(
                Text.quote(text),
                at < text.length() ? "at " + Text.quote(text.substring(at)) : "at its end",
                problem));
  }
}
