package dev.spscore.robust;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.spscore.support.Lists;
import dev.spscore.testing.Cli;
import dev.spscore.testing.Dense;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The robust fits against their formulas, evaluated with dense matrices. */
class RobustFitTest {
  private static final double QUANTILE = 1.959963984540054;

  @TempDir Path folder;

  private static JsonNode fit(DenseRobust data, String model, String effects, String more) {
    if (effects != null) {
      data.absorb(effects);
    }
    return Cli.json(
        "fit --method robust --model " + model,
        data.data,
        more,
        "--formula y~x+z" + (effects == null ? "" : "|" + effects));
  }

  @ParameterizedTest
  @CsvSource({
    "lag, 1, groups, groups,",
    "error, 1, groups, groups, school",
    "sarar, 1, groups, groups, school",
    "lag, 3, groups, groups, id+t",
    "sarar, 3, groups, groups, id",
    "lag, 1, links, links,",
    "lag, 1, links, links, school",
    "error, 3, links, links, id+t",
    "sarar, 1, links, links,",
    "sarar, 1, groups, links,",
    "lag, 3, links, links, t",
    "ols, 3, links, links, id"
  })
  void estimatesAreRootsAndErrorsFollowTheDeltaMethod(
      String model, int periods, String lagWeights, String errorWeights, String effects) {
    DenseRobust data = new DenseRobust(folder, periods, lagWeights, errorWeights);
    JsonNode fit =
        fit(
            data,
            model,
            effects,
            (lagWeights.equals("links") ? "--weights " + data.links : "--groups room")
                + (lagWeights.equals(errorWeights) ? "" : " --error-weights " + data.links));
    double lambda = fit.at("/parameters/lag/estimate").asDouble();
    double rho = fit.at("/parameters/error/estimate").asDouble();
    List<Boolean> scores =
        Lists.filter(List.of(true, false), lag -> fit.get("parameters").has(lag ? "lag" : "error"));
    DenseRobust.Point point = data.new Point(lambda, rho);
    SimpleMatrix covariance = point.covariance(scores);
    // The slopes of β − β̂(λ) and of the scores, in β and in the parameters.
    SimpleMatrix slopes = Dense.eye(2 + scores.size());
    for (int j = 0; j < scores.size(); j++) {
      assertEquals(0, point.score(scores.get(j)) / Math.sqrt(covariance.get(2 + j, 2 + j)), 1e-7);
      boolean lag = scores.get(j);
      DenseRobust.Point next = data.new Point(lambda + (lag ? 1e-6 : 0), rho + (lag ? 0 : 1e-6));
      slopes.insertIntoThis(0, 2 + j, next.beta.minus(point.beta).scale(lag ? -1e6 : 0));
      for (int i = 0; i < scores.size(); i++) {
        slopes.set(2 + i, 2 + j, -1e6 * next.score(scores.get(i)));
      }
    }
    SimpleMatrix expected = slopes.invert().mult(covariance).mult(slopes.invert().transpose());
    List<String> paths =
        Lists.concat(
            List.of("/coefficients/x", "/coefficients/z"),
            Lists.map(scores, lag -> lag ? "/parameters/lag" : "/parameters/error"));
    for (int j = 0; j < paths.size(); j++) {
      // The scores' slopes are differences.
      assertEquals(
          1,
          fit.at(paths.get(j) + "/std_error").asDouble() / Math.sqrt(expected.get(j, j)),
          1e-3,
          paths.get(j));
    }
    assertEquals(point.beta.get(0), fit.at("/coefficients/x/estimate").asDouble(), 1e-10);
    assertEquals("robust", fit.get("method").asText());
  }

  @ParameterizedTest
  @CsvSource({"lag-shock, , room", "lag-shock, school, school", "lag, room, id"})
  void aWeakLagsIntervalEndsWhereItsTestRejects(String model, String effects, String clusters) {
    DenseRobust data = new DenseRobust(folder, 1, "groups", "groups");
    JsonNode lag = fit(data, model, effects, "--groups room").at("/parameters/lag");
    DoubleUnaryOperator statistic =
        lambda -> {
          DenseRobust.Point point = data.new Point(lambda, 0);
          SimpleMatrix terms = (model.equals("lag") ? point.v : point.u).elementMult(point.m);
          return point.u.dot(point.m) / data.indicators(clusters).transpose().mult(terms).normF();
        };
    assertEquals(0, statistic.applyAsDouble(lag.get("estimate").asDouble()), 1e-6);
    for (double end : List.of(lag.get("conf_low").asDouble(), lag.get("conf_high").asDouble())) {
      double size = Math.abs(statistic.applyAsDouble(end));
      // Pairs put the lower end of the range at −1.
      assertEquals(Math.abs(end) > 0.998 ? Math.min(size, QUANTILE) : QUANTILE, size, 1e-5);
    }
    assertEquals(
        2 * NormalDistribution.of(0, 1).survivalProbability(Math.abs(statistic.applyAsDouble(0))),
        lag.get("p_value").asDouble(),
        1e-9);
  }

