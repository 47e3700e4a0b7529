package dev.spscore.cli;

import dev.spscore.InputException;
import dev.spscore.api.Result;
import dev.spscore.api.Spscore;
import dev.spscore.option.Model;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(description = "Fit a spatial model by maximum likelihood.")
final class FitCommand extends Subcommand {
  private static final String MODELS =
      "lag, error, sarar or sec; for panels re, re-anselin, re-kkp or re-general.";

  @Mixin final RegressionOptions regression = new RegressionOptions();

  @Option(names = "--model", paramLabel = "M", description = MODELS)
  @Nullable Model model;

  @Override
  Result run(Spscore spscore) {
    if (model == null) {
      throw new InputException("fit needs --model: " + MODELS);
    }
    return spscore.fit(regression.regression(data, weights), model);
  }
}
