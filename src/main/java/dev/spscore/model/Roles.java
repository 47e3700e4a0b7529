package dev.spscore.model;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The special roles that some variables have in a regression, by their names.
 *
 * @param lagged the variables whose spatial lags were added, under the names that {@link #lagOf}
 *     gives
 * @param onlyLagged the lagged variables that are not regressors themselves
 * @param instruments the variables that are not regressors, and stand in for the endogenous ones
 * @param rounded the regressors and instruments whose columns were stored with few digits
 */
public record Roles(
    Set<String> endogenous,
    Set<String> lagged,
    Set<String> onlyLagged,
    List<String> instruments,
    Map<String, Rounding> rounded)
    implements Serializable {
  public static final Roles NONE = new Roles(Set.of(), Set.of(), Set.of(), List.of(), Map.of());

  public static String lagOf(String name) {
    return "lag(" + name + ")";
  }

  public boolean isLag(String name) {
    return lagged.stream().map(Roles::lagOf).anyMatch(name::equals);
  }

  public Rounding rounding(String name) {
    return rounded.getOrDefault(name, Rounding.NONE);
  }
}
