package dev.spscore.analysis;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.spscore.numeric.Matrices;
import dev.spscore.numeric.Vectors;
import dev.spscore.testing.Cli;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The models and standard errors that follow a test, against dense and literal versions. */
class ModelsTest {
  @TempDir Path folder;

  private static void assertClose(double expected, JsonNode actual, double tolerance) {
    assertTrue(actual.isNumber(), actual.toString());
    assertEquals(expected, actual.asDouble(), tolerance * Math.max(1, Math.abs(expected)));
  }

  private static void assertEstimate(
      double value, double variance, JsonNode actual, double tolerance) {
    assertClose(value, actual.path("estimate"), tolerance);
    assertClose(Math.sqrt(variance), actual.path("std_error"), tolerance);
  }

  /**
   * By the definition of S, with the delta method's slopes taken numerically. The parameters are β,
   * θ and λ.
   */
  private static void assertImpacts(
      SimpleMatrix w, double[] at, SimpleMatrix covariance, JsonNode impacts) {
    int n = w.getNumRows();
    for (String kind : List.of("direct", "indirect", "total")) {
      ToDoubleFunction<double[]> impact =
          p -> {
            SimpleMatrix s =
                SimpleMatrix.identity(n)
                    .minus(w.scale(p[2]))
                    .solve(SimpleMatrix.identity(n).scale(p[0]).plus(w.scale(p[1])));
            return (kind.equals("direct")
                    ? s.trace()
                    : s.elementSum() - (kind.equals("total") ? 0 : s.trace()))
                / n;
          };
      SimpleMatrix slopes =
          new SimpleMatrix(
              Arrays.stream(Matrices.identity(3))
                  .mapToDouble(
                      unit ->
                          (impact.applyAsDouble(Vectors.plus(at, 1e-5, unit))
                                  - impact.applyAsDouble(Vectors.plus(at, -1e-5, unit)))
                              / 2e-5)
                  .toArray());
      assertEstimate(
          impact.applyAsDouble(at), slopes.dot(covariance.mult(slopes)), impacts.path(kind), 1e-7);
    }
  }

  private static SimpleMatrix select(SimpleMatrix matrix, int... indices) {
    return new SimpleMatrix(Matrices.select(matrix.toArray2(), indices));
  }

  @Test
  void theDurbinModelsImpactsFollowFromItsInformationMatrix() {
    AfterTestCase data = new AfterTestCase(folder, 1);
    JsonNode fit =
        Cli.json("fit --model durbin --durbin x --formula y~x+z", data.flags, data.links);
    SimpleMatrix x = data.ones().concatColumns(data.of("x", "z"), data.w.mult(data.of("x")));
    SimpleMatrix beta =
        new SimpleMatrix(
            Stream.of("(Intercept)", "x", "z", "lag(x)")
                .mapToDouble(name -> fit.get("coefficients").get(name).get("estimate").asDouble())
                .toArray());
    double lambda = fit.at("/parameters/lag/estimate").asDouble();
    double variance = fit.at("/variance/estimate").asDouble();
    SimpleMatrix g =
        data.w.mult(SimpleMatrix.identity(data.rows).minus(data.w.scale(lambda)).invert());
    SimpleMatrix all = x.concatColumns(g.mult(x).mult(beta), new SimpleMatrix(data.rows, 1));
    SimpleMatrix information = all.transpose().mult(all).divide(variance);
    information.set(
        4, 4, information.get(4, 4) + g.mult(g).trace() + g.transpose().mult(g).trace());
    information.set(4, 5, g.trace() / variance);
    information.set(5, 4, g.trace() / variance);
    information.set(5, 5, data.rows / (2 * variance * variance));
    assertEquals(4, fit.get("coefficients").size());
    assertImpacts(
        data.w,
        new double[] {beta.get(1), beta.get(3), lambda},
        select(information.invert(), 1, 3, 4),
        fit.at("/impacts/x"));
  }

