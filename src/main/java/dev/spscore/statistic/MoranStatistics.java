package dev.spscore.statistic;

import dev.spscore.option.Model;
import dev.spscore.statistic.traces.DesignTraces;
import dev.spscore.statistic.traces.FormTraces;
import dev.spscore.support.Text;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/** Moran's test of the residuals, from r = u'Wu/u'u (Baltagi and Yang 2012, §2.1). */
final class MoranStatistics {
  static final SpatialTest MORAN =
      SpatialTest.fromTraces("moran", Question.ERROR, MoranStatistics::centred)
          .without(Assumption.CENTRED, Assumption.FEW_REGRESSORS)
          .against(Model.ERROR)
          .reporting((traces, z) -> details(traces, z, true));
  static final SpatialTest UNCENTRED =
      SpatialTest.fromTraces("moran-uncentred", Question.ERROR, MoranStatistics::uncentred)
          .without(Assumption.FEW_REGRESSORS)
          .against(Model.ERROR)
          .reporting((traces, z) -> details(traces, z, false));
  static final SpatialTest EXACT =
      MORAN
          .renamed("moran-exact")
          .trusted(SpatialTest.Trust.EXACT_IF_NORMAL)
          .onRequest()
          .assuming(Assumption.NORMALITY)
          .onlySchemes()
          .law(matrices -> matrices.exactMoran.get())
          .unless(MoranStatistics::tooLargeForEigenvalues);

  private MoranStatistics() {}

  private static Optional<String> tooLargeForEigenvalues(PreparedTests prepared) {
    return prepared.design().rows() <= ExactMoranLaw.MOST_UNITS
        ? Optional.empty()
        : Optional.of(
            "it needs every eigenvalue of an n × n matrix, which is limited to "
                + Text.whole(ExactMoranLaw.MOST_UNITS)
                + " units");
  }

  /** (r − E)/√V, where E and V are the null mean and variance of r. */
  static Statistic centred(DesignTraces traces) {
    return about(traces.errorForm().mean(), traces);
  }

  /** r/√V. */
  static Statistic uncentred(DesignTraces traces) {
    return about(0, traces);
  }

  private static Statistic about(double centre, DesignTraces traces) {
    double deviation = Math.sqrt(variance(traces.errorForm()));
    return Statistic.quadratic(
        s -> (s.product(Term.ERROR) / s.residualSquares() - centre) / deviation, Term.ERROR);
  }

  /** V, the variance of r under normal errors. */
  static double variance(FormTraces form) {
    return form.centredTrace() / (form.freedom() * (form.freedom() + 2.0));
  }

  /** Moran's I = r·n/ΣΣw with its mean and variance, recovered from the test's statistic. */
  static Map<String, Double> details(DesignTraces traces, double statistic, boolean centred) {
    FormTraces form = traces.errorForm();
    double scale = 1 / traces.meanRowSum();
    Map<String, Double> details = new LinkedHashMap<>();
    details.put(
        "moran_i", scale * ((centred ? form.mean() : 0) + statistic * Math.sqrt(variance(form))));
    details.put("moran_mean", scale * form.mean());
    details.put("moran_variance", scale * scale * variance(form));
    return Collections.unmodifiableMap(details);
  }
}
