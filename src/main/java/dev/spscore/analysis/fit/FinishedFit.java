package dev.spscore.analysis.fit;

import dev.spscore.io.Notes;
import dev.spscore.model.Dummies;
import dev.spscore.model.FittedSample;
import dev.spscore.model.Roles;
import dev.spscore.model.Sample;
import dev.spscore.request.Request;
import dev.spscore.result.FitTest;
import dev.spscore.support.Lists;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * A fitted model with all that is worked out from it afterwards.
 *
 * @param wald the tests that were asked for
 * @param tests those that the model always has
 */
public record FinishedFit(
    FitResult fit,
    Map<String, Map<String, Double>> covariance,
    List<FitTest> wald,
    List<FitTest> tests,
    List<String> notes) {
  /**
   * Beyond this many estimates, the dummies would make the covariance matrix most of the output.
   */
  private static final int MOST_IN_COVARIANCE = 200;

  public static FinishedFit of(Sample sample, Request.Fit request) {
    return of(FitResult.of(sample, request), sample.fitted(), request);
  }

  public static FinishedFit of(FittedSample sample, Request.Fit request) {
    return of(FitResult.of(sample, request), sample, request);
  }

  private static FinishedFit of(FitResult fit, FittedSample sample, Request.Fit request) {
    Notes notes = new Notes();
    notes.addAll(fit.notes());
    JointLaw joint = fit.estimates().joint();
    FitTests tests = new FitTests(fit.model(), joint, sample.equation().roles());
    return new FinishedFit(
        fit,
        joint.covariance(leftOutOfCovariance(sample, notes)),
        Lists.map(request.estimation().hypotheses(), tests::wald),
        tests.usual(),
        notes.list());
  }

  private static Set<String> leftOutOfCovariance(FittedSample sample, Notes notes) {
    Set<String> names = new HashSet<>();
    if (sample.rows().facts().names().size() > MOST_IN_COVARIANCE) {
      for (Dummies factor : Dummies.large(sample.dummies())) {
        notes.add(
            "The covariance matrix leaves out the dummies of %s. --wald can still test them."
                .formatted(factor.name()));
        sample
            .equation()
            .variables()
            .subList(factor.from(), factor.to())
            .forEach(dummy -> names.addAll(List.of(dummy.name(), Roles.lagOf(dummy.name()))));
      }
    }
    return names;
  }
}
