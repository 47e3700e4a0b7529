package dev.spscore.likelihood;

import dev.spscore.model.Periods;
import dev.spscore.numeric.Basis;
import dev.spscore.numeric.BoxSearch;
import dev.spscore.numeric.Interpolant;
import dev.spscore.numeric.Interval;
import dev.spscore.numeric.LineSearch;
import dev.spscore.numeric.Probes;
import dev.spscore.numeric.Vectors;
import dev.spscore.option.Model;
import dev.spscore.support.Lazy;
import dev.spscore.support.Text;
import dev.spscore.weights.Scaling;
import dev.spscore.weights.Weights;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;

/** Fits the four random-effects models. The search runs over log(1 + τ) and logits of ρ₁ and ρ₂. */
public final class PanelSearch implements Estimator {
  private static final double ROW_SCALED_LIMIT = 0.999;
  private static final double[] TRIAL_POSITIONS = {-7, -4, -2, -1, 0, 1, 2, 4, 7};
  private static final double[] TRIAL_RATIOS = {0.002, 0.03, 0.2, 0.8};

  final Basis basis;
  final Periods periods;
  final SpatialFilter filter;
  final Weights period;
  final FilteredGram between;
  final FilteredGram within;
  private final LineSearch ratioLine = new LineSearch(0, 28);
  private final Lazy<SpatialSearch> search = new Lazy<>(this::newSearch);
  private final Lazy<Coupling[]> coupling = new Lazy<>(this::newCoupling);
  private final Lazy<Interpolant> multiplierTraces = new Lazy<>(this::newMultiplierTraces);

  public static PanelSearch of(Models models) {
    return models.prepared(PanelSearch.class, PanelSearch::new);
  }

  private PanelSearch(Models models) {
    basis = models.basis();
    periods = models.periods();
    filter = models.errorFilter();
    period = filter.weights().crossSection();
    between = FilteredGram.of(period, Vectors.map(basis.columns(), this::scaledMeans));
    within =
        FilteredGram.of(
            filter.weights(), Vectors.map(basis.columns(), q -> periods.scaleMeans(0, q)));
  }

  private SpatialSearch newSearch() {
    return new SpatialSearch(
        filter,
        Scaling.isRowScaled(period)
            ? new Interval(-ROW_SCALED_LIMIT, ROW_SCALED_LIMIT)
            : filter.admissible().inside(1 - ROW_SCALED_LIMIT));
  }

  // An array of none or one, since an Optional cannot be broadcast.
  private Coupling[] newCoupling() {
    return filter.coupling().stream().toArray(Coupling[]::new);
  }

  private Interpolant newMultiplierTraces() {
    SpatialFilter own = filter;
    return new Interpolant(own.admissible(), 8, a -> own.multiplierTraces(a).values());
  }

  /** Why the named model cannot have its factorization at this size, if it cannot. */
  Optional<String> couplingObstacle(String model) {
    if (coupling.get().length > 0) {
      return Optional.empty();
    }
    String units = Text.whole(Coupling.MOST_SPARSE_UNITS);
    String billions = Text.significant(Coupling.MOST_WORK / 1e9, 2);
    return Optional.of(
        "the %s model factors a sparse N × N matrix, which is limited to %s units and %s billion operations; these weights, on %s, exceed that. Group weights, and the re and re-kkp models, have no such limit"
            .formatted(model, units, billions, Text.count(period.size(), "unit")));
  }

  /** tr G, tr(GG) and tr(G'G) for G = W(I − ρW)⁻¹, interpolated for use in many replications. */
  public Probes.Traces interpolatedMultiplierTraces(double rho) {
    return Probes.Traces.exact(multiplierTraces.get().at(rho));
  }

  Coupling coupling() {
    return coupling.get()[0];
  }

  /** Whether the search ends at this ρ only because the filter's range does. */
  boolean stopsEarlyAt(double rho) {
    return rho < 0 && search.get().searched().startsAt(rho) && !Scaling.isRowScaled(period);
  }

  /** √T times the unit means, so that squares add up as they do over all periods. */
  double[] scaledMeans(double[] stacked) {
    return Vectors.times(1 / Math.sqrt(periods.count()), periods.totals(stacked));
  }

  /** (I − ρW)'(I − ρW)x. */
  double[] squared(double rho, double[] x) {
    return rho == 0 ? x : period.filterTransposed(rho, period.filter(rho, x));
  }

  /**
   * Whether effects and remainders differ in their spatial parameter, which takes a factorization.
   */
  static boolean isCoupled(Model model) {
    return model == Model.RE_ANSELIN || model == Model.RE_GENERAL;
  }

  @Override
  public Uncertainty uncertainty(ModelFit fit) {
    Uncertainty found = new PanelInformation(this).uncertainty(fit);
    if (fit.model() == Model.RE_KKP) {
      found.errors().put(Uncertainty.EFFECT_ERROR, found.error(Uncertainty.ERROR));
    }
    return found;
  }

