package dev.spscore.likelihood;

import dev.spscore.engine.MemoryBlocks;
import dev.spscore.model.BlockDesign;
import dev.spscore.numeric.Interval;
import dev.spscore.numeric.LinearMap;
import dev.spscore.numeric.Vectors;
import dev.spscore.option.Model;
import dev.spscore.support.NumericalFailure;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The models fitted to one response, each fitted once. A failure is remembered just as a fit is.
 */
public final class Fits implements Fitter {
  private final Models models;
  private final double[] response;
  private final Map<Model, ModelFit> fitted = new LinkedHashMap<>();
  private final Map<Model, NumericalFailure> failed = new HashMap<>();

  private final Map<Object, Object> shared = new HashMap<>();
  private double @Nullable [] within;

  Fits(Models models, double[] response) {
    this.models = models;
    this.response = response;
  }

  public Models models() {
    return models;
  }

  public double[] response() {
    return response;
  }

  /** The response with any absorbed effects removed. */
  public double[] within() {
    if (within == null) {
      within = models.residualMaker().effects().residual(response);
    }
    return within;
  }

  /** Something that several tests derive from this response, made once for each key. */
  public <T> T shared(Object key, Class<T> type, Supplier<T> maker) {
    return type.cast(shared.computeIfAbsent(key, unused -> maker.get()));
  }

  /**
   * The fit of the generalized linear model, which the design must have. Throws {@link
   * NumericalFailure} if it cannot be fitted.
   */
  public GlmFit generalized() {
    return shared(GlmFit.class, GlmFit.class, () -> models.generalized(response));
  }

  /** The fits made so far. */
  public Collection<ModelFit> made() {
    return fitted.values();
  }

  @Override
  public Uncertainty uncertainty(ModelFit fit) {
    return models.uncertainty(fit);
  }

  @Override
  public List<Determinant> determinants(ModelFit fit) {
    return models.determinants(fit);
  }

  @Override
  public List<String> notes(ModelFit fit) {
    return models.notes(fit);
  }

  @Override
  public Hausman hausman(ModelFit fit) {
    return shared(
        fit, Hausman.class, () -> Hausman.of(AutoregressiveSearch.of(models.covering(fit)), fit));
  }

  @Override
  public Interval admissible(boolean lag) {
    return (lag ? models.lagFilter() : models.errorFilter()).admissible();
  }

  @Override
  public Profile profile(Model model, boolean lag) {
    return AutoregressiveSearch.of(models.covering(of(model))).profile(model, lag, within());
  }

  @Override
  public WithContext withContext(BlockDesign design) {
    LinearMap weights = AutoregressiveSearch.of(models).lagFilter.operator();
    UnaryOperator<double[]> lag = weights::times;
    if (design.hasCaseWeights()) {
      // Case weights multiply the regressors' lags; the lags are not taken of the weighted
      // regressors.
      double[] roots = ((MemoryBlocks) design.blocks()).collect(design.constant());
      lag = x -> Vectors.product(roots, weights.times(Vectors.of(x.length, i -> x[i] / roots[i])));
    }
    Context context = Context.of(design, models.basis(), lag, admissible(true));
    return new WithContext(context, models.on(context.extended()).fitsTo(response));
  }

  @Override
  public ModelFit of(Model model) {
    NumericalFailure failure = failed.get(model);
    if (failure != null) {
      throw failure;
    }
    ModelFit fit = fitted.get(model);
    if (fit == null) {
      try {
        fit = models.estimator(model).fit(model, this);
        if (fit.metLowerEnd() && !models.widened().equals(models)) {
          fit = models.widened().fitsTo(response).of(model);
        }
      } catch (NumericalFailure e) {
        failed.put(model, e);
        throw e;
      }
      fitted.put(model, fit);
    }
    return fit;
  }
}
