package dev.spscore.analysis;

import dev.spscore.analysis.local.LocalMoran;
import dev.spscore.analysis.local.Shares;
import dev.spscore.analysis.rows.RowResults;
import dev.spscore.engine.Field;
import dev.spscore.engine.MemoryBlocks;
import dev.spscore.model.FittedRows;
import dev.spscore.request.Request;
import dev.spscore.result.HotSpots;
import dev.spscore.sample.RowTable;
import dev.spscore.statistic.AssumptionChecks;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/** What a diagnosis says of single rows: their table, and the hot spots among them. */
final class LocalResults {
  private final FitUnderTest tested;
  private final Optional<String> obstacle;
  private final Optional<LocalMoran> local;

  LocalResults(FitUnderTest tested, AssumptionChecks checks, Request.Testing settings) {
    this.tested = tested;
    FittedRows rows = tested.onDataRows().rows();
    obstacle =
        tested.hasInstruments() || tested.isGeneralized()
            ? Optional.of("their law is known only after least squares")
            : tested.outcomeValues().get().isBinary()
                ? Optional.of("their law does not hold for an outcome that is 0 or 1")
                : LocalMoran.obstacle(rows);
    local =
        obstacle.isPresent()
            ? Optional.empty()
            : LocalMoran.of(rows, settings.tests().alternative(), settings.level(), tested.notes());
    if (hotSpots().filter(HotSpots::any).isPresent() && checks.variancesCluster()) {
      tested
          .notes()
          .add(
              "Warning: large residuals of either sign lie next to each other, and the local p-values assume equal variances. A hot spot may only mark a place where the errors vary more.");
    }
  }

  Optional<HotSpots> hotSpots() {
    return local.map(LocalMoran::counts);
  }

  /** As {@link LocalMoran#spots}, for all rows of a sample in memory; empty if there are none. */
  Optional<double[]> spots() {
    return local
        .filter(found -> found.counts().high() + found.counts().low() > 0)
        .map(found -> ((MemoryBlocks) tested.onDataRows().rows().blocks()).collect(found.spots()));
  }

  RowTable table(RowResults results) {
    if (local.isEmpty()) {
      tested
          .notes()
          .add(
              "The rows' local Moran statistics have no p-values, because "
                  + obstacle.orElse("their law does not hold when so many outcomes share one value")
                  + ".");
    }
    FittedRows rows = results.residuals();
    Field unknown = Field.zeros().plus(Double.NaN);
    Map<String, Field> columns = new LinkedHashMap<>();
    columns.put("local_moran", LocalMoran.statistics(rows));
    columns.put("local_exact_p_value", local.map(LocalMoran::exact).orElse(unknown));
    columns.put("local_p_value", local.map(LocalMoran::pValues).orElse(unknown));
    columns.put("local_adjusted_p_value", local.map(LocalMoran::adjusted).orElse(unknown));
    columns.put("hot_spot", local.map(LocalMoran::spots).orElse(unknown));
    if (rows.facts().hasGroups()) {
      columns.put(
          "group_share",
          Shares.areOfGroups(rows) ? Shares.ofGroups(rows, tested.nullMean()) : unknown);
    }
    return results.table(columns, tested.notes());
  }
}
