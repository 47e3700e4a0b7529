package dev.spscore.report;

import dev.spscore.analysis.rows.Predictor;
import dev.spscore.support.Names;
import dev.spscore.support.Text;
import java.util.List;
import java.util.Optional;

/**
 * The report of a prediction's summary. The predictions themselves are among the results for each
 * row.
 */
public record PredictionReport(Predictor.Predicted result) implements Report {
  private String meaning(String column) {
    boolean shock = result.saved().model().hasShock();
    return switch (column) {
      case Predictor.TREND ->
          "From the regressors, any neighbours' regressors and the effects, before outcomes feed back through the lag.";
      case Predictor.WITH_SHOCK ->
          "The same with the shock that the fit predicts for the row's group, as if the teacher stayed. A new group's is zero.";
      default ->
          "The expected outcome"
              + (result.saved().usesWeights() ? " after all spillovers" : "")
              + (shock ? ", in a group with an average shock" : "")
              + ". It uses no observed outcome.";
    };
  }

  @Override
  public Document document() {
    String title = "Predictions for " + Text.count(result.count(), "row");
    Document document =
        new Document(title)
            .fact("Model", result.saved().formula() + "; " + Names.of(result.saved().model()));
    if (result.weights().links() > 0) {
      document.fact("Weights", Phrases.weights(result.weights()));
    }
    Document.Grid grid =
        document.warnings(result.notes()).grid(title, 1, List.of("column", "mean"));
    result.means().forEach((column, mean) -> grid.row(column, Text.significant(mean, 6)));
    result.means().keySet().forEach(column -> document.aside(column, meaning(column)));
    return document.notes(result.notes());
  }

  @Override
  public Tree tree() {
    return Phrases.versioned()
        .with("formula", result.saved().formula())
        .with("model", result.saved().model())
        .with("rows", result.count())
        .with("notes", result.notes())
        .with("predictions", table().trees())
        .with("execution", Phrases.tree(Optional.empty(), result.location()));
  }

  @Override
  public FlatTable table() {
    FlatTable table =
        new FlatTable()
            .column(FlatTable.Type.TEXT, "column")
            .column(FlatTable.Type.NUMBER, "mean")
            .column(FlatTable.Type.TEXT, "meaning");
    result
        .means()
        .forEach(
            (column, mean) ->
                table.add(
                    new Tree()
                        .with("column", column)
                        .with("mean", mean)
                        .with("meaning", meaning(column))));
    return table;
  }
}
