package dev.spscore.likelihood;

import dev.spscore.model.LeastSquares;
import dev.spscore.model.TallBasis;
import dev.spscore.numeric.Basis;
import dev.spscore.numeric.LineSearch;
import dev.spscore.numeric.Matrices;
import dev.spscore.numeric.Vectors;
import dev.spscore.option.Model;
import dev.spscore.support.Indices;
import dev.spscore.support.Lazy;
import dev.spscore.support.Lists;
import dev.spscore.support.NumericalFailure;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;

/**
 * Maximizes the likelihood of y = λWy + Xβ + Ga + ε, where a is a random shock for each group with
 * the variance φσ² (Kuersteiner, Prucha and Zeng 2023). At a given φ this is the lag model on rows
 * whose group means have been scaled down, so all it needs of φ are three sums of squares and a
 * log-determinant.
 */
final class ShockSearch {
  private final Data data;
  private final ShockedMeans means;
  private final Optional<Context> context;
  private final double[][] lagged;
  private final int rank;

  /** The {@link #columns} of the deviations from the groups' means, reduced to the fewest rows. */
  private final double[][] deviations;

  /**
   * As functions of the position on the {@link RatioAxis}: u'u, u'v and v'v for the residuals u of
   * y and v of Wy, and the log-determinant.
   */
  private final DoubleFunction<double[]> sums;

  private final LineSearch line;
  private final Lazy<Profile> profile = new Lazy<>(this::formProfile);

  /**
   * The data of a response Qc + u, where c is {@code coordinates}. {@code rows} is the number of
   * rows less that of the effects.
   */
  record Data(
      List<Eigenspace> deviations,
      double[] coordinates,
      double residualNorm,
      int rows,
      DiagonalFilter filter) {}

  /** The regression at one φ: the regressors' basis, and the fits of y less Qc and of Wy. */
  private record Whitened(Basis basis, LeastSquares own, LeastSquares lag, double logVariance) {}

  ShockSearch(Data data, ShockedMeans means, Optional<Context> context) {
    this(data, means, context, false);
  }

  /**
   * If {@code wholeMeans}, the context is each group's mean with the unit itself in it, which has
   * no part in the deviations.
   */
  private ShockSearch(
      Data data, ShockedMeans means, Optional<Context> context, boolean wholeMeans) {
    this.data = data;
    this.means = means;
    this.context = context;
    lagged = context.map(Context::lagged).orElse(new double[0][]);
    rank = data.coordinates.length + lagged.length;
    double[][] within = columns(data.deviations);
    if (wholeMeans) {
      Arrays.fill(within, data.coordinates.length, rank, new double[within[rank].length]);
    }
    double[][] factor = Matrices.triangularFactor(within);
    deviations = Vectors.columns(rank + 2, j -> Vectors.row(factor, j));
    double[] nodes = means.axis().nodes();
    sums = means.axis().interpolate(Vectors.columns(nodes.length, node -> sums(at(nodes[node]))));
    line = new LineSearch(0, means.axis().length());
  }

  /** The regressors, u and Wy, on rows that stand for the given spaces. */
  private double[][] columns(List<Eigenspace> spaces) {
    int k = data.coordinates.length;
    double[][] rows = Eigenspace.standIns(spaces, k);
    double[][] q = Arrays.copyOf(rows, k);
    double[] eigenvalues = rows[k + 1];
    double[] u = Vectors.times(data.residualNorm, rows[k]);
    double[][] lags =
        Vectors.map(lagged, c -> Vectors.product(eigenvalues, Vectors.combine(q, c, u.length)));
    double[] y = Vectors.plus(u, 1, Vectors.combine(q, data.coordinates, u.length));
    return Vectors.append(Vectors.append(q, lags), u, Vectors.product(eigenvalues, y));
  }

  private Whitened at(double ratio) {
    List<ShockedMeans.Whitened> spaces = means.at().apply(ratio);
    double[][] ofMeans = columns(Lists.map(spaces, ShockedMeans.Whitened::space));
    double[][] all = Vectors.columns(rank + 2, j -> Matrices.flattened(deviations[j], ofMeans[j]));
    Basis basis = Basis.of(all[rank].length, Arrays.copyOf(all, rank));
    if (basis.rank() < rank) {
      throw new NumericalFailure(TallBasis.NEARLY_DEPENDENT);
    }
    return new Whitened(
        basis,
        LeastSquares.of(basis, all[rank]),
        LeastSquares.of(basis, all[rank + 1]),
        Vectors.sum(Vectors.of(spaces, ShockedMeans.Whitened::logVariance)));
  }

  private static double[] sums(Whitened at) {
    double[] u = at.own.residuals();
    double[] v = at.lag.residuals();
    return new double[] {
      Vectors.squaredNorm(u), Vectors.dot(u, v), Vectors.squaredNorm(v), at.logVariance
    };
  }

  /** The best φ at the given λ, with the log-likelihood there except for log|I − λW|. */
  private LineSearch.Peak bestRatio(double lambda) {
    return line.best(
        position -> {
          double[] s = sums.apply(position);
          // The floor makes a perfect fit a peak, which is then reported, instead of a hole.
          return ModelFit.concentrated(
                  Math.max(1e-13 * s[0], s[0] - lambda * (2 * s[1] - lambda * s[2])), data.rows)
              - s[3] / 2;
        });
  }

