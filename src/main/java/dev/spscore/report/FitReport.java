package dev.spscore.report;

import dev.spscore.analysis.FitResult;
import dev.spscore.likelihood.Uncertainty;
import dev.spscore.option.Alternative;
import dev.spscore.request.Covariance;
import dev.spscore.result.Estimate;
import dev.spscore.result.Impact;
import dev.spscore.statistic.NullLaw;
import dev.spscore.support.Names;
import dev.spscore.support.Numbers;
import dev.spscore.support.Text;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.BiConsumer;
import java.util.function.Function;

/** The shapes of a fitted model. */
public record FitReport(FitResult fit) implements Report {

  private static final List<String> HEADER = List.of("", "estimate", "std. error", "z", "p-value");

  @Override
  public Document document() {
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("Parameters"));
    fit.parameters()
        .forEach(
            (name, estimate) ->
                rows.add(row(name, estimate, !name.equals(Uncertainty.VARIANCE_RATIO))));
    rows.add(row(Uncertainty.VARIANCE, fit.variance(), false));
    rows.add(List.of("Coefficients"));
    fit.coefficients().forEach((name, estimate) -> rows.add(row(name, estimate, true)));
    String heading = "The " + Names.of(fit.model()) + " model by " + fit.method().words();
    Document document = Phrases.about(heading, fit.sample());
    document.warnings(fit.notes());
    document
        .add(new Document.Heading(heading))
        .add(new Document.Grid(HEADER, rows, 1))
        .say("", footing(), Document.Tone.ASIDE);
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

  /** By the kind of impact. */
  private Map<String, Map<String, Estimate>> impacts() {
    Map<String, Map<String, Estimate>> kinds = new LinkedHashMap<>();
    fit.impacts()
        .forEach(
            (name, impact) ->
                kinds(impact)
                    .forEach(
                        (kind, estimate) ->
                            kinds
                                .computeIfAbsent(kind, key -> new LinkedHashMap<>())
                                .put(name, estimate)));
    return kinds;
  }

  private static Map<String, Estimate> kinds(Impact impact) {
    Map<String, Estimate> kinds = new LinkedHashMap<>();
    kinds.put("direct", impact.direct());
    kinds.put("indirect", impact.indirect());
    kinds.put("total", impact.total());
    return kinds;
  }

  private void addImpacts(Document document) {
    if (fit.model().hasLag()) {
      document.say(
          "",
          "With a lag of the outcome, the coefficients are not the regressors' effects, since a change feeds through the neighbours and back. The impacts are.",
          Document.Tone.ASIDE);
    }
    List<List<String>> rows = new ArrayList<>();
    impacts()
        .forEach(
            (kind, estimates) -> {
              rows.add(
                  List.of(
                      switch (kind) {
                        case "direct" -> "Direct: of a unit's own regressor on its outcome";
                        case "indirect" -> "Indirect: of all other units' regressors";
                        default -> "Total";
                      }));
              estimates.forEach((name, estimate) -> rows.add(row(name, estimate, true)));
            });
    if (!rows.isEmpty()) {
      document.add(new Document.Heading("Impacts")).add(new Document.Grid(HEADER, rows, 1));
    }
  }

  // Zero is the boundary for a variance, so no z test is shown for one.
  private static List<String> row(String name, Estimate estimate, boolean tested) {
    OptionalDouble z = tested ? z(estimate) : OptionalDouble.empty();
    return List.of(
        name,
        Text.significant(estimate.value(), 6),
        Phrases.digits(estimate.standardError()),
        Phrases.number(z, 3),
        Phrases.pValue(pValue(z)));
  }

  private static OptionalDouble z(Estimate estimate) {
    return Numbers.ifFinite(estimate.value() / estimate.standardError().orElse(Double.NaN));
  }

  private static OptionalDouble pValue(OptionalDouble z) {
    return z.stream()
        .map(value -> new NullLaw.Normal(false).pValue(value, Alternative.TWO_SIDED))
        .findFirst();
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
        .with(
            "impacts",
            Phrases.mapped(
                fit.impacts(), impact -> Phrases.mapped(kinds(impact), FitReport::tree)));
  }

  @Override
  public FlatTable table() {
    FlatTable table =
        new FlatTable()
            .column(FlatTable.Type.TEXT, "model", "kind", "name")
            .column(FlatTable.Type.NUMBER, "estimate", "std_error", "log_likelihood");
    Function<String, BiConsumer<String, Estimate>> rowsOf =
        kind ->
            (name, estimate) ->
                table.add(
                    tree(estimate)
                        .with("model", fit.model())
                        .with("kind", kind)
                        .with("name", name)
                        .with("log_likelihood", fit.logLikelihood()));
    fit.parameters().forEach(rowsOf.apply("parameter"));
    rowsOf.apply("parameter").accept(Uncertainty.VARIANCE, fit.variance());
    fit.coefficients().forEach(rowsOf.apply("coefficient"));
    impacts().forEach((kind, estimates) -> estimates.forEach(rowsOf.apply(kind)));
    return table;
  }
}
