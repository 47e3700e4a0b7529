package dev.spscore.report;

import dev.spscore.analysis.fit.FitResult;
import dev.spscore.likelihood.Uncertainty;
import dev.spscore.option.Alternative;
import dev.spscore.request.Covariance;
import dev.spscore.result.Estimate;
import dev.spscore.result.Impact;
import dev.spscore.statistic.NullLaw;
import dev.spscore.support.Names;
import dev.spscore.support.Text;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;

/** The shapes of a fitted model. */
public record FitReport(FitResult fit) implements Report {

  private static final List<String> HEADER = List.of("", "estimate", "std. error", "z", "p-value");

  private static final List<ImpactKind> IMPACTS =
      List.of(
          new ImpactKind(
              "direct", "Direct: of a unit's own regressor on its outcome", Impact::direct),
          new ImpactKind("indirect", "Indirect: of all other units' regressors", Impact::indirect),
          new ImpactKind("total", "Total", Impact::total));

  private record ImpactKind(String name, String heading, Function<Impact, Estimate> part) {}

  @Override
  public Document document() {
    String heading = "The " + Names.of(fit.model()) + " model by " + fit.method().words();
    Document document = Phrases.about(heading, fit.sample()).warnings(fit.notes());
    Document.Grid grid = document.grid(heading, 1, HEADER);
    grid.row("Parameters");
    fit.parameters()
        .forEach(
            (name, estimate) ->
                addRow(grid, name, estimate, !name.equals(Uncertainty.VARIANCE_RATIO)));
    addRow(grid, Uncertainty.VARIANCE, fit.variance(), false);
    grid.row("Coefficients");
    fit.coefficients().forEach((name, estimate) -> addRow(grid, name, estimate, true));
    document.aside("", footing());
    addImpacts(document);
    return document.notes(fit.notes());
  }

  private String footing() {
    String likelihood =
        Double.isNaN(fit.logLikelihood())
            ? ""
            : "Log-likelihood " + Text.fixed(fit.logLikelihood(), 4);
    if (!fit.logDeterminant().equals("none")) {
      return likelihood + "; log-determinant by " + fit.logDeterminant() + ".";
    }
    Covariance covariance = fit.method().covariance();
    return (likelihood.isEmpty() ? "" : likelihood + ". ")
        + switch (covariance.kind()) {
          case IID ->
              "The standard errors assume independent errors of equal variance; see --vcov.";
          case ROBUST -> "The standard errors allow for unequal variances.";
          case CLUSTER ->
              "The standard errors are clustered by "
                  + String.join(", ", covariance.clusters())
                  + ".";
          case CONLEY ->
              "The standard errors are Conley's, with a cutoff of %s and the %s kernel."
                  .formatted(
                      Text.exact(covariance.cutoff()),
                      Names.of(fit.method().kernel().orElseThrow()));
        };
  }

  private void addImpacts(Document document) {
    if (fit.model().hasLag()) {
      document.aside(
          "",
          "With a lag of the outcome, the coefficients are not the regressors' effects, since a change feeds through the neighbours and back. The impacts are.");
    }
    if (!fit.impacts().isEmpty()) {
      Document.Grid grid = document.grid("Impacts", 1, HEADER);
      for (ImpactKind kind : IMPACTS) {
        grid.row(kind.heading);
        fit.impacts().forEach((name, impact) -> addRow(grid, name, kind.part.apply(impact), true));
      }
    }
  }

  // Zero is the boundary for a variance, so no z test is shown for one.
  private static void addRow(Document.Grid grid, String name, Estimate estimate, boolean tested) {
    double z = estimate.value() / estimate.standardError().orElse(Double.NaN);
    boolean shown = tested && Double.isFinite(z);
    grid.row(
        name,
        Text.significant(estimate.value(), 6),
        Phrases.digits(estimate.standardError()),
        shown ? Text.fixed(z, 3) : "",
        shown ? Phrases.pValue(pValue(z)) : "");
  }

  private static OptionalDouble pValue(double z) {
    return OptionalDouble.of(new NullLaw.Normal(false).pValue(z, Alternative.TWO_SIDED));
  }

  private static Tree tree(Impact impact) {
    Tree tree = new Tree();
    IMPACTS.forEach(kind -> tree.with(kind.name, tree(kind.part.apply(impact))));
    return tree;
  }

  private static Tree tree(Estimate estimate) {
    return new Tree()
        .with("estimate", estimate.value())
        .with("std_error", estimate.standardError());
  }

  @Override
  public Tree tree() {
    return Phrases.tree(fit.sample())
        .with("notes", fit.notes())
        .with("model", fit.model())
        .with("log_likelihood", fit.logLikelihood())
        .with("log_determinant", fit.logDeterminant())
        .with("parameters", Phrases.mapped(fit.parameters(), FitReport::tree))
        .with("coefficients", Phrases.mapped(fit.coefficients(), FitReport::tree))
        .with("variance", tree(fit.variance()))
        .with("execution", Phrases.tree(Optional.empty(), fit.sharded()))
        .with("method", fit.method().kind())
        .with("vcov", fit.method().covariance().text())
        .withAny("kernel", fit.method().kernel())
        .with("impacts", Phrases.mapped(fit.impacts(), FitReport::tree));
  }

  @Override
  public FlatTable table() {
    FlatTable table =
        new FlatTable()
            .column(FlatTable.Type.TEXT, "model", "kind", "name")
            .column(FlatTable.Type.NUMBER, "estimate", "std_error", "log_likelihood");
    fit.parameters().forEach((name, estimate) -> table.add(row("parameter", name, estimate)));
    table.add(row("parameter", Uncertainty.VARIANCE, fit.variance()));
    fit.coefficients().forEach((name, estimate) -> table.add(row("coefficient", name, estimate)));
    for (ImpactKind kind : IMPACTS) {
      fit.impacts()
          .forEach((name, impact) -> table.add(row(kind.name, name, kind.part.apply(impact))));
    }
    return table;
  }

  private Tree row(String kind, String name, Estimate estimate) {
    return tree(estimate)
        .with("model", fit.model())
        .with("kind", kind)
        .with("name", name)
        .with("log_likelihood", fit.logLikelihood());
  }
}