  private static SimpleMatrix kernel(AfterTestCase data, String vcov, int regressors) {
    double clusters = 9;
    // Islands have effects of their own, which fit them exactly.
    double rows = Math.round(data.w.elementSum());
    return data.pairs(
        (a, b) ->
            switch (vcov) {
              case "robust" -> a.equals(b) ? 1 : 0;
              case "cluster:school" ->
                  data.at("school", a) == data.at("school", b)
                      ? clusters / (clusters - 1) * (rows - 1) / (rows - regressors)
                      : 0;
              default ->
                  data.at("id", a) == data.at("id", b)
                      ? 1
                      : data.at("t", a) != data.at("t", b) || data.distance(a, b) > 2
                          ? 0
                          : vcov.endsWith("uniform") ? 1 : 1 - data.distance(a, b) / 2;
            });
  }

  @ParameterizedTest
  @CsvSource({
    "1, iid",
    "1, robust",
    "3, iid",
    "3, cluster:school",
    "1, conley:2",
    "3, conley:2",
    "3, conley:2 --kernel uniform"
  })
  void twoStageFitsWithEffectsHaveTheSandwichThatWasAskedFor(int periods, String vcov) {
    AfterTestCase data = new AfterTestCase(folder, periods);
    JsonNode fit =
        Cli.json(
            "fit --model durbin --formula y~x|school|w~z --vcov",
            vcov,
            data.flags,
            data.links,
            vcov.startsWith("conley") ? "--coords east,north --metric planar" : "");
    SimpleMatrix m = data.within(true);
    SimpleMatrix exogenous = data.of("x", "z").concatColumns(data.ones());
    SimpleMatrix instruments =
        m.mult(
            exogenous.concatColumns(data.w.mult(exogenous), data.w.mult(data.w).mult(exogenous)));
    SimpleMatrix z =
        m.mult(data.of("x").concatColumns(data.w.mult(data.of("x", "y")), data.of("w")));
    SimpleMatrix bread = AfterTestCase.projection(instruments).mult(z).pseudoInverse();
    SimpleMatrix beta = bread.mult(data.of("y"));
    SimpleMatrix u = m.mult(data.of("y")).minus(z.mult(beta));
    SimpleMatrix middle =
        vcov.equals("iid")
            ? SimpleMatrix.identity(data.rows).scale(u.dot(u) / (m.trace() - 4))
            : kernel(data, vcov, 4).elementMult(u.mult(u.transpose()));
    SimpleMatrix covariance = bread.mult(middle).mult(bread.transpose());
    List<String> paths =
        List.of("/coefficients/x", "/coefficients/lag(x)", "/parameters/lag", "/coefficients/w");
    IntStream.range(0, 4)
        .forEach(
            j -> assertEstimate(beta.get(j), covariance.get(j, j), fit.at(paths.get(j)), 1e-9));
    assertImpacts(
        data.w,
        new double[] {beta.get(0), beta.get(1), beta.get(2)},
        select(covariance, 0, 1, 2),
        fit.at("/impacts/x"));
    assertEquals("iv", fit.get("method").asText());
    assertTrue(fit.get("log_likelihood").isNull());
  }

  @Test
  void leastSquaresNeedsNoWeightsAndGivesIslandsNoEffects() {
    AfterTestCase data = new AfterTestCase(folder, 3);
    SimpleMatrix bread = data.within(false).mult(data.of("x")).pseudoInverse();
    SimpleMatrix u =
        data.within(false).mult(data.of("y").minus(data.of("x").mult(bread).mult(data.of("y"))));
    double variance =
        bread.mult(kernel(data, "cluster:school", 1).elementMult(u.mult(u.transpose()))).dot(bread);
    for (String weights : List.of("", data.links)) {
      JsonNode fit =
          Cli.json(
              "fit --model ols --formula y~x|school --vcov cluster:school", data.flags, weights);
      assertEstimate(bread.dot(data.of("y")), variance, fit.at("/coefficients/x"), 1e-10);
      assertTrue(fit.get("notes").toString().contains("only 9 clusters"));
      assertEquals(0, fit.get("impacts").size());
    }
  }

