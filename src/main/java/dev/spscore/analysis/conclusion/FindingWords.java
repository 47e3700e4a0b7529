package dev.spscore.analysis.conclusion;

import dev.spscore.likelihood.Context;
import dev.spscore.likelihood.Uncertainty;
import dev.spscore.model.FittedRows;
import dev.spscore.option.Model;
import dev.spscore.result.Brief;
import dev.spscore.result.Channels;
import dev.spscore.result.Conclusion;
import dev.spscore.statistic.Question;
import dev.spscore.support.Lists;
import dev.spscore.support.Text;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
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
              .formatted(estimate(Uncertainty.LAG), ifSmall(Uncertainty.LAG)));
    }
    if (model.hasContext()) {
      found.add(
          "Context matters: outcomes move with the neighbours' regressors, which weigh %s times as much as a unit's own.%s"
              .formatted(Text.significant(size(Context.SIZE), 2), ifSmall(Context.SIZE)));
    }
    if (model.hasShock()) {
      double ratio = size(Uncertainty.VARIANCE_RATIO);
      found.add(
          "A group shares a shock, as a class shares its teacher. It is %s%% of the unexplained variance.%s"
              .formatted(
                  Text.significant(100 * ratio / (1 + ratio), 2),
                  ifSmall(Uncertainty.VARIANCE_RATIO)));
    } else if (model.hasSharedErrors()) {
      found.add(
          "Spatial error dependence%s: neighbours' errors are correlated.%s"
              .formatted(estimate(Uncertainty.ERROR), ifSmall(Uncertainty.ERROR)));
    }
    return found.isEmpty()
        ? "At most weak dependence: no model with it fits enough better than least squares."
        : String.join(" ", found);
  }

  /** The finding in brief, for a reader who has not seen the tests. */
  Brief brief(List<String> ofNextStep) {
    List<String> cautions = new ArrayList<>();
    if (finding.comparison().isEmpty() || finding.verdict() == Conclusion.Verdict.UNDECIDED) {
      cautions.add(finding.reason());
    }
    // The summary and the table say whether there is a lag.
    cautions.add(lookalikes().strip());
    cautions.addAll(ofNextStep);
    return new Brief(summary(), sizes(), Lists.filter(cautions, text -> !text.isEmpty()));
  }

  private String summary() {
    if (finding.verdict() == Conclusion.Verdict.UNDECIDED) {
      return "Neighbours are related, but it is unclear whether they affect each other or share something unobserved.";
    }
    Model model = finding.model();
    List<String> found = new ArrayList<>();
    if (model.hasLag()) {
      found.add(
          "outcomes move with the neighbours' outcomes"
              + (model.hasContext() ? " and regressors" : "")
              + ", as a peer effect would make them");
    } else if (model.hasContext()) {
      found.add("outcomes move with the neighbours' regressors");
    }
    if (model.hasSharedErrors()) {
      found.add(
          model.hasShock()
              ? "members of a group share a shock, as a class shares its teacher"
              : "neighbours' errors are correlated");
    }
    if (found.isEmpty()) {
      return "Any dependence between neighbours is weak.";
    }
    boolean open =
        finding
            .comparison()
            .map(own -> own.channels().lag() == Channels.State.UNCLEAR)
            .orElse(!model.hasLag());
    return Text.capitalized(String.join(", and ", found))
        + (open ? "; whether neighbours also affect each other is unclear." : ".");
  }

  private Map<String, String> sizes() {
    Map<String, String> sizes = new LinkedHashMap<>();
    Map<String, Double> estimates =
        finding.comparison().map(Finding.Comparison::estimates).orElse(Map.of());
    boolean alone = finding.verdict() == Conclusion.Verdict.UNDECIDED;
    estimates.forEach(
        (name, value) -> {
          String figure = Text.significant(value, 2);
          String rest =
              alone
                  ? ", if it were the only channel"
                  : isSmall(name) ? ", too small to matter" : "";
          switch (name) {
            case Uncertainty.LAG -> sizes.put(Channels.LAG, figure + rest);
            case Context.SIZE ->
                sizes.put(Channels.CONTEXT, figure + " times a unit's own regressors" + rest);
            case Uncertainty.VARIANCE_RATIO ->
                sizes.put(
                    Channels.SHARED,
                    Text.significant(100 * value / (1 + value), 2)
                        + "% of the unexplained variance"
                        + rest);
            default -> sizes.putIfAbsent(Channels.SHARED, figure + rest);
          }
        });
    return Collections.unmodifiableMap(sizes);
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

  private boolean isSmall(String name) {
    return Math.abs(size(name))
        < (name.equals(Uncertainty.VARIANCE_RATIO) ? NEGLIGIBLE_SHOCK : NEGLIGIBLE);
  }

  private String ifSmall(String name) {
    return isSmall(name) ? " That is too small to matter, however significant." : "";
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
    // Effects pull the slope below zero by themselves, so with effects it would mislead.
    boolean plain =
        rows.facts().rowsLeft() == rows.facts().rows() && !rows.facts().hasLargeFactors();
    return sign
        + (plain
            ? " The neighbours' residuals have a slope of "
                + Text.significant(rows.slope().get(), 2)
                + " on a unit's own."
            : "");
  }

  /** What the finding leaves open. Each sentence starts with a space. */
  String caveats() {
    return finding
            .comparison()
            .map(
                own ->
                    switch (own.channels().lag()) {
                      case FOUND -> "";
                      case UNCLEAR -> " The data neither show a lag nor rule one out.";
                      case NOT_FOUND ->
                          " Any lag is weak: its interval lies within a fifth of its range of zero.";
                    })
            .orElse("")
        + lookalikes();
  }

  /** What a lag would rest on, and what else would look the same. */
  private String lookalikes() {
    boolean groups = rows.facts().hasGroups();
    if (finding.comparison().isEmpty()) {
      return " No models were compared, so this could also be the neighbours' regressors"
          + (groups && decisive.asking(Question.ERROR).isPresent()
              ? ", or a shock that a group shares, such as a teacher."
              : ".");
    }
    String others =
        groups
            ? " Sorting into groups, a mismeasured or omitted regressor, or data that hold only a sample of each group would look "
            : " Sorting, a mismeasured or omitted regressor, or data that hold only some of the neighbours would look ";
    return finding.comparison().get().channels().lag() == Channels.State.FOUND
        ? identification() + others + "the same."
        : finding.model().hasContext() ? others + "like context." : "";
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
