package dev.spscore.report;

import dev.spscore.analysis.WeightsProfile;
import dev.spscore.support.Text;
import java.util.Collections;
import java.util.List;

/** The report of a description of weights. */
public record WeightsReport(WeightsProfile weights) implements Report {
  private static final int MOST_COUNTS_LISTED = 30;

  private int least() {
    return Collections.min(weights.neighbourCounts().keySet());
  }

  private int most() {
    return Collections.max(weights.neighbourCounts().keySet());
  }

  private double mean() {
    return (double) weights.summary().links() / weights.units();
  }

  @Override
  public Document document() {
    String components = Text.count(weights.components(), "connected component");
    String links = weights.symmetricLinks() ? "the links are, but not their weights" : "no";
    String range = "from " + Text.whole(least()) + " to " + Text.whole(most());
    Document document =
        new Document("Spatial weights")
            .fact("Weights", Phrases.weights(weights.summary()))
            .fact("Units", Text.whole(weights.units()) + ", in " + components)
            .fact("Symmetric", weights.symmetricWeights() ? "yes" : links)
            .fact("Neighbours", range + ", " + Text.fixed(mean(), 2) + " on average");
    if (!weights.islandIds().isEmpty()) {
      document.fact("Islands", Text.examples(weights.islandIds(), weights.summary().islands()));
    }
    if (weights.neighbourCounts().size() <= MOST_COUNTS_LISTED) {
      Document.Grid grid = document.grid("Neighbour counts", 0, List.of("neighbours", "units"));
      weights
          .neighbourCounts()
          .forEach((count, units) -> grid.row(Text.whole(count), Text.whole(units)));
    }
    return document.warnings(weights.notes()).notes(weights.notes());
  }

  private Tree figures() {
    return Phrases.versioned()
        .with("n", weights.units())
        .withAll(Phrases.tree(weights.summary()).members())
        .with("components", weights.components())
        .with("symmetric_links", weights.symmetricLinks())
        .with("symmetric_weights", weights.symmetricWeights())
        .with("min_neighbours", least())
        .with("mean_neighbours", mean())
        .with("max_neighbours", most());
  }

  @Override
  public Tree tree() {
    return figures()
        .with("neighbour_counts", weights.neighbourCounts())
        .with("island_ids", weights.islandIds())
        .with("notes", weights.notes());
  }

  @Override
  public FlatTable table() {
    FlatTable table =
        new FlatTable()
            .column(FlatTable.Type.TEXT, "source", "scale")
            .column(FlatTable.Type.WHOLE, "n", "links", "islands", "components")
            .column(FlatTable.Type.FLAG, "symmetric_links", "symmetric_weights")
            .column(FlatTable.Type.WHOLE, "min_neighbours", "max_neighbours")
            .column(FlatTable.Type.NUMBER, "mean_neighbours");
    table.add(figures());
    return table;
  }
}
