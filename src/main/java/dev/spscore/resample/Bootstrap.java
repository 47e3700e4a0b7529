package dev.spscore.resample;

import static java.util.Objects.requireNonNull;

import dev.spscore.InputException;
import dev.spscore.likelihood.CentredMultiplier;
import dev.spscore.likelihood.Fits;
import dev.spscore.likelihood.ModelFit;
import dev.spscore.likelihood.Models;
import dev.spscore.likelihood.SpatialFilter;
import dev.spscore.likelihood.Uncertainty;
import dev.spscore.model.Design;
import dev.spscore.model.Periods;
import dev.spscore.numeric.Basis;
import dev.spscore.numeric.Matrices;
import dev.spscore.numeric.Vectors;
import dev.spscore.option.Model;
import dev.spscore.option.Scheme;
import dev.spscore.resample.Resampler.WithReplacement;
import dev.spscore.statistic.Battery;
import dev.spscore.statistic.PreparedTests;
import dev.spscore.statistic.SpatialTest;
import dev.spscore.support.Lists;
import dev.spscore.support.Names;
import dev.spscore.support.NumericalFailure;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The bootstrap of tests that draw the same samples (Yang's lecture, §5.2). It is prepared from X
 * and W; given a response it fits what the scheme needs and returns the job.
 */
public final class Bootstrap implements Serializable {
  private final Battery battery;
  private final Basis basis;

  private final int[] unitOfRow;

  /** What the wild scheme multiplies the residuals by; empty if it takes them as they are. */
  private final double[] leverageScale;

  private final Models models;
  private final Recipe recipe;
  private final boolean mayFallBack;

  /** The design for the scheme uf, the only one that prepares tests again; otherwise null. */
  private final @Nullable Design filteredDesign;

  /** What decides a test's samples. The alternative is null when the scheme does not fit it. */
  private record Recipe(
      Scheme scheme, Model nullModel, @Nullable Model alternative, boolean fromSums)
      implements Serializable {}

  /**
   * A bootstrap ready to run.
   *
   * @param fellBack why the unrestricted fit could not be used, if the scheme became rr for that
   *     reason
   */
  public record Ready(
      BootstrapJob job, Scheme scheme, Optional<String> fellBack, List<String> notes) {}

  private Bootstrap(
      PreparedTests prepared, List<SpatialTest> tests, Recipe recipe, boolean mayFallBack) {
    battery = prepared.forReplications(tests).get(0);
    Design design = prepared.design();
    basis = design.basis();
    boolean wild = recipe.scheme == Scheme.WILD;
    unitOfRow = wild ? design.unitOfRow() : new int[0];
    leverageScale =
        wild && design.absorbs() ? design.residualMaker().leverageScale() : new double[0];
    models = prepared.models();
    filteredDesign = recipe.scheme == Scheme.UF ? design : null;
    this.recipe = recipe;
    this.mayFallBack = mayFallBack;
  }

  /** Refuses a scheme that one of these tests does not have. */
  public static void requireScheme(Collection<SpatialTest> tests, Scheme scheme, boolean absorbs) {
    List<SpatialTest> lacking =
        Lists.filter(tests, test -> test.hasBootstrap() && !test.schemes(absorbs).contains(scheme));
    if (!lacking.isEmpty()) {
      throw new InputException(
          "There is no "
              + Names.of(scheme)
              + " bootstrap for "
              + SpatialTest.list(lacking)
              + (absorbs ? " with absorbed effects. " : ". ")
              + lacking.get(0).id()
              + " has "
              + Lists.join(", ", lacking.get(0).schemes(absorbs), Names::of)
              + ". Choose another --scheme, or name other tests with --bootstrap-tests.");
    }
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
    boolean absorbs = prepared.design().absorbs();
    for (SpatialTest test : Lists.filter(tests, SpatialTest::hasBootstrap)) {
      Scheme scheme = named != null ? named : test.schemes(absorbs).get(0);
      requireScheme(List.of(test), scheme, absorbs);
      Model alternative =
          scheme == Scheme.RR || scheme == Scheme.WILD ? null : test.alternativeModel();
      Recipe recipe = new Recipe(scheme, test.nullModel(), alternative, test.isFromSums());
      groups.computeIfAbsent(recipe, key -> new ArrayList<>()).add(test);
    }
    return Lists.map(
        groups.entrySet(),
        group -> new Bootstrap(prepared, group.getValue(), group.getKey(), named == null));
  }

  public Battery battery() {
    return battery;
  }

  public Scheme scheme() {
    return recipe.scheme;
  }

  /** A rough time for the fits that precede the replications. */
  public double setupNanos() {
    Model alternative = recipe.alternative;
    return alternative == null
        ? 20.0 * basis.rows()
        : models.searchNanos(alternative) + 200.0 * basis.rows();
  }

  /**
   * Makes the fits that the scheme needs, and returns the bootstrap ready to run. Throws {@link
   * NumericalFailure} if a fit that the scheme cannot do without fails.
   */
  public Ready on(Fits fits, long seed, int replications) {
    Scheme scheme = recipe.scheme;
    Optional<String> fellBack = Optional.empty();
    ModelFit unrestricted = null;
    try {
      unrestricted = recipe.alternative == null ? null : fits.of(recipe.alternative);
    } catch (NumericalFailure failure) {
      if (!mayFallBack) {
        throw failure;
      }
      scheme = Scheme.RR;
      fellBack = Optional.of(failure.reason());
    }
    if (unrestricted != null && scheme == Scheme.UF) {
      return filtered(unrestricted, seed, replications);
    }
    Resampler resampler =
        unrestricted == null ? restricted(fits) : unrestricted(fits, unrestricted);
    return new Ready(
        new BootstrapJob(battery, resampler, seed, replications), scheme, fellBack, List.of());
  }

  /** As {@link #on}, but empty if a fit fails. */
  public Optional<Ready> ifFitted(Fits fits, long seed, int replications) {
    try {
      return Optional.of(on(fits, seed, replications));
    } catch (NumericalFailure failure) {
      return Optional.empty();
    }
  }

  private Resampler unrestricted(Fits fits, ModelFit fit) {
    ModelFit parameters = recipe.scheme == Scheme.RU ? fits.of(recipe.nullModel) : fit;
    ModelFit residuals = recipe.scheme == Scheme.UR ? fits.of(recipe.nullModel) : fit;
    return underNull(
        fits, parameters, WithReplacement.of(residuals.residuals(), parameters.variance()));
  }

  private Resampler restricted(Fits fits) {
    if (recipe.scheme == Scheme.PARAMETRIC) {
      return new Resampler.Parametric(
          fits.generalized().means(), fits.generalized().glm().isBinary());
    }
    ModelFit fit = fits.of(recipe.nullModel);
    double[] u = fit.residuals();
    Resampler shocks;
    if (recipe.scheme == Scheme.WILD) {
      double[] scaled = leverageScale.length == 0 ? u : Vectors.product(u, leverageScale);
      shocks = new Resampler.Wild(scaled, unitOfRow);
    } else if (recipe.nullModel.isPanel()) {
      Periods periods = models.periods();
      shocks =
          new Resampler.WithEffects(
              WithReplacement.of(periods.scaleMeans(0, u), fit.variance()),
              WithReplacement.of(periods.means(u), fit.variance() * fit.varianceRatio()));
    } else {
      shocks = WithReplacement.of(u, fit.variance());
    }
    return underNull(fits, fit, shocks);
  }

  /** Responses with the tested parameter at zero, and any nuisance parameter at its estimate. */
  private Resampler underNull(Fits fits, ModelFit fit, Resampler shocks) {
    if (recipe.nullModel != Model.OLS) {
      return new Resampler.Transformed(shocks, models.mechanism(recipe.nullModel, fit));
    }
    if (battery.takesOmittedMean()) {
      double[] ofSmallSets =
          models.residualMaker().effects().smallSets().coordinates(fits.response());
      return new Resampler.AboutFit(shocks, Matrices.flattened(ofSmallSets, fit.coordinates()));
    }
    double[] effects = Vectors.plus(fits.response(), -1, fits.within());
    return new Resampler.Shifted(
        shocks, Vectors.plus(effects, 1, basis.combine(fit.coordinates())));
  }

  /**
   * The scheme uf, which tests the estimate itself: the ordinary statistic on filtered data, with
   * the score's own matrix for W.
   */
  private Ready filtered(ModelFit fit, long seed, int replications) {
    boolean error = !fit.model().hasLag();
    SpatialFilter filter = error ? models.errorFilter() : models.lagFilter();
    double rho = fit.error();
    double[][] regressors = Vectors.map(basis.columns(), q -> filter.weights().filter(rho, q));
    CentredMultiplier multiplier = new CentredMultiplier(filter, error ? rho : fit.lag());
    Basis filteredBasis = Basis.of(basis.rows(), regressors);
    Battery own =
        PreparedTests.withOperator(
            battery.tests(), requireNonNull(filteredDesign), filteredBasis, multiplier);
    Resampler resampler =
        new Resampler.AboutFit(
            WithReplacement.of(fit.residuals(), fit.variance()),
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
