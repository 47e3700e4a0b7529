package dev.spscore.statistic;

import dev.spscore.numeric.Vectors;
import java.util.function.Function;

/** Score tests for the lagged regressors Z = WX, alone and with a lag or error dependence. */
final class DurbinStatistics {
  static final SpatialTest REGRESSORS =
      test("lm-wx", DurbinStatistics::regressors, 0)
          .without(Assumption.CENTRED, Assumption.FREE_OF_ORIGIN);
  static final SpatialTest LAG_AND_REGRESSORS =
      test("lm-lag-wx", DurbinStatistics::lagAndRegressors, 1);
  static final SpatialTest ROBUST_REGRESSORS =
      test("robust-lm-wx", DurbinStatistics::robustRegressors, 0);
  static final SpatialTest ROBUST_LAG =
      test("robust-lm-lag-wx", DurbinStatistics::robustLag, 0).chiSquared(1);
  static final SpatialTest ERROR_AND_REGRESSORS =
      test("lm-error-wx", DurbinStatistics::errorAndRegressors, 1);

  static final String NOTHING_NEW = "the lagged regressors add nothing to the regressors";

  private DurbinStatistics() {}

  /** A χ² test with a degree of freedom for each column of MZ, plus {@code more}. */
  private static SpatialTest test(String id, Function<DesignMatrices, Statistic> code, int more) {
    return SpatialTest.fromSums(id, Question.DURBIN, code)
        .onRequest()
        .law(matrices -> new NullLaw.ChiSquared(matrices.durbinBasis.get().length + more));
  }

  /** u'Z(Z'MZ)⁻¹Z'u/σ². */
  static Statistic regressors(DesignMatrices matrices) {
    int rank = matrices.durbinBasis.get().length;
    Statistic.Formula formula =
        s -> {
          double explained = 0;
          for (int j = 0; j < rank; j++) {
            explained += s.durbinCoordinate(j) * s.durbinCoordinate(j);
          }
          return rank == 0 ? Double.NaN : explained / s.variance();
        };
    return Statistic.of(formula, Term.DURBIN).undefinedBecause(NOTHING_NEW);
  }

  /** The lag's squared score after Z has been partialled out of it. */
  static Statistic robustLag(DesignMatrices matrices) {
    double t11 = matrices.lagTrace.get();
    double[][] meanAlong = Vectors.cross(matrices.durbinBasis.get(), matrices.lagMeanBasis.get());
    Statistic.Formula formula =
        s -> {
          double score = ScoreStatistics.lagScore(s);
          double information = ScoreStatistics.lagInformation(s, t11);
          for (int j = 0; j < meanAlong.length; j++) {
            double m = s.fittedAlong(meanAlong[j]);
            score -= m * s.durbinCoordinate(j) / s.variance();
            information -= m * m / s.variance();
          }
          return meanAlong.length == 0 ? Double.NaN : score * score / information;
        };
    return Statistic.from(formula, regressors(matrices), ScoreStatistics.lag(matrices));
  }

  static Statistic lagAndRegressors(DesignMatrices matrices) {
    return regressors(matrices).and(robustLag(matrices), Double::sum);
  }

  static Statistic robustRegressors(DesignMatrices matrices) {
    return lagAndRegressors(matrices)
        .and(ScoreStatistics.lag(matrices), (both, lag) -> Math.max(0, both - lag * lag));
  }

  static Statistic errorAndRegressors(DesignMatrices matrices) {
    return regressors(matrices).and(ScoreStatistics.error(matrices), (wx, z) -> wx + z * z);
  }
}