  @Override
  public List<Determinant> determinants(ModelFit fit) {
    return fit.model() == Model.RE
        ? List.of()
        : List.of(Determinant.of(Uncertainty.ERROR, filter, fit.error()));
  }

  @Override
  public ModelFit fit(Model model, Fits others) {
    PanelLikelihood likelihood = new PanelLikelihood(this, others.response());
    if (isCoupled(model)) {
      // Starting from the restricted fits keeps every likelihood ratio from being negative.
      ModelFit restricted = others.of(model == Model.RE_GENERAL ? Model.RE_ANSELIN : Model.RE);
      return fitCoupled(model, likelihood, List.of(restricted, others.of(Model.RE_KKP)));
    }
    double rho =
        model == Model.RE ? 0 : search.get().maximize(r -> bestRatio(likelihood, r).value());
    return finish(model, likelihood, Math.expm1(bestRatio(likelihood, rho).position()), rho, rho);
  }

  private LineSearch.Peak bestRatio(PanelLikelihood likelihood, double rho) {
    return ratioLine.best(
        position -> likelihood.value(likelihood.shared(Math.expm1(position), rho)));
  }

  private ModelFit fitCoupled(Model model, PanelLikelihood likelihood, List<ModelFit> restricted) {
    boolean general = model == Model.RE_GENERAL;
    Interval line = filter.admissible();
    double low = line.toLine(search.get().searched().lower());
    double high = line.toLine(search.get().searched().upper());
    int size = general ? 3 : 2;
    // The coordinates are log(1 + τ/damping), ρ₂ and, if it is free, ρ₁.
    ToDoubleFunction<double[]> rho1 = x -> general ? line.fromLine(x[2]) : 0;
    ToDoubleFunction<double[]> tau = x -> Math.expm1(x[0]) * damping(rho1.applyAsDouble(x));
    BoxSearch box =
        new BoxSearch(
            x ->
                likelihood.value(
                    likelihood.general(
                        tau.applyAsDouble(x), rho1.applyAsDouble(x), line.fromLine(x[1]))),
            Arrays.copyOf(new double[] {0, low, low}, size),
            Arrays.copyOf(new double[] {2 * ratioLine.highest(), high, high}, size));
    for (ModelFit start : restricted) {
      double effectError = start.parameter(Uncertainty.EFFECT_ERROR);
      double ratio = periods.count() * start.varianceRatio() / damping(general ? effectError : 0);
      double[] x = {Math.log1p(ratio), line.toLine(start.error()), line.toLine(effectError)};
      box.offer(Arrays.copyOf(x, size));
    }
    double[] best = box.climb();
    // Weak effects leave ρ₁ nearly free, and the likelihood may then peak at a distant ρ₁ as well.
    if (general && tau.applyAsDouble(best) * Math.sqrt(periods.units()) < 7) {
      best = exploreEffects(box, best);
    }
    return finish(
        model,
        likelihood,
        tau.applyAsDouble(best),
        rho1.applyAsDouble(best),
        line.fromLine(best[1]));
  }

  /**
   * The factor by which τ is damped. Near an end of its range ρ₁ inflates the effects, and a damped
   * τ keeps them of one size.
   */
  private double damping(double rho1) {
    double gaps =
        (1 - rho1 / filter.admissible().lower()) * (1 - rho1 / filter.admissible().upper());
    return gaps * gaps;
  }

  private static double[] exploreEffects(BoxSearch box, double[] from) {
    boolean better = false;
    for (double position : TRIAL_POSITIONS) {
      for (double ratio : TRIAL_RATIOS) {
        better |= box.offer(new double[] {ratio, from[1], position});
      }
    }
    return better ? box.climb() : from;
  }

  private ModelFit finish(
      Model model, PanelLikelihood likelihood, double tau, double rho1, double rho2) {

    List<String> boundaries = new ArrayList<>();
    if (tau == 0 || tau >= Math.expm1(ratioLine.highest())) {
      boundaries.add(
          ModelFit.boundary(model, Uncertainty.VARIANCE_RATIO, tau / periods.count(), "[0, ∞)"));
    }
    if (model != Model.RE) {
      Interval range = search.get().searched();
      if (range.endsAt(rho2)) {
        boundaries.add(ModelFit.boundary(model, Uncertainty.ERROR, rho2, range.describe()));
      }
      if (model == Model.RE_GENERAL && tau > 0 && range.endsAt(rho1)) {
        boundaries.add(ModelFit.boundary(model, Uncertainty.EFFECT_ERROR, rho1, range.describe()));
      }
    }
    return likelihood.fit(
        model, tau, model == Model.RE_GENERAL && tau == 0 ? 0 : rho1, rho2, boundaries);
  }
}
