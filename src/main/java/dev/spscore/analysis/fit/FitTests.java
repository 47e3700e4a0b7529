package dev.spscore.analysis.fit;

import dev.spscore.InputException;
import dev.spscore.model.LinearFit;
import dev.spscore.model.Regressors;
import dev.spscore.model.Roles;
import dev.spscore.option.Model;
import dev.spscore.result.FitTest;
import dev.spscore.support.Lists;
import dev.spscore.support.Text;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;

/**
 * The Wald tests of a fit: those that were asked for, and those that every model with context has.
 */
record FitTests(Model model, JointLaw joint, Roles roles) {
  FitTest wald(String typed) {
    Hypothesis hypothesis = new Hypothesis(typed, joint.names());
    if (joint.hasWeakLag() && hypothesis.involves(LinearFit.LAG)) {
      throw new InputException(
          "The hypothesis %s involves the lag, which is too weakly identified here for a Wald test. Read the lag's interval instead: the data reject the values outside it."
              .formatted(Text.quote(typed)));
    }
    return joint.test("wald", typed.strip(), hypothesis::at);
  }

  List<FitTest> usual() {
    List<String> lags = Lists.filter(joint.fit().regressors(), roles::isLag);
    if (lags.isEmpty()) {
      return List.of();
    }
    FitTest context =
        joint.test(
            "lagged-regressors",
            "the neighbours' regressors have no effect",
            fit ->
                Lists.map(
                    lags, name -> new JointLaw.Restriction(fit.value(name), Map.of(name, 1.0))));
    return model.hasLag() && !model.hasSharedErrors()
        ? List.of(context, commonFactor(lags))
        : List.of(context);
  }

  /** With θ = −λβ for each regressor, a Durbin model is an error model (Burridge 1981). */
  private FitTest commonFactor(List<String> lags) {
    String name = "common-factor";
    String hypothesis = "the error model would do";
    List<String> own =
        Lists.filter(
            joint.fit().regressors(),
            each -> !lags.contains(each) && !each.equals(Regressors.INTERCEPT));
    if (joint.hasWeakLag() || !Set.copyOf(lags).equals(Set.copyOf(Lists.map(own, Roles::lagOf)))) {
      String why =
          joint.hasWeakLag()
              ? "the lag is too weakly identified"
              : "it needs each regressor together with its lag";
      return new FitTest(
          name,
          hypothesis,
          OptionalDouble.empty(),
          lags.size(),
          OptionalDouble.empty(),
          Optional.of(why));
    }
    return joint.test(
        name,
        hypothesis,
        fit ->
            Lists.map(
                own,
                each -> {
                  double lambda = fit.value(LinearFit.LAG);
                  double beta = fit.value(each);
                  return new JointLaw.Restriction(
                      fit.value(Roles.lagOf(each)) + lambda * beta,
                      Map.of(Roles.lagOf(each), 1.0, each, lambda, LinearFit.LAG, beta));
                }));
  }
}
