package dev.spscore.formula;

import dev.spscore.InputException;
import dev.spscore.io.Limits;
import dev.spscore.io.table.Table;
import dev.spscore.support.Lists;
import dev.spscore.support.Text;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Expands the right side of a formula into its terms, each a product of variables. */
final class Terms {
  private final Table table;
  private final List<String> others;
  private final Map<String, Expression> variables = new LinkedHashMap<>();
  private final Map<Set<Expression>, Role> roles = new LinkedHashMap<>();
  private final Set<Set<Expression>> lagged = new LinkedHashSet<>();
  private final List<Expression> offsets = new ArrayList<>();
  private final Set<String> renamedPowers = new LinkedHashSet<>();
  private final boolean constant;
  private boolean intercept = true;

  /** What a term is in the equation. */
  enum Role {
    EXOGENOUS,
    ENDOGENOUS,
    INSTRUMENT
  }

  /**
   * Takes the right side, and in {@code instrumented} any endogenous regressors and then their
   * instruments. A dot stands for the columns in {@code others}.
   */
  Terms(
      Expression right,
      List<Expression> instrumented,
      boolean absorbs,
      Table table,
      List<String> others) {
    this.table = table;
    this.others = others;
    add(right, Role.EXOGENOUS);
    constant = intercept || absorbs;
    if (!instrumented.isEmpty()) {
      add(instrumented.get(0), Role.ENDOGENOUS);
      add(instrumented.get(1), Role.INSTRUMENT);
    }
  }

  private void add(Expression part, Role role) {
    List<Set<Expression>> own =
        expand(part, true).stream().sorted(Comparator.comparingInt(Set::size)).toList();
    if (own.isEmpty() && role != Role.EXOGENOUS) {
      throw new InputException(
          "After its last bar, the formula needs endogenous regressors and instruments, as in 'y ~ x | w ~ z'.");
    }
    for (Set<Expression> term : own) {
      if (term.stream().anyMatch(variable -> variable.calls(Functions.LAG))) {
        addLag(term, role);
      } else if (role == Role.EXOGENOUS
          && term.size() == 1
          && term.iterator().next().isCallOf(Functions.OFFSET)) {
        offsets.add(term.iterator().next().inner().get(0));
      } else if (roles.put(term, role) != null) {
        throw new InputException(
            "The formula has "
                + Text.quote(Expression.product(term))
                + " in two of its parts. In 'y ~ x | w ~ z', x is exogenous and its own instrument, w is endogenous, and z is no regressor.");
      }
    }
  }

  private void addLag(Set<Expression> term, Role role) {
    Expression first = term.iterator().next();
    if (role != Role.EXOGENOUS
        || term.size() > 1
        || !first.isCallOf(Functions.LAG)
        || first.inner().get(0).calls(Functions.LAG)) {
      throw new InputException(
          "The formula has %s, but lag() must be a term of its own before any bar, as in 'y ~ x + lag(x)'. It may hold a function or an interaction, as in lag(log(x)) or lag(a:b)."
              .formatted(Text.quote(Expression.product(term))));
    }
    lagged.addAll(factorOf(first.inner().get(0)));
  }

  /** The expressions inside offset(), which have a coefficient of one. */
  List<Expression> offsets() {
    return offsets;
  }

  /** The terms that stand inside lag(). */
  Set<Set<Expression>> lagged() {
    return lagged;
  }

  /**
   * For each poly() that R would make orthogonal, a note on the plain powers fitted here instead.
   */
  Set<String> renamedPowers() {
    return renamedPowers;
  }

  Role role(Set<Expression> term) {
    return roles.getOrDefault(term, Role.EXOGENOUS);
  }

  /** The terms with the given role, as they can be typed. */
  List<String> written(Role role) {
    return Lists.map(list(role), Expression::product);
  }

  /**
   * The terms, sorted by role. Within a role, main effects come first, and then interactions by
   * their order.
   */
  Set<Set<Expression>> list() {
    return roles.keySet();
  }

  List<Set<Expression>> list(Role role) {
    return Lists.filter(list(), term -> role(term) == role);
  }

  /** The exogenous terms and instruments that hold every column of some endogenous term. */
  List<String> madeOfEndogenous() {
    List<Set<String>> endogenous = Lists.map(list(Role.ENDOGENOUS), this::columns);
    return list().stream()
        .filter(term -> role(term) != Role.ENDOGENOUS)
        .filter(term -> endogenous.stream().anyMatch(columns(term)::containsAll))
        .map(Expression::product)
        .toList();
  }

  private Set<String> columns(Set<Expression> term) {
    return term.stream()
        .flatMap(Expression::names)
        .map(name -> table.spelling(name.name()))
        .collect(Collectors.toSet());
  }

  /** Whether there is an intercept, or fixed effects that span one. */
  boolean hasConstant() {
    return constant;
  }

