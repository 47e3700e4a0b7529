package dev.spscore.likelihood;

import dev.spscore.model.LeastSquares;
import dev.spscore.numeric.Basis;
import dev.spscore.numeric.Interval;
import dev.spscore.numeric.LineSearch;
import dev.spscore.numeric.Matrices;
import dev.spscore.numeric.Operator;
import dev.spscore.numeric.Probes;
import dev.spscore.numeric.Vectors;
import dev.spscore.option.Model;
import dev.spscore.weights.Eigenvalues;
import dev.spscore.weights.GroupWeights;
import dev.spscore.weights.SparseWeights;
import dev.spscore.weights.Weights;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Fits spatial error components, whose covariance is σ²Ω with Ω = I + φWW' and φ ≥ 0. */
final class ComponentsModel implements Serializable {
  private static final long serialVersionUID = 1;

  /** The search ends where the spillover's variance is this many times the idiosyncratic one. */
  private static final double MOST_SPILLOVER = 1e4;

  /** A likelihood this far below its best is not searched beyond, since large ratios are dear. */
  private static final double HOPELESS = 10;

  private final Basis basis;
  private final Weights weights;
  private final double largest;
  private final LogDeterminant logDeterminant;
  private final @Nullable PowerSeries series;
  private final LineSearch line = new LineSearch(0, Math.log1p(MOST_SPILLOVER));

  ComponentsModel(Basis basis, Weights weights) {
    this(basis, weights, weights.size() <= Eigenvalues.MOST_UNITS);
  }

  ComponentsModel(Basis basis, Weights weights, boolean byEigenvalues) {
    this.basis = basis;
    this.weights = weights;
    if (weights instanceof GroupWeights groups) {
      Eigenvalues roots = Eigenvalues.of(groups);
      Eigenvalues squares =
          new Eigenvalues(
              Vectors.product(roots.real(), roots.real()), roots.imaginary(), roots.counts());
      largest = squares.radius();
      logDeterminant = new LogDeterminant.Spectral(squares, "closed form");
      series = null;
      return;
    }
    Operator gram = weights.gram();
    Optional<Eigenvalues> eigenvalues =
        byEigenvalues ? Optional.of(Eigenvalues.dense(gram, true)) : Optional.empty();
    largest =
        eigenvalues
            .map(Eigenvalues::radius)
            .orElseGet(() -> Vectors.largestMagnitude(gram.times(Vectors.filled(gram.size(), 1))));
    PowerSeries expansion = new PowerSeries(gram, true, largest / 2, largest / 2);
    series = expansion;
    logDeterminant =
        eigenvalues
            .<LogDeterminant>map(values -> new LogDeterminant.Spectral(values, "eigenvalues"))
            .orElseGet(
                () ->
                    new SeriesLogDeterminant(
                        expansion,
                        Probes.suitedTo(((SparseWeights) weights).undirected()),
                        2 * weights.productCost()));
  }

  /** log|Ω| is this at −φ. */
  LogDeterminant logDeterminant() {
    return logDeterminant;
  }

  ModelFit fit(double[] y) {
    LeastSquares ordinary = LeastSquares.of(basis, y).requireResiduals();
    double[][] columns = Vectors.append(basis.columns(), ordinary.residuals());
    DoubleFunction<double[][]> gram = inverseGram(columns);
    int k = basis.rank();
    Function<DoubleUnaryOperator, DoubleUnaryOperator> likelihood =
        determinant ->
            position -> {
              double ratio = ratioAt(position);
              return ModelFit.concentrated(
                      Matrices.partialOut(gram.apply(ratio), k)[k][k], y.length)
                  - determinant.applyAsDouble(-ratio) / 2;
            };
    LineSearch.Peak peak = line.peaks(likelihood.apply(logDeterminant::rough), HOPELESS).get(0);
    for (int pass = 0; pass < 2 && !logDeterminant.roughIsExact(); pass++) {
      peak =
          line.climb(
              likelihood.apply(logDeterminant.near(-ratioAt(peak.position()))), peak.position());
    }
    double ratio = ratioAt(peak.position());
    double[] shift = Matrices.coefficients(Matrices.partialOut(gram.apply(ratio), k), k, k);
    double[] residuals =
        power(ratio, -0.5, Vectors.plus(ordinary.residuals(), -1, basis.combine(shift)));
    List<String> boundaries =
        peak.position() > line.lowest() && peak.position() < line.highest()
            ? List.of()
            : List.of(
                ModelFit.boundary(
                    Model.SEC,
                    Uncertainty.VARIANCE_RATIO,
                    ratio,
                    new Interval(0, ratioAt(line.highest())).describe()));
    return new ModelFit(
        Model.SEC,
        new ModelFit.Parameters(0, 0, 0, ratio),
        Vectors.plus(ordinary.coordinates(), 1, shift),
        Vectors.squaredNorm(residuals) / y.length,
        peak.value(),
        residuals,
        boundaries);
  }

  private double ratioAt(double position) {
    return Math.expm1(position) / largest;
  }

  /** Ω to that power, times x. */
  private double[] power(double ratio, double exponent, double[] x) {
    return series == null
        ? ((GroupWeights) weights).apply(w -> Math.pow(1 + ratio * w * w, exponent), x)
        : series.apply(value -> Math.pow(1 + ratio * value, exponent), -ratio, x);
  }

  /** Z'Ω⁻¹Z as a function of φ. */
  private DoubleFunction<double[][]> inverseGram(double[][] columns) {
    if (series != null) {
      return new ResolventGram(series, columns)::at;
    }
    GroupWeights groups = (GroupWeights) weights;
    return ratio ->
        Vectors.cross(
            columns, Vectors.map(columns, z -> groups.apply(w -> 1 / (1 + ratio * w * w), z)));
  }

  Uncertainty uncertainty(ModelFit fit) {
    double ratio = fit.parameters().varianceRatio();
    // tr(Ω⁻¹WW') and the trace of its square are the first two derivatives of log|Ω|.
    double step = 2e-3 * (ratio + 1 / largest);
    DoubleUnaryOperator determinant = logDeterminant.near(-ratio - 2 * step);
    double[] at =
        IntStream.rangeClosed(-2, 2)
            .mapToDouble(i -> determinant.applyAsDouble(-ratio - i * step))
            .toArray();
    double slope = (at[0] - 8 * at[1] + 8 * at[3] - at[4]) / (12 * step);
    double curvature = (-at[0] + 16 * at[1] - 30 * at[2] + 16 * at[3] - at[4]) / (12 * step * step);
    double[][] rest = {{0.5 * basis.rows(), slope / 2}, {slope / 2, -curvature / 2}};
    return Uncertainty.of(
        Uncertainty.blocks(inverseGram(basis.columns()).apply(ratio), basis.rank(), rest),
        fit.variance(),
        List.of(Uncertainty.VARIANCE_RATIO),
        logDeterminant.accuracy(-ratio).slope() / slope);
  }
}
