package dev.spscore.analysis.fit;

import dev.spscore.io.Notes;
import dev.spscore.likelihood.Multipliers;
import dev.spscore.model.LinearFit;
import dev.spscore.model.Regressors;
import dev.spscore.model.Roles;
import dev.spscore.result.Estimate;
import dev.spscore.result.Impact;
import dev.spscore.support.Lists;
import dev.spscore.support.Text;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleFunction;

/** Direct, indirect and total impacts, with standard errors by the delta method. */
final class Impacts {
  private Impacts() {}

  /** The impacts of each regressor but the constant; none for a model without a lag of y or X. */
  static Map<String, Impact> of(
      LinearFit fit,
      Roles roles,
      DoubleFunction<Optional<Multipliers>> multipliers,
      Inference inference,
      Notes notes) {
    if (!fit.names().contains(LinearFit.LAG) && roles.lagged().isEmpty()) {
      return Map.of();
    }
    Optional<Multipliers> found = multipliers.apply(fit.value(LinearFit.LAG));
    if (found.isEmpty()) {
      notes.add(
          "Warning: there are no impacts, as the lag of "
              + Text.significant(fit.value(LinearFit.LAG), 3)
              + " is too near the end of the range in which effects die out, or beyond it.");
      return Map.of();
    }
    Multipliers m = found.get();
    if (m.error() > 0) {
      notes.add(
          "The direct and indirect impacts are approximate: the mean feedback, tr W(I − λW)⁻¹/n, is within "
              + Text.significant(m.error(), 2)
              + ".");
    }
    Map<String, Impact> impacts = new LinkedHashMap<>();
    List<String> mixed = new ArrayList<>();
    for (String name :
        Lists.concat(
            fit.regressors(),
            Lists.filter(roles.onlyLagged(), own -> fit.names().contains(Roles.lagOf(own))))) {
      if (roles.lagged().contains(name) && !fit.names().contains(Roles.lagOf(name))) {
        mixed.add(name);
      } else if (!name.equals(Regressors.INTERCEPT) && !roles.isLag(name)) {
        impacts.put(
            name,
            new Impact(
                impact(fit, inference, name, 1, m.direct(), m.directSlope()),
                impact(
                    fit,
                    inference,
                    name,
                    0,
                    m.total() - m.direct(),
                    m.totalSlope() - m.directSlope()),
                impact(fit, inference, name, 1, m.total(), m.totalSlope())));
      }
    }
    if (!mixed.isEmpty()) {
      notes.add(
          "There are no impacts for "
              + Text.examples(mixed)
              + ": the lag was dropped, so a unit's own effect cannot be told from its neighbours'. Leave such regressors out of --durbin if they have no spillover.");
    }
    return Collections.unmodifiableMap(impacts);
  }

  /**
   * One impact, which is a mean of the entries of (I − λW)⁻¹(βI + θW) = βI + (βλ + θ)G, where G =
   * W(I − λW)⁻¹.
   */
  private static Estimate impact(
      LinearFit fit,
      Inference inference,
      String name,
      double ofIdentity,
      double ofG,
      double slope) {
    double beta = fit.value(name);
    double lambda = fit.value(LinearFit.LAG);
    double spread = beta * lambda + fit.value(Roles.lagOf(name));
    return inference.of(
        beta * ofIdentity + spread * ofG,
        fit.errorOf(
            Map.of(
                name,
                ofIdentity + lambda * ofG,
                Roles.lagOf(name),
                ofG,
                LinearFit.LAG,
                beta * ofG + spread * slope)));
  }
}
