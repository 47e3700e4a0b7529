package dev.spscore.model;

import dev.spscore.support.Lists;
import java.util.List;

/**
 * A term of a formula that is fitted as dummies.
 *
 * @param term as the formula writes it
 * @param name as it would be written after a bar
 */
public record Dummies(String term, String name, int levels) {
  /** Those that are better absorbed. */
  public static List<Dummies> large(List<Dummies> terms) {
    return Lists.filter(terms, term -> term.levels >= Regressors.MANY_LEVELS);
  }
}
