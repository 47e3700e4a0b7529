package dev.spscore.report;

import dev.spscore.analysis.WeightsProfile;
import dev.spscore.support.Lists;
import dev.spscore.support.Text;
import java.util.Collections;
import java.util.List;

/** The shapes of a description of weights. */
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
    Document document =
        new Document("Spatial weights")
            .say("Weights", Phrases.weights(weights.summary()), Document.Tone.FACT)
            .say(
                "Units",
                Text.whole(weights.units())
                    + ", in "
                    + Text.count(weights.components(), "connected component"),
                Document.Tone.FACT)
            .say(
                "Symmetric",
                weights.symmetricWeights()
                    ? "yes"
                    : weights.symmetricLinks() ? "the links are, but not their weights" : "no",
                Document.Tone.FACT)
            .say(
                "Neighbours",
                "from %s to %s, %s on average"
                    .formatted(Text.whole(least()), Text.whole(most()), Text.fixed(mean(), 2)),
                Document.Tone.FACT);
    if (!weights.islandIds().isEmpty()) {
      document.say(
          "Islands",
          Text.examples(weights.islandIds(), weights.summary().islands()),
          Document.Tone.FACT);
    }
    if (weights.neighbourCounts().size() <= MOST_COUNTS_LISTED) {
      List<List<String>> rows =
          Lists.map(
              weights.neighbourCounts().entrySet(),
              entry -> List.of(Text.whole(entry.getKey()), Text.whole(entry.getValue())));
      document
          .add(new Document.Heading("Neighbour counts"))
          .add(new Document.Grid(List.of("neighbours", "units"), rows, 0));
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
