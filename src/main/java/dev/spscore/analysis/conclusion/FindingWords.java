package dev.spscore.analysis.conclusion;

import dev.spscore.likelihood.Context;
import dev.spscore.likelihood.Uncertainty;
import dev.spscore.model.FittedRows;
import dev.spscore.option.Model;
import dev.spscore.result.Conclusion;
import dev.spscore.statistic.Question;
import dev.spscore.support.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;

/** Says what a finding means, and claims no more than the data show. */
record FindingWords(Finding finding, FittedRows rows, DecidingTests decisive) {
  /**
   * Below this share of its range a spatial parameter is too small to matter, and so is context
   * below this share of a unit's own regressors.
   */
  private static final double NEGLIGIBLE = 0.05;

  private static final double NEGLIGIBLE_SHOCK = 0.01;

  /** What was found, with its sizes. */
  String headline() {
    if (finding.comparison().isEmpty()) {
      return headlineWithoutFit() + sizeWithoutFit();
    }
    Model model = finding.model();
    if (finding.verdict() == Conclusion.Verdict.UNDECIDED) {
      String lag = estimate(Uncertainty.LAG);
      String error = estimate(Uncertainty.ERROR);
      return "Neighbours matter, but how is undecided."
          + (lag.isEmpty()
              ? ""
              : " Taken alone, it would be a lag"
                  + lag
                  + (error.isEmpty() ? "." : ", or error dependence" + error + "."));
    }
    List<String> found = new ArrayList<>();
    if (model.hasLag()) {
      found.add(
          "A spatial lag%s: outcomes move with the neighbours' outcomes, which is consistent with a peer effect or spillover.%s"
              .formatted(estimate(Uncertainty.LAG), ifSmall(Uncertainty.LAG, NEGLIGIBLE)));
    }
    if (model.hasContext()) {
      found.add(
          "Context matters: outcomes move with the neighbours' regressors, which weigh %s times as much as a unit's own.%s"
              .formatted(
                  Text.significant(size(Context.SIZE), 2), ifSmall(Context.SIZE, NEGLIGIBLE)));
    }
    if (model.hasShock()) {
      double ratio = size(Uncertainty.VARIANCE_RATIO);
      found.add(
          "A group shares a shock, as a class shares its teacher. It is %s%% of the unexplained variance.%s"
              .formatted(
                  Text.significant(100 * ratio / (1 + ratio), 2),
                  ifSmall(Uncertainty.VARIANCE_RATIO, NEGLIGIBLE_SHOCK)));
    } else if (model.hasSharedErrors()) {
      found.add(
          "Spatial error dependence%s: neighbours' errors are correlated.%s"
              .formatted(estimate(Uncertainty.ERROR), ifSmall(Uncertainty.ERROR, NEGLIGIBLE)));
    }
    return found.isEmpty()
        ? "At most weak dependence: no model with it fits enough better than least squares."
        : String.join(" ", found);
  }

  private String headlineWithoutFit() {
    return switch (finding.verdict()) {
      case LAG ->
          "A spatial lag: outcomes move with the neighbours' outcomes, which is consistent with a peer effect or spillover.";
      case ERROR -> "Spatial error dependence: neighbours' errors are correlated.";
      case BOTH ->
          "Both a spatial lag, which is consistent with a peer effect or spillover, and spatial error dependence.";
      case UNDECIDED, NONE -> "Spatial dependence of an undecided kind.";
    };
  }

  private double size(String name) {
    return finding.comparison().orElseThrow().sizes().getOrDefault(name, 0.0);
  }

  private String ifSmall(String name, double least) {
    return Math.abs(size(name)) < least ? " That is too small to matter, however significant." : "";
  }

  private String estimate(String name) {
    Double value = finding.comparison().orElseThrow().estimates().get(name);
    return value == null
        ? ""
        : " (%s, about %s)"
            .formatted(value < 0 ? "negative" : "positive", Text.significant(value, 2));
  }

  private String sizeWithoutFit() {
    String sign =
        decisive.rejecting().stream()
            .filter(test -> test.degreesOfFreedom().isEmpty())
            .findFirst()
            .map(
                test ->
                    " It is " + (test.statistic().orElseThrow() < 0 ? "negative." : "positive."))
            .orElse("");
    // Effects pull the slope below zero by themselves, so there it would mislead.
    boolean plain =
        rows.facts().rowsLeft() == rows.facts().rows() && !rows.facts().hasLargeFactors();
    return sign
        + (plain
            ? " The neighbours' residuals have a slope of "
                + Text.significant(rows.slope().get(), 2)
                + " on a unit's own."
            : "");
  }

  /**
   * What is left open: whether there is a lag, what one would rest on, and what else would look the
   * same. Each sentence starts with a space.
   */
  String caveats() {
    boolean groups = rows.facts().hasGroups();
    if (finding.comparison().isEmpty()) {
      return " No models were compared, so this could also be the neighbours' regressors"
          + (groups && decisive.asking(Question.ERROR).isPresent()
              ? ", or a shock that a group shares, such as a teacher."
              : ".");
    }
    String others =
        groups
            ? " Sorting into groups, a mismeasured or omitted regressor, or data that hold only a sample of each group would look the same."
            : " Sorting, a mismeasured or omitted regressor, or data that hold only some of the neighbours would look the same.";
    return switch (finding.comparison().get().channels().lag()) {
      case FOUND -> identification() + others;
      case UNCLEAR ->
          " The data neither show a lag nor rule one out."
              + (finding.model().hasContext()
                  ? others.replace("look the same", "look like context")
                  : "");
      case NOT_FOUND ->
          " Any lag is weak: its interval lies within a fifth of its range of zero."
              + (finding.model().hasContext()
                  ? others.replace("look the same", "look like context")
                  : "");
    };
  }

  private String identification() {
    NavigableMap<Integer, Long> counts = rows.design().neighbourCounts().tailMap(1, true);
    String sizes =
        "differences in group size (%s to %s)"
            .formatted(Text.whole(counts.firstKey() + 1L), Text.whole(counts.lastKey() + 1L));
    boolean groups = rows.facts().hasGroups();
    if (groups && decisive.asking(Question.ERROR).isEmpty()) {
      return " Each group has an effect of its own, so only " + sizes + " identify the lag.";
    }
    if (!finding.model().hasContext()) {
      return " What identifies the lag is that the neighbours' regressors have no effect but through their outcomes.";
    }
    if (!groups) {
      return " What identifies the lag is that the regressors of the neighbours' neighbours have no direct effect.";
    }
    return " What identifies the lag is "
        + (counts.size() > 1
            ? sizes
                + (finding.model().hasSharedErrors() ? "." : ", and that groups share no shock.")
            : "only that groups share no shock, as all have one size.");
  }
}
