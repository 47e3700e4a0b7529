package dev.spscore.spark;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.spscore.analysis.Diagnoser;
import dev.spscore.analysis.DiagnosisResult;
import dev.spscore.model.Sample;
import dev.spscore.option.Alternative;
import dev.spscore.request.Request;
import dev.spscore.request.TestRequest;
import dev.spscore.resample.LocalRunner;
import dev.spscore.resample.Runner;
import dev.spscore.testing.RandomCase;
import dev.spscore.testing.Slow;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;

/** The runner without a broadcast works on any session, which lets its limits be tested here. */
@Slow
class ConnectRunnerTest {
  @Test
  void jobsAreSplitToFitAndOneThatCannotRunsOnTheClient() {
    try (SparkSession spark =
        SparkSession.builder()
            .master("local[2]")
            .config("spark.driver.host", "127.0.0.1")
            .config("spark.driver.bindAddress", "127.0.0.1")
            .config("spark.ui.enabled", "false")
            .getOrCreate()) {
      Sample sample = RandomCase.lattice(100, 0, true).sample(null);
      Request.Testing settings =
          new Request.Testing(
              new TestRequest(
                  List.of("lm-error", "lm-lag", "lm-sec"),
                  Alternative.TWO_SIDED,
                  19,
                  List.of(),
                  List.of()),
              1,
              0.05,
              List.of(),
              true);
      Function<Runner, DiagnosisResult> run =
          runner -> Diagnoser.diagnose(sample, Optional.empty(), settings, runner, line -> {});
      long whole =
          run.apply(new ConnectRunner(new DatasetServer(spark), 2, ConnectRunner.MOST_BYTES))
              .execution()
              .orElseThrow()
              .broadcastBytes();
      DiagnosisResult split = run.apply(new ConnectRunner(new DatasetServer(spark), 2, whole - 1));
      assertTrue(split.execution().orElseThrow().broadcastBytes() < whole);
      assertEquals(run.apply(new LocalRunner(0)).tests(), split.tests());
      DiagnosisResult here = run.apply(new ConnectRunner(new DatasetServer(spark), 2, 1000));
      assertEquals(split.tests(), here.tests());
      assertTrue(here.execution().orElseThrow().notes().toString().contains("ran on the client"));
    }
  }
}
