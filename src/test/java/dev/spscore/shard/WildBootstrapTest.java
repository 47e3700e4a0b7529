package dev.spscore.shard;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.spscore.io.ReadOptions;
import dev.spscore.kernel.Kernels;
import dev.spscore.model.Design;
import dev.spscore.model.Sample;
import dev.spscore.numeric.RandomStream;
import dev.spscore.numeric.Vectors;
import dev.spscore.option.Distribute;
import dev.spscore.option.Effects;
import dev.spscore.request.DataRequest;
import dev.spscore.request.Inputs;
import dev.spscore.request.RegressionRequest;
import dev.spscore.request.WeightsOrigin;
import dev.spscore.request.WeightsSpecification;
import dev.spscore.resample.Draws;
import dev.spscore.resample.ShardBootstrap;
import dev.spscore.sample.Uses;
import dev.spscore.statistic.Battery;
import dev.spscore.statistic.Catalogue;
import dev.spscore.statistic.MergedTests;
import dev.spscore.statistic.Outcomes;
import dev.spscore.statistic.PreparedTests;
import dev.spscore.statistic.Responses;
import dev.spscore.statistic.SpatialTest;
import dev.spscore.statistic.traces.BlockTraces;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WildBootstrapTest extends OnShards {
  private static final long SEED = 5;
  private static final String WEIGHTED = " weighted";

  static RegressionRequest regression(
      String file, String formula, String weights, Effects effects) {
    WeightsOrigin origin =
        weights.startsWith("@")
            ? new WeightsOrigin.File(data.flags(weights))
            : new WeightsOrigin.Groups(List.of(weights));
    return new RegressionRequest(
        new DataRequest(new DataRequest.File(data.flags(file)), ReadOptions.DETECT),
        formula.replace(WEIGHTED, ""),
        new WeightsSpecification(
            origin, null, null, null, false, null, null, null, null, ReadOptions.DETECT),
        null,
        "id",
        effects == null ? null : "year",
        effects,
        false,
        List.of(),
        formula.contains(WEIGHTED) ? Uses.NONE.withCaseWeights("px") : Uses.NONE);
  }

  /**
   * Each replication is built here from its definition, and tested in memory as if it were the
   * data.
   */
  @ParameterizedTest
  @CsvSource({
    "@section, y~x+z, room, , 70, slm-error slm-lag lm-sarma",
    "@section, y~x+z|school, room, , 70, fe-slm-error fe-slm-lag fe-robust-lm-lag",
    "@section, y~x+z|region+cohort, @links, , 70, fe-slm-error fe-lm-lag",
    "@gaps, y~x+z, @links, TWO_WAY, 9, fe-moran fe-slm-lag",
    "@gaps, y~x+z, moving, TWO_WAY, 19, fe-slm-error fe-slm-lag",
    "@gaps, y~x+z, moving, FIXED, 2, het-lag",
    "@gaps, y~x+z|firm:year, desk, POOLED, 9, fe-slm-error fe-lm-lag",
    "@section, y~x+z|school weighted, room, , 9, fe-slm-error fe-slm-lag",
    "@gaps, y~x+z weighted, @links, TWO_WAY, 9, fe-moran fe-slm-lag",
    "@panel, y~x+z, room, FIXED, 9, fe-slm-error fe-slm-lag",
    "@gaps, y~x+z|street:year, house, POOLED, 9, fe-slm-error fe-lm-lag",
    "@section, y~x+z|region, @links, , 3, het-lag",
    "@many, y~x+z|school, room, , 70, fe-slm-error fe-slm-lag fe-lm-error fe-robust-lm-lag",
  })
  void replicationsAreTheTestsOfResponsesWithFlippedResiduals(
      String file, String formula, String weights, Effects effects, int count, String names) {
    Inputs inputs = inputs();
    RegressionRequest request = regression(file, formula, weights, effects);
    List<SpatialTest> tests = Arrays.stream(names.split(" ")).map(Catalogue::named).toList();
    Map<SpatialTest, Draws> draws = new HashMap<>();
    placed(
        request,
        inputs,
        Distribute.ALWAYS,
        sample -> org.junit.jupiter.api.Assertions.<double[]>fail("in memory"),
        sample -> {
          ShardBootstrap bootstrap = new ShardBootstrap(sample.rows(), SEED, count);
          BlockTraces traces = new BlockTraces(sample.rows().design());
          double[] values =
              tests.get(0).isFromScores()
                  ? bootstrap.ofRobustTests(tests, traces.robustScoring().get())
                  : bootstrap.of(new MergedTests(tests, traces));
          tests.forEach(
              test -> draws.put(test, Draws.column(values, tests.size(), tests.indexOf(test))));
          return values;
        });

    Sample sample = request.read(inputs);
    Design design = sample.design();
    double[] ids =
        regression(file, "I(id+0*y)~1", weights, effects == null ? null : Effects.POOLED)
            .read(inputs)
            .response();
    double[] u = design.residualMaker().residual(design.transform(sample.response()));
    double[] residuals = design.usesForwardDeviations() ? design.periods().restore(u) : u;
    double[] shocks =
        design.absorbs() ? Vectors.product(u, design.residualMaker().leverageScale()) : residuals;
    Battery battery = new PreparedTests(design).forData(tests).get(0);
    double[][] expected = new double[tests.size()][count];
    for (int r = 0; r < count; r++) {
      double[] y = Vectors.plus(sample.response(), -1, residuals);
      for (int row = 0; row < y.length; row++) {
        long word = RandomStream.word(RandomStream.key(SEED, r / 64), (long) ids[row]);
        y[row] += (word >>> (r % 64) & 1) == 1 ? -shocks[row] : shocks[row];
      }
      Outcomes outcomes =
          battery.newEvaluator(Kernels.PLAIN).evaluate(Responses.of(design.transform(y)));
      for (int t = 0; t < tests.size(); t++) {
        expected[t][r] = outcomes.value(t, 0);
      }
    }
    for (int t = 0; t < tests.size(); t++) {
      assertArrayEquals(
          Arrays.stream(expected[t]).sorted().toArray(),
          draws.get(tests.get(t)).sorted(),
          1e-8,
          tests.get(t).id());
    }
  }

  @Test
  void neitherTheTasksNorTheOrderOfTheRowsChangeABit() throws IOException {
    List<String> lines = new ArrayList<>(Files.readAllLines(data.folder().resolve("gaps.csv")));
    Collections.shuffle(lines.subList(1, lines.size()), new Random(3));
    Files.write(data.folder().resolve("shuffled.csv"), lines);
    String flags =
        " --id name --time year --groups room --formula y~x+z|school+year --bootstrap 99 --tests fe-slm-error,fe-lm-sarma,het-lag";
    JsonNode first = sharded("diagnose --partitions 1 --data @gaps" + flags);
    assertEquals(
        first.get("tests"),
        sharded("diagnose --partitions 5 --data @shuffled" + flags).get("tests"));
    assertEquals("wild", first.at("/tests/0/bootstrap/scheme").asText());
    assertTrue(
        first.get("notes").toString().contains("--distribute always or never fixes the choice"));
  }

  @Test
  void theKeysThatTheSignsFollowAreFixed() {
    assertEquals(1001, Keys.of("1001", Keys.Form.LABELS));
    assertEquals(1001, Keys.of("01001.0", Keys.Form.NUMBERS));
    assertEquals(5480145095405490050L, Keys.of("01001", Keys.Form.LABELS));
    assertEquals(5356680607819688324L, Keys.of("Zürich", Keys.Form.NUMBERS));
    assertEquals(4422352010013777750L, RandomStream.word(RandomStream.key(1, 0), 1001));
  }

  @Test
  void aSlowTestIsBootstrappedUnaskedIfItIsTheOnlyOne() {
    for (JsonNode result :
        onBothRoutes(
            "diagnose --data @section --id id --groups room --formula y~x --tests het-error --bootstrap 3")) {
      assertEquals(3, result.at("/tests/0/bootstrap/replications").asInt());
    }
  }
}
