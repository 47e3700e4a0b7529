package dev.spscore.likelihood;

import dev.spscore.absorb.ResidualMaker;
import dev.spscore.model.Design;
import dev.spscore.model.Periods;
import dev.spscore.numeric.Basis;
import dev.spscore.support.Text;
import dev.spscore.weights.Weights;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * What the estimators need from one design. Each piece is prepared on first use and kept, so it
 * travels with a broadcast and serves all replications.
 */
public final class Models implements Serializable {
  private static final long serialVersionUID = 1;

  private final ResidualMaker maker;
  private final Periods periods;
  private final SpatialFilter lagFilter;
  private final SpatialFilter errorFilter;
  private final Map<Class<?>, Serializable> prepared = new HashMap<>();

  public Models(Design design) {
    this(design, SpatialFilter::of);
  }

  /** With log-determinants that are cheap for large W, and whose accuracy must be looked at. */
  public static Models rough(Design design) {
    return new Models(design, weights -> SpatialFilter.of(weights, SparseRange.Method.ROUGH));
  }

  Models(Design design, Function<Weights, SpatialFilter> filters) {
    maker = design.residualMaker();
    periods = design.periods();
    errorFilter = filters.apply(design.errorWeights());
    lagFilter = design.hasOneMatrix() ? errorFilter : filters.apply(design.lagWeights());
  }

  private Models(Models narrow, SpatialFilter lagFilter, SpatialFilter errorFilter) {
    maker = narrow.maker;
    periods = narrow.periods;
    this.lagFilter = lagFilter;
    this.errorFilter = errorFilter;
    prepared.put(Models.class, this);
  }

  /** The same with each parameter's whole range; itself if that is no wider. */
  public Models widened() {
    return prepared(
        Models.class,
        narrow -> {
          SpatialFilter error = errorFilter.widened();
          SpatialFilter lag = lagFilter.equals(errorFilter) ? error : lagFilter.widened();
          return lag.equals(lagFilter) && error.equals(errorFilter)
              ? this
              : new Models(this, lag, error);
        });
  }

  /** These, or the widened ones if the fit lies beyond their ranges. */
  public Models covering(ModelFit fit) {
    ModelFit.Parameters at = fit.parameters();
    double error = Math.min(at.error(), at.effectError());
    return (at.lag() < 0 && at.lag() < lagFilter.searched().lower())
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

  /** The one piece of that type, made now if no estimator has asked for it before. */
  synchronized <T extends Serializable> T prepared(Class<T> type, Function<Models, T> maker) {
    T piece = type.cast(prepared.get(type));
    if (piece == null) {
      piece = maker.apply(this);
      prepared.put(type, piece);
    }
    return piece;
  }

  public Fits fitsTo(double[] y) {
    return new Fits(this, y);
  }

  public Uncertainty uncertainty(ModelFit fit) {
    return fit.estimator().uncertainty(covering(fit), fit);
  }

  public List<Determinant> determinants(ModelFit fit) {
    return fit.estimator().determinants(covering(fit), fit);
  }

  /** What a reader should know about a fit: boundaries, and how close an approximation is. */
  public List<String> notes(ModelFit fit) {
    List<String> notes = new ArrayList<>(fit.boundaries());
    for (Determinant determinant : determinants(fit)) {
      double error = determinant.accuracy().value();
      if (error > 0) {
        notes.add(
            "The "
                + fit.estimator().id()
                + " fit is approximate: the log-determinant for "
                + determinant.parameter()
                + " comes from "
                + determinant.method()
                + ", and the log-likelihood is within "
                + Text.significant(error, 2)
                + ".");
      }
    }
    return notes;
  }
}
