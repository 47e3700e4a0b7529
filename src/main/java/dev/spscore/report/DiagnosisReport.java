package dev.spscore.report;

import dev.spscore.analysis.DiagnosisResult;
import dev.spscore.resample.Draws;
import dev.spscore.result.Band;
import dev.spscore.result.BootstrapResult;
import dev.spscore.result.Caution;
import dev.spscore.result.Channels;
import dev.spscore.result.Coefficient;
import dev.spscore.result.Conclusion;
import dev.spscore.result.Execution;
import dev.spscore.result.HotSpots;
import dev.spscore.result.LeadingGroup;
import dev.spscore.result.RegressionSummary;
import dev.spscore.result.Rival;
import dev.spscore.result.SampleSummary;
import dev.spscore.result.TestResult;
import dev.spscore.support.Lists;
import dev.spscore.support.Text;
import java.util.List;
import java.util.Optional;

/** The report of a diagnosis. */
public record DiagnosisReport(DiagnosisResult result, CallText call) implements BatchReport.Part {
  /** The whole call to make next. */
  public Optional<String> nextStep() {
    return result
        .conclusion()
        .command()
        .map(next -> call.complete(next, result.sample().formula()));
  }

  @Override
  public Document document() {
    return new DiagnosisPage(result, nextStep()).document();
  }

  @Override
  public Tree tree() {
    Tree tree =
        Phrases.tree(result.sample())
            .with("notes", result.notes())
            .with("tests", Lists.map(result.tests(), DiagnosisReport::tree))
            .with("conclusion", tree(result.conclusion()).with("next_step", nextStep()))
            .with(
                "regression",
                tree(result.regression())
                    .with("reliable", result.regressionCaution().isEmpty())
                    .withAny("caution", result.regressionCaution()))
            .with("execution", Phrases.tree(result.execution(), result.location()))
            .withAny("hot_spots", result.hotSpots().map(DiagnosisReport::tree));
    List<Tree> bands = Lists.map(result.correlogram(), DiagnosisReport::tree);
    return bands.isEmpty() ? tree : tree.with("correlogram", bands);
  }

  private static Tree tree(Conclusion conclusion) {
    return new Tree()
        .with("verdict", conclusion.verdict())
        .with("model", conclusion.model())
        .with("channels", tree(conclusion.channels()))
        .with("text", conclusion.text())
        .with("rule", conclusion.rule())
        .with("level", conclusion.level())
        .with("warnings", conclusion.warnings())
        .with("tests", Lists.map(conclusion.tests(), DiagnosisReport::tree))
        .with("estimates", conclusion.estimates())
        .with("next", conclusion.next())
        .with("models", Lists.map(conclusion.models(), DiagnosisReport::tree))
        .with("inflation", conclusion.inflation())
        .with("leading_groups", Lists.map(conclusion.leadingGroups(), DiagnosisReport::tree))
        .with("summary", conclusion.brief().summary())
        .with("sizes", conclusion.brief().sizes())
        .with("cautions", conclusion.brief().cautions());
  }

  private static Tree tree(LeadingGroup group) {
    return new Tree()
        .with("group", group.name())
        .with("size", group.size())
        .with("mean_residual", group.meanResidual())
        .with("share", group.share());
  }

  private static Tree tree(HotSpots spots) {
    return new Tree()
        .with("high", spots.high())
        .with("low", spots.low())
        .with("unlike", spots.unlike())
        .with("tested", spots.tested());
  }

  private static Tree tree(Channels channels) {
    return new Tree()
        .with(Channels.LAG, channels.lag())
        .with(Channels.CONTEXT, channels.context())
        .with(Channels.SHARED, channels.shared());
  }

  private static Tree tree(Rival rival) {
    return new Tree()
        .with("model", rival.model())
        .with("log_likelihood", rival.logLikelihood())
        .with("behind", rival.behind())
        .with("parameters", rival.parameters())
        .withAny("caution", rival.caution());
  }

