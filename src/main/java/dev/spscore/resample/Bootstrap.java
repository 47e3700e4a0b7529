package dev.spscore.resample;

import dev.spscore.InputException;
import dev.spscore.likelihood.CentredMultiplier;
import dev.spscore.likelihood.Estimator;
import dev.spscore.likelihood.Fits;
import dev.spscore.likelihood.ModelFit;
import dev.spscore.likelihood.Models;
import dev.spscore.likelihood.Ordinary;
import dev.spscore.likelihood.SpatialFilter;
import dev.spscore.likelihood.Uncertainty;
import dev.spscore.model.Periods;
import dev.spscore.numeric.Basis;
import dev.spscore.numeric.Vectors;
import dev.spscore.option.Scheme;
import dev.spscore.statistic.Battery;
import dev.spscore.statistic.PreparedTests;
import dev.spscore.statistic.SpatialTest;
import dev.spscore.support.Names;
import dev.spscore.support.NumericalFailure;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The bootstrap of tests that draw the same samples (Yang's lecture, §5.2). It is prepared from X
 * and W; given a response it fits what the scheme needs and returns the job.
 */
public final class Bootstrap implements Serializable {
  private static final long serialVersionUID = 1;

  private final Battery battery;
  private final Basis basis;
  private final Periods periods;
  private final Models models;
  private final Recipe recipe;
  private final boolean mayFallBack;

  /** What decides a test's samples. The alternative is null when the scheme does not fit it. */
  private record Recipe(Scheme scheme, Estimator nullModel, @Nullable Estimator alternative)
      implements Serializable {}

  /**
   * A bootstrap ready to run.
   *
   * @param fellBack why the unrestricted fit could not be used, if the scheme became rr for that
   */
  public record Ready(
      BootstrapJob job, Scheme scheme, Optional<String> fellBack, List<String> notes) {}

  private Bootstrap(
      PreparedTests prepared, List<SpatialTest> tests, Recipe recipe, boolean mayFallBack) {
    battery = prepared.forReplications(tests).get(0);
    basis = prepared.design().basis();
    periods = prepared.design().periods();
    models = prepared.models();
    this.recipe = recipe;
    this.mayFallBack = mayFallBack;
  }

  public static boolean exists(SpatialTest test) {
    return !test.schemes().isEmpty();
  }

  /** Refuses a scheme that one of these tests does not have. */
  public static void requireScheme(Collection<SpatialTest> tests, Scheme scheme) {
    List<SpatialTest> lacking =
        tests.stream().filter(test -> exists(test) && !has(test, scheme)).toList();
    if (!lacking.isEmpty()) {
      throw new InputException(
          "There is no "
              + Names.of(scheme)
              + " bootstrap for "
              + SpatialTest.list(lacking)
              + ". "
              + lacking.get(0).id()
              + " has "
              + lacking.get(0).schemes().stream().map(Names::of).collect(Collectors.joining(", "))
              + ". Choose another --scheme, or name other tests with --bootstrap-tests.");
    }
  }

  private static boolean has(SpatialTest test, Scheme scheme) {
    return test.schemes().contains(scheme);
  }

  /**
   * Groups the tests that have a bootstrap by the samples they draw, under each scheme in turn.
   *
   * @param schemes empty for each test's default, which may fall back to rr
   */
  public static List<Bootstrap> prepare(
      PreparedTests prepared, List<SpatialTest> tests, List<Scheme> schemes) {
    return schemes.isEmpty()
        ? group(prepared, tests, null)
        : schemes.stream().flatMap(scheme -> group(prepared, tests, scheme).stream()).toList();
  }

  private static List<Bootstrap> group(
      PreparedTests prepared, List<SpatialTest> tests, @Nullable Scheme named) {
    Map<Recipe, List<SpatialTest>> groups = new LinkedHashMap<>();
    for (SpatialTest test : tests) {
      if (exists(test)) {
        Scheme scheme = named != null ? named : test.schemes().get(0);
        requireScheme(List.of(test), scheme);
        boolean restricted = scheme == Scheme.RR || scheme == Scheme.WILD;
        groups
            .computeIfAbsent(
                new Recipe(scheme, test.nullModel(), restricted ? null : test.alternativeModel()),
                key -> new ArrayList<>())
            .add(test);
      }
    }
    return groups.entrySet().stream()
        .map(group -> new Bootstrap(prepared, group.getValue(), group.getKey(), named == null))
        .toList();
  }

  public Battery battery() {
    return battery;
  }

  public Scheme scheme() {
    return recipe.scheme;
  }

  /** A rough time for the fits that precede the replications. */
  public double setupNanos() {
    Estimator alternative = recipe.alternative;
    return alternative == null
        ? 20.0 * basis.rows()
        : alternative.searchNanos(models) + 200.0 * basis.rows();
  }

  /** Throws {@link NumericalFailure} if a fit that the scheme cannot do without fails. */
  public Ready on(Fits fits, long seed, int replications) {
    if (recipe.alternative == null) {
      return restricted(fits, recipe.scheme, Optional.empty(), seed, replications);
    }
    ModelFit unrestricted;
    try {
      unrestricted = fits.of(recipe.alternative);
    } catch (NumericalFailure failure) {
      if (!mayFallBack) {
        throw failure;
      }
      return restricted(fits, Scheme.RR, Optional.of(failure.reason()), seed, replications);
    }
    if (recipe.scheme == Scheme.UF) {
      return filtered(unrestricted, seed, replications);
    }
    ModelFit parameters = recipe.scheme == Scheme.RU ? nullFit(fits) : unrestricted;
    ModelFit residuals = recipe.scheme == Scheme.UR ? nullFit(fits) : unrestricted;
    Resampler resampler =
        underNull(
            parameters, Resampler.WithReplacement.of(residuals.residuals(), parameters.variance()));
    return new Ready(
        new BootstrapJob(battery, resampler, seed, replications),
        recipe.scheme,
        Optional.empty(),
        List.of());
  }

  /** As {@link #on}, but empty if a fit fails. */
  public Optional<Ready> ifFitted(Fits fits, long seed, int replications) {
    try {
      return Optional.of(on(fits, seed, replications));
    } catch (NumericalFailure failure) {
      return Optional.empty();
    }
  }

  private Ready restricted(
      Fits fits, Scheme scheme, Optional<String> fellBack, long seed, int replications) {
    ModelFit fit = nullFit(fits);
    Resampler shocks;
    if (scheme == Scheme.WILD) {
      shocks = new Resampler.Wild(fit.residuals(), periods.units());
    } else if (recipe.nullModel.hasRandomEffects()) {
      shocks =
          new Resampler.WithEffects(
              Resampler.WithReplacement.of(periods.scaleMeans(0, fit.residuals()), fit.variance()),
              Resampler.WithReplacement.of(
                  periods.means(fit.residuals()),
                  fit.variance() * fit.parameters().varianceRatio()));
    } else {
      shocks = Resampler.WithReplacement.of(fit.residuals(), fit.variance());
    }
    Resampler resampler = underNull(fit, shocks);
    return new Ready(
        new BootstrapJob(battery, resampler, seed, replications), scheme, fellBack, List.of());
  }

  private ModelFit nullFit(Fits fits) {
    return fits.of(recipe.nullModel);
  }

  /** Responses with the tested parameter at zero, and any nuisance parameter at its estimate. */
  private Resampler underNull(ModelFit fit, Resampler shocks) {
    return recipe.nullModel == Ordinary.OLS
        ? new Resampler.AboutFit(shocks, fit.coordinates())
        : new Resampler.Transformed(shocks, recipe.nullModel.mechanism(models, fit));
  }

  /** Tests the estimate itself: the ordinary statistic on filtered data, with the score's own W. */
  private Ready filtered(ModelFit fit, long seed, int replications) {
    boolean error = !fit.estimator().hasLag();
    SpatialFilter filter = error ? models.errorFilter() : models.lagFilter();
    double rho = fit.parameters().error();
    double[][] regressors =
        Vectors.map(basis.columns(), q -> Vectors.plus(q, -rho, filter.weights().times(q)));
    CentredMultiplier multiplier =
        new CentredMultiplier(filter, error ? rho : fit.parameters().lag());
    Basis filteredBasis = Basis.of(basis.rows(), regressors);
    Battery own =
        PreparedTests.withOperator(
            battery.tests(), filteredBasis, periods, filter.weights(), multiplier);
    Resampler resampler =
        new Resampler.AboutFit(
            Resampler.WithReplacement.of(fit.residuals(), fit.variance()),
            filteredBasis.coordinates(
                Vectors.combine(regressors, fit.coordinates(), basis.rows())));
    List<String> notes =
        multiplier.relativeError() > 0
            ? List.of(Uncertainty.traceNote("The uf bootstrap is", multiplier.relativeError()))
            : List.of();
    return new Ready(
        new BootstrapJob(own, resampler, seed, replications), Scheme.UF, Optional.empty(), notes);
  }
}
