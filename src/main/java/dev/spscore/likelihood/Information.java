package dev.spscore.likelihood;

import dev.spscore.numeric.Interpolant;
import dev.spscore.numeric.LinearMap;
import dev.spscore.numeric.Matrices;
import dev.spscore.numeric.Probes;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Lazy;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** The information matrix of the model with both a lag and autoregressive errors, at any fit. */
public final class Information implements Serializable {
  private static final long serialVersionUID = 1;
  private static final int DEGREE = 8;

  private final AutoregressiveSearch models;
  private final Lazy<Interpolant> atLagFits;
  private final Lazy<Interpolant> atErrorFits;

  /**
   * The matrix over Xβ's coordinates divided by σ, then log σ², λ and ρ.
   *
   * <p>The coordinates are measured from where λ takes them, which makes their entries with λ zero.
   * Otherwise a large mean would swell those entries, only to cancel again.
   *
   * @param drift how fast λ moves the coordinates
   * @param traceError a bound on the relative error of its traces; zero when they are exact
   */
  public record Matrix(double[][] entries, double[] drift, double traceError) {}

  public static Information of(Models models) {
    return models.prepared(Information.class, own -> new Information(AutoregressiveSearch.of(own)));
  }

  Information(AutoregressiveSearch models) {
    this.models = models;
    atLagFits =
        new Lazy<>(
            () ->
                new Interpolant(
                    models.lagFilter().admissible(), DEGREE, a -> traces(a, 0).values()));
    atErrorFits =
        new Lazy<>(
            () ->
                new Interpolant(
                    models.errorFilter().admissible(), DEGREE, a -> traces(0, a).values()));
  }

  public Matrix at(ModelFit fit) {
    Probes.Traces traces = traces(fit.parameters().lag(), fit.parameters().error());
    return assemble(fit, traces.values(), traces.relativeError());
  }

  /** For many lag or error fits: the traces, which cost many solves, are interpolated. */
  public Matrix interpolatedAt(ModelFit fit) {
    double[] traces =
        fit.estimator().hasLag()
            ? atLagFits.get().at(fit.parameters().lag())
            : atErrorFits.get().at(fit.parameters().error());
    return assemble(fit, traces, 0);
  }

  Uncertainty uncertainty(ModelFit fit) {
    Matrix matrix = at(fit);
    int k = models.basis().rank();
    int absent =
        !fit.estimator().hasErrorStructure() ? k + 2 : !fit.estimator().hasLag() ? k + 1 : -1;
    List<String> names = new ArrayList<>(List.of(Uncertainty.LAG, Uncertainty.ERROR));
    if (absent > 0) {
      names.remove(absent - k - 1);
    }
    int[] present = IntStream.range(0, k + 3).filter(i -> i != absent).toArray();
    Uncertainty apart =
        Uncertainty.of(
            Matrices.select(matrix.entries, present), fit.variance(), names, matrix.traceError);
    return fit.estimator().hasLag()
        ? apart.movingWith(Uncertainty.LAG, Vectors.times(Math.sqrt(fit.variance()), matrix.drift))
        : apart;
  }

  private Matrix assemble(ModelFit fit, double[] periodTraces, double traceError) {
    double rho = fit.parameters().error();
    AutoregressiveFilter lag = models.lagFilter();
    double[] traces = Vectors.times(lag.copies(), periodTraces);
    double[] mean =
        Vectors.times(1 / Math.sqrt(fit.variance()), models.basis().combine(fit.coordinates()));
    double[] eta = filter(rho, lag.operator().times(lag.solve(fit.parameters().lag(), mean)));
    double[][] columns = models.filteredBasis(rho);
    int k = columns.length;
    double[][] gram = Vectors.cross(columns, columns);
    double[][] inverse = Matrices.inverse(gram);
    double[] drift = new double[k];
    for (int pass = 0; pass < 2; pass++) {
      double[] along = Vectors.dots(inverse, Vectors.dots(columns, eta));
      Vectors.addScaled(drift, 1, along);
      Vectors.addScaled(eta, -1, Vectors.combine(columns, along, eta.length));
    }
    double[][] rest = {
      {0.5 * models.rows(), traces[0], traces[1]},
      {traces[0], traces[2] + Vectors.squaredNorm(eta), traces[3]},
      {traces[1], traces[3], traces[4]}
    };
    return new Matrix(Uncertainty.blocks(gram, k, rest), drift, traceError);
  }

  private double[] filter(double rho, double[] x) {
    return rho == 0 ? x : Vectors.plus(x, -rho, models.errorFilter().operator().times(x));
  }

  /** tr F, tr G, t(F̄,F̄), t(F̄,G) and t(G,G), for one period. */
  private Probes.Traces traces(double lambda, double rho) {
    AutoregressiveFilter lag = models.lagFilter();
    AutoregressiveFilter error = models.errorFilter();
    return lag == error
        ? lag.traces(traceOf -> exactTraces(traceOf, lambda, rho), () -> probedTraces(lambda, rho))
        : probedTraces(lambda, rho);
  }

  private static double[] exactTraces(
      ToDoubleFunction<DoubleUnaryOperator> traceOf, double lambda, double rho) {
    DoubleUnaryOperator f = w -> w / (1 - lambda * w);
    DoubleUnaryOperator g = w -> w / (1 - rho * w);
    BiFunction<DoubleUnaryOperator, DoubleUnaryOperator, Double> t =
        (a, b) -> 2 * traceOf.applyAsDouble(w -> a.applyAsDouble(w) * b.applyAsDouble(w));
    return new double[] {
      traceOf.applyAsDouble(f),
      traceOf.applyAsDouble(g),
      t.apply(f, f),
      t.apply(f, g),
      t.apply(g, g)
    };
  }

  private Probes.Traces probedTraces(double lambda, double rho) {
    AutoregressiveFilter lag = models.lagFilter();
    AutoregressiveFilter error = models.errorFilter();
    LinearMap w1 = lag.periodOperator();
    LinearMap w2 = error.periodOperator();
    boolean followsLag = !error.probesFollowLinks() || (rho == 0 && lag.probesFollowLinks());
    Probes probes = (followsLag ? lag : error).probes();
    // t(A,B) is half the inner product of A + A' and B + B'.
    return probes.traces(
        z -> {
          double[] unfiltered = error.solveProbe(rho, z, false, probes);
          double[] g =
              Vectors.plus(
                  w2.times(unfiltered),
                  1,
                  w2.transposeTimes(error.solveProbe(rho, z, true, probes)));
          // With one matrix B commutes with F, and F̄ is F.
          boolean commutes = lag == error;
          double[] forward =
              w1.times(lag.solveProbe(lambda, commutes ? z : unfiltered, false, probes));
          double[] backward =
              w1.transposeTimes(
                  lag.solveProbe(
                      lambda,
                      commutes ? z : Vectors.plus(z, -rho, w2.transposeTimes(z)),
                      true,
                      probes));
          double[] f =
              commutes
                  ? Vectors.plus(forward, 1, backward)
                  : Vectors.plus(
                      Vectors.plus(forward, -rho, w2.times(forward)),
                      1,
                      error.solveProbe(rho, backward, true, probes));
          return Vectors.times(
              0.5,
              new double[] {
                Vectors.dot(z, f),
                Vectors.dot(z, g),
                Vectors.dot(f, f),
                Vectors.dot(f, g),
                Vectors.dot(g, g)
              });
        });
  }
}
