package dev.spscore.cli;

import dev.spscore.api.DiagnoseOptions;
import dev.spscore.api.Regression;
import dev.spscore.api.Result;
import dev.spscore.api.Spscore;
import dev.spscore.option.Alternative;
import dev.spscore.option.Scheme;
import dev.spscore.report.CallText;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(description = "Test a regression for spatial dependence.")
final class DiagnoseCommand extends DataCommand {
  @Mixin final RegressionOptions regression = new RegressionOptions();
  @Mixin final RowsOption rows = new RowsOption();
  @Mixin final ScratchOption scratch = new ScratchOption();

  @Option(
      names = "--tests",
      paramLabel = "NAME",
      split = "\\s*,\\s*",
      splitSynopsisLabel = ",",
      description = "Tests by name, or all (default: the usual ones for the data).")
  String[] tests = {};

  @Option(
      names = "--alternative",
      paramLabel = "SIDE",
      description = "two-sided (default), greater or less.")
  Alternative alternative = Alternative.TWO_SIDED;

  @Option(
      names = "--bootstrap",
      paramLabel = "B",
      description = "The number of bootstrap replications.")
  int bootstrap;

  @Option(
      names = "--bootstrap-tests",
      paramLabel = "NAME",
      split = "\\s*,\\s*",
      splitSynopsisLabel = ",",
      description = "Bootstrap only these tests.")
  String[] bootstrapTests = {};

  @Option(
      names = "--scheme",
      paramLabel = "S",
      description =
          "uu (default), ur, ru, rr, uf or wild (default with a bar in the formula, two-way effects, or fixed effects with gaps). With --family it is parametric.")
  @Nullable Scheme scheme;

  @Option(
      names = "--level",
      paramLabel = "ALPHA",
      description = "The level of the conclusion (default 0.05).")
  @Nullable Double level;

  @Option(
      names = "--correlogram",
      paramLabel = "D",
      split = "\\s*,\\s*",
      splitSynopsisLabel = ",",
      description = "Test each band of distances up to these bounds; needs --coords.")
  double[] bands = {};

  @Option(
      names = "--details",
      description = "Show the rule, the models compared and every test in the text.")
  boolean details;

  /** The command line, or the call in Python, that asked for this diagnosis. */
  CallText call = CallText.JAVA;

  @Override
  Result run(Spscore spscore) {
    output.detailed = details;
    DiagnoseOptions options =
        DiagnoseOptions.defaults()
            .withTests(tests)
            .withAlternative(alternative)
            .withBootstrap(bootstrap)
            .withBootstrapTests(bootstrapTests)
            .withCorrelogram(bands)
            .calledAs(call);
    options = scheme == null ? options : options.withScheme(scheme);
    options = seed == null ? options : options.withSeed(seed);
    options = level == null ? options : options.withLevel(level);
    weights.mapped = output.showsPage();
    options = rows.path == null ? options : options.withRowsWrittenTo(rows.path);
    options = output.rowsTaken ? options.withRows() : options;
    Regression asked = regression.regression(data, weights, true, bands.length > 0);
    options = options.withPlots(output.showsPage() && !asked.isSeveral());
    return asked.isSeveral()
        ? scratch.applyTo(spscore).diagnoseEach(asked, options)
        : scratch.applyTo(spscore).diagnose(asked, options);
  }

  @Override
  Stream<@Nullable String> otherOutputs() {
    return Stream.of(rows.path);
  }
}
