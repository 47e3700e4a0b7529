package dev.spscore.likelihood;

import static dev.spscore.testing.Dense.assertClose;
import static dev.spscore.testing.Dense.eye;
import static dev.spscore.testing.Dense.t;
import static dev.spscore.testing.DenseLikelihood.beta;
import static dev.spscore.testing.DenseLikelihood.parameter;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.spscore.InputException;
import dev.spscore.analysis.fit.FitResult;
import dev.spscore.kernel.Kernels;
import dev.spscore.likelihood.determinant.LogDeterminant;
import dev.spscore.likelihood.determinant.PowerSeries;
import dev.spscore.likelihood.determinant.SeriesLogDeterminant;
import dev.spscore.model.Design;
import dev.spscore.numeric.Basis;
import dev.spscore.numeric.Probes;
import dev.spscore.numeric.ShiftedSolver;
import dev.spscore.numeric.SparsePencil;
import dev.spscore.numeric.Vectors;
import dev.spscore.option.Model;
import dev.spscore.statistic.Battery;
import dev.spscore.statistic.Catalogue;
import dev.spscore.statistic.Outcomes;
import dev.spscore.statistic.PreparedTests;
import dev.spscore.statistic.Responses;
import dev.spscore.testing.Dense;
import dev.spscore.testing.DenseLikelihood;
import dev.spscore.testing.RandomCase;
import dev.spscore.weights.Eigenvalues;
import dev.spscore.weights.SparseWeights;
import dev.spscore.weights.Symmetrization;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class LikelihoodTest {
  private static final int N = 45;

  @ParameterizedTest
  @EnumSource(RandomCase.Kind.class)
  void fitsAreMaximaOfTheDenseLikelihood(RandomCase.Kind kind) {
    RandomCase data = RandomCase.of(kind, N, 1, 8);
    for (Model model : List.of(Model.LAG, Model.ERROR, Model.SARAR)) {
      DenseLikelihood.assertFits(data, FitResult.of(data.sample(null), model), true);
    }
  }

  @ParameterizedTest
  @EnumSource(RandomCase.Kind.class)
  void conditionalTestsEqualTheirDenseVersions(RandomCase.Kind kind) {
    RandomCase data = RandomCase.of(kind, N, 1, 9);
    Map<String, Double> ours =
        data.statistics(null, "lm-error-given-lag", "lm-lag-given-error", "lr-lag", "lr-error");
    SimpleMatrix y = Dense.column(data.y());
    int k = data.columns().length;
    FitResult lag = FitResult.of(data.sample(null), Model.LAG);
    SimpleMatrix e =
        Dense.filter(data.w1(), parameter(lag, "lag")).mult(y).minus(data.x().mult(beta(lag)));
    assertClose(
        Dense.form(e, data.w2(), e)
            / lag.variance().value()
            * Math.sqrt(DenseLikelihood.information(data, lag).invert().get(k + 2, k + 2)),
        ours.get("lm-error-given-lag"),
        1e-8,
        "given lag");
    FitResult error = FitResult.of(data.sample(null), Model.ERROR);
    SimpleMatrix b = Dense.filter(data.w2(), parameter(error, "error"));
    e = b.mult(y.minus(data.x().mult(beta(error))));
    assertClose(
        Dense.form(e, b.mult(data.w1()), y)
            / error.variance().value()
            * Math.sqrt(DenseLikelihood.information(data, error).invert().get(k + 1, k + 1)),
        ours.get("lm-lag-given-error"),
        1e-8,
        "given error");
    assertClose(
        2 * (lag.logLikelihood() - DenseLikelihood.value(data, 0, 0)),
        ours.get("lr-lag"),
        1e-9,
        "lr-lag");
    assertClose(
        2 * (error.logLikelihood() - DenseLikelihood.value(data, 0, 0)),
        ours.get("lr-error"),
        1e-9,
        "lr-error");

    PreparedTests prepared = new PreparedTests(data.sample(null).design());
    Battery repeated =
        prepared
            .forReplications(
                List.of(
                    Catalogue.named("lm-error-given-lag"), Catalogue.named("lm-lag-given-error")))
            .get(0);
    Outcomes interpolated = repeated.newEvaluator(Kernels.PLAIN).evaluate(Responses.of(data.y()));
    assertClose(
        ours.get("lm-error-given-lag"), interpolated.value(0, 0), 1e-8, "interpolated given lag");
    assertClose(
        ours.get("lm-lag-given-error"), interpolated.value(1, 0), 1e-8, "interpolated given error");
  }

  @ParameterizedTest
  @EnumSource(names = {"ASYMMETRIC", "GROUPS"})
  void theHeteroskedasticTestIsTakenAtTheMaximum(RandomCase.Kind kind) {
    RandomCase data = RandomCase.of(kind, N, 1, 10);
    double[][] z = {Vectors.filled(N, 1), data.columns()[data.columns().length - 1]};
    HeteroskedasticFit fit =
        HeteroskedasticFit.of(Basis.of(N, data.columns()), Basis.of(N, z), data.y());
    SimpleMatrix root = Dense.column(fit.deviations()).diag();
    SimpleMatrix precision = root.mult(root).invert();
    SimpleMatrix u =
        Dense.column(data.y())
            .minus(data.x().mult(Dense.gls(data.x(), precision, Dense.column(data.y()))));
    assertEquals(
        0, new SimpleMatrix(z).mult(precision.mult(u.elementMult(u)).minus(1)).normF(), 1e-8);
    SimpleMatrix v = root.invert().mult(data.w2()).mult(root);
    assertClose(
        Dense.form(u, precision.mult(data.w2()), u) / Math.sqrt(t(v, v)),
        data.statistics(null, "lm-error-het").get("lm-error-het"),
        1e-8,
        "statistic");
  }

  @ParameterizedTest
  @EnumSource(names = {"ASYMMETRIC", "ROW_SCALED", "GROUPS"})
  void errorComponentsMatchTheDenseModel(RandomCase.Kind kind) {
    RandomCase base = RandomCase.of(kind, N, 1, 11);
    RandomCase data =
        base.withResponse(
            Vectors.plus(
                base.y(), 3, base.error().times(new Random(1).doubles(N, -1, 1).toArray())));
    Models models = new Models(data.sample(null).design());
    ModelFit fit = models.fitsTo(data.y()).of(Model.SEC);
    Function<double[], SimpleMatrix> omega =
        p -> eye(N).plus(data.w2().mult(data.w2().transpose()).scale(p[1])).scale(p[0]);
    assertEquals(List.of(), fit.boundaries());
    double[] at = {fit.variance(), fit.varianceRatio()};
    SimpleMatrix y = Dense.column(data.y());
    assertClose(
        Dense.profile(data.x(), omega.apply(at), y), fit.logLikelihood(), 1e-10, "likelihood");
    assertEquals(
        0,
        Dense.derivative(
                p -> SimpleMatrix.filled(1, 1, Dense.profile(data.x(), omega.apply(p), y)), at, 1)
            .get(0),
        1e-6);
    SimpleMatrix u = y.minus(data.x().mult(Dense.gls(data.x(), omega.apply(at).invert(), y)));
    assertArrayEquals(
        Dense.array(Dense.power(omega.apply(new double[] {1, at[1]}), -0.5).mult(u)),
        fit.residuals(),
        1e-8);
    assertClose(
        Math.sqrt(Dense.information(omega, at).invert().get(1, 1)),
        models.uncertainty(fit).error("variance_ratio"),
        1e-6,
        "error");
  }

  @Test
  void sararFindsTheHigherOfTwoModes() {
    RandomCase base = RandomCase.of(RandomCase.Kind.ROW_SCALED, N, 1, 12);
    int twoModes = 0;
    for (int seed = 0; seed < 6; seed++) {
      SimpleMatrix noise = Dense.column(new Random(seed).doubles(N, -1, 1).toArray());
      RandomCase data =
          base.withResponse(
              Dense.array(
                  Dense.filter(base.w1(), 0.8).mult(Dense.filter(base.w1(), -0.7)).solve(noise)));
      FitResult fit = FitResult.of(data.sample(null), Model.SARAR);
      double lambda = parameter(fit, "lag");
      double rho = parameter(fit, "error");
      twoModes +=
          DenseLikelihood.value(data, rho, lambda)
                  > DenseLikelihood.value(data, (rho + lambda) / 2, (rho + lambda) / 2)
              ? 1
              : 0;
      for (int cell = 0; cell < 400; cell++) {
        assertTrue(
            DenseLikelihood.value(data, cell / 20 * 0.1 - 0.95, cell % 20 * 0.1 - 0.95)
                <= fit.logLikelihood() + 1e-9,
            "seed " + seed);
      }
    }
    assertTrue(twoModes >= 3, "the designs should have two modes");
  }

  @ParameterizedTest
  @CsvSource({"0.6, true", "0.6, false", "-0.4, true", "0.93, true"})
  void everyMethodForTheDeterminantGivesTheSameFit(double rho, boolean symmetric) {
    RandomCase data = RandomCase.lattice(17, rho, symmetric);
    Design design = data.sample(null).design();
    for (Model model : List.of(Model.ERROR, Model.LAG, Model.SARAR)) {
      List<ModelFit> fits =
          Arrays.stream(SparseRange.Method.values())
              .map(
                  method ->
                      new Models(design, w -> new SparseFilter(w, method))
                          .fitsTo(data.y())
                          .of(model))
              .toList();
      for (ModelFit fit : fits) {
        assertEquals(fits.get(0).error(), fit.error(), 1e-6, model.name());
        assertEquals(fits.get(0).lag(), fit.lag(), 1e-6, model.name());
        assertEquals(fits.get(0).logLikelihood(), fit.logLikelihood(), 1e-6, model.name());
      }
    }
    ModelFit byEigenvalues =
        new ComponentsSearch(design.basis(), SeriesCovariance.of(data.error().listed(), true))
            .fit(data.y());
    ModelFit bySeries =
        new ComponentsSearch(design.basis(), SeriesCovariance.of(data.error().listed(), false))
            .fit(data.y());
    assertClose(byEigenvalues.varianceRatio(), bySeries.varianceRatio(), 1e-5, "variance ratio");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aSeriesWithProbesIsAsCloseAsItSays(boolean symmetric) {
    RandomCase data = RandomCase.lattice(70, 0.9, symmetric);
    Design design = data.sample(null).design();
    Models approximate = new Models(design, w -> new SparseFilter(w, SparseRange.Method.SERIES));
    ModelFit fit = approximate.fitsTo(data.y()).of(Model.ERROR);
    ModelFit exact = new Models(design).fitsTo(data.y()).of(Model.ERROR);
    double stated = approximate.errorFilter().logDeterminant().accuracy(fit.error()).value();
    assertTrue(stated > 0 && stated < 0.3, "stated " + stated);
    assertEquals(exact.logLikelihood(), fit.logLikelihood(), stated);
    assertEquals(exact.error(), fit.error(), 1e-4);
    assertTrue(approximate.notes(fit).get(0).contains("approximate"));
  }

  @Test
  void colouredProbesAreAsCloseAsTheySay() {
    SparseWeights weights = (SparseWeights) RandomCase.lattice(20, 0, true).error();
    UnaryOperator<double[]> form =
        z -> new double[] {Vectors.dot(z, new ShiftedSolver(weights::multiply, 0.8).solve(z))};
    double exact = Dense.filter(Dense.of(weights), 0.8).invert().trace();
    assertEquals(exact, Probes.suitedTo(weights.undirected()).traces(form).values()[0], 1e-9);
    Probes.Traces estimated = Probes.of(weights.undirected(), 16).traces(form);
    assertTrue(estimated.relativeError() > 0 && estimated.relativeError() < 3 * 5e-3);
    assertEquals(exact, estimated.values()[0], estimated.errors()[0]);
  }

  @Test
  void nestedDissectionKeepsALatticeFromFillingIn() {
    int side = 120;
    SparseWeights weights = (SparseWeights) RandomCase.lattice(side, 0, true).error();
    // In the natural order the work is half the size times the squared bandwidth.
    assertTrue(
        SparsePencil.ofSymmetric(weights.undirected()).work() < 0.3 * 0.5 * Math.pow(side, 4));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void theSpectralRadiusIsTheSameByIterationAsByEigenvalues(boolean symmetric) {
    SparseWeights scaled = (SparseWeights) RandomCase.lattice(23, 0, symmetric).error();
    SparseWeights weights = scaled.mapped(symmetric ? value -> 1 : Math::sqrt);
    assertTrue(weights.size() > Eigenvalues.MOST_UNITS);
    assertEquals(Eigenvalues.of(weights).radius(), weights.spectralRadius().value(), 1e-10);
  }

  @Test
  void aBoundaryIsNotedAndAFailureIsSaid() {
    RandomCase data = RandomCase.lattice(9, -0.9, true);
    FitResult fit = FitResult.of(data.sample(null), Model.SEC);
    assertEquals(0, fit.parameters().get("variance_ratio").value());
    assertTrue(fit.notes().get(0).contains("boundary"));
    RandomCase exact =
        data.withResponse(new ShiftedSolver(data.lag()::multiply, 0.5).solve(data.columns()[1]));
    assertTrue(
        assertThrows(InputException.class, () -> FitResult.of(exact.sample(null), Model.LAG))
            .getMessage()
            .contains("did not converge"));
  }

  @Test
  void aLargeMatrixIsFactoredOnlyNearTheEndsAndBothSidesAgree() {
    SparseWeights weights = (SparseWeights) RandomCase.lattice(224, 0, true).error();
    LogDeterminant split = SpatialFilter.of(weights).logDeterminant();
    assertTrue(split.method(0.6).contains("series"));
    assertEquals("sparse Cholesky", split.method(0.97));
    double exact =
        SparsePencil.ofSymmetric(Symmetrization.of(weights).orElseThrow())
            .newFactorization()
            .factor(1, -0.6);
    assertEquals(exact, split.near(0.6).applyAsDouble(0.6), split.accuracy(0.6).value());
  }

  @Test
  void aStatedBoundHoldsAtLeastNineteenTimesInTwenty() {
    int trials = 0;
    int[] exceeded = new int[2];
    for (int side = 12; side < 52; side++) {
      for (boolean symmetric : new boolean[] {true, false}) {
        SparseWeights weights = RandomCase.lattice(side, 0, symmetric).error().listed();
        PowerSeries series =
            new PowerSeries(
                Symmetrization.of(weights).map(SparseWeights::new).orElse(weights),
                symmetric,
                0,
                1);
        LogDeterminant probed =
            new SeriesLogDeterminant(series, Probes.of(weights.undirected(), 16), 1);
        SparsePencil pencil =
            SparsePencil.ofSquares(weights.rows(), weights.transposed()).orElseThrow();
        double a = 0.5 + side % 5 * 0.1;
        DoubleUnaryOperator error =
            x ->
                probed.near(a).applyAsDouble(x)
                    - pencil.newFactorization().factor(1, -x, x * x) / 2;
        trials++;
        exceeded[0] += Math.abs(error.applyAsDouble(a)) > probed.accuracy(a).value() ? 1 : 0;
        exceeded[1] +=
            Math.abs(error.applyAsDouble(a + 1e-4) - error.applyAsDouble(a - 1e-4)) / 2e-4
                    > probed.accuracy(a).slope()
                ? 1
                : 0;
      }
    }
    assertTrue(20 * Math.max(exceeded[0], exceeded[1]) <= trials, Arrays.toString(exceeded));
  }
}
