package dev.spscore.report;

import dev.spscore.analysis.FitResult;
import dev.spscore.likelihood.Uncertainty;
import dev.spscore.option.Alternative;
import dev.spscore.result.Estimate;
import dev.spscore.statistic.NullLaw;
import dev.spscore.support.Names;
import dev.spscore.support.Numbers;
import dev.spscore.support.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.BiConsumer;
import java.util.function.Function;

/** The shapes of a fitted model. */
public record FitReport(FitResult fit) implements Report {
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
    String heading = "The " + Names.of(fit.model()) + " model by maximum likelihood";
    return Phrases.about(heading, fit.sample())
        .add(new Document.Heading(heading))
        .add(new Document.Grid(List.of("", "estimate", "std. error", "z", "p-value"), rows, 1))
        .say(
            "",
            "Log-likelihood "
                + Text.fixed(fit.logLikelihood(), 4)
                + "; log-determinant by "
                + fit.logDeterminant()
                + ".",
            Document.Tone.ASIDE)
        .notes(fit.notes());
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
        .with("execution", Phrases.tree(Optional.empty(), fit.sharded()));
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
    return table;
  }
}