  private static Tree tree(RegressionSummary regression) {
    Tree coefficients = new Tree();
    for (Coefficient each : regression.coefficients()) {
      Tree own =
          new Tree().with("estimate", each.estimate()).with("std_error", each.standardError());
      coefficients.with(
          each.name(),
          own.with("t", each.t())
              .with("p_value", each.pValue())
              .with("conf_low", each.confLow())
              .with("conf_high", each.confHigh()));
    }
    return new Tree()
        .with("coefficients", coefficients)
        .with("r_squared", regression.rSquared())
        .with("adjusted_r_squared", regression.adjustedRSquared())
        .with("sigma", regression.sigma())
        .with("df", regression.degreesOfFreedom())
        .with("tests", Lists.map(regression.residualTests(), DiagnosisReport::tree));
  }

  private static Tree tree(Band band) {
    return new Tree()
        .with("from", band.from())
        .with("to", band.to())
        .with("links", band.links())
        .with("moran_i", band.moranI())
        .with("statistic", band.statistic())
        .with("p_value", band.pValue());
  }

  private static Tree tree(TestResult test) {
    return asymptotic(test)
        .with("reliable", test.cautions().isEmpty())
        .with("cautions", Lists.map(test.cautions(), DiagnosisReport::tree))
        .withAny("bootstrap", test.bootstrap().map(DiagnosisReport::tree));
  }

  private static Tree tree(Caution caution) {
    return new Tree().with("cause", caution.cause()).with("text", caution.text());
  }

  private static Tree tree(BootstrapResult bootstrap) {
    return new Tree()
        .with("replications", bootstrap.replications())
        .with("failed", bootstrap.failed())
        .with("scheme", bootstrap.scheme())
        .with("seed", bootstrap.seed())
        .with("p_value", bootstrap.pValue())
        .with("critical_values", bootstrap.criticalValues());
  }

  private static Tree asymptotic(TestResult test) {
    Tree tree = new Tree().with("test", test.test()).with("statistic", test.statistic());
    test.chiSquared().ifPresent(square -> tree.with("chi2", square));
    tree.with("distribution", test.distribution());
    test.degreesOfFreedom().ifPresent(df -> tree.with("df", df));
    return tree.with("alternative", test.alternative())
        .with("p_value", test.pValue())
        .withAll(test.details())
        .withAny("reason", test.reason());
  }

  @Override
  public FlatTable table() {
    FlatTable table =
        new FlatTable()
            .column(FlatTable.Type.TEXT, "test")
            .column(FlatTable.Type.NUMBER, "statistic", "chi2")
            .column(FlatTable.Type.TEXT, "distribution")
            .column(FlatTable.Type.WHOLE, "df")
            .column(FlatTable.Type.TEXT, "alternative")
            .column(FlatTable.Type.NUMBER, "p_value", "bootstrap_p_value")
            .column(FlatTable.Type.TEXT, "scheme")
            .column(FlatTable.Type.WHOLE, "replications", "failed", "seed");
    Draws.LEVELS.forEach(level -> table.column(FlatTable.Type.NUMBER, criticalColumn(level)));
    table
        .column(FlatTable.Type.TEXT, "reason", "kernel")
        .version()
        .column(FlatTable.Type.TEXT, "cautions");
    for (TestResult test : result.tests()) {
      Tree row = asymptotic(test);
      if (!test.cautions().isEmpty()) {
        row.with("cautions", Lists.join("; ", test.cautions(), Caution::cause));
      }
      if (test.bootstrap().isPresent()) {
        BootstrapResult bootstrap = test.bootstrap().get();
        row.with("bootstrap_p_value", bootstrap.pValue())
            .with("scheme", bootstrap.scheme())
            .with("replications", bootstrap.replications())
            .with("failed", bootstrap.failed())
            .with("seed", bootstrap.seed())
            .with("kernel", result.execution().map(Execution::kernel));
        bootstrap
            .criticalValues()
            .forEach((level, value) -> row.with(criticalColumn(level), value));
      }
      table.add(row);
    }
    if (!result.correlogram().isEmpty()) {
      table
          .column(FlatTable.Type.NUMBER, "from", "to")
          .column(FlatTable.Type.WHOLE, "links")
          .column(FlatTable.Type.NUMBER, "moran_i");
      result.correlogram().forEach(band -> table.add(tree(band).with("test", "correlogram")));
    }
    return table;
  }

  // A point in a column's name would need backticks in Spark.
  private static String criticalColumn(double level) {
    return "critical_" + Text.exact(level).replace('.', '_');
  }

  @Override
  public SampleSummary sample() {
    return result.sample();
  }

  @Override
  public List<String> notes() {
    return result.notes();
  }
}
