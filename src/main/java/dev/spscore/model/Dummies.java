package dev.spscore.model;

import dev.spscore.support.Indices;
import dev.spscore.support.Lists;
import java.util.List;

/**
 * A term of a formula that is fitted as dummies: the regressors from {@code from} to before {@code
 * to}.
 *
 * @param term the term as the formula writes it
 * @param name the term as it would be written after a bar
 */
public record Dummies(String term, String name, int levels, int from, int to) {
  /** The terms that have so many levels that they are better absorbed. */
  public static List<Dummies> large(List<Dummies> terms) {
    return Lists.filter(terms, term -> term.levels >= Regressors.MANY_LEVELS);
  }

  /**
   * The places in {@code indices} of all regressors but the intercept, the lags and the large
   * factors' dummies.
   */
  static int[] varying(int[] indices, List<String> names, List<Dummies> terms, Roles roles) {
    List<Dummies> large = large(terms);
    return Indices.where(
        indices.length,
        at ->
            !names.get(at).equals(Regressors.INTERCEPT)
                && !roles.isLag(names.get(at))
                && large.stream()
                    .noneMatch(term -> indices[at] >= term.from && indices[at] < term.to));
  }
}
