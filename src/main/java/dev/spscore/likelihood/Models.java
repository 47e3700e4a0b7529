package dev.spscore.likelihood;

import static java.util.Objects.requireNonNull;

import dev.spscore.absorb.ResidualMaker;
import dev.spscore.model.Design;
import dev.spscore.model.Glm;
import dev.spscore.model.Periods;
import dev.spscore.numeric.Basis;
import dev.spscore.numeric.Vectors;
import dev.spscore.option.ErrorProcess;
import dev.spscore.option.Model;
import dev.spscore.support.Names;
import dev.spscore.support.Text;
import dev.spscore.weights.Weights;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the estimators need from one design. Each piece is prepared on first use and kept, so it
 * travels with a broadcast and serves all replications.
 */
public final class Models implements Serializable {
  private final ResidualMaker maker;
  private final Periods periods;
  private final SpatialFilter lagFilter;
  private final SpatialFilter errorFilter;

  /** Null unless the design is that of a generalized linear model. */
  private @Nullable Glm glm;

  private List<String> names = List.of();
  private final Map<Class<?>, Serializable> prepared = new HashMap<>();

  public Models(Design design) {
    this(design, SpatialFilter::of);
  }

  /**
   * The design's models with log-determinants that are cheap for large W, and whose accuracy the
   * caller must check.
   */
  public static Models rough(Design design) {
    return new Models(design, weights -> SpatialFilter.of(weights, SparseRange.Method.ROUGH));
  }

  Models(Design design, Function<Weights, SpatialFilter> filters) {
    maker = design.residualMaker();
    glm = design.specification().glm();
    names = design.names();
    periods = design.periods();
    errorFilter = filters.apply(design.errorWeights());
    lagFilter = design.hasOneMatrix() ? errorFilter : filters.apply(design.lagWeights());
  }

  private Models(
      ResidualMaker maker, Periods periods, SpatialFilter lagFilter, SpatialFilter errorFilter) {
    this.maker = maker;
    this.periods = periods;
    this.lagFilter = lagFilter;
    this.errorFilter = errorFilter;
  }

  /** These models with other regressors. The log-determinants are shared. */
  Models on(Basis regressors) {
    return new Models(
        new ResidualMaker(maker.effects(), regressors), periods, lagFilter, errorFilter);
  }

  /** These models over each parameter's whole range; this object itself if that is no wider. */
  public Models widened() {
    return prepared(
        Models.class,
        narrow -> {
          SpatialFilter error = errorFilter.widened();
          SpatialFilter lag = lagFilter.equals(errorFilter) ? error : lagFilter.widened();
          if (lag.equals(lagFilter) && error.equals(errorFilter)) {
            return this;
          }
          Models wide = new Models(maker, periods, lag, error);
          wide.prepared.put(Models.class, wide);
          return wide;
        });
  }

  /** These models, or the {@link #widened} ones if the fit lies beyond these ranges. */
  public Models covering(ModelFit fit) {
    double error = Math.min(fit.error(), fit.parameter(Uncertainty.EFFECT_ERROR));
    return (fit.lag() < 0 && fit.lag() < lagFilter.searched().lower())
            || (error < 0 && error < errorFilter.searched().lower())
        ? widened()
        : this;
  }

  public Basis basis() {
    return maker.regressors();
  }

  public ResidualMaker residualMaker() {
    return maker;
  }

  public Periods periods() {
    return periods;
  }

  public SpatialFilter lagFilter() {
    return lagFilter;
  }

  public SpatialFilter errorFilter() {
    return errorFilter;
  }

  /**
   * The one prepared piece of the given type, made on this call if no estimator has asked for it
   * before.
   */
  synchronized <T extends Serializable> T prepared(Class<T> type, Function<Models, T> maker) {
    T piece = type.cast(prepared.get(type));
    if (piece == null) {
      piece = maker.apply(this);
      prepared.put(type, piece);
    }
    return piece;
  }

  /** The estimator that fits the model, which must have no {@link #obstacle}. */
  Estimator estimator(Model model) {
    if (model.isPanel()) {
      return PanelSearch.of(this);
    }
    if (model.errors() == ErrorProcess.COMPONENTS) {
      return ComponentsSearch.of(this);
    }
    return model.parameters().isEmpty()
        ? new Ordinary(basis(), maker.effects().rowsLeft())
        : AutoregressiveSearch.of(this);
  }

  /** Why the model cannot be fitted to this design, if it cannot. */
  public Optional<String> obstacle(Model model) {
    if (PanelSearch.isCoupled(model)) {
      return PanelSearch.of(this).couplingObstacle(Names.of(model));
    }
    return model.parameters().isEmpty()
        ? Optional.empty()
        : Stream.of(lagFilter, errorFilter)
            .distinct()
            .flatMap(filter -> AbsorbedFilter.obstacle(filter, maker.effects(), periods).stream())
            .findFirst();
  }

  /** A rough time for the model's search, beside the passes over the rows. */
  public double searchNanos(Model model) {
    return switch (model) {
      case RE -> 0;
      case RE_KKP -> 300_000;
      case RE_ANSELIN, RE_GENERAL -> 50 * (20_000 + PanelSearch.of(this).coupling().work());
      default -> model.parameters().size() > 1 ? 1e6 : 2e4;
    };
  }

  /** How a model turns shocks into a response, with the parameters of a fit of any model. */
  public Mechanism mechanism(Model model, ModelFit fit) {
    double[] mean = basis().combine(fit.coordinates());
    boolean error = model.errors() == ErrorProcess.AUTOREGRESSIVE;

    double lambda = model.hasLag() ? fit.lag() : 0;
    double rho = error ? fit.error() : 0;
    Weights weights = (model.hasLag() ? lagFilter : errorFilter).weights();
    Mechanism oneByOne =
        () ->
            (kernel, block) -> {
              double[] y =
                  lagFilter.solve(lambda, Vectors.plus(mean, 1, errorFilter.solve(rho, block)));
              System.arraycopy(y, 0, block, 0, block.length);
            };
    if (model.hasLag() == error || weights.spectrum().isPresent()) {
      return oneByOne;
    }
    return RelaxedMechanism.of(
            weights.listed().rows(), lambda + rho, () -> lagFilter.solve(lambda, mean))
        .orElse(oneByOne);
  }

  GlmFit generalized(double[] y) {
    return GlmFit.of(requireNonNull(glm), basis(), names, y);
  }

  public Fits fitsTo(double[] y) {
    return new Fits(this, y);
  }

  public Uncertainty uncertainty(ModelFit fit) {
    return covering(fit).estimator(fit.model()).uncertainty(fit);
  }

  public List<Determinant> determinants(ModelFit fit) {
    return covering(fit).estimator(fit.model()).determinants(fit);
  }

  /** What a reader should know about a fit: boundaries, and how close an approximation is. */
  public List<String> notes(ModelFit fit) {
    List<String> notes = new ArrayList<>(fit.boundaries());
    for (Determinant determinant : determinants(fit)) {
      double error = determinant.accuracy().value();
      if (error > 0) {
        notes.add(
            "The %s fit is approximate: the log-determinant for %s comes from %s, and the log-likelihood is within %s."
                .formatted(
                    Names.of(fit.model()),
                    determinant.parameter(),
                    determinant.method(),
                    Text.significant(error, 2)));
      }
    }
    return notes;
  }
}
