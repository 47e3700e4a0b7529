package dev.spscore.likelihood;

import dev.spscore.numeric.Matrices;
import dev.spscore.numeric.Probes;
import dev.spscore.numeric.Vectors;
import dev.spscore.option.Model;
import dev.spscore.support.Indices;
import dev.spscore.support.Lists;
import dev.spscore.weights.Weights;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;

/**
 * The information about (log σ², τ, ρ₁, ρ₂) in the generalized panel model. For a covariance V its
 * entries are ½tr(DᵣDₛ) with Dᵣ = V⁻¹∂V/∂r. Here D for ρ₁ is divided by τ, to keep it at τ = 0.
 */
public final class PanelInformation {
  private static final int SIZE = 4;

  private final PanelSearch search;
  private final Weights weights;

  /** The score for ρ₁ divided by its standard deviation, and the relative error of the traces. */
  public record Score(double standardized, double traceError) {}

  private record Matrix(double[][] entries, double traceError) {}

  public PanelInformation(PanelSearch search) {
    this.search = search;
    weights = search.period;
  }

  /** The score test of ρ₁ = 0 at the anselin fit, given the traces of W(I − ρ₂W)⁻¹ there. */
  public Score effectScore(ModelFit fit, Probes.Traces multiplier) {
    double rho = fit.error();
    double[] means = search.scaledMeans(fit.residuals());
    double[] weighted = search.squared(rho, solverAt(tau(fit), 0, rho).apply(means));
    Matrix information = general(fit, multiplier);
    double score =
        Vectors.dot(weighted, weights.times(weighted)) / fit.variance() - information.entries[0][2];
    return new Score(
        score * Math.sqrt(Matrices.inverse(information.entries)[2][2]), information.traceError);
  }

  Uncertainty uncertainty(ModelFit fit) {
    Model model = fit.model();
    double tau = tau(fit);

    Probes.Traces multiplier = search.filter.multiplierTraces(fit.error());
    Matrix matrix =
        PanelSearch.isCoupled(model) ? general(fit, multiplier) : shared(fit, multiplier);
    boolean freeEffects = model == Model.RE_GENERAL && tau > 0;
    List<String> names =
        Lists.filter(
            model.parameters(), name -> freeEffects || !name.equals(Uncertainty.EFFECT_ERROR));
    int[] present =
        Indices.where(
            SIZE,
            i -> i < 2 || names.contains(i == 2 ? Uncertainty.EFFECT_ERROR : Uncertainty.ERROR));
    double[] unit = {1, search.periods.count(), tau, 1};
    for (int r = 0; r < SIZE; r++) {
      matrix.entries[r] = Vectors.times(unit[r], Vectors.product(matrix.entries[r], unit));
    }
    double[][] gram =
        new PanelLikelihood(search, fit.residuals())
            .at(tau, fit.parameter(Uncertainty.EFFECT_ERROR), fit.error())
            .gram();
    return Uncertainty.of(
        fit, gram, Matrices.select(matrix.entries, present), names, matrix.traceError);
  }

  private double tau(ModelFit fit) {
    return search.periods.count() * fit.varianceRatio();
  }

  /** The information for a model with one spatial parameter, which takes ρ₂'s place. */
  private Matrix shared(ModelFit fit, Probes.Traces g) {
    int units = weights.size();
    double d = 1 / (1 + tau(fit));

    double[][] entries = new double[SIZE][SIZE];
    entries[1][0] = units * d / 2;
    entries[1][1] = units * d * d / 2;
    entries[3][1] = d * g.values()[0];
    return finish(entries, g, search.periods.count(), 0);
  }

  private Matrix general(ModelFit fit, Probes.Traces g) {
    double tau = tau(fit);
    double rho1 = fit.parameter(Uncertainty.EFFECT_ERROR);
    double rho2 = fit.error();
    Probes.Traces traces =
        search
            .filter
            .exactTrace()
            .map(trace -> exactTraces(trace, tau, rho1, rho2))
            .orElseGet(() -> probedTraces(tau, rho1, rho2));
    double[][] entries =
        Vectors.columns(SIZE, s -> Vectors.of(s + 1, r -> traces.values()[r * SIZE + s] / 2));
    return finish(entries, g, search.periods.count() - 1, traces.relativeError());
  }

  /**
   * Adds the information of {@code periods} independent periods with covariance R⁻¹, and fills the
   * upper triangle. R is as in {@link Coupling}.
   */
  private Matrix finish(double[][] entries, Probes.Traces g, int periods, double traceError) {
    entries[0][0] = 0.5 * weights.size() * search.periods.count();
    entries[3][0] += periods * g.values()[0];
    entries[3][3] += periods * (g.values()[1] + g.values()[2]);
    return new Matrix(Matrices.symmetric(entries), Math.max(traceError, g.relativeError()));
  }

  private static Probes.Traces exactTraces(
      AutoregressiveFilter.Trace trace, double tau, double rho1, double rho2) {
    DoubleFunction<double[]> derivatives =
        w -> {
          double a = 1 - rho1 * w;
          double b = 1 - rho2 * w;
          double v = tau / (a * a) + 1 / (b * b);
          return new double[] {
            1, 1 / (a * a * v), 2 * w / (a * a * a * v), 2 * w / (b * b * b * v)
          };
        };
    IntToDoubleFunction entry =
        at -> trace.of(w -> derivatives.apply(w)[at / SIZE] * derivatives.apply(w)[at % SIZE]);
    return Probes.Traces.exact(Vectors.of(SIZE * SIZE, entry));
  }

  // With H = (τR + P)⁻¹, the three derivatives are RH, RHṖP⁻¹ and PHṘR⁻¹, where Ṗ = W'A + A'W.
  private Probes.Traces probedTraces(double tau, double rho1, double rho2) {
    UnaryOperator<double[]> h = solverAt(tau, rho1, rho2);
    UnaryOperator<double[]> pInverse = rho1 == 0 ? x -> x : solverAt(0, rho1, 0);
    UnaryOperator<double[]> rInverse = solverAt(0, rho2, 0);
    UnaryOperator<double[]> forms =
        z -> {
          double[] hrz = h.apply(search.squared(rho2, z));
          double[][] forward = {
            z,
            search.squared(rho2, h.apply(z)),
            search.squared(rho2, h.apply(slope(rho1, pInverse.apply(z)))),
            search.squared(rho1, h.apply(slope(rho2, rInverse.apply(z))))
          };
          double[][] backward = {
            z,
            hrz,
            pInverse.apply(slope(rho1, hrz)),
            rInverse.apply(slope(rho2, h.apply(search.squared(rho1, z))))
          };
          return Matrices.flattened(Vectors.cross(backward, forward));
        };
    return search.filter.probes().traces(forms);
  }

  private UnaryOperator<double[]> solverAt(double tau, double rho1, double rho2) {
    return search.coupling().newSolver().at(tau, rho1, rho2).solver();
  }

  /** (W + W' − 2ρW'W)x. */
  private double[] slope(double rho, double[] x) {
    double[] lagged = weights.times(x);
    return Vectors.plus(lagged, 1, weights.transposeTimes(Vectors.plus(x, -2 * rho, lagged)));
  }
}
