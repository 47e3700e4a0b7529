package dev.spscore.likelihood;

import static dev.spscore.testing.Dense.assertClose;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.spscore.analysis.fit.FitResult;
import dev.spscore.numeric.LineSearch;
import dev.spscore.numeric.Vectors;
import dev.spscore.option.Model;
import dev.spscore.result.Estimate;
import dev.spscore.statistic.NullLaw;
import dev.spscore.support.Indices;
import dev.spscore.testing.AbsorbedCase;
import dev.spscore.testing.Cli;
import dev.spscore.testing.Dense;
import dev.spscore.testing.DenseAbsorbed;
import dev.spscore.testing.DenseLikelihood;
import dev.spscore.testing.RandomCase;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The models with a shock that a group shares, against their likelihood with every matrix formed.
 */
class ShockTest {
  private static final String STAR =
      "--data data-samples/star-kindergarten.csv --groups teacher --formula math~girl+free_lunch";

  /** The model on an orthonormal basis of what the effects leave. */
  private record Transformed(SimpleMatrix x, SimpleMatrix y, SimpleMatrix w, SimpleMatrix shared) {
    static Transformed of(AbsorbedCase data) {
      SimpleMatrix f = DenseAbsorbed.complement(data.dummies());
      int n = f.getNumRows();
      SimpleMatrix together = Dense.eye(n);
      IntStream.range(0, n * n)
          .filter(at -> data.w().get(at) > 0)
          .forEach(at -> together.set(at, 1));
      SimpleMatrix x = data.x().cols(data.dummies().getNumCols() > 1 ? 1 : 0, SimpleMatrix.END);
      SimpleMatrix left = f.transpose();
      return new Transformed(
          left.mult(x),
          left.mult(Dense.column(data.sample().response())),
          left.mult(data.w()).mult(f),
          left.mult(together).mult(f));
    }

    SimpleMatrix omega(double ratio) {
      return Dense.eye(y.getNumRows()).plus(shared.scale(ratio));
    }

    double likelihood(double lag, double ratio) {
      SimpleMatrix a = Dense.filter(w, lag);
      return Dense.profile(x, omega(ratio), a.mult(y)) + Dense.logDeterminant(a);
    }

    double profile(double lag) {
      return new LineSearch(0, 8)
          .best(position -> likelihood(lag, Math.expm1(position) / 10))
          .value();
    }

    /** The expected information of y itself, over β, σ², φ and then any λ. */
    SimpleMatrix information(double[] at, boolean hasLag) {
      int k = x.getNumCols();
      Function<double[], SimpleMatrix> spread =
          p -> Dense.filter(w, hasLag ? p[k + 2] : 0).invert();
      Function<double[], SimpleMatrix> variance =
          p -> spread.apply(p).mult(omega(p[k + 1])).mult(spread.apply(p).transpose()).scale(p[k]);
      Function<double[], SimpleMatrix> mean =
          p -> spread.apply(p).mult(x).mult(Dense.column(Arrays.copyOf(p, k)));
      SimpleMatrix slopes = new SimpleMatrix(y.getNumRows(), at.length);
      IntStream.range(0, at.length)
          .forEach(j -> slopes.setColumn(j, Dense.derivative(mean, at, j)));
      return Dense.information(variance, at)
          .plus(slopes.transpose().mult(variance.apply(at).invert()).mult(slopes));
    }
  }

  /** Some of its groups have one member. */
  private static AbsorbedCase withoutEffects(int seed) {
    RandomCase data = RandomCase.of(RandomCase.Kind.GROUPS, 70, 1, seed);
    return new AbsorbedCase(
        data.sample(null), data.w1(), new SimpleMatrix(70, 1), data.x(), Indices.upTo(70));
  }