  /** The variables that the terms are made of. */
  List<Expression> variables() {
    return Stream.concat(list().stream(), lagged.stream()).flatMap(Set::stream).distinct().toList();
  }

  /**
   * The terms of an expression. With {@code adding} false the expression is being subtracted, which
   * reverses what 0 and 1 do to the intercept.
   */
  private Set<Set<Expression>> expand(Expression expression, boolean adding) {
    Set<Set<Expression>> result = new LinkedHashSet<>();
    if (expression instanceof Expression.Constant constant
        && (constant.value() == 0 || constant.value() == 1)) {
      intercept = (constant.value() == 1) == adding;
    } else if (expression instanceof Expression.Negation negation) {
      expand(negation.operand(), !adding);
    } else if (expression instanceof Expression.Call call && call.function().isEmpty()) {
      return expand(call.argument(), adding);
    } else if (expression instanceof Expression.Powers powers) {
      powers.each().forEach(power -> result.add(variable(power)));
      if (!powers.raw() && powers.degree() > 1) {
        renamedPowers.add(
            "%s was fitted as %s. R makes these orthogonal, which changes their coefficients and the intercept, but neither the fit nor a test of dependence."
                .formatted(powers.text(), Lists.join(" + ", powers.each(), Expression::text)));
      }
    } else if (expression instanceof Expression.Name name && name.isDot()) {
      others.forEach(other -> result.add(variable(new Expression.Name(other, true))));
    } else if (expression instanceof Expression.Chain chain
        && "+-*/:^".contains(chain.operators().get(0))) {
      return combine(chain, adding);
    } else if (expression.names().findAny().isEmpty()) {
      throw new InputException(
          "In a formula, "
              + Text.quote(expression.text())
              + " is not a term. Put arithmetic inside I(), and a column's name in `backticks`.");
    } else {
      result.add(variable(expression));
    }
    return result;
  }

  private Set<Expression> variable(Expression expression) {
    Expression spelled =
        expression instanceof Expression.Name name
            ? new Expression.Name(table.spelling(name.name()), true)
            : expression;
    return Set.of(variables.computeIfAbsent(spelled.text(), text -> spelled));
  }

  private Set<Set<Expression>> combine(Expression.Chain chain, boolean adding) {
    Set<Set<Expression>> result = expand(chain.operands().get(0), adding);
    for (int i = 0; i < chain.operators().size(); i++) {
      Expression operand = chain.operands().get(i + 1);
      switch (chain.operators().get(i)) {
        case "+" -> result.addAll(expand(operand, adding));
        case "-" -> result.removeAll(expand(operand, !adding));
        case ":" -> result = interact(result, factorOf(operand));
        case "*" -> {
          Set<Set<Expression>> right = factorOf(operand);
          Set<Set<Expression>> both = interact(result, right);
          result.addAll(right);
          result.addAll(both);
        }
        case "/" -> {
          Set<Expression> outer = new LinkedHashSet<>();
          result.forEach(outer::addAll);
          result.addAll(interact(Set.of(outer), factorOf(operand)));
        }
        case "^" -> result = power(result, operand);
        default -> throw new IllegalStateException("No code for " + chain.text());
      }
      requireFew(result.size());
    }
    return result;
  }

  private Set<Set<Expression>> factorOf(Expression operand) {
    Set<Set<Expression>> expanded = expand(operand, true);
    if (expanded.isEmpty()) {
      throw new InputException(
          "In a formula, *, / and : join terms, and "
              + Text.quote(operand.text())
              + " is not one. Put arithmetic inside I().");
    }
    return expanded;
  }

  private static Set<Set<Expression>> power(Set<Set<Expression>> base, Expression exponent) {
    // R reads x^2 as x without a word, which is never what was meant.
    if (base.size() < 2
        || !(exponent instanceof Expression.Constant order)
        || order.value() < 1
        || order.value() != Math.rint(order.value())) {
      throw new InputException(
          "In a formula, ^ asks for interactions, as in (a + b)^2. For a power write I(x^2).");
    }
    Set<Set<Expression>> result = new LinkedHashSet<>(base);
    for (int size = 1; size < Math.min(order.value(), base.size()); size++) {
      result.addAll(interact(result, base));
    }
    return result;
  }

  private static Set<Set<Expression>> interact(
      Set<Set<Expression>> left, Set<Set<Expression>> right) {
    Set<Set<Expression>> result = new LinkedHashSet<>();
    for (Set<Expression> a : left) {
      for (Set<Expression> b : right) {
        Set<Expression> product = new LinkedHashSet<>(a);
        product.addAll(b);
        result.add(product);
        requireFew(result.size());
      }
    }
    return result;
  }

  static void requireFew(double regressors) {
    if (regressors > Limits.REGRESSORS) {
      throw new InputException(
          "The formula gives more than the limit of "
              + Text.whole(Limits.REGRESSORS)
              + " regressors.");
    }
  }
}
