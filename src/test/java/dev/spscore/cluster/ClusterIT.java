package dev.spscore.cluster;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.spscore.testing.Cli;
import java.io.File;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The built jar under SparkSubmit, with executors in processes of their own. */
class ClusterIT {
  private static final String CLUSTER = "--master local-cluster[2,1,1024]";
  private static final String KRYO =
      "--conf spark.serializer=org.apache.spark.serializer.KryoSerializer";
  private static final String VECTOR = "--properties-file conf/spark-defaults.conf";
  private static final String JAR = "target/spscore.jar";
  private static final String DIAGNOSE =
      "diagnose " + Cli.COLUMBUS + " --tests all --bootstrap 199";
  private static final String SIMULATE =
      "simulate --layout queen --n 20 --periods 3 --effects random --error 0.3 --tests all --replications 16 --bootstrap 19";

  private static final String SHARDED_GROUPS =
      "diagnose --data data-samples/star-kindergarten.csv --id pupil --groups teacher --formula math~small+girl|school --bootstrap 99 --distribute always";
  private static final String SHARDED_LINKS =
      "diagnose " + Cli.PRODUC + " --effects two-way --bootstrap 99 --distribute always";

  private static SparkHome three;
  private static SparkHome four;

  @TempDir Path folder;

  @BeforeAll
  static void install() throws Exception {
    three = SparkHome.of(System.getProperty("spark3.version"), "2.12");
    four = SparkHome.of(System.getProperty("spark4.version"), "2.13");
  }

  private static JsonNode submit(SparkHome home, String settings, Object... command)
      throws Exception {
    try (Child child =
        home.submit(
            Stream.of(Stream.of(settings, JAR), Arrays.stream(command), Stream.of("--format json"))
                .flatMap(part -> part)
                .toArray())) {
      return Cli.parse(child.succeed());
    }
  }

  @Test
  void javaSerializationWithThePlainKernelGivesTheSameNumbers() throws Exception {
    JsonNode result = submit(three, CLUSTER, DIAGNOSE, "--master local[1] --partitions 3");
    assertEquals(Cli.json(DIAGNOSE).get("tests"), result.get("tests"));
    assertEquals("spark local-cluster[2,1,1024]", result.at("/execution/engine").asText());
    assertEquals("plain", result.at("/execution/kernel").asText());
    assertTrue(
        result
            .get("notes")
            .toString()
            .contains("--add-modules=jdk.incubator.vector to spark.executor.extraJavaOptions"));
  }

  @Test
  void kryoWithTheVectorKernelGivesTheSameNumbers() throws Exception {
    JsonNode result = submit(three, CLUSTER + " " + KRYO + " " + VECTOR, DIAGNOSE);
    assertEquals(Cli.json(DIAGNOSE).get("tests"), result.get("tests"));
    assertTrue(result.at("/execution/kernel").asText().contains("vector"));
  }

  @Test
  void sparkFourRunsTheSameJar() throws Exception {
    assertEquals(
        Cli.json(SIMULATE).get("cells"),
        submit(
                four,
                CLUSTER + " " + KRYO,
                SIMULATE,
                "--checkpoint",
                new StringBuilder("file:" + folder))
            .get("cells"));
  }

  @Test
  void killingAnExecutorChangesNothing() throws Exception {
    String job =
        "diagnose "
            + Cli.COLUMBUS
            + " --tests lm-error-given-lag --bootstrap 200000 --partitions 40";
    try (Child child = three.submit(CLUSTER, JAR, job, "--format json")) {
      child.await(() -> child.log().contains("Finished task"));
      assertTrue(child.childJvms().findFirst().orElseThrow().destroyForcibly());
      assertEquals(Cli.json(job).get("tests"), Cli.parse(child.succeed()).get("tests"));
      assertTrue(child.log().contains("Lost executor"));
    }
  }

