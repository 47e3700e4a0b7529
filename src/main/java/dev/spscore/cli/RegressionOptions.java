package dev.spscore.cli;

import dev.spscore.InputException;
import dev.spscore.api.Data;
import dev.spscore.api.Regression;
import dev.spscore.option.Effects;
import dev.spscore.option.OutcomeFamily;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that describe the regression. */
final class RegressionOptions {
  @Option(
      names = "--formula",
      paramLabel = "'Y ~ X'",
      description =
          "The regression, written as in R. Fixed effects follow a bar, and instruments come last: 'y ~ x | school + year | w ~ z'. For several outcomes, write 'c(a, b) ~ x'.")
  @Nullable String formula;

  @Option(names = "--time", paramLabel = "COL", description = "A panel's column of periods.")
  @Nullable String time;

  @Option(
      names = "--effects",
      paramLabel = "E",
      description = "A panel's effects: random, fixed, two-way or pooled.")
  @Nullable Effects effects;

  @Option(names = "--balance", description = "Drop a panel's incomplete units.")
  boolean balance;

  @Option(
      names = "--variance-by",
      paramLabel = "COL",
      split = "\\s*,\\s*",
      splitSynopsisLabel = ",",
      description = "Columns that the error variance depends on, for lm-error-het.")
  String[] varianceBy = {};

  @Option(
      names = "--case-weights",
      paramLabel = "COL",
      description = "Multiply y and X by the square root of this column.")
  @Nullable String caseWeights;

  @Option(
      names = "--by",
      paramLabel = "COL",
      description = "Run each subsample that has one value in this column.")
  @Nullable String by;

  @Option(
      names = "--family",
      paramLabel = "F",
      description = "logit or probit for an outcome that is 0 or 1, or poisson for a count.")
  @Nullable OutcomeFamily family;

  Regression regression(
      DataOptions data, WeightsOptions weights, boolean needsWeights, boolean needsPlaces) {
    Optional<Data> table = data.data();
    if (table.isEmpty() || formula == null) {
      throw new InputException(
          "A regression needs --data and --formula, as in --data crime.csv --formula 'y ~ a + b'.");
    }
    Regression regression =
        weights.applyTo(
            Regression.of(table.get(), formula).withVarianceBy(varianceBy),
            data,
            needsWeights,
            needsPlaces);
    regression = caseWeights == null ? regression : regression.withCaseWeights(caseWeights);
    regression = data.id == null ? regression : regression.withId(data.id);
    regression = time == null ? regression : regression.withTime(time);
    regression = effects == null ? regression : regression.withEffects(effects);
    regression = by == null ? regression : regression.withBy(by);
    regression = family == null ? regression : regression.withFamily(family);
    return balance ? regression.balanced() : regression;
  }
}
