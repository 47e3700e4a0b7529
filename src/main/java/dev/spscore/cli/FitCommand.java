package dev.spscore.cli;

import dev.spscore.InputException;
import dev.spscore.api.FitOptions;
import dev.spscore.api.Result;
import dev.spscore.api.Spscore;
import dev.spscore.option.ConleyKernel;
import dev.spscore.option.FitMethod;
import dev.spscore.option.Model;
import dev.spscore.request.Covariance;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(description = "Fit a model by the likelihood, least squares or instruments.")
final class FitCommand extends Subcommand {
  private static final String MODELS =
      "lag, error, sarar, sec, ols, slx, durbin or durbin-error; for panels re, re-anselin, re-kkp or re-general.";

  @Mixin final RegressionOptions regression = new RegressionOptions();

  @Option(names = "--model", paramLabel = "M", description = MODELS)
  @Nullable Model model;

  @Option(
      names = "--durbin",
      paramLabel = "COL",
      split = "\\s*,\\s*",
      splitSynopsisLabel = ",",
      description = "The regressors that slx, durbin and durbin-error lag (default: all).")
  String[] durbin = {};

  @Option(
      names = "--method",
      paramLabel = "HOW",
      description = "ml, or iv (the default with instruments in the formula).")
  @Nullable FitMethod method;

  @Option(
      names = "--vcov",
      paramLabel = "KIND",
      description =
          "iid (default), robust, cluster:COL or conley:CUTOFF; for ols, slx and --method iv.")
  String vcov = "iid";

  @Option(
      names = "--kernel",
      paramLabel = "K",
      description = "bartlett (default) or uniform, for Conley's errors.")
  @Nullable ConleyKernel kernel;

  @Override
  Result run(Spscore spscore) {
    if (model == null) {
      throw new InputException("fit needs --model: " + MODELS);
    }
    FitOptions options = FitOptions.defaults().withDurbin(durbin).withVcov(vcov);
    options = method == null ? options : options.withMethod(method);
    options = kernel == null ? options : options.withKernel(kernel);
    boolean conley = Covariance.parse(vcov).kind() == Covariance.Kind.CONLEY;
    return spscore.fit(
        regression.regression(data, weights, model != Model.OLS, conley), model, options);
  }
}
