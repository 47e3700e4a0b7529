package dev.spscore.shard;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.spscore.analysis.Diagnoser;
import dev.spscore.analysis.DiagnosisResult;
import dev.spscore.engine.Block;
import dev.spscore.engine.MemoryBlocks;
import dev.spscore.model.FittedRows;
import dev.spscore.model.FittedSample;
import dev.spscore.model.Sample;
import dev.spscore.numeric.RandomStream;
import dev.spscore.numeric.Vectors;
import dev.spscore.option.Alternative;
import dev.spscore.option.Distribute;
import dev.spscore.request.RegressionRequest;
import dev.spscore.request.Request;
import dev.spscore.request.TestRequest;
import dev.spscore.resample.LocalRunner;
import dev.spscore.testing.Cli;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.LongUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the engine of blocks promises, in memory and on shards. */
class EngineTest extends OnShards {
  private static final Request.Testing DEFAULTS =
      new Request.Testing(
          new TestRequest(List.of(), Alternative.TWO_SIDED, 0, List.of(), List.of()),
          1,
          0.05,
          List.of(),
          false);

  @ParameterizedTest
  @EnumSource(names = {"NEVER", "ALWAYS"})
  void theDefaultDiagnosisOfNestedGroupsTakesSixPassesAtMost(Distribute where) {
    RegressionRequest request = WildBootstrapTest.regression("@many", "y~x+z|school", "room", null);
    Function<FittedSample, Integer> passes = sample -> sample.rows().blocks().passes();
    int count =
        placed(
            request,
            inputs(),
            where,
            sample -> {
              assertConcludes(
                  Diagnoser.diagnose(
                      sample, Optional.empty(), DEFAULTS, new LocalRunner(0), line -> {}));
              assertFalse(sample.fitted().rows().blocks().isWhole());
              // Reading is one more.
              return 1 + passes.apply(sample.fitted());
            },
            sample -> {
              assertConcludes(Diagnoser.diagnose(sample, Optional.empty(), DEFAULTS));
              return spark.sparkContext().dagScheduler().numTotalJobs() - jobsBefore;
            });
    assertTrue(count >= 3 && count <= 6, count + " passes");
  }

  private int jobsBefore;

  @BeforeEach
  void countJobs() {
    jobsBefore = spark.sparkContext().dagScheduler().numTotalJobs();
  }

  private static void assertConcludes(DiagnosisResult result) {
    assertFalse(result.conclusion().estimates().isEmpty(), result.conclusion().text());
    assertTrue(result.plots().isEmpty());
  }

  /**
   * The same groups as listed links take the whole design, and none of the shortcuts for blocks.
   */
  @ParameterizedTest
  @ValueSource(strings = {"y~x+z|school", "y~x|school+cohort"})
  void blocksGiveWhatTheWholeDesignGives(String formula) {
    Path links = data.folder().resolve("rooms.gal");
    assertEquals(
        0,
        Cli.run(data.flags("weights --data @many --id id --groups room --write"), links).status());
    String flags = "diagnose --data @many --id id --bootstrap 70 --formula " + formula;
    JsonNode expected = inMemory(flags + " --weights " + links);
    JsonNode actual = inMemory(flags + " --groups room");
    assertEquals("wild", actual.at("/tests/0/bootstrap/scheme").asText());
    assertAgree(expected.get("tests"), actual.get("tests"), 1e-8, "tests");
    assertAgree(expected.get("regression"), actual.get("regression"), 1e-9, "regression");
  }

  @Test
  void aBlockThatIsWrittenOutStillKnowsItsRows() {
    Sample sample =
        WildBootstrapTest.regression("@many", "y~x+z|school", "room", null).read(inputs());
    FittedRows rows = sample.fitted().rows();
    double[] residuals = Vectors.filled(sample.response().length, Double.NaN);
    for (byte[] bytes : ((MemoryBlocks) rows.blocks()).map(Packing::pack)) {
      Block block = Packing.unpack(bytes, Block.class);
      IntStream.range(0, block.own())
          .forEach(row -> residuals[(int) block.ids()[row]] = rows.residuals().on(block)[row]);
    }
    assertArrayEquals(
        sample.design().residualMaker().residual(sample.scaledResponse()), residuals, 1e-11);
  }

  @Test
  void twoLevelsWithOneHashAreRefusedAndNotMerged() {
    long inverse =
        BigInteger.valueOf(RandomStream.INCREMENT).modInverse(BigInteger.TWO.pow(64)).longValue();
    // word(k, −1) is the mixing function, so this solves key(first, second) = key(0, 0) for the
    // second.
    LongUnaryOperator second =
        first -> (RandomStream.word(0, -1) - RandomStream.word(first, -1)) * inverse;
    long first =
        LongStream.range(1, 1000)
            .filter(each -> second.applyAsLong(each) > 0 && second.applyAsLong(each) < 1e18)
            .findFirst()
            .orElseThrow();
    assertEquals(RandomStream.key(0, 0), RandomStream.key(first, second.applyAsLong(first)));
    String file =
        table(
            "collision",
            "id,a,b,y",
            40,
            row ->
                row
                    + ","
                    + (row < 20 ? "0,0" : first + "," + second.applyAsLong(first))
                    + ","
                    + Math.sin(row));
    String flags = "diagnose --id id --groups a,b --formula y~1 --data " + file;
    assertEquals(2 * 20 * 19, inMemory(flags).at("/weights/links").asInt());
    Cli.run(data.flags(flags), "--distribute always")
        .assertRefused("the same hash", "Add any prefix");
  }
}
