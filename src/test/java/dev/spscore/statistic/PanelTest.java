package dev.spscore.statistic;

import static dev.spscore.testing.Dense.assertClose;
import static dev.spscore.testing.Dense.eye;
import static dev.spscore.testing.Dense.form;
import static dev.spscore.testing.Dense.powerSum;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.spscore.InputException;
import dev.spscore.analysis.DiagnosisResult;
import dev.spscore.analysis.fit.FitResult;
import dev.spscore.likelihood.Fits;
import dev.spscore.likelihood.ModelFit;
import dev.spscore.likelihood.Models;
import dev.spscore.likelihood.Uncertainty;
import dev.spscore.model.Periods;
import dev.spscore.numeric.Vectors;
import dev.spscore.option.Effects;
import dev.spscore.option.Model;
import dev.spscore.result.Estimate;
import dev.spscore.testing.Dense;
import dev.spscore.testing.DenseLeastSquares;
import dev.spscore.testing.RandomCase;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Each panel statistic against its definition, with every NT × NT matrix formed. */
class PanelTest {
  private static final int N = 22;
  private static final int T = 4;
  private static final List<String> SCORE_TESTS =
      List.of("lm-error", "lm-lag", "robust-lm-error", "robust-lm-lag", "lm-sarma");
  private static final SimpleMatrix MEAN = SimpleMatrix.filled(T, T, 1.0 / T);

  @ParameterizedTest
  @EnumSource(RandomCase.Kind.class)
  void fixedEffects(RandomCase.Kind kind) {
    // The second size spans two tiles in each period.
    for (int units : new int[] {N, 131}) {
      RandomCase panel = RandomCase.of(kind, units, T, units);
      SimpleMatrix f = new SimpleMatrix(T, T - 1);
      for (int t = 0; t < T - 1; t++) {
        double r = T - 1.0 - t;
        for (int s = t; s < T; s++) {
          f.set(s, t, s == t ? Math.sqrt(r / (r + 1)) : -1 / Math.sqrt(r * (r + 1)));
        }
      }
      SimpleMatrix transform = f.transpose().kron(eye(units));
      SimpleMatrix x = transform.mult(panel.x().cols(1, panel.columns().length));
      SimpleMatrix y = transform.mult(Dense.column(panel.y()));
      SimpleMatrix w = eye(T - 1).kron(panel.w2());
      Map<String, Double> ours = panel.statistics(Effects.FIXED);
      Map<String, Double> dense = DenseLeastSquares.all(x, y, eye(T - 1).kron(panel.w1()), w);
      SCORE_TESTS.forEach(
          name -> assertClose(dense.get(name), ours.get("fe-" + name), 1e-10, name));

      SimpleMatrix m = Dense.residualMaker(x);
      SimpleMatrix u = m.mult(y);
      double mean = m.mult(w).trace() / (y.getNumRows() - x.getNumCols());
      SimpleMatrix a =
          transform.transpose().mult(m.mult(w).mult(m).minus(m.scale(mean))).mult(transform);
      SimpleMatrix totals = SimpleMatrix.ones(1, T - 1).kron(eye(units)).mult(u);
      double kurtosis =
          (T - 1.0)
              * (T - 1)
              / powerSum(f.mult(SimpleMatrix.ones(T - 1, 1)), 4)
              * (powerSum(totals, 4) * units / Math.pow(u.dot(u), 2) - 3);
      double expected =
          y.getNumRows()
              * (form(u, w, u) / u.dot(u) - mean)
              / Math.sqrt(kurtosis * powerSum(a.diag(), 2) + Dense.t(a, a));
      assertClose(expected, ours.get("fe-slm-error"), 1e-10, "fe-slm-error");
    }
  }

  @ParameterizedTest
  @EnumSource(RandomCase.Kind.class)
  void pooled(RandomCase.Kind kind) {
    RandomCase panel = RandomCase.of(kind, N, T, 2);
    Map<String, Double> ours = panel.statistics(Effects.POOLED);
    Map<String, Double> dense =
        DenseLeastSquares.all(
            panel.x(), Dense.column(panel.y()), eye(T).kron(panel.w1()), eye(T).kron(panel.w2()));
    SCORE_TESTS.forEach(
        name -> assertClose(dense.get(name), ours.get("pooled-" + name), 1e-10, name));
    SimpleMatrix u = Dense.residualMaker(panel.x()).mult(Dense.column(panel.y()));
    double effects =
        Math.sqrt(N * T / (2.0 * (T - 1)))
            * (form(u, MEAN.scale(T).kron(eye(N)), u) / u.dot(u) - 1);
    assertClose(effects, ours.get("pooled-lm-effects"), 1e-10, "effects");
    assertClose(
        Math.pow(Math.max(0, effects), 2) + Math.pow(Math.max(0, dense.get("lm-error")), 2),
        ours.get("pooled-lm-joint"),
        1e-10,
        "joint");
  }

