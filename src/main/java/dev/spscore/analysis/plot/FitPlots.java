package dev.spscore.analysis.plot;

import dev.spscore.analysis.rows.RowValues;
import dev.spscore.analysis.rows.Slopes;
import dev.spscore.model.FittedRows;
import dev.spscore.model.FittedSample;
import dev.spscore.model.MapShapes;
import dev.spscore.model.Sample;
import dev.spscore.statistic.PreparedTests;
import dev.spscore.statistic.traces.BlockTraces;
import dev.spscore.statistic.traces.DesignTraces;
import java.util.Optional;

/** The data behind the pictures of a fit's residuals. */
public record FitPlots(Optional<GroupMeans> groups, Optional<ResidualMap> map) {
  public static final FitPlots NONE = new FitPlots(Optional.empty(), Optional.empty());

  /** The plots of a fit. {@code sample} is present if the data are in memory. */
  public static FitPlots of(FittedSample fitted, Optional<Sample> sample, Slopes slopes) {
    FittedRows rows = fitted.rows();
    Optional<MapShapes> shapes = sample.flatMap(own -> own.locations().mapShapes());
    // The traces of crossed effects would take longer than the fit.
    boolean groups =
        fitted.summary().weights().groups().isPresent()
            && rows.facts().hasOneMatrix()
            && rows.design().hasExactLeverages();
    if (!slopes.areKnown() || !(groups || shapes.isPresent())) {
      return NONE;
    }
    rows.blocks().announce("drawing the residuals");
    Optional<DesignTraces> traces =
        !groups
            ? Optional.empty()
            : Optional.of(
                rows.blocks().isWhole()
                    ? sample
                        .orElseThrow()
                        .design()
                        .prepared(PreparedTests.class, PreparedTests::new)
                        .traces()
                    : rows.design().prepared(BlockTraces.class, BlockTraces::new));
    RowValues values = new RowValues(fitted, slopes);
    return new FitPlots(
        traces.flatMap(
            own -> GroupMeans.of(rows.withResiduals(values.residualsOfGroups()), own).get()),
        shapes.flatMap(
            places ->
                ResidualMap.of(
                    places,
                    sample.orElseThrow().specification().periods(),
                    rows.withResiduals(values.residuals()).residualsOnDataRows())));
  }
}