  @Test
  void caseWeightsMultiplyTheLagsOfTheRegressorsToo() {
    AfterTestCase data = new AfterTestCase(folder, 1);
    SimpleMatrix roots =
        SimpleMatrix.diag(Arrays.stream(data.columns.get("size")).map(Math::sqrt).toArray());
    SimpleMatrix beta =
        roots
            .mult(data.of("x").concatColumns(data.w.mult(data.of("x")), data.ones()))
            .solve(roots.mult(data.of("y")));
    JsonNode fit =
        Cli.json("fit --model slx --formula y~x --case-weights size", data.flags, data.links);
    assertClose(beta.get(1), fit.at("/coefficients/lag(x)/estimate"), 1e-10);
    assertClose(beta.get(1) * 44 / 45, fit.at("/impacts/x/indirect/estimate"), 1e-10);
    JsonNode lag =
        Cli.json("fit --model lag --formula y~x --case-weights size", data.flags, data.links);
    SimpleMatrix s =
        roots
            .invert()
            .mult(
                SimpleMatrix.identity(45)
                    .minus(data.w.scale(lag.at("/parameters/lag/estimate").asDouble()))
                    .invert())
            .mult(roots);
    assertClose(
        lag.at("/coefficients/x/estimate").asDouble() * s.elementSum() / 45,
        lag.at("/impacts/x/total/estimate"),
        1e-9);
    assertTrue(lag.get("notes").toString().contains("depend on the origin"));
    JsonNode zeros =
        Cli.json("diagnose --formula y~x --case-weights school", data.flags, data.links);
    assertEquals(40, zeros.get("n").asInt());
    assertTrue(zeros.get("notes").toString().contains("a case weight of zero: 5"));
  }

  /** Dummies for fewer than ten levels stay columns, which the weights multiply like any other. */
  @ParameterizedTest
  @CsvSource({"1, school, links", "1, I(id<22), groups", "3, school+t, links"})
  void absorbedEffectsAreWeightedAsTheirDummiesAre(int periods, String effects, String weights) {
    AfterTestCase data = new AfterTestCase(folder, periods);
    String given =
        data.flags
            + " --case-weights size "
            + (periods > 1 ? "--effects pooled " : "")
            + (weights.equals("links") ? data.links + " --symmetrize" : "--groups school");
    String dummies = "--formula y~x+factor(" + effects.replace("+", ")+factor(") + ")";
    JsonNode expected =
        Cli.json(
            "diagnose --tests het-error,het-lag" + (periods == 1 ? ",moran" : ""), dummies, given);
    JsonNode actual =
        Cli.json("diagnose --tests het-error,het-lag,fe-moran --formula y~x|" + effects, given);
    IntStream.range(0, expected.get("tests").size())
        .forEach(
            t ->
                assertClose(
                    expected.get("tests").get(t).get("statistic").asDouble(),
                    actual.get("tests").get(t).get("statistic"),
                    1e-9));
    JsonNode robust =
        Cli.json("fit --model slx --durbin x --vcov robust", dummies, given).at("/coefficients/x");
    assertEstimate(
        robust.get("estimate").asDouble(),
        Math.pow(robust.get("std_error").asDouble(), 2),
        Cli.json("fit --model slx --vcov robust --formula y~x|" + effects, given)
            .at("/coefficients/x"),
        1e-9);
    assertEquals(
        0,
        Cli.json("diagnose --level 0.99 --bootstrap 99 --formula y~x|" + effects, given)
            .at("/tests/0/bootstrap/failed")
            .asInt(-1));
  }

  @Test
  void anselinAndKelejiansTestAllowsForEffects() {
    AfterTestCase data = new AfterTestCase(folder, 3);
    SimpleMatrix m = data.within(true);
    SimpleMatrix z = m.mult(data.of("x", "w"));
    SimpleMatrix fitted = AfterTestCase.projection(m.mult(data.of("x", "z"))).mult(z);
    SimpleMatrix beta = fitted.solve(data.of("y"));
    SimpleMatrix u = m.mult(data.of("y")).minus(z.mult(beta));
    SimpleMatrix centred =
        m.mult(data.w).mult(m).minus(m.scale(m.mult(data.w).trace() / m.trace()));
    SimpleMatrix a = u.transpose().mult(centred).mult(z);
    double variance = u.dot(u) / m.trace();
    double trace = centred.mult(centred).trace() + centred.transpose().mult(centred).trace();
    JsonNode result = Cli.json("diagnose --formula y~x|school|w~z", data.flags, data.links);
    assertClose(
        u.dot(centred.mult(u))
            / variance
            / Math.sqrt(
                trace + 4 * a.mult(fitted.transpose().mult(fitted).invert()).dot(a) / variance),
        result.at("/tests/0/statistic"),
        1e-10);
    assertEquals(1, result.get("tests").size());
    assertClose(beta.get(1), result.at("/regression/coefficients/w/estimate"), 1e-10);
    assertTrue(result.at("/conclusion/rule").asText().contains("anselin-kelejian rejects at 5%"));
  }