  @ParameterizedTest
  @CsvSource({"1, , room", "1, school, school", "3, id+t, room"})
  void aShocksSlopesAreTheLikelihoodsWithAClusteredSandwich(
      int periods, String effects, String clusters) {
    DenseRobust data = new DenseRobust(folder, periods, "groups", "groups");
    JsonNode fit = fit(data, "shock", effects, "--groups room");
    JsonNode likelihood =
        Cli.json(
            "fit --model shock --groups room",
            data.data,
            "--formula y~x+z" + (effects == null ? "" : "|" + effects));
    SimpleMatrix together =
        data.w1.elementOp(
            (int row, int column, double weight) -> row == column || weight > 0 ? 1.0 : 0.0);
    SimpleMatrix root =
        Dense.power(
            Dense.eye(data.rows)
                .plus(
                    together.scale(
                        likelihood.at("/parameters/variance_ratio/estimate").asDouble())),
            -0.5);
    SimpleMatrix within = Dense.residualMaker(root.mult(data.dummies)).mult(root);
    SimpleMatrix x = within.mult(data.x);
    SimpleMatrix u = Dense.residualMaker(x).mult(within).mult(data.y);
    SimpleMatrix totals =
        x.pseudoInverse().getRow(0).mult(u.diag()).mult(data.indicators(clusters));
    double count = totals.getNumCols();
    assertEquals(
        likelihood.at("/coefficients/x/estimate").asDouble(),
        fit.at("/coefficients/x/estimate").asDouble(),
        1e-9);
    assertEquals(
        totals.normF() * Math.sqrt(count / (count - 1)),
        fit.at("/coefficients/x/std_error").asDouble(),
        1e-9);
  }

  @Test
  void clustersGiveTheSandwichOfTheFilteredRegression() {
    DenseRobust data = new DenseRobust(folder, 1, "groups", "groups");
    JsonNode fit = fit(data, "error", null, "--groups room --vcov cluster:school");
    DenseRobust.Point point = data.new Point(0, fit.at("/parameters/error/estimate").asDouble());
    SimpleMatrix totals =
        point.estimator.getRow(0).mult(point.u.diag()).mult(data.indicators("school"));
    double count = totals.getNumCols();
    assertEquals(
        totals.normF() * Math.sqrt(count / (count - 1) * (data.rows - 1) / (data.rows - 3)),
        fit.at("/coefficients/x/std_error").asDouble(),
        1e-8);
  }

  @Test
  void probesGiveWhatTheClosedFormsDo() {
    Random random = new Random(3);
    int[] room =
        IntStream.range(0, 500).flatMap(r -> IntStream.range(0, 2 + r % 5).map(i -> r)).toArray();
    StringBuilder links = new StringBuilder("src,dst\n");
    StringBuilder rows = new StringBuilder("id,room,x,y\n");
    double[] shocks = random.doubles(500).toArray();
    for (int i = 0; i < room.length; i++) {
      double x = random.nextGaussian();
      rows.append(
          i
              + ","
              + room[i]
              + ","
              + x
              + ","
              + (x + 3 * shocks[room[i]] + random.nextGaussian() * (1 + room[i] % 5))
              + "\n");
      for (int j = 0; j < room.length; j++) {
        links.append(i != j && room[i] == room[j] ? i + "," + j + "\n" : "");
      }
    }
    String flags =
        "fit --model error --method robust --id id --formula y~x --data "
            + Cli.write(folder, "rows.csv", rows.toString());
    JsonNode exact = Cli.json(flags, "--groups room").at("/parameters/error");
    JsonNode probed =
        Cli.json(flags, "--weights", Cli.write(folder, "links.csv", links.toString()));
    assertEquals(
        exact.get("estimate").asDouble(), probed.at("/parameters/error/estimate").asDouble(), 1e-6);
    assertEquals(
        1,
        probed.at("/parameters/error/std_error").asDouble() / exact.get("std_error").asDouble(),
        0.01);
    assertTrue(probed.get("notes").toString().contains("seeded probes"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"lag", "sarar", "lag-shock"})
  void aLargeMeanChangesNothing(String model) {
    String flags =
        "fit --method robust --groups room --model "
            + model
            + " "
            + new DenseRobust(folder, 1, "groups", "groups").data;
    JsonNode expected = Cli.json(flags, "--formula y~x+z").at("/parameters/lag");
    JsonNode moved = Cli.json(flags, "--formula I(y+1e8)~I(x+1e6)+z").at("/parameters/lag");
    Stream.of("estimate", "std_error", "conf_high")
        .forEach(
            name ->
                assertEquals(
                    expected.get(name).asDouble(), moved.get(name).asDouble(), 1e-4, name));
  }

  @Test
  void whatItCannotDoIsRefusedWithTheRemedy() {
    DenseRobust data = new DenseRobust(folder, 1, "groups", "groups");
    String flags = "fit " + data.data + " --groups room --formula ";
    Cli.run(flags + "y~x --model lag --vcov robust").assertRefused("--method robust");
    Cli.run(flags + "y~x --model lag --method robust --vcov cluster:school")
        .assertRefused("without a lag", "lag-shock");
    Cli.run(flags + "y~x --model sec --method robust").assertRefused("--model error");
    Cli.run(flags + "y~x|room --model error --method robust").assertRefused("effect of its own");
    Cli.run(flags + "y~1 --model lag-shock --method robust").assertRefused("regressor that varies");
    Cli.run(
            "fit --model error --method robust --formula y~x|school",
            data.data,
            "--weights",
            data.links)
        .assertRefused("--vcov cluster");
  }
}