  /** Ω at (σ², φ, ρ₁, ρ₂). */
  private static SimpleMatrix omega(SimpleMatrix w, double[] at) {
    SimpleMatrix a = Dense.filter(w, at[2]).invert();
    SimpleMatrix b = Dense.filter(w, at[3]).invert();
    return MEAN.scale(T * at[1])
        .kron(a.mult(a.transpose()))
        .plus(eye(T).kron(b.mult(b.transpose())))
        .scale(at[0]);
  }

  private static double[] point(ModelFit fit) {
    return new double[] {
      fit.variance(), fit.varianceRatio(), fit.parameter(Uncertainty.EFFECT_ERROR), fit.error()
    };
  }

  @ParameterizedTest
  @EnumSource(names = {"ASYMMETRIC", "ROW_SCALED", "GROUPS"})
  void randomEffects(RandomCase.Kind kind) {
    RandomCase panel = RandomCase.of(kind, N, T, 3);
    ModelFit fit = new Models(panel.sample(Effects.RANDOM).design()).fitsTo(panel.y()).of(Model.RE);
    double phi = fit.varianceRatio();
    double theta = 1 / (1 + T * phi);
    SimpleMatrix x = panel.x();
    SimpleMatrix w = panel.w2();
    SimpleMatrix precision = MEAN.scale(theta - 1).plus(eye(T)).kron(eye(N));
    SimpleMatrix sigma = precision.invert();
    SimpleMatrix m = eye(N * T).minus(x.mult(Dense.gls(x, precision, eye(N * T))));
    SimpleMatrix u = m.mult(Dense.column(panel.y()));
    double variance = form(u, precision, u) / (N * T);
    SimpleMatrix a = MEAN.scale(theta * theta - 1).plus(eye(T)).kron(w);
    Map<String, Double> ours = panel.statistics(Effects.RANDOM);
    assertClose(
        form(u, a, u) / (variance * Math.sqrt((T - 1 + theta * theta) * Dense.t(w, w))),
        ours.get("re-lm-error"),
        1e-8,
        "lm");

    SimpleMatrix centred =
        a.minus(
            precision.scale(
                sigma.mult(m.transpose()).mult(a).mult(m).trace() / (N * T - x.getNumCols())));
    SimpleMatrix c = m.transpose().mult(centred).mult(m);
    SimpleMatrix stack = SimpleMatrix.ones(T, 1).kron(eye(N));
    SimpleMatrix means = MEAN.kron(eye(N)).mult(u);
    ToDoubleFunction<SimpleMatrix> kurtosis =
        v -> N * T * powerSum(v, 4) / Math.pow(v.dot(v), 2) - 3;
    double spread =
        phi
                * phi
                * kurtosis.applyAsDouble(means)
                * powerSum(stack.transpose().mult(c).mult(stack).diag(), 2)
            + kurtosis.applyAsDouble(u.minus(means)) * powerSum(c.diag(), 2)
            + sigma.mult(c.plus(c.transpose())).mult(sigma).mult(c).trace();
    assertClose(
        form(u, centred, u) / (variance * Math.sqrt(spread)),
        ours.get("re-slm-error"),
        1e-8,
        "slm");
  }

  @ParameterizedTest
  @EnumSource(names = {"ASYMMETRIC", "ROW_SCALED", "GROUPS"})
  void generalizedTestsAreTheGenericScoreTestsAndRatios(RandomCase.Kind kind) {
    RandomCase panel = RandomCase.of(kind, N, T, 4);
    Fits fits = new Models(panel.sample(Effects.RANDOM).design()).fitsTo(panel.y());
    Map<String, Double> ours = panel.statistics(Effects.RANDOM, "all");
    Function<double[], SimpleMatrix> omega = at -> omega(panel.w2(), at);
    ToDoubleFunction<Model> likelihood =
        model ->
            Dense.profile(panel.x(), omega.apply(point(fits.of(model))), Dense.column(panel.y()));
    Map.of("joint", Model.RE, "anselin", Model.RE_ANSELIN, "kkp", Model.RE_KKP)
        .forEach(
            (name, model) -> {
              double[] at = point(fits.of(model));
              SimpleMatrix precision = omega.apply(at).invert();
              SimpleMatrix weighted = precision.mult(Dense.column(fits.of(model).residuals()));
              SimpleMatrix score = new SimpleMatrix(4, 1);
              for (int r = 0; r < 4; r++) {
                SimpleMatrix slope = Dense.derivative(omega, at, r);
                score.set(r, (form(weighted, slope, weighted) - precision.mult(slope).trace()) / 2);
              }
              assertClose(
                  form(score, Dense.information(omega, at).invert(), score),
                  ours.get("re-lm-" + name),
                  1e-5,
                  "lm " + name);
              assertClose(
                  2
                      * (likelihood.applyAsDouble(Model.RE_GENERAL)
                          - likelihood.applyAsDouble(model)),
                  ours.get("re-lr-" + name),
                  1e-7,
                  "lr " + name);
            });
  }