  @Test
  void pesaransTestTakesEachPairsCommonPeriods() {
    AfterTestCase data = new AfterTestCase(folder, 4);
    SimpleMatrix u =
        data.of("y")
            .minus(
                AfterTestCase.projection(data.ones().concatColumns(data.of("x")))
                    .mult(data.of("y")));
    Map<List<Double>, Double> residuals = new HashMap<>();
    IntStream.range(0, data.rows)
        .forEach(row -> residuals.put(List.of(data.at("id", row), data.at("t", row)), u.get(row)));
    double sum = 0;
    int pairs = 0;
    for (int pair = 0; pair < 45 * 45; pair++) {
      double[] units = {pair / 45, pair % 45};
      double[] common =
          DoubleStream.of(0, 1, 2, 3)
              .filter(
                  t ->
                      Arrays.stream(units)
                          .allMatch(unit -> residuals.containsKey(List.of(unit, t))))
              .toArray();
      if (units[0] < units[1] && common.length >= 2) {
        double[][] both =
            Arrays.stream(units)
                .mapToObj(
                    unit ->
                        Vectors.centred(
                            Arrays.stream(common)
                                .map(t -> residuals.get(List.of(unit, t)))
                                .toArray()))
                .toArray(double[][]::new);
        sum +=
            Math.sqrt(common.length)
                * Vectors.dot(both[0], both[1])
                / Vectors.norm(both[0])
                / Vectors.norm(both[1]);
        pairs++;
      }
    }
    assertClose(
        sum / Math.sqrt(pairs),
        Cli.json(
                "diagnose --formula y~x --effects pooled --tests pesaran-cd",
                data.flags,
                data.links)
            .at("/tests/0/statistic"),
        1e-10);
    Cli.run("diagnose --formula y~x --effects two-way --tests pesaran-cd", data.flags, data.links)
        .assertRefused("not valid after period effects");
  }

  @Test
  void eachBandOfACorrelogramIsTheTestOfItsOwnLinks() {
    AfterTestCase data = new AfterTestCase(folder, 3);
    String edges =
        IntStream.range(0, 45 * 45)
            .filter(
                pair ->
                    data.distance(pair / 45, pair % 45) > 2
                        && data.distance(pair / 45, pair % 45) <= 5)
            .mapToObj(pair -> pair / 45 + "," + pair % 45 + "\n")
            .collect(Collectors.joining("", "src,dst\n", ""));
    JsonNode expected =
        Cli.json(
            "diagnose --formula y~x|school --tests fe-slm-error,fe-moran --weights",
            Cli.write(folder, "band.csv", edges),
            data.flags);
    String asked =
        "diagnose --formula y~x|school --coords east,north --metric planar --correlogram 0.5,2,5";
    JsonNode bands = Cli.json(asked, data.flags, data.links).get("correlogram");
    assertClose(expected.at("/tests/0/statistic").asDouble(), bands.at("/2/statistic"), 1e-10);
    assertClose(expected.at("/tests/1/moran_i").asDouble(), bands.at("/2/moran_i"), 1e-10);
    assertEquals(expected.at("/weights/links"), bands.at("/2/links"));
    assertTrue(bands.at("/0/statistic").isNull());
    assertEquals(
        3,
        Cli.run(asked, data.flags, data.links, "--format csv")
            .out()
            .lines()
            .filter(line -> line.startsWith("correlogram,"))
            .count());
  }
}
