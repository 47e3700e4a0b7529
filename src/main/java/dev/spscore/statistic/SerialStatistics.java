package dev.spscore.statistic;

import dev.spscore.engine.Field;
import dev.spscore.engine.Later;
import dev.spscore.model.BlockDesign;
import dev.spscore.model.FittedRows;
import dev.spscore.model.Periods;
import dev.spscore.model.SerialCorrelation;
import dev.spscore.numeric.Vectors;
import dev.spscore.option.Model;
import dev.spscore.result.Caution;
import dev.spscore.support.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Tests of whether a unit's errors are correlated over time. */
final class SerialStatistics {
  static final SpatialTest WITHIN_UNITS =
      SpatialTest.fromRows(SerialCorrelation.TEST, Question.OVER_TIME, SerialStatistics::prepare)
          .on(Family.FIXED, Family.POOLED, Family.RANDOM)
          .onRequest()
          .without(Assumption.values())
          .assuming(Assumption.INDEPENDENT_UNITS);

  static final SpatialTest JOINT =
      SpatialTest.fromFits(
              "pooled-lm-serial-joint", Question.EFFECTS, (prepared, many) -> joint(prepared))
          .on(Family.POOLED)
          .onRequest()
          .chiSquared(3)
          .without(Assumption.UNCORRELATED_OVER_TIME)
          .unless(
              prepared ->
                  Optional.of(
                          "it needs a balanced panel of three periods or more; --balance drops the incomplete units")
                      .filter(
                          text ->
                              !prepared.design().periods().isBalanced()
                                  || prepared.design().periods().count() < 3));

  private static final NullLaw LAW = new NullLaw.Normal(false);
  private static final int ENOUGH_UNITS = 30;

  private SerialStatistics() {}

  private static Later<RowStatistic> prepare(BlockDesign design) {
    if (design.facts().periods() < 3) {
      return Later.of(
          rows ->
              Later.of(Reading.of(Double.NaN, LAW, "it needs a panel with three periods or more")));
    }
    // Noise is uncorrelated over time, so any correlation that its residuals gain comes from the
    // effects and regressors.
    Field noise = Field.noise(31);
    return FittedRows.of(design, noise, 1)
        .then(
            fitted ->
                fitted
                    .serialCorrelation(true)
                    .and(
                        SerialCorrelation.of(design, noise, true),
                        (after, before) -> after.statistic() - before.statistic()))
        .map(shift -> rows -> rows.serialCorrelation(true).map(found -> read(found, shift)));
  }

  private static Reading read(SerialCorrelation found, double shift) {
    List<Caution> cautions = new ArrayList<>();
    if (Math.abs(shift) > 1) {
      cautions.add(
          new Caution(
              Assumption.CENTRED.breach(),
              "These effects make a unit's residuals correlated by themselves, which moves its null mean to about %s."
                  .formatted(Text.fixed(shift, 1))));
    }
    if (found.units() < ENOUGH_UNITS) {
      cautions.add(
          new Caution(
              "few units",
              "It rests on %s, and its law needs about %s."
                  .formatted(Text.count((long) found.units(), "unit"), ENOUGH_UNITS)));
    }
    return new Reading(
        Observed.of(found.statistic(), "no unit has three periods with two of them in a row"),
        LAW,
        Map.of("correlation", found.excess()),
        cautions);
  }

  /**
   * NT²(A² − 4AF + 2TF²)/(2(T − 1)(T − 2)), plus the square of the error test (Baltagi, Song, Jung
   * and Koh 2007). Here A = Σ(unit's total of u)²/u'u − 1 and F = Σuᵢₜuᵢ,ₜ₋₁/u'u.
   */
  private static FittedStatistic joint(PreparedTests prepared) {
    Periods periods = prepared.design().periods();
    Battery error = prepared.forData(List.of(PooledStatistics.ERROR)).get(0);
    double t = periods.count();
    return new FittedStatistic(
        10 * error.nanosPerResponse(),
        (fits, notes) -> {
          double[] u = fits.of(Model.OLS).residuals();
          double squares = Vectors.squaredNorm(u);
          double a = Vectors.squaredNorm(periods.totals(u)) / squares - 1;
          double f = Vectors.dot(Arrays.copyOfRange(u, periods.units(), u.length), u) / squares;
          return periods.units()
                  * t
                  * t
                  * (a * a - 4 * a * f + 2 * t * f * f)
                  / (2 * (t - 1) * (t - 2))
              + ScoreStatistics.square(error.on(fits).value(0, 0));
        });
  }
}