  @ParameterizedTest
  @CsvSource({"NESTED, 3", "NESTED, 4", "BALANCED_TWO_WAY, 3", ", 5"})
  void aFitIsTheMaximumOfTheDenseLikelihood(AbsorbedCase.Kind kind, int seed) {
    AbsorbedCase data =
        kind == null ? withoutEffects(seed) : AbsorbedCase.of(kind, RandomCase.Kind.GROUPS, seed);
    Transformed dense = Transformed.of(data);
    for (Model model : List.of(Model.SHOCK, Model.LAG_SHOCK)) {
      FitResult fit = FitResult.of(data.sample(), model);
      double lag = DenseLikelihood.parameter(fit, "lag");
      double ratio = DenseLikelihood.parameter(fit, "variance_ratio");
      assertClose(dense.likelihood(lag, ratio), fit.logLikelihood(), 1e-10, model + " likelihood");
      assertClose(dense.profile(lag), fit.logLikelihood(), 1e-9, model + " maximum");
      assertClose(
          ratio / (1 + ratio), DenseLikelihood.parameter(fit, "shock_share"), 1e-12, "share");
      List<Estimate> estimates = new ArrayList<>(fit.coefficients().values());
      estimates.addAll(List.of(fit.variance(), fit.parameters().get("variance_ratio")));
      if (model.hasLag()) {
        estimates.add(fit.parameters().get("lag"));
      }
      SimpleMatrix covariance =
          dense.information(Vectors.of(estimates, Estimate::value), model.hasLag()).invert();
      for (int j = 0; j < estimates.size(); j++) {
        assertClose(
            Math.sqrt(covariance.get(j, j)),
            estimates.get(j).standardError().orElseThrow(),
            1e-4,
            model + " error " + j);
      }
    }
  }

  @Test
  void theLagsIntervalEndsWhereTheLikelihoodRatioRejects() {
    AbsorbedCase data = withoutEffects(5);
    Transformed dense = Transformed.of(data);
    FitResult fit = FitResult.of(data.sample(), Model.LAG_SHOCK);
    Estimate lag = fit.parameters().get("lag");
    for (OptionalDouble end : List.of(lag.confLow(), lag.confHigh())) {
      assertEquals(3.841459, 2 * (fit.logLikelihood() - dense.profile(end.orElseThrow())), 1e-5);
    }
    assertEquals(
        new NullLaw.ChiSquared(1).upper(2 * (fit.logLikelihood() - dense.profile(0))),
        lag.pValue().orElseThrow(),
        1e-7);
  }

  /** lme4 1.1: lmer(math ~ girl + free_lunch + (1 | teacher), REML = FALSE). */
  @Test
  void withoutEffectsItIsTheRandomInterceptModel() {
    JsonNode fit = Cli.json("fit --model shock", STAR);
    assertEquals(-29990.698011, fit.get("log_likelihood").asDouble(), 1e-5);
    assertEquals(0.400033, fit.at("/parameters/variance_ratio/estimate").asDouble(), 1e-5);
    assertEquals(5.993196, fit.at("/coefficients/girl/estimate").asDouble(), 1e-5);
  }

  @Test
  void aWeakLagWidensTheOtherIntervalsAndIsPlotted(@TempDir Path folder) throws IOException {
    Path page = folder.resolve("fit.html");
    JsonNode fit = Cli.json("fit --model lag-shock", STAR + "|school --report", page);
    // A standard error would put zero outside the interval, and the profile does not.
    JsonNode lag = fit.at("/parameters/lag");
    assertTrue(lag.get("estimate").asDouble() + 1.96 * lag.get("std_error").asDouble() < 0);
    assertTrue(lag.get("conf_high").asDouble() > 0.4);
    JsonNode indirect = fit.at("/impacts/free_lunch/indirect");
    assertTrue(indirect.get("conf_low").asDouble() < 0 && indirect.get("conf_high").asDouble() > 0);
    assertEquals(lag.get("p_value").asDouble(), indirect.get("p_value").asDouble(), 0.02);
    assertTrue(Files.readString(page).contains("likelihood ratio against the best lag"));
    JsonNode narrower = Cli.json("fit --model lag-shock --level 0.5", STAR + "|school");
    assertTrue(narrower.at("/parameters/lag/conf_high").asDouble() < 0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "--model shock --formula math~girl|teacher; each group has an effect of its own",
        "--model lag-shock --method iv --formula math~girl; --method iv and instruments are for",
        "--model shock --case-weights experience --formula math~girl; case weights",
        "--model shock --formula math~girl|experience+free_lunch; biased by the number of effects",
        "--model shock --formula math~girl+(1|teacher); --model shock with --groups teacher",
        "--model shock --formula math~girl --all-neighbours; a model with context"
      })
  void whatCannotBeFittedIsRefusedWithItsCause(String flags, String phrase) {
    Cli.run("fit --data data-samples/star-kindergarten.csv --groups teacher", flags)
        .assertRefused(phrase);
  }

  @Test
  void aShockNeedsGroups() {
    Cli.run("fit --model lag-shock", Cli.COLUMBUS).assertRefused("needs --groups", "is sarar");
  }
}
