package dev.spscore.likelihood;

import dev.spscore.model.Design;
import dev.spscore.model.Periods;
import dev.spscore.numeric.Basis;
import dev.spscore.option.Model;
import dev.spscore.support.Lazy;
import dev.spscore.support.Names;
import dev.spscore.support.NumericalFailure;
import dev.spscore.support.Text;
import dev.spscore.weights.Weights;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * Every model that can be fitted to a design. What a fit needs from X and W is prepared on first
 * use and kept, so it travels with a broadcast and serves all replications.
 */
public final class Models implements Serializable {
  private static final long serialVersionUID = 1;

  private final SpatialFilter lagFilter;
  private final SpatialFilter errorFilter;
  private final Lazy<AutoregressiveModels> autoregressive;
  private final Lazy<Information> information;
  private final Lazy<ComponentsModel> components;
  private final Lazy<PanelModels> panel;

  public Models(Design design) {
    this(design, SpatialFilter::of);
  }

  Models(Design design, Function<Weights, SpatialFilter> filters) {
    Basis basis = design.basis();
    Periods periods = design.periods();
    SpatialFilter error = filters.apply(design.errorWeights());
    SpatialFilter lag = design.hasOneMatrix() ? error : filters.apply(design.lagWeights());
    Lazy<AutoregressiveModels> both = new Lazy<>(() -> new AutoregressiveModels(basis, lag, error));
    lagFilter = lag;
    errorFilter = error;
    autoregressive = both;
    information = new Lazy<>(() -> new Information(both.get()));
    components = new Lazy<>(() -> new ComponentsModel(basis, error.componentsCovariance()));
    panel = new Lazy<>(() -> new PanelModels(basis, periods, error));
  }

  public SpatialFilter lagFilter() {
    return lagFilter;
  }

  public SpatialFilter errorFilter() {
    return errorFilter;
  }

  public Information information() {
    return information.get();
  }

  public PanelModels panel() {
    return panel.get();
  }

  /** Fits to one response, each made once. */
  public Fits fitsTo(double[] y) {
    return new Fits(y);
  }

  public Uncertainty uncertainty(ModelFit fit) {
    return switch (fit.model()) {
      case LAG, ERROR, SARAR -> information().uncertainty(fit);
      case SEC -> components.get().uncertainty(fit);
      default -> new PanelInformation(panel()).uncertainty(fit);
    };
  }

  /** A log-determinant in a fit's likelihood. */
  public record Determinant(
      String parameter, LogDeterminant function, double argument, double copies) {}

  public List<Determinant> determinants(ModelFit fit) {
    ModelFit.Parameters at = fit.parameters();
    Supplier<Determinant> lag =
        () ->
            new Determinant(
                Uncertainty.LAG, lagFilter.logDeterminant(), at.lag(), lagFilter.copies());
    Supplier<Determinant> error =
        () ->
            new Determinant(
                Uncertainty.ERROR, errorFilter.logDeterminant(), at.error(), errorFilter.copies());
    return switch (fit.model()) {
      case LAG -> List.of(lag.get());
      case SARAR -> List.of(lag.get(), error.get());
      case SEC ->
          List.of(
              new Determinant(
                  Uncertainty.VARIANCE_RATIO,
                  components.get().logDeterminant(),
                  -at.varianceRatio(),
                  0.5));
      case RE -> List.of();
      default -> List.of(error.get());
    };
  }

  /** What a reader should know about a fit: boundaries, and how close an approximation is. */
  public List<String> notes(ModelFit fit) {
    List<String> notes = new ArrayList<>(fit.boundaries());
    for (Determinant determinant : determinants(fit)) {
      double error =
          determinant.copies * determinant.function.accuracy(determinant.argument).value();
      if (error > 0) {
        notes.add(
            "The "
                + Names.of(fit.model())
                + " fit is approximate: the log-determinant for "
                + determinant.parameter
                + " comes from "
                + determinant.function.method(determinant.argument)
                + ", and the log-likelihood is within about "
                + Text.significant(error, 2)
                + ".");
      }
    }
    return notes;
  }

  /** The models fitted to one response. A failure is remembered as a fit is. */
  public final class Fits {
    private final double[] y;
    private final Map<Model, ModelFit> fitted = new EnumMap<>(Model.class);
    private final Map<Model, NumericalFailure> failed = new EnumMap<>(Model.class);

    private Fits(double[] y) {
      this.y = y;
    }

    public double[] response() {
      return y;
    }

    /** The fits made so far. */
    public Collection<ModelFit> made() {
      return fitted.values();
    }

    /** Throws {@link NumericalFailure} if the fit does not converge. */
    public ModelFit of(Model model) {
      NumericalFailure failure = failed.get(model);
      if (failure != null) {
        throw failure;
      }
      ModelFit fit = fitted.get(model);
      if (fit == null) {
        try {
          fit =
              switch (model) {
                case LAG, ERROR, SARAR -> autoregressive.get().fit(model, y);
                case SEC -> components.get().fit(y);
                default -> panel().fit(model, this);
              };
        } catch (NumericalFailure e) {
          failed.put(model, e);
          throw e;
        }
        fitted.put(model, fit);
      }
      return fit;
    }
  }
}