  @Test
  void shardsOutliveAnExecutor() throws Exception {
    try (Child child = three.submit(CLUSTER, JAR, SHARDED_LINKS, "--format json")) {
      // By then the shards are on the executors' disks, and have been shuffled between them.
      child.await(() -> child.log().contains("Got job 12 "));
      assertTrue(child.childJvms().findFirst().orElseThrow().destroyForcibly());
      assertEquals(Cli.json(SHARDED_LINKS).get("tests"), Cli.parse(child.succeed()).get("tests"));
      assertTrue(child.log().contains("Lost executor"));
    }
  }

  @Test
  void shardsRunOnSparkFourWithKryo() throws Exception {
    JsonNode expected = Cli.json(SHARDED_GROUPS);
    JsonNode result = submit(four, CLUSTER + " " + KRYO + " " + VECTOR, SHARDED_GROUPS);
    assertEquals(expected.get("tests"), result.get("tests"));
    assertEquals(expected.get("conclusion"), result.get("conclusion"));
  }

  @Test
  void inClusterModeEvenAJobWithoutTasksStartsAContext() throws Exception {
    try (Child child =
        new Child(
            Path.of("."),
            Map.of(),
            Child.java(),
            "@conf/jvm.options -Dspark.master=local[1] -Dspark.submit.deployMode=cluster -Dspark.ui.enabled=false -cp",
            new StringBuilder(JAR + File.pathSeparator + three.folder().resolve("jars/*")),
            "dev.spscore.cli.Main weights --weights data-samples/columbus.gal")) {
      assertTrue(child.succeed().contains("232 links"));
      assertTrue(child.log().contains("Successfully stopped SparkContext"));
    }
  }

  @Test
  void badInputExitsWithTwo() throws Exception {
    try (Child child = three.submit("--master local[1]", JAR, DIAGNOSE.replace("INC", "INK"))) {
      assertEquals(2, child.status());
      assertTrue(child.log().contains("no column 'INK'"));
    }
  }

  @Test
  void sparkConnectGivesTheSameNumbers() throws Exception {
    int port;
    try (var socket = new java.net.ServerSocket(0, 1, java.net.InetAddress.getLoopbackAddress())) {
      port = socket.getLocalPort();
    }
    // Parquet makes the data a DataFrame on the server, which has none of our classes to start
    // with.
    Path parquet = folder.resolve("columbus.parquet");
    try (SparkSession local =
        SparkSession.builder()
            .master("local[1]")
            .config("spark.driver.host", "127.0.0.1")
            .config("spark.driver.bindAddress", "127.0.0.1")
            .config("spark.ui.enabled", "false")
            .getOrCreate()) {
      local
          .read()
          .option("header", true)
          .option("inferSchema", true)
          .csv("data-samples/columbus.csv")
          .repartition(3)
          .write()
          .parquet(parquet.toString());
    }
    try (Child server =
        four.submit(
            "--master local[2] --class org.apache.spark.sql.connect.service.SparkConnectServer --conf spark.connect.grpc.binding.address=127.0.0.1",
            "--conf spark.connect.grpc.binding.port=" + port,
            "spark-internal")) {
      server.await(() -> server.log().contains("Spark Connect server started"));
      JsonNode result =
          submit(
              four,
              "--remote sc://127.0.0.1:" + port,
              DIAGNOSE.replace("--data data-samples/columbus.csv", ""),
              "--data",
              parquet);
      assertEquals("spark connect", result.at("/execution/engine").asText());
      assertEquals(Cli.json(DIAGNOSE).get("tests"), result.get("tests"));
      for (String sharded :
          List.of(
              SHARDED_GROUPS, "diagnose " + Cli.COLUMBUS + " --bootstrap 99 --distribute always")) {
        JsonNode remote =
            submit(four, "--remote sc://127.0.0.1:" + port, sharded, "--partitions 2");
        assertEquals("spark connect", remote.at("/execution/engine").asText());
        assertEquals(Cli.json(sharded).get("tests"), remote.get("tests"));
      }
    }
  }
}
