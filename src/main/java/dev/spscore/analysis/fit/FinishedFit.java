package dev.spscore.analysis.fit;

import dev.spscore.analysis.plot.FitPlots;
import dev.spscore.analysis.rows.RowResults;
import dev.spscore.analysis.rows.SavedModel;
import dev.spscore.analysis.rows.Slopes;
import dev.spscore.io.Notes;
import dev.spscore.model.Dummies;
import dev.spscore.model.FittedSample;
import dev.spscore.model.Roles;
import dev.spscore.model.Sample;
import dev.spscore.request.Request;
import dev.spscore.result.FitTest;
import dev.spscore.sample.Provenance;
import dev.spscore.sample.RowTable;
import dev.spscore.sample.Uses;
import dev.spscore.support.Lists;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/**
 * A fitted model with all that is worked out from it afterwards.
 *
 * @param wald the tests that were asked for
 * @param tests the tests that the model always has
 */
public record FinishedFit(
    FitResult fit,
    Map<String, Map<String, Double>> covariance,
    List<FitTest> wald,
    List<FitTest> tests,
    Optional<RowTable> rows,
    Optional<SavedModel> saved,
    FitPlots plots,
    List<String> notes) {
  /**
   * Beyond this many estimates, the dummies would make the covariance matrix most of the output.
   */
  private static final int MOST_IN_COVARIANCE = 200;

  public static FinishedFit of(
      Sample sample, Optional<Provenance> provenance, Request.Fit request) {
    Function<Slopes, RowResults> rows =
        slopes ->
            new RowResults(
                sample.onDataRows(request.isOnDataRows()).fitted(),
                provenance.orElseThrow(),
                slopes,
                sample.specification().effectSets());
    return of(FitResult.of(sample, request), sample.fitted(), Optional.of(sample), request, rows);
  }

  public static FinishedFit of(
      FittedSample sample, Optional<Provenance> provenance, Request.Fit request) {
    return of(
        FitResult.of(sample, request),
        sample,
        Optional.empty(),
        request,
        slopes -> new RowResults(sample, provenance.orElseThrow(), slopes, List.of()));
  }

  private static FinishedFit of(
      FitResult fit,
      FittedSample sample,
      Optional<Sample> inMemory,
      Request.Fit request,
      Function<Slopes, RowResults> rowsAt) {
    Notes notes = new Notes();
    notes.addAll(fit.notes());
    JointLaw joint = fit.estimates().joint();
    FitTests tests = new FitTests(fit.model(), joint, sample.equation().roles());
    List<FitTest> wald = Lists.map(request.estimation().hypotheses(), tests::wald);
    Slopes slopes = Slopes.of(fit.model(), fit.coefficients(), fit.parameters());
    Set<Uses.Trace> traces = request.regression().uses().traces();
    if (!slopes.areKnown() && !traces.isEmpty()) {
      notes.add("Warning: without estimates, the results for each row are empty.");
    }
    FitPlots plots =
        request.estimation().plots() ? FitPlots.of(sample, inMemory, slopes) : FitPlots.NONE;
    Optional<RowResults> results =
        traces.isEmpty() ? Optional.empty() : Optional.of(rowsAt.apply(slopes));
    Optional<SavedModel> saved =
        results
            .filter(any -> traces.contains(Uses.Trace.LEVELS) && slopes.areKnown())
            .map(own -> own.saved(request));
    Optional<RowTable> rows =
        results
            .filter(any -> traces.contains(Uses.Trace.IDS))
            .map(own -> own.table(Map.of(), notes));
    return new FinishedFit(
        fit,
        joint.covariance(leftOutOfCovariance(sample, notes)),
        wald,
        Lists.concat(tests.usual(), fit.tests()),
        rows,
        saved,
        plots,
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
