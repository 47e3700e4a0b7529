package dev.spscore.model;

import dev.spscore.support.Lists;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * A formula as it was typed, and in its parts, from which others can be suggested.
 *
 * @param terms the terms on the right of the tilde
 * @param absorbed the sets after the bar
 * @param instruments the formula's last part, which names the instruments, with the bar before it;
 *     or empty
 */
public record FormulaText(
    String text, String response, List<String> terms, List<String> absorbed, String instruments) {
  /**
   * The formula with the map's keys moved from its terms to behind the bar, where the map's values
   * name them.
   */
  public String absorbing(Map<String, String> moved) {
    List<String> left = Lists.filter(terms, term -> !moved.containsKey(term));
    Set<String> sets = new LinkedHashSet<>(Lists.concat(absorbed, moved.values()));
    String right = left.isEmpty() ? "1" : String.join(" + ", left);
    return response + " ~ " + right + " | " + String.join(" + ", sets) + instruments;
  }

  public String absorbing(List<Dummies> factors) {
    Map<String, String> moved = new LinkedHashMap<>();
    factors.forEach(factor -> moved.put(factor.term(), factor.name()));
    return absorbing(moved);
  }

  /**
   * The formula with its effects and large factors behind the bar, each crossed with the period.
   */
  public FormulaText byPeriod(List<Dummies> factors, String period) {
    List<Dummies> large = Dummies.large(factors);
    List<String> moved = Lists.map(large, Dummies::term);
    List<String> left = Lists.filter(terms, term -> !moved.contains(term));
    List<String> sets =
        Stream.concat(absorbed.stream(), large.stream().map(Dummies::name))
            .filter(set -> !set.equals(period))
            .map(set -> crossed(set, period))
            .distinct()
            .toList();
    String wider = new FormulaText(text, response, left, sets, instruments).absorbing(Map.of());
    return new FormulaText(wider, response, left, sets, instruments);
  }

  static String crossed(String set, String period) {
    return List.of(set.split(":")).contains(period) ? set : set + ":" + period;
  }

  /** The flag that moves the formula's large factors behind a bar; empty if it has none. */
  public Map<String, String> flagAbsorbing(List<Dummies> factors) {
    List<Dummies> large = Dummies.large(factors);
    return large.isEmpty() ? Map.of() : Map.of("formula", absorbing(large));
  }
}
