package dev.spscore.likelihood;

import dev.spscore.model.BlockDesign;
import dev.spscore.numeric.Basis;
import dev.spscore.numeric.Interval;
import dev.spscore.numeric.Vectors;
import dev.spscore.option.Model;
import dev.spscore.support.Lazy;
import dev.spscore.support.Lists;
import dev.spscore.support.NumericalFailure;
import dev.spscore.weights.Eigenvalues;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * Fits the models of groups. W is symmetric and has few distinct eigenvalues, so the likelihood
 * sees only the data's cross-products within each eigenspace, and a few rows with the same
 * cross-products stand for any number.
 */
public final class SpectralFits implements Fitter {
  private final AutoregressiveSearch search;
  private final double[] response;
  private final Function<Optional<Context>, ShockSearch> shockSearches;
  private final Lazy<ShockSearch> shocks;
  private final Map<Model, ModelFit> fitted = new EnumMap<>(Model.class);

  private SpectralFits(
      AutoregressiveSearch search,
      double[] response,
      Function<Optional<Context>, ShockSearch> shockSearches,
      Optional<Context> context) {
    this.search = search;
    this.response = response;
    this.shockSearches = shockSearches;
    shocks = new Lazy<>(() -> shockSearches.apply(context));
  }

  /**
   * The fitter of the response Qc + u, where c is {@code coordinates}. Only a model with a shock
   * asks for the means.
   */
  static SpectralFits of(
      List<Eigenspace> parts,
      double[] coordinates,
      double residualNorm,
      Supplier<ShockedMeans> means) {
    List<Eigenspace> spaces = Eigenspace.merged(parts);
    if (spaces.size() < 2) {
      throw new NumericalFailure(
          "each group has its own effect and all are of one size, so that no spatial parameter is identified");
    }
    Map<Double, Double> all = new TreeMap<>();
    Map<Double, Double> within = new TreeMap<>();
    parts.forEach(part -> all.merge(part.value(), part.count(), Double::sum));
    spaces.forEach(space -> within.put(space.value(), Math.rint(space.within())));
    int k = coordinates.length;
    double[][] columns = Eigenspace.standIns(spaces, k);
    Basis basis = Basis.of(columns[k].length, Arrays.copyOf(columns, k));
    Eigenvalues whole = Eigenvalues.counted(all);
    DiagonalFilter filter =
        new DiagonalFilter(
            columns[k + 1],
            Eigenvalues.counted(within),
            SpatialFilter.admissibleFor(whole, whole.radius()));
    int rows = within.values().stream().mapToInt(Double::intValue).sum();
    ShockSearch.Data data =
        new ShockSearch.Data(
            Eigenspace.merged(Lists.filter(parts, part -> part.groupSize() == 0)),
            coordinates,
            residualNorm,
            rows,
            filter);
    return new SpectralFits(
        new AutoregressiveSearch(basis, rows, filter, filter),
        Vectors.plus(basis.combine(coordinates), residualNorm, columns[k]),
        context -> new ShockSearch(data, means.get(), context),
        Optional.empty());
  }

  /** The model's fit. Its residuals belong to the few stand-in rows, not to the data's rows. */
  @Override
  public ModelFit of(Model model) {
    return fitted.computeIfAbsent(
        model, key -> model.hasShock() ? shocks.get().fit(model) : search.fit(model, response));
  }

  /**
   * Fits the model with a lag and a shock as if the lag were known to be {@code lambda}, and hands
   * the fit and its uncertainty to {@code use}.
   */
  public <T> T atLag(double lambda, BiFunction<ModelFit, Uncertainty, T> use) {
    ModelFit fit = shocks.get().fit(Model.LAG_SHOCK, lambda);
    return use.apply(fit, shocks.get().uncertainty(fit, false));
  }

  @Override
  public Profile profile(Model model, boolean lag) {
    return model.hasShock() ? shocks.get().profile() : search.profile(model, lag, response);
  }

  @Override
  public WithContext withContext(BlockDesign design) {
    DiagonalFilter filter = (DiagonalFilter) search.lagFilter;
    Context context = Context.of(design, search.basis, filter.operator()::times, admissible(true));
    AutoregressiveSearch wider =
        new AutoregressiveSearch(context.extended(), search.rows, filter, filter);
    return new WithContext(
        context, new SpectralFits(wider, response, shockSearches, Optional.of(context)));
  }

  @Override
  public double sortedLogLikelihood() {
    return shocks.get().sortedLogLikelihood();
  }

  @Override
  public Uncertainty uncertainty(ModelFit fit) {
    return fit.model().hasShock()
        ? shocks.get().uncertainty(fit, fit.model().hasLag())
        : search.uncertainty(fit);
  }

  @Override
  public List<Determinant> determinants(ModelFit fit) {
    return Lists.filter(
        search.determinants(fit), each -> !each.parameter().equals(Uncertainty.VARIANCE_RATIO));
  }

  @Override
  public List<String> notes(ModelFit fit) {
    return fit.boundaries();
  }

  @Override
  public Hausman hausman(ModelFit fit) {
    return Hausman.of(search, fit);
  }

  @Override
  public Interval admissible(boolean lag) {
    return search.lagFilter.admissible();
  }
}
