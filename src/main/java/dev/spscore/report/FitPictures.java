package dev.spscore.report;

import static java.util.Objects.requireNonNull;

import dev.spscore.analysis.fit.FinishedFit;
import dev.spscore.analysis.fit.FitResult;
import dev.spscore.likelihood.Uncertainty;
import dev.spscore.model.Regressors;
import dev.spscore.numeric.Vectors;
import dev.spscore.result.Estimate;
import dev.spscore.result.Impact;
import dev.spscore.support.Lists;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** The plots of a fit. */
record FitPictures(FinishedFit finished, Document document) {
  private static final int MOST_NAMES = 15;

  /**
   * The distance between the impacts of one regressor, where the distance between regressors is
   * one.
   */
  private static final double APART = 0.22;

  void addEstimates() {
    document.charts("Estimates and their intervals", this::estimates);
  }

  void addResiduals() {
    ResidualPictures pictures = new ResidualPictures(finished.fit().sample());
    finished.plots().map().map(pictures::map).ifPresent(document::add);
    String heading =
        "Residuals by group"
            + (finished.fit().model().hasShock() ? ", with the shocks still in them" : "");
    finished
        .plots()
        .groups()
        .ifPresent(groups -> document.charts(heading, () -> List.of(pictures.groups(groups))));
  }

  private List<Chart> estimates() {
    FitResult fit = finished.fit();
    Map<String, Estimate> slopes = new LinkedHashMap<>(fit.coefficients());
    slopes.remove(Regressors.INTERCEPT);
    Map<String, Estimate> parameters = new LinkedHashMap<>(fit.parameters());
    // The shock's share says the same as the variance ratio, on the scale of the other parameters.
    if (fit.model().hasShock()) {
      parameters.remove(Uncertainty.VARIANCE_RATIO);
    }
    Map<String, Map<String, Estimate>> impacts =
        Lists.byName(
            List.of("direct", "indirect", "total"),
            kind ->
                Lists.byName(
                    fit.impacts().keySet(),
                    name -> {
                      Impact impact = requireNonNull(fit.impacts().get(name));
                      return kind.equals("direct")
                          ? impact.direct()
                          : kind.equals("total") ? impact.total() : impact.indirect();
                    }));
    return Stream.of(
            chart("Impacts", impacts),
            chart("Coefficients", Map.of("estimate", slopes)),
            chart("Spatial parameters", Map.of("estimate", parameters)))
        .flatMap(Optional::stream)
        .toList();
  }

  /**
   * A chart of estimates and intervals, from series that all have the same names; empty if there
   * are no names.
   */
  private Optional<Chart> chart(String title, Map<String, Map<String, Estimate>> series) {
    Set<String> all = series.values().iterator().next().keySet();
    List<String> names = all.stream().limit(MOST_NAMES).toList();
    Chart chart =
        new Chart(
                title + (names.size() < all.size() ? " (the first " + MOST_NAMES + ")" : ""),
                "",
                "estimate, with its " + Phrases.percent(1 - finished.fit().level()) + " interval")
            .categories(names);
    double shift = -APART * (series.size() - 1) / 2;
    boolean open = false;
    for (Map.Entry<String, Map<String, Estimate>> one : series.entrySet()) {
      List<Estimate> own = Lists.map(names, name -> requireNonNull(one.getValue().get(name)));
      double offset = shift;
      chart.intervals(
          one.getKey(),
          Vectors.of(names.size(), at -> at + offset),
          Vectors.of(own, Estimate::value),
          Vectors.of(own, each -> each.confLow().orElse(Double.NaN)),
          Vectors.of(own, each -> each.confHigh().orElse(Double.NaN)));
      open |= own.stream().anyMatch(each -> each.confLow().isEmpty() || each.confHigh().isEmpty());
      shift += APART;
    }
    chart.guide("zero", -0.5, names.size() - 0.5, 0);
    return Optional.of(
            open
                ? chart.remarking("A point without a line has no interval, or one without a bound.")
                : chart)
        .filter(any -> !names.isEmpty());
  }
}
