package dev.spscore.statistic;

import dev.spscore.result.Caution;
import java.util.List;
import java.util.Map;

/**
 * What a {@link RowStatistic} found on one response.
 *
 * @param law the null law, which may depend on the design, but not on the response
 * @param details further figures for a report
 */
public record Reading(
    Observed observed, NullLaw law, Map<String, Double> details, List<Caution> cautions) {
  /**
   * A reading with no details or cautions. The reason counts only if the statistic is not finite.
   */
  static Reading of(double statistic, NullLaw law, String whyUndefined) {
    return new Reading(Observed.of(statistic, whyUndefined), law, Map.of(), List.of());
  }
}
