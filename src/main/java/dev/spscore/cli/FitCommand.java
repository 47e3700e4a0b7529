package dev.spscore.cli;

import dev.spscore.InputException;
import dev.spscore.api.Fit;
import dev.spscore.api.FitOptions;
import dev.spscore.api.Regression;
import dev.spscore.api.Result;
import dev.spscore.api.Spscore;
import dev.spscore.option.ConleyKernel;
import dev.spscore.option.FitMethod;
import dev.spscore.option.Model;
import dev.spscore.request.Covariance;
import dev.spscore.request.Inputs;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(description = "Fit a model by the likelihood, least squares or instruments.")
final class FitCommand extends DataCommand {
  private static final String MODELS =
      "ols, slx, lag, durbin, error, durbin-error, sarar, general or sec; for groups also shock, slx-shock, lag-shock or durbin-shock; for panels re, re-anselin, re-kkp or re-general.";

  @Mixin final RegressionOptions regression = new RegressionOptions();
  @Mixin final RowsOption rows = new RowsOption();
  @Mixin final ScratchOption scratch = new ScratchOption();

  @Option(names = "--model", paramLabel = "M", description = MODELS)
  @Nullable Model model;

  @Option(
      names = "--durbin",
      paramLabel = "COL",
      split = "\\s*,\\s*",
      splitSynopsisLabel = ",",
      description =
          "The regressors to lag, in a model with context such as slx or durbin (default: all).")
  String[] durbin = {};

  @Option(
      names = "--all-neighbours",
      description = "Lag the regressors over everyone who has them, with or without an outcome.")
  boolean allNeighbours;

  @Option(
      names = "--method",
      paramLabel = "HOW",
      description =
          "ml; robust, which allows unequal variances; or iv (the default with instruments in the formula).")
  @Nullable FitMethod method;

  @Option(
      names = "--vcov",
      paramLabel = "KIND",
      description =
          "iid (default), robust, cluster:COL, cluster:COL+COL or conley:CUTOFF; not for a likelihood.")
  String vcov = "iid";

  @Option(
      names = "--kernel",
      paramLabel = "K",
      description = "bartlett (default) or uniform, for Conley's errors.")
  @Nullable ConleyKernel kernel;

  @Option(
      names = "--level",
      paramLabel = "ALPHA",
      description = "The level of the intervals (default 0.05, for 95%%).")
  @Nullable Double level;

  @Option(
      names = "--wald",
      paramLabel = "'A = B'",
      description = "Test a linear hypothesis, such as 'a = b, c = 0'. May be repeated.")
  String[] hypotheses = {};

  @Option(
      names = "--save",
      paramLabel = "FILE",
      description = "Save the fitted model, for the command predict.")
  @Nullable String modelPath;

  @Override
  Result run(Spscore spscore) {
    if (model == null) {
      throw new InputException("fit needs --model: " + MODELS);
    }
    FitOptions options =
        FitOptions.defaults()
            .withDurbin(durbin)
            .withAllNeighbours(allNeighbours)
            .withVcov(vcov)
            .withWald(hypotheses);
    options = method == null ? options : options.withMethod(method);
    options = kernel == null ? options : options.withKernel(kernel);
    options = level == null ? options : options.withLevel(level);
    boolean conley = Covariance.parse(vcov).kind() == Covariance.Kind.CONLEY;
    options = rows.path == null ? options : options.withRowsWrittenTo(rows.path);
    options = output.rowsTaken ? options.withRows() : options;
    weights.mapped = output.showsPage();
    Regression asked = regression.regression(data, weights, model != Model.OLS, conley);
    if (modelPath != null && asked.isSeveral()) {
      throw new InputException(
          "A model is saved, and predicts, for one regression at a time. Fit a single outcome, without --by.");
    }
    options = modelPath == null ? options : options.withFittedModel();
    options = options.withPlots(output.showsPage() && !asked.isSeveral());
    return asked.isSeveral()
        ? scratch.applyTo(spscore).fitEach(asked, model, options)
        : scratch.applyTo(spscore).fit(asked, model, options);
  }

  @Override
  Stream<@Nullable String> otherOutputs() {
    return Stream.of(rows.path, modelPath);
  }

  @Override
  void writeOtherOutputs(Inputs files, Result result) {
    if (modelPath != null) {
      files.storage(modelPath).writeText(modelPath, ((Fit) result).fittedModel().toJson());
    }
  }
}
