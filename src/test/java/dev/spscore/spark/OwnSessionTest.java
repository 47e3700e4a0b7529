package dev.spscore.spark;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.spscore.api.Data;
import dev.spscore.api.DiagnoseOptions;
import dev.spscore.api.Diagnosis;
import dev.spscore.api.Regression;
import dev.spscore.api.SpatialWeights;
import dev.spscore.api.Spscore;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;

class OwnSessionTest {
  private static final Regression CRIME =
      Regression.of(Data.fromFile("data-samples/columbus.csv"), "CRIME ~ INC + HOVAL")
          .withId("NEIG")
          .withWeights(SpatialWeights.fromFile("data-samples/columbus.gal"));

  @Test
  void aCallThatEndsLeavesTheSessionToThoseStillUsingIt() {
    CallSession first = new CallSession(null, "local[1]", null);
    SparkSession spark = first.get().spark();
    try (CallSession second = new CallSession(null, "local[2]", null)) {
      assertEquals(spark, second.get().spark());
      assertEquals(Optional.empty(), Session.running(), "it must not be lent to a result");
      first.close();
      assertFalse(spark.sparkContext().isStopped());
    }
    assertTrue(spark.sparkContext().isStopped());
  }

  @Test
  void threadsAndInstancesThatRaceAllGetTheirNumbers() throws Exception {
    Spscore shared = Spscore.create().withMaster("local[2]");
    List<Spscore> instances = List.of(shared, shared, Spscore.create().withMaster("local[1]"));
    ExecutorService threads = Executors.newFixedThreadPool(instances.size());
    try {
      // The second round runs on threads that still remember the session of the first.
      for (int round = 0; round < 2; round++) {
        List<Callable<Boolean>> calls = new ArrayList<>();
        for (Spscore instance : instances) {
          DiagnoseOptions options =
              DiagnoseOptions.defaults()
                  .withTests("slm-error")
                  .withBootstrap(9 + 20_000 * calls.size());
          calls.add(
              () -> {
                Diagnosis result = instance.diagnose(CRIME, options);
                assertTrue(result.execution().orElseThrow().engine().startsWith("spark"));
                return result.tests().equals(Spscore.create().diagnose(CRIME, options).tests());
              });
        }
        for (Future<Boolean> same : threads.invokeAll(calls)) {
          assertTrue(same.get());
        }
      }
    } finally {
      threads.shutdown();
    }
    assertEquals(Optional.empty(), Session.running());
  }
}
