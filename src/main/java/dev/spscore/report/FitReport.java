package dev.spscore.report;

import dev.spscore.analysis.fit.FinishedFit;
import dev.spscore.analysis.fit.FitResult;
import dev.spscore.analysis.fit.LagSet;
import dev.spscore.likelihood.Uncertainty;
import dev.spscore.option.FitMethod;
import dev.spscore.result.Estimate;
import dev.spscore.result.FitTest;
import dev.spscore.result.Impact;
import dev.spscore.result.SampleSummary;
import dev.spscore.support.Indices;
import dev.spscore.support.Lists;
import dev.spscore.support.Names;
import dev.spscore.support.Text;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** The report of a fitted model. */
public record FitReport(FinishedFit finished) implements BatchReport.Part {

  private static final List<ImpactKind> IMPACTS =
      List.of(
          new ImpactKind(
              "direct", "Direct: of a unit's own regressor on its outcome", Impact::direct),
          new ImpactKind("indirect", "Indirect: of all other units' regressors", Impact::indirect),
          new ImpactKind("total", "Total", Impact::total));

  private record ImpactKind(String name, String heading, Function<Impact, Estimate> part) {}

  @Override
  public Document document() {
    String heading =
        "The "
            + fit().sample().family().map(Names::of).orElse(Names.of(fit().model()))
            + " model by "
            + fit().method().words();
    Document document = Phrases.about(heading, fit().sample()).warnings(finished.notes());
    Document.Grid grid = document.grid(heading, 1, header());
    boolean linear = fit().sample().family().isEmpty();
    if (linear) {
      grid.row("Parameters");
    }
    fit().parameters().forEach((name, estimate) -> addRow(grid, name, estimate));
    if (isByLikelihood()) {
      fit()
          .robustLags()
          .filter(pieces -> !pieces.isEmpty())
          .ifPresent(
              pieces ->
                  addRow(
                      grid,
                      "lag, by --method robust",
                      Estimate.of(
                          Double.NaN,
                          Double.NaN,
                          Double.NaN,
                          pieces.get(0).lower(),
                          pieces.get(pieces.size() - 1).upper())));
    }
    if (linear) {
      addRow(grid, Uncertainty.VARIANCE, fit().variance());
      grid.row("Coefficients");
    }
    fit().coefficients().forEach((name, estimate) -> addRow(grid, name, estimate));
    document.aside("", footing());
    fit()
        .lagSet()
        .filter(set -> set.interval().isPresent())
        .ifPresent(set -> document.charts("The lag's profile", () -> List.of(profile(set))));
    addImpacts(document);
    FitPictures pictures = new FitPictures(finished, document);
    pictures.addEstimates();
    addTests(document);
    pictures.addResiduals();
    return document.notes(finished.notes());
  }

  private FitResult fit() {
    return finished.fit();
  }

  private List<FitTest> allTests() {
    return Lists.concat(finished.wald(), finished.tests());
  }

  private void addTests(Document document) {
    if (allTests().isEmpty()) {
      return;
    }
    Document.Grid grid =
        document.grid("Tests", 2, List.of("test", "hypothesis", "chi2", "df", "p-value"));
    for (FitTest test : allTests()) {
      grid.row(
          test.test(),
          test.hypothesis(),
          test.statistic().isPresent() ? Phrases.number(test.statistic(), 4) : "undefined",
          Text.whole(test.degreesOfFreedom()),
          Phrases.pValue(test.pValue()));
      test.reason().ifPresent(why -> document.aside("Undefined", test.test() + ": " + why + "."));
    }
    double freedom = fit().estimates().joint().freedom();
    if (Double.isFinite(freedom)) {
      document.aside(
          "",
          "Each p-value is that of chi2/df under the F law, with %s of freedom in the denominator."
              .formatted(Text.count((long) freedom, "degree")));
    }
  }

  private boolean isByLikelihood() {
    return fit().method().kind() == FitMethod.ML;
  }

  private String footing() {
    String likelihood =
        Double.isNaN(fit().logLikelihood())
            ? ""
            : "Log-likelihood %s, AIC %s, BIC %s"
                .formatted(
                    Text.fixed(fit().logLikelihood(), 4),
                    Text.fixed(fit().aic(), 2),
                    Text.fixed(fit().bic(), 2));
    if (!fit().logDeterminant().equals("none")) {
      return likelihood + "; log-determinant by " + fit().logDeterminant() + ".";
    }
    return (likelihood.isEmpty() ? "" : likelihood + ". ") + fit().method().allowance();
  }

  private void addImpacts(Document document) {
    if (fit().model().hasLag()) {
      document.aside(
          "",
          "With a lag of the outcome, the coefficients are not the regressors' effects, since a change feeds through the neighbours and back. The impacts are.");
    }
    if (!fit().impacts().isEmpty()) {
      Document.Grid grid = document.grid("Impacts", 1, header());
      for (ImpactKind kind : IMPACTS) {
        grid.row(kind.heading);
        fit().impacts().forEach((name, impact) -> addRow(grid, name, kind.part.apply(impact)));
      }
    }
  }

