package dev.spscore.analysis.fit;

import dev.spscore.InputException;
import dev.spscore.model.LinearFit;
import dev.spscore.numeric.Basis;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Lists;
import dev.spscore.support.Names;
import dev.spscore.support.Text;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Linear restrictions as a user writes them, such as {@code a = b, 2*c + d = 1}. */
final class Hypothesis {
  private static final Pattern NUMBER = Pattern.compile("(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");
  private static final String OPERATORS = "+-*/=,";

  /** The name under which a sum holds its constant. */
  private static final String ONE = "\1";

  private final String typed;
  private final String text;
  private final Map<String, String> names;
  private final List<Map<String, Double>> equations = new ArrayList<>();
  private int at;

  /**
   * Parses a hypothesis. {@code names} maps the names that a user types to the estimates' internal
   * names.
   */
  Hypothesis(String typed, Map<String, String> names) {
    this.typed = typed;
    this.names = names;
    text = plain(typed).replace("==", "=");
    do {
      readEquations();
    } while (take(','));
    if (at < text.length()) {
      throw fault("expected +, -, = or a comma before " + Text.quote(text.substring(at)));
    }
    List<String> own = List.copyOf(names.values());
    double[][] rows =
        Vectors.columns(equations, sum -> Vectors.of(own, name -> sum.getOrDefault(name, 0.0)));
    if (Basis.of(own.size(), rows).rank() < rows.length) {
      throw fault(
          "one of its equations restricts nothing, or follows from the others. Leave that one out");
    }
  }

  private static String plain(String name) {
    return name.replaceAll("[\\s`]", "").replace('\'', '"');
  }

  boolean involves(String name) {
    return equations.stream().anyMatch(sum -> sum.containsKey(name));
  }

  List<JointLaw.Restriction> at(LinearFit fit) {
    return Lists.map(
        equations,
        sum ->
            new JointLaw.Restriction(
                sum.entrySet().stream()
                    .mapToDouble(
                        term ->
                            term.getValue()
                                * (term.getKey().equals(ONE) ? 1 : fit.value(term.getKey())))
                    .sum(),
                sum));
  }

  /**
   * Reads a chain of equations. A sum with no equals sign is set to zero, and a = b = c is two
   * equations.
   */
  private void readEquations() {
    List<Map<String, Double>> sides = new ArrayList<>();
    do {
      sides.add(readSum());
    } while (take('='));
    for (int side = 1; side < sides.size(); side++) {
      Map<String, Double> difference = sides.get(side - 1);
      sides.get(side).forEach((name, factor) -> difference.merge(name, -factor, Double::sum));
    }
    equations.addAll(sides.subList(0, Math.max(1, sides.size() - 1)));
  }

  private Map<String, Double> readSum() {
    Map<String, Double> sum = new LinkedHashMap<>();
    do {
      double factor = take('-') ? -1 : 1;
      String estimate = ONE;
      for (boolean more = true, divides = false; more; more = divides || take('*')) {
        Optional<String> name = readName();
        if (name.isPresent() && (divides || !estimate.equals(ONE))) {
          throw fault(
              "it multiplies or divides by an estimate, and must be linear. Write a = 2*b for a/b = 2");
        }
        double number = name.isPresent() ? 1 : readNumber();
        factor *= divides ? 1 / number : number;
        estimate = name.orElse(estimate);
        divides = take('/');
      }
      if (!Double.isFinite(factor)) {
        throw fault("it divides by zero, or a number is too large");
      }
      sum.merge(estimate, factor, Double::sum);
    } while (take('+') || text.startsWith("-", at));
    return sum;
  }

  /**
   * Reads an estimate's name. A name may hold operators, as I(a + b) does, so the longest that fits
   * is taken. Its letter case counts only where it must.
   */
  private Optional<String> readName() {
    for (boolean anyCase : List.of(false, true)) {
      Optional<String> found =
          names.keySet().stream()
              .filter(name -> fits(plain(name).replace("==", "="), anyCase))
              .max(Comparator.comparingInt(String::length));
      if (found.isPresent()) {
        at += plain(found.get()).replace("==", "=").length();
        return found.map(names::get);
      }
    }
    return Optional.empty();
  }

  private boolean fits(String name, boolean anyCase) {
    return text.regionMatches(anyCase, at, name, 0, name.length()) && endsTerm(at + name.length());
  }

  private boolean endsTerm(int end) {
    return end == text.length() || OPERATORS.indexOf(text.charAt(end)) >= 0;
  }

  private double readNumber() {
    Matcher number = NUMBER.matcher(text).region(at, text.length());
    if (!number.lookingAt() || !endsTerm(number.end())) {
      String word = text.substring(at).split("[-+*/=,]", -1)[0];
      throw word.isEmpty()
          ? fault("expected the name of an estimate, or a number")
          : new InputException(
              "The hypothesis %s names %s, which this fit has no estimate and standard error for. %s"
                  .formatted(
                      Text.quote(typed), Text.quote(word), Names.hint(word, names.keySet())));
    }
    at = number.end();
    return Double.parseDouble(number.group());
  }

  private boolean take(char symbol) {
    boolean found = at < text.length() && text.charAt(at) == symbol;
    at += found ? 1 : 0;
    return found;
  }

  private InputException fault(String problem) {
    return new InputException(
        "The hypothesis %s cannot be tested: %s. An example is 'a = b, c = 0'."
            .formatted(Text.quote(typed), problem));
  }
}