  @ParameterizedTest
  @EnumSource(names = {"ASYMMETRIC", "ROW_SCALED", "GROUPS"})
  void fitsAreMaximaWithTheDenseStandardErrors(RandomCase.Kind kind) {
    RandomCase panel = RandomCase.of(kind, N, T, 4);
    Map<Model, UnaryOperator<double[]>> restrictions =
        Map.of(
            Model.RE, p -> new double[] {p[0], p[1], 0, 0},
            Model.RE_ANSELIN, p -> new double[] {p[0], p[1], 0, p[2]},
            Model.RE_KKP, p -> new double[] {p[0], p[1], p[2], p[2]},
            Model.RE_GENERAL, p -> p);
    restrictions.forEach(
        (model, restriction) -> {
          FitResult fit = FitResult.of(panel.sample(Effects.RANDOM), model);
          List<Estimate> free =
              Stream.concat(Stream.of(fit.variance()), fit.parameters().values().stream())
                  .limit(model == Model.RE_KKP ? 3 : 4)
                  .toList();
          double[] at = free.stream().mapToDouble(Estimate::value).toArray();
          Function<double[], SimpleMatrix> omega = p -> omega(panel.w2(), restriction.apply(p));
          Function<double[], SimpleMatrix> profile =
              p ->
                  SimpleMatrix.filled(
                      1, 1, Dense.profile(panel.x(), omega.apply(p), Dense.column(panel.y())));
          assertClose(profile.apply(at).get(0), fit.logLikelihood(), 1e-10, model + " likelihood");
          SimpleMatrix covariance = Dense.information(omega, at).invert();
          for (int r = 0; r < at.length; r++) {
            assertEquals(0, Dense.derivative(profile, at, r).get(0), 1e-4, model + " score " + r);
            assertClose(
                Math.sqrt(covariance.get(r, r)),
                free.get(r).standardError().orElseThrow(),
                1e-6,
                model + " error " + r);
          }
          SimpleMatrix precision = omega.apply(at).invert();
          assertClose(
              Dense.gls(panel.x(), precision, Dense.column(panel.y())).get(1),
              fit.coefficients().get("x1").value(),
              1e-9,
              model + " beta");
          assertClose(
              Math.sqrt(panel.x().transpose().mult(precision).mult(panel.x()).invert().get(1, 1)),
              fit.coefficients().get("x1").standardError().orElseThrow(),
              1e-9,
              model + " beta's error");
        });
  }

  @Test
  void withoutUnitEffectsTheirParameterIsNotTested() {
    RandomCase panel = RandomCase.of(RandomCase.Kind.ROW_SCALED, N, T, 5);
    Periods periods = new Periods(N, T);
    RandomCase flat =
        panel
            .withColumns(Vectors.map(panel.columns(), x -> periods.scaleMeans(0, x)))
            .withResponse(periods.scaleMeans(0.01, panel.y()));
    DiagnosisResult result =
        flat.diagnose(Effects.RANDOM, 0, null, "re-slm-error", "re-lm-anselin", "re-lr-kkp");
    assertTrue(result.tests().get(0).statistic().isPresent());
    assertTrue(result.tests().get(1).reason().orElseThrow().contains("not identified"));
    assertTrue(result.tests().get(2).reason().orElseThrow().contains("not identified"));
    assertTrue(result.notes().toString().contains("variance_ratio = 0 is on the boundary"));
  }

  @Test
  void aSizeBeyondTheFactorizationIsRefusedWithItsLimit() {
    RandomCase lattice = RandomCase.lattice(230, 0, true);
    double[] y = new Random(1).doubles(2L * lattice.y().length).toArray();
    RandomCase panel =
        new RandomCase(
            lattice.lag(),
            lattice.lag(),
            null,
            null,
            new double[][] {Vectors.filled(y.length, 1)},
            y,
            2);
    assertTrue(
        assertThrows(InputException.class, () -> panel.statistics(Effects.RANDOM, "re-lr-joint"))
            .getMessage()
            .contains("50,000 units"));
  }
}