  private List<String> header() {
    return List.of(
        "",
        "estimate",
        "std. error",
        "p-value",
        Phrases.percent(fit().level() / 2),
        Phrases.percent(1 - fit().level() / 2));
  }

  private static void addRow(Document.Grid grid, String name, Estimate estimate) {

    grid.row(
        name,
        Double.isNaN(estimate.value()) ? "" : Text.significant(estimate.value(), 6),
        Phrases.digits(estimate.standardError()),
        Phrases.pValue(estimate.pValue()),
        Phrases.end(estimate.confLow()),
        Phrases.end(estimate.confHigh()));
  }

  private Chart profile(LagSet set) {
    String statistic =
        isByLikelihood()
            ? "likelihood ratio against the best lag"
            : "square of the robust statistic";
    int[] shown =
        Indices.where(set.lags().length, at -> set.statistics()[at] <= 4.01 * set.critical());
    // A dip between two peaks is drawn too.
    int from = shown[0];
    int to = shown[shown.length - 1] + 1;
    return new Chart("How well each lag fits", "lag", statistic)
        .add(
            statistic,
            Chart.Mark.LINE,
            Arrays.copyOfRange(set.lags(), from, to),
            Arrays.copyOfRange(set.statistics(), from, to))
        .guide("critical value", set.lags()[from], set.lags()[to - 1], set.critical())
        .remarking(
            "The data do not reject the lags at which the curve is below the dashed line. A flat curve means that they say little about the lag.");
  }

  private static Tree tree(FitTest test) {
    return new Tree()
        .with("test", test.test())
        .with("hypothesis", test.hypothesis())
        .with("statistic", test.statistic())
        .with("df", test.degreesOfFreedom())
        .with("p_value", test.pValue())
        .withAny("reason", test.reason());
  }

  private static Tree tree(Impact impact) {
    Tree tree = new Tree();
    IMPACTS.forEach(kind -> tree.with(kind.name, tree(kind.part.apply(impact))));
    return tree;
  }

  private static Tree tree(Estimate estimate) {
    return new Tree()
        .with("estimate", estimate.value())
        .with("std_error", estimate.standardError())
        .with("p_value", estimate.pValue())
        .with("conf_low", estimate.confLow())
        .with("conf_high", estimate.confHigh());
  }

  @Override
  public Tree tree() {
    return Phrases.tree(fit().sample())
        .with("notes", finished.notes())
        .with("model", fit().model())
        .with("log_likelihood", fit().logLikelihood())
        .with("log_determinant", fit().logDeterminant())
        .with("parameters", Phrases.mapped(fit().parameters(), FitReport::tree))
        .with("coefficients", Phrases.mapped(fit().coefficients(), FitReport::tree))
        .with("variance", tree(fit().variance()))
        .with("execution", Phrases.tree(Optional.empty(), fit().location()))
        .with("method", fit().method().kind())
        .with("vcov", fit().method().covariance().text())
        .withAny("kernel", fit().method().kernel())
        .with("impacts", Phrases.mapped(fit().impacts(), FitReport::tree))
        .with("level", fit().level())
        .withAny(
            "robust_lag_set",
            fit()
                .robustLags()
                .map(pieces -> Lists.map(pieces, piece -> List.of(piece.lower(), piece.upper()))))
        .with("aic", fit().aic())
        .with("bic", fit().bic())
        .with("wald", Lists.map(finished.wald(), FitReport::tree))
        .with("tests", Lists.map(finished.tests(), FitReport::tree))
        .with("covariance", finished.covariance());
  }

  @Override
  public FlatTable table() {
    FlatTable table =
        new FlatTable()
            .column(FlatTable.Type.TEXT, "model", "kind", "name")
            .column(FlatTable.Type.NUMBER, "estimate", "std_error", "log_likelihood")
            .version()
            .column(
                FlatTable.Type.NUMBER,
                "p_value",
                "conf_low",
                "conf_high",
                "aic",
                "bic",
                "statistic")
            .column(FlatTable.Type.WHOLE, "df");
    fit().parameters().forEach((name, estimate) -> table.add(row("parameter", name, estimate)));
    table.add(row("parameter", Uncertainty.VARIANCE, fit().variance()));
    fit().coefficients().forEach((name, estimate) -> table.add(row("coefficient", name, estimate)));
    for (ImpactKind kind : IMPACTS) {
      fit()
          .impacts()
          .forEach((name, impact) -> table.add(row(kind.name, name, kind.part.apply(impact))));
    }
    finished.wald().forEach(test -> table.add(row(tree(test), "wald", test.hypothesis())));
    return table;
  }

  private Tree row(String kind, String name, Estimate estimate) {
    return row(tree(estimate), kind, name);
  }

  private Tree row(Tree figures, String kind, String name) {
    return figures
        .with("model", fit().model())
        .with("kind", kind)
        .with("name", name)
        .with("log_likelihood", fit().logLikelihood())
        .with("aic", fit().aic())
        .with("bic", fit().bic());
  }

  @Override
  public SampleSummary sample() {
    return fit().sample();
  }

  @Override
  public List<String> notes() {
    return finished.notes();
  }
}
