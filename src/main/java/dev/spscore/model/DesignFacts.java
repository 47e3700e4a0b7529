package dev.spscore.model;

import dev.spscore.InputException;
import dev.spscore.option.Effects;
import dev.spscore.support.Text;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The size and kind of a regression, wherever its rows are held.
 *
 * @param rows n, the number of rows over which sums are taken
 * @param rowsLeft n, less the number of fixed effects
 * @param absorbs whether effects are removed level by level
 * @param forward whether the effects are the unit effects of a balanced panel, as Baltagi and Yang
 *     treat them
 * @param names the names of the regressors that were kept
 */
public record DesignFacts(
    int rows,
    int rowsLeft,
    int units,
    int periods,
    @Nullable Effects effects,
    boolean absorbs,
    boolean forward,
    boolean hasOneMatrix,
    boolean hasGroups,
    boolean hasLargeFactors,
    List<String> names)
    implements Serializable {
  public boolean hasFixedEffects() {
    return absorbs || forward;
  }

  /** Whether the design has an intercept, or effects that span one. */
  boolean spansConstant() {
    return hasFixedEffects() || names.contains(Regressors.INTERCEPT);
  }

  /** The residual degrees of freedom, tr M. */
  public int freedom() {
    return rowsLeft - names.size();
  }

  /**
   * Refuses a design that leaves too little to test. {@code islandEffects} of its effects belong to
   * rows without neighbours.
   */
  public void requireFreedom(int islandEffects) {
    if (freedom() >= 2) {
      return;
    }
    if (freedom() + islandEffects >= 2 && 2 * islandEffects > rows - rowsLeft) {
      throw new InputException(
          "Too little is left to test, because %s of the %s have no neighbours, and under fixed effects each of those gets an effect of its own. Check the groups or weights, and the ids that join them to the data."
              .formatted(Text.whole(islandEffects), Text.count(rows, "row")));
    }
    String regressors = Text.count(names.size(), "independent regressor");
    throw new InputException(
        absorbs
            ? "The fixed effects leave no variation to test: %s hold %s and %s. Leave out a set of effects that has a level for nearly every row."
                .formatted(
                    Text.count(rows, "row"),
                    Text.count(rows - rowsLeft, "independent effect"),
                    regressors)
            : "The regression has %s and %s. Testing needs at least two more rows than regressors."
                .formatted(Text.count(rowsLeft, "usable row"), regressors));
  }
}
