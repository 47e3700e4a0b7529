package dev.spscore.likelihood;

import dev.spscore.likelihood.determinant.LogDeterminant;
import dev.spscore.model.LeastSquares;
import dev.spscore.numeric.Basis;
import dev.spscore.numeric.Interval;
import dev.spscore.numeric.LineSearch;
import dev.spscore.numeric.Matrices;
import dev.spscore.numeric.Vectors;
import dev.spscore.option.Model;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;

/** Maximizes the likelihood of spatial error components, whose covariance is σ²Ω. */
final class ComponentsSearch implements Estimator {
  /**
   * The search stops where the log-likelihood is this far below its best, since large variance
   * ratios are costly.
   */
  private static final double HOPELESS = 10;

  private final Basis basis;
  private final ComponentsCovariance covariance;
  private final double largest;
  private final LogDeterminant logDeterminant;

  private final LineSearch line;

  static ComponentsSearch of(Models models) {
    return models.prepared(
        ComponentsSearch.class,
        own -> new ComponentsSearch(own.basis(), own.errorFilter().componentsCovariance()));
  }

  ComponentsSearch(Basis basis, ComponentsCovariance covariance) {
    this.basis = basis;
    this.covariance = covariance;
    largest = covariance.largest();
    line = new LineSearch(0, Math.log1p(covariance.mostRatio() * largest));
    logDeterminant = covariance.logDeterminant();
  }

  @Override
  public List<Determinant> determinants(ModelFit fit) {
    return List.of(
        new Determinant(Uncertainty.VARIANCE_RATIO, logDeterminant, -fit.varianceRatio(), 0.5));
  }

  @Override
  public ModelFit fit(Model model, Fits fits) {
    return fit(fits.response());
  }

  ModelFit fit(double[] y) {
    LeastSquares ordinary = LeastSquares.of(basis, y).requireResiduals();
    double[][] columns = Vectors.append(basis.columns(), ordinary.residuals());
    DoubleFunction<double[][]> gram = covariance.inverseGram(columns);
    int k = basis.rank();
    DoubleUnaryOperator rest =
        ratio -> ModelFit.concentrated(Matrices.partialOut(gram.apply(ratio), k)[k][k], y.length);
    LineSearch.Peak peak = line.peaks(onLine(rest, logDeterminant::rough), HOPELESS).get(0);
    for (int pass = 0; pass < 2 && !logDeterminant.roughIsExact(); pass++) {
      DoubleUnaryOperator near = logDeterminant.near(-ratioAt(peak.position()));
      peak = line.climb(onLine(rest, near), peak.position());
    }
    double ratio = ratioAt(peak.position());
    double[] shift = Matrices.coefficients(Matrices.partialOut(gram.apply(ratio), k), k, k);
    double[] residuals =
        covariance.whiten(ratio, Vectors.plus(ordinary.residuals(), -1, basis.combine(shift)));
    List<String> boundaries = new ArrayList<>();
    if (peak.position() <= line.lowest() || peak.position() >= line.highest()) {
      String range = new Interval(0, ratioAt(line.highest())).describe();
      boundaries.add(ModelFit.boundary(Model.SEC, Uncertainty.VARIANCE_RATIO, ratio, range));
    }
    return new ModelFit(
        Model.SEC,
        Map.of(Uncertainty.VARIANCE_RATIO, ratio),
        Vectors.plus(ordinary.coordinates(), 1, shift),
        Vectors.squaredNorm(residuals) / y.length,
        peak.value(),
        residuals,
        boundaries,
        false);
  }

  private DoubleUnaryOperator onLine(DoubleUnaryOperator rest, DoubleUnaryOperator determinant) {
    return position -> {
      double ratio = ratioAt(position);
      return rest.applyAsDouble(ratio) - determinant.applyAsDouble(-ratio) / 2;
    };
  }

  private double ratioAt(double position) {
    return Math.expm1(position) / largest;
  }

  @Override
  public Uncertainty uncertainty(ModelFit fit) {
    double ratio = fit.varianceRatio();
    // tr(Ω⁻¹WW') and the trace of its square are the first two derivatives of log|Ω|.
    double step = 2e-3 * (ratio + 1 / largest);
    DoubleUnaryOperator determinant = logDeterminant.near(-ratio - 2 * step);
    double[] at = Vectors.of(5, i -> determinant.applyAsDouble(-ratio - (i - 2) * step));
    double slope = (at[0] - 8 * at[1] + 8 * at[3] - at[4]) / (12 * step);
    double curvature = (-at[0] + 16 * at[1] - 30 * at[2] + 16 * at[3] - at[4]) / (12 * step * step);
    double[][] rest = {{0.5 * basis.rows(), slope / 2}, {slope / 2, -curvature / 2}};
    double[][] gram = covariance.inverseGram(basis.columns()).apply(ratio);
    double traceError = logDeterminant.accuracy(-ratio).slope() / slope;
    return Uncertainty.of(fit, gram, rest, fit.model().parameters(), traceError);
  }
}
