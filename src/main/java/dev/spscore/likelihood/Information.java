package dev.spscore.likelihood;

import dev.spscore.numeric.Interpolant;
import dev.spscore.numeric.LinearMap;
import dev.spscore.numeric.Matrices;
import dev.spscore.numeric.Probes;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Indices;
import dev.spscore.support.Lazy;
import java.io.Serializable;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleBiFunction;
import java.util.function.UnaryOperator;

/** The information matrix of the model with both a lag and autoregressive errors, at any fit. */
public final class Information implements Serializable {
  private static final int DEGREE = 8;

  /**
   * The limit on the regressors for interpolation, since each column costs a solve at each node.
   */
  private static final int MOST_INTERPOLATED_COLUMNS = 30;

  private final AutoregressiveSearch search;
  private final AutoregressiveFilter lag;
  private final AutoregressiveFilter error;
  private final Lazy<Interpolant> atLagFits;
  private final Lazy<Interpolant> atErrorFits;

  /** The cross-products of the columns of MW(I − λW)⁻¹Q. */
  private final Lazy<Interpolant> lagMeanGram;

  /**
   * The matrix's two blocks: for Xβ's coordinates divided by σ, and for log σ², λ and ρ.
   *
   * <p>The coordinates are measured from where λ takes them, which makes their entries with λ zero.
   * Otherwise a large mean would swell those entries, only to cancel again.
   *
   * @param drift how fast λ moves the coordinates
   * @param traceError a bound on the relative error of the matrix's traces; zero when they are
   *     exact
   */
  public record Matrix(double[][] gram, double[][] rest, double[] drift, double traceError) {}

  public static Information of(Models models) {
    return models.prepared(Information.class, own -> new Information(AutoregressiveSearch.of(own)));
  }

  Information(AutoregressiveSearch search) {
    this.search = search;
    lag = search.lagFilter;
    error = search.errorFilter;
    atLagFits = interpolated(lag, a -> traces(a, 0).values());
    atErrorFits = interpolated(error, a -> traces(0, a).values());
    lagMeanGram = interpolated(lag, this::lagMeanGram);
  }

  private static Lazy<Interpolant> interpolated(
      AutoregressiveFilter over, Interpolant.Exact exact) {
    return new Lazy<>(() -> new Interpolant(over.admissible(), DEGREE, exact));
  }

  private double[] lagMeanGram(double lambda) {

    double[][] lagged =
        Vectors.map(
            search.basis.columns(), q -> search.basis.residual(lag.multiplierTimes(lambda, q)));
    return Matrices.flattened(Vectors.cross(lagged, lagged));
  }

  public Matrix at(ModelFit fit) {
    Probes.Traces traces = traces(fit.lag(), fit.error());
    return assemble(fit, traces.values(), traces.relativeError());
  }

  /**
   * The information matrix for one of many lag or error fits, with whatever costs solves
   * interpolated. A lag fit's drift is left at zero.
   */
  public Matrix interpolatedAt(ModelFit fit) {
    if (!fit.model().hasLag()) {
      return assemble(fit, atErrorFits.get().at(fit.error()), 0);
    }
    double[] traces = atLagFits.get().at(fit.lag());
    double[] c = fit.coordinates();
    int k = c.length;
    if (k > MOST_INTERPOLATED_COLUMNS) {
      return assemble(fit, traces, 0);
    }
    double[] gram = lagMeanGram.get().at(fit.lag());
    double squares = 0;
    double size = 0;
    for (int at = 0; at < gram.length; at++) {
      squares += c[at / k] * gram[at] * c[at % k];
      size += Math.abs(c[at / k] * gram[at] * c[at % k]);
    }
    // A large mean that several columns share would cancel, and take the digits with it.
    if (size > 100 * (squares + fit.variance() * traces[2])) {
      return assemble(fit, traces, 0);
    }
    return new Matrix(
        Matrices.identity(k), rest(traces, squares / fit.variance()), new double[k], 0);
  }

  Uncertainty uncertainty(ModelFit fit) {
    Matrix matrix = at(fit);
    List<String> names = fit.model().parameters();
    int[] present =
        Indices.where(
            3, i -> i == 0 || names.contains(i == 1 ? Uncertainty.LAG : Uncertainty.ERROR));
    double[][] rest = Matrices.select(matrix.rest, present);
    Uncertainty apart = Uncertainty.of(fit, matrix.gram, rest, names, matrix.traceError);
    return fit.model().hasLag()
        ? apart.movingWith(Uncertainty.LAG, Vectors.times(Math.sqrt(fit.variance()), matrix.drift))
        : apart;
  }