  private Profile formProfile() {
    return new Profile(
        data.filter, lambda -> bestRatio(lambda).value() + data.filter.logDeterminant(lambda));
  }

  /**
   * The log-likelihood of the model without a lag, where the groups' whole means stand in the place
   * of the context.
   */
  double sortedLogLikelihood() {
    return new ShockSearch(data, means, context, true).bestRatio(0).value();
  }

  /** The profile likelihood in the lag. */
  Profile profile() {
    return profile.get();
  }

  ModelFit fit(Model model) {
    return fit(model, model.hasLag() ? profile().estimate() : 0);
  }

  /** The fit with the lag held at {@code lambda}. */
  ModelFit fit(Model model, double lambda) {
    double position = bestRatio(lambda).position();
    double ratio = means.axis().ratio(position);
    Whitened at = at(ratio);
    double[] residuals = Vectors.plus(at.own.residuals(), -lambda, at.lag.residuals());
    double squares = Vectors.squaredNorm(residuals);
    if (position > line.highest() - 1e-3 && lambda == 0) {
      throw new NumericalFailure(
          "the regressors leave no variation within groups, so the shock is all there is");
    }
    double[] coefficients =
        at.basis.coefficients(Vectors.plus(at.own.coordinates(), -lambda, at.lag.coordinates()));
    Vectors.addScaled(coefficients, 1, Arrays.copyOf(data.coordinates, rank));
    double[] coordinates =
        context
            .map(
                own ->
                    Vectors.combine(
                        Vectors.columns(rank, own.extended()::coordinatesOf), coefficients, rank))
            .orElse(coefficients);
    List<String> boundaries = new ArrayList<>();
    if (lambda != 0 && data.filter.searched().endsAt(lambda)) {
      boundaries.add(
          ModelFit.boundary(model, Uncertainty.LAG, lambda, data.filter.admissible().describe()));
    }
    if (position == 0 || position > line.highest() - 1e-3) {
      boundaries.add(ModelFit.boundary(model, Uncertainty.VARIANCE_RATIO, ratio, "[0, ∞)"));
    }
    double logLikelihood =
        ModelFit.concentrated(squares, data.rows)
            - at.logVariance / 2
            + data.filter.logDeterminant(lambda);
    return new ModelFit(
        model,
        Map.of(Uncertainty.LAG, lambda, Uncertainty.VARIANCE_RATIO, ratio),
        coordinates,
        squares / data.rows,
        logLikelihood,
        residuals,
        boundaries,
        false);
  }

  /** The uncertainty from the expected information, for a fit without {@link Context}. */
  Uncertainty uncertainty(ModelFit fit, boolean lagIsFree) {
    double ratio = fit.varianceRatio();
    DoubleUnaryOperator g = w -> w / (1 - fit.lag() * w);
    double[][] rows =
        Eigenspace.standIns(
            Lists.concat(
                data.deviations, Lists.map(means.at().apply(ratio), ShockedMeans.Whitened::space)),
            rank);
    double[][] q = Arrays.copyOf(rows, rank);
    Basis basis = Basis.of(rows[rank].length, q);
    double[] spillover =
        Vectors.product(
            Vectors.each(rows[rank + 1], g), Vectors.combine(q, fit.coordinates(), basis.rows()));
    // The traces with the slope of the variance in φ are slopes of its log-determinant.
    double step = 1e-3 * (ratio + 1.0 / means.axis().largestGroup());
    double[] whole = Vectors.of(3, i -> logVariance(ratio + (i - 1) * step, w -> 1));
    double withVariance = (whole[2] - whole[0]) / (4 * step);
    double withLag = (logVariance(ratio + step, g) - logVariance(ratio - step, g)) / (2 * step);
    AutoregressiveFilter.Trace trace = data.filter.exactTrace().orElseThrow();
    double[][] information = {
      {data.rows / 2.0, withVariance, trace.of(g)},
      {withVariance, (2 * whole[1] - whole[0] - whole[2]) / (2 * step * step), withLag},
      {
        trace.of(g),
        withLag,
        2 * trace.of(w -> Math.pow(g.applyAsDouble(w), 2))
            + Vectors.squaredNorm(basis.residual(spillover)) / fit.variance()
      }
    };
    List<String> names =
        List.of(Uncertainty.VARIANCE_RATIO, Uncertainty.LAG).subList(0, lagIsFree ? 2 : 1);
    Uncertainty apart =
        Uncertainty.of(
            fit,
            Vectors.cross(q, q),
            Matrices.select(information, Indices.upTo(1 + names.size())),
            names,
            0);
    return lagIsFree
        ? apart.movingWith(Uncertainty.LAG, basis.coefficients(basis.coordinates(spillover)))
        : apart.holding(Uncertainty.LAG);
  }

  /**
   * The log-determinant of the errors' variance, with each eigenspace's part multiplied by a
   * function of its eigenvalue.
   */
  private double logVariance(double ratio, DoubleUnaryOperator factor) {
    return Vectors.sum(
        Vectors.of(
            means.at().apply(ratio),
            each -> factor.applyAsDouble(each.space().value()) * each.logVariance()));
  }
}
