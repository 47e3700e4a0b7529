package dev.spscore.analysis.fit;

import dev.spscore.analysis.GroupLikelihood;
import dev.spscore.likelihood.Fitter;
import dev.spscore.model.FittedRows;
import dev.spscore.option.ErrorProcess;
import dev.spscore.option.Model;
import dev.spscore.support.Names;
import dev.spscore.support.NumericalFailure;
import dev.spscore.support.Text;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;

/** What else could explain a lag that has been fitted to groups with independent errors. */
record GroupWarnings(FittedRows rows, GroupLikelihood groups, Model model, Inference inference) {
  Optional<String> aboutLag(double lag) {
    if (rows.facts().hasLargeFactors() || groups.obstacle().isPresent()) {
      return Optional.empty();
    }
    try {
      return groups.leavesShocks() ? aboutShock() : Optional.of(aboutOwnEffects(lag));
    } catch (NumericalFailure noShockModel) {
      return Optional.empty();
    }
  }

  private Optional<String> aboutShock() {
    Fitter fits = groups.fitter();
    ToDoubleFunction<Model> behind =
        other -> 2 * (fits.of(Model.LAG).logLikelihood() - fits.of(other).logLikelihood());
    double critical = inference.critical();
    String both = Names.of(Model.of(true, model.hasContext(), ErrorProcess.SHOCK).orElseThrow());
    // A lag that is not significant claims nothing.
    if (behind.applyAsDouble(Model.OLS) > critical
        && behind.applyAsDouble(Model.SHOCK) < critical) {
      return Optional.of(
          "Warning: a shock that each group shares, such as a teacher, explains these data %s with no lag at all (twice the log-likelihood differs by %s). The lag here may be that shock. Fit --model %s, which has both."
              .formatted(
                  behind.applyAsDouble(Model.SHOCK) < -critical ? "better" : "about as well",
                  Text.significant(Math.abs(behind.applyAsDouble(Model.SHOCK)), 2),
                  both));
    }
    return behind.applyAsDouble(Model.LAG_SHOCK) < -critical
        ? Optional.of(
            "Warning: the groups also share a shock, such as a teacher, which biases this lag and makes its interval too short. Fit --model %s, which has both."
                .formatted(both))
        : Optional.empty();
  }

  private String aboutOwnEffects(double lag) {
    FittedRows.LagSums sums = rows.lagSums().get();
    double z =
        sums.alongResiduals()
            / Math.sqrt(
                sums.squares() * rows.response().residualSquares() / rows.facts().freedom());
    return "Warning: each group has an effect of its own, so only differences in group size identify the lag, and the likelihood mistakes variances that differ with group size for one."
        + (z * lag < 0 && Math.abs(z) > 1
            ? " That seems to have happened here: the test het-lag in diagnose, which allows any variances, points to the opposite sign."
            : "")
        + " Use --method robust, which does not rest on equal variances.";
  }

  /**
   * The notes on the interval of a weakly identified lag. {@code source} says where the interval
   * comes from.
   */
  static List<String> aboutInterval(LagSet set, String source) {
    String how =
        "The lag's interval and p-value come from %s, and those of the other estimates allow for every lag in that interval. Read them rather than the standard errors."
            .formatted(source);
    return set.reachesEnd()
        ? List.of(
            how,
            "Warning: the lag's interval reaches the end of its range, %s, so the data say little about it. An impact whose interval lacks an end has no bound on that side."
                .formatted(set.range().describe()))
        : List.of(how);
  }
}
