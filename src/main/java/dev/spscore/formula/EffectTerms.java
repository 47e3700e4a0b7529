package dev.spscore.formula;

import dev.spscore.InputException;
import dev.spscore.support.Lists;
import dev.spscore.support.Text;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;

/** The part of a formula after its bar: sets of effects joined by +, each a column or a:b. */
record EffectTerms(List<List<Expression>> sets) {
  static final EffectTerms NONE = new EffectTerms(List.of());

  static EffectTerms of(Expression afterBar) {
    return new EffectTerms(
        split(afterBar, "+")
            .map(
                set ->
                    split(set, ":")
                        .flatMap(part -> split(part, "^"))
                        .map(EffectTerms::variable)
                        .toList())
            .toList());
  }

  private static Stream<Expression> split(Expression expression, String operator) {
    return expression instanceof Expression.Chain chain
            && chain.operators().stream().allMatch(operator::equals)
        ? chain.operands().stream()
        : Stream.of(expression);
  }

  private static Expression variable(Expression expression) {
    boolean valid =
        expression instanceof Expression.Name name
            ? !name.isDot()
            : expression instanceof Expression.Call call
                && !call.function().isEmpty()
                && call.names().findAny().isPresent();
    if (!valid) {
      throw new InputException(
          "After the bar, a formula takes columns joined by +, and a:b for a level for each pair. "
              + Text.quote(expression.text())
              + " is neither.");
    }
    return Variables.withoutFactor(expression);
  }

  Stream<Expression.Name> names() {
    return sets.stream().flatMap(List::stream).flatMap(Expression::names);
  }

  static String written(Collection<Expression> set) {
    return Lists.join(":", set, Expression::written);
  }
}
