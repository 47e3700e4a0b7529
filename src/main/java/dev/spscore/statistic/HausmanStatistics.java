package dev.spscore.statistic;

import dev.spscore.likelihood.Fits;
import dev.spscore.likelihood.Hausman;
import dev.spscore.model.Design;
import dev.spscore.option.Model;
import java.util.Map;
import java.util.Optional;

/** Hausman's test of whether an error model is misspecified. */
final class HausmanStatistics {
  static final SpatialTest ERROR =
      SpatialTest.fromFits(
              Hausman.NAME, Question.MISSPECIFIED, (prepared, many) -> prepare(prepared))
          .on(Family.CROSS_SECTION, Family.FIXED, Family.POOLED)
          .onRequest()
          .under(Model.ERROR)
          .law(matrices -> new NullLaw.ChiSquared(Hausman.degreesOfFreedom(matrices.models.get())))
          .unless(HausmanStatistics::obstacle)
          .without(Assumption.values())
          .assuming(Assumption.UNCORRELATED_OVER_TIME)
          .checkedBy((prepared, fits) -> failures(fits));

  private HausmanStatistics() {}

  private static Optional<String> obstacle(PreparedTests prepared) {
    return prepared
        .models()
        .obstacle(Model.ERROR)
        .map(reason -> "it needs the error model, and " + reason)
        .or(
            () ->
                Optional.of(Hausman.NOTHING_TO_COMPARE)
                    .filter(text -> Hausman.degreesOfFreedom(prepared.models()) == 0));
  }

  private static FittedStatistic prepare(PreparedTests prepared) {
    Design design = prepared.design();
    int rank = design.basis().rank();
    return new FittedStatistic(
        30_000 + rank * (40.0 * design.errorWeights().productCost() + 10.0 * rank * design.rows()),
        (fits, notes) -> fits.hausman(fits.of(Model.ERROR)).statistic());
  }

  private static Map<Assumption, String> failures(Fits fits) {
    return fits.hausman(fits.of(Model.ERROR)).meetsUnequalVariances()
        ? Map.of(Assumption.EQUAL_VARIANCES, AssumptionChecks.UNEQUAL_VARIANCES)
        : Map.of();
  }
}