  private Matrix assemble(ModelFit fit, double[] periodTraces, double traceError) {
    double rho = fit.error();

    double[] mean =
        Vectors.times(1 / Math.sqrt(fit.variance()), search.basis.combine(fit.coordinates()));
    double[] spread = lag.multiplierTimes(fit.lag(), mean);
    double[] eta = rho == 0 ? spread : error.operator().filter(rho, spread);
    double[][] columns = search.regressors.filtered(rho);

    double[][] gram = Vectors.cross(columns, columns);
    double[][] inverse = Matrices.inverse(gram);
    double[] drift = new double[columns.length];
    for (int pass = 0; pass < 2; pass++) {
      double[] along = Vectors.dots(inverse, Vectors.dots(columns, eta));
      Vectors.addScaled(drift, 1, along);
      Vectors.addScaled(eta, -1, Vectors.combine(columns, along, eta.length));
    }
    return new Matrix(gram, rest(periodTraces, Vectors.squaredNorm(eta)), drift, traceError);
  }

  private double[][] rest(double[] periodTraces, double meanSquares) {
    double[] traces = Vectors.times(lag.copies(), periodTraces);
    return new double[][] {
      {0.5 * search.rows, traces[0], traces[1]},
      {traces[0], traces[2] + meanSquares, traces[3]},
      {traces[1], traces[3], traces[4]}
    };
  }

  /**
   * tr F, tr G, t(F̄,F̄), t(F̄,G) and t(G,G), for one period. Here F = W₁(I − λW₁)⁻¹, B = I − ρW₂,
   * G = W₂B⁻¹, F̄ = BFB⁻¹, and t(A,C) = tr(AC + A'C).
   */
  private Probes.Traces traces(double lambda, double rho) {

    return lag.exactTrace()
        .filter(trace -> lag == error)
        .map(trace -> exactTraces(trace, lambda, rho))
        .orElseGet(() -> probedTraces(lambda, rho));
  }

  private static Probes.Traces exactTraces(
      AutoregressiveFilter.Trace trace, double lambda, double rho) {
    DoubleUnaryOperator f = w -> w / (1 - lambda * w);
    DoubleUnaryOperator g = w -> w / (1 - rho * w);
    ToDoubleBiFunction<DoubleUnaryOperator, DoubleUnaryOperator> t =
        (a, b) -> 2 * trace.of(w -> a.applyAsDouble(w) * b.applyAsDouble(w));
    return Probes.Traces.exact(
        trace.of(f),
        trace.of(g),
        t.applyAsDouble(f, f),
        t.applyAsDouble(f, g),
        t.applyAsDouble(g, g));
  }

  private Probes.Traces probedTraces(double lambda, double rho) {

    LinearMap w1 = lag.periodOperator();
    LinearMap w2 = error.periodOperator();
    boolean followsLag = !error.probesFollowLinks() || (rho == 0 && lag.probesFollowLinks());
    Probes probes = (followsLag ? lag : error).probes();
    UnaryOperator<double[][]> unfilter = error.probeSolver(rho, false, probes);
    UnaryOperator<double[][]> unfilterBack = error.probeSolver(rho, true, probes);
    UnaryOperator<double[][]> spread = lag.probeSolver(lambda, false, probes);
    UnaryOperator<double[][]> spreadBack = lag.probeSolver(lambda, true, probes);
    // With one matrix B commutes with F, and F̄ is F.
    boolean commutes = lag == error;
    UnaryOperator<double[][]> forms =
        zs -> {
          double[][] unfiltered = unfilter.apply(zs);
          double[][] unfilteredBack = unfilterBack.apply(zs);
          double[][] spreadOut = spread.apply(commutes ? zs : unfiltered);
          double[][] spreadIn =
              spreadBack.apply(commutes ? zs : Vectors.map(zs, z -> w2.filterTransposed(rho, z)));
          double[][] byProbe = new double[zs.length][];
          for (int p = 0; p < zs.length; p++) {
            double[] g =
                Vectors.plus(w2.times(unfiltered[p]), 1, w2.transposeTimes(unfilteredBack[p]));
            double[] forward = w1.times(spreadOut[p]);
            double[] backward = w1.transposeTimes(spreadIn[p]);
            if (!commutes) {
              forward = w2.filter(rho, forward);
              backward = error.solveProbe(rho, backward, true, probes);
            }
            double[] f = Vectors.plus(forward, 1, backward);
            // t(A,B) is half the inner product of A + A' and B + B'.
            double[][] left = {zs[p], zs[p], f, f, g};
            double[][] right = {f, g, f, g, g};
            byProbe[p] = Vectors.of(left.length, i -> Vectors.dot(left[i], right[i]) / 2);
          }
          return byProbe;
        };
    return probes.combine(probes.inBatches(Math.min(lag.probeBatch(), error.probeBatch()), forms));
  }
}
