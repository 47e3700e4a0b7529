package dev.spscore.api;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.spscore.InputException;
import dev.spscore.cli.Gateway;
import dev.spscore.option.Metric;
import dev.spscore.option.OutcomeFamily;
import dev.spscore.result.TestResult;
import dev.spscore.testing.Cli;
import dev.spscore.testing.Slow;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.spark.ml.classification.LogisticRegression;
import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.ml.linalg.DenseMatrix;
import org.apache.spark.ml.linalg.SparseMatrix;
import org.apache.spark.ml.regression.GeneralizedLinearRegression;
import org.apache.spark.ml.regression.LinearRegression;
import org.apache.spark.mllib.linalg.distributed.CoordinateMatrix;
import org.apache.spark.mllib.linalg.distributed.MatrixEntry;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Slow
class SparkApiTest {
  private static final String FORMULA = "CRIME ~ INC + HOVAL";
  private static final SpatialWeights FILE = SpatialWeights.fromFile("data-samples/columbus.gal");
  private static final DiagnoseOptions OPTIONS =
      DiagnoseOptions.defaults()
          .withTests("lm-error", "slm-opg-error", "slm-lag")
          .withBootstrap(99);

  @TempDir static Path folder;
  private static SparkSession spark;
  private static Dataset<Row> frame;
  private static Dataset<Row> edges;
  private static List<TestResult> expected;

  @BeforeAll
  static void start() {
    expected =
        Spscore.create()
            .diagnose(
                Regression.of(Data.fromFile("data-samples/columbus.csv"), FORMULA)
                    .withId("NEIG")
                    .withWeights(FILE),
                OPTIONS)
            .tests();
    spark =
        SparkSession.builder()
            .master("local[2]")
            .config("spark.driver.host", "127.0.0.1")
            .config("spark.driver.bindAddress", "127.0.0.1")
            .config("spark.ui.enabled", "false")
            .config("spark.sql.shuffle.partitions", "2")
            .config("spark.sql.warehouse.dir", folder.resolve("warehouse").toString())
            .getOrCreate();
    Path list = folder.resolve("edges.csv");
    Spscore.create().describe(WeightsRequest.of(FILE).writtenTo(list.toString()));
    frame = read("data-samples/columbus.csv").repartition(5).cache();
    edges = read(list.toString()).repartition(3).cache();
  }

  private static Dataset<Row> read(String path) {
    return spark.read().option("header", true).option("inferSchema", true).csv(path);
  }

  @AfterAll
  static void stop() {
    spark.stop();
  }

  private static Diagnosis diagnose(Regression regression, SpatialWeights weights) {
    return Spscore.create().diagnose(regression.withId("NEIG").withWeights(weights), OPTIONS);
  }

  @Test
  void aDataFrameGivesTheFilesNumbersOnItsOwnSession() {
    Diagnosis diagnosis = diagnose(Regression.of(frame, FORMULA), FILE);
    assertEquals(expected, diagnosis.tests());
    assertEquals("spark local[2]", diagnosis.execution().orElseThrow().engine());
    List<Row> rows = diagnosis.toDF().collectAsList();
    assertEquals(3, rows.size());
    assertEquals(
        expected.get(2).bootstrap().orElseThrow().pValue().orElseThrow(),
        rows.get(2).<Double>getAs("bootstrap_p_value"));
    assertFalse(spark.sparkContext().isStopped());
  }

  @Test
  void everySourceOfWeightsGivesTheSameNumbers() {
    // Doubling the links to higher ids makes the matrix asymmetric, so a transposition would show.
    Dataset<Row> directed = edges.selectExpr("src", "dst", "if(src < dst, 2d, 1d) as weight");
    double[][] matrix = new double[49][49];
    directed
        .collectAsList()
        .forEach(row -> matrix[row.getInt(0) - 1][row.getInt(1) - 1] = row.getDouble(2));
    DenseMatrix dense =
        new DenseMatrix(
            49, 49, Arrays.stream(matrix).flatMapToDouble(Arrays::stream).toArray(), true);
    SparseMatrix byColumn = dense.toSparseColMajor();
    directed.createOrReplaceTempView("directed");
    Dataset<Row> sedona =
        spark.sql(
            "select src as NEIG, collect_list(struct(struct(dst as NEIG) as neighbor, weight as value)) as weights from directed group by src");
    List<SpatialWeights> sources =
        List.of(
            SpatialWeights.fromMatrix(matrix),
            SpatialWeights.fromSparseMatrix(byColumn),
            SpatialWeights.fromSparseMatrix(dense.toSparseRowMajor()),
            SpatialWeights.fromBreeze((breeze.linalg.CSCMatrix<?>) byColumn.asBreeze()),
            SpatialWeights.fromCoordinateMatrix(
                new CoordinateMatrix(
                    directed
                        .javaRDD()
                        .map(
                            row ->
                                new MatrixEntry(
                                    row.getInt(0) - 1, row.getInt(1) - 1, row.getDouble(2)))
                        .rdd(),
                    49,
                    49)),
            SpatialWeights.fromSedona(sedona, "NEIG", "weights"));
    List<TestResult> byEdges =
        diagnose(Regression.of(frame, FORMULA), SpatialWeights.fromEdges(directed)).tests();
    assertNotEquals(expected, byEdges);
    sources.forEach(
        weights -> assertEquals(byEdges, diagnose(Regression.of(frame, FORMULA), weights).tests()));
  }

  @Test
  void featuresAndFittedModelsNameTheColumns() {
    Dataset<Row> assembled =
        new VectorAssembler()
            .setInputCols(new String[] {"INC", "HOVAL"})
            .setOutputCol("features")
            .transform(frame);
    assertEquals(
        expected, diagnose(Regression.ofFeatures(assembled, "features", "CRIME"), FILE).tests());
    LinearRegression learner = new LinearRegression().setLabelCol("CRIME");
    assertEquals(
        expected, diagnose(Regression.ofModel(assembled, learner.fit(assembled)), FILE).tests());
    var weighted = learner.setWeightCol("HOVAL").fit(assembled);
    assertArrayEquals(
        weighted.coefficients().toArray(),
        diagnose(Regression.ofModel(assembled, weighted), FILE).regression().coefficients().stream()
            .skip(1)
            .mapToDouble(each -> each.estimate())
            .toArray(),
        1e-9);
    assertThrows(
        InputException.class,
        () -> Regression.ofModel(assembled, learner.setRegParam(1).fit(assembled)));
  }

  @Test
  void generalizedModelsKeepTheirFamilyAndOffset() {
    Dataset<Row> assembled =
        new VectorAssembler()
            .setInputCols(new String[] {"INC"})
            .setOutputCol("features")
            .transform(frame.selectExpr("*", "double(CRIME > 40) as high", "log(HOVAL) as base"));
    for (GeneralizedLinearRegression learner :
        List.of(
            new GeneralizedLinearRegression()
                .setFamily("binomial")
                .setLink("probit")
                .setLabelCol("high"),
            new GeneralizedLinearRegression()
                .setFamily("poisson")
                .setLabelCol("NEIG")
                .setOffsetCol("base"))) {
      var model = learner.setTol(1e-10).fit(assembled);
      assertEquals(
          model.coefficients().apply(0),
          Spscore.create()
              .diagnose(Regression.ofModel(assembled, model).withId("NEIG").withWeights(FILE))
              .regression()
              .coefficients()
              .get(1)
              .estimate(),
          1e-8);
    }
    Regression logit =
        Regression.ofModel(assembled, new LogisticRegression().setLabelCol("high").fit(assembled))
            .withId("NEIG")
            .withWeights(FILE);
    DiagnoseOptions drawn = DiagnoseOptions.defaults().withBootstrap(99);
    assertEquals(
        Spscore.create()
            .diagnose(
                Regression.of(Data.fromFile("data-samples/columbus.csv"), "I(CRIME > 40) ~ INC")
                    .withFamily(OutcomeFamily.LOGIT)
                    .withId("NEIG")
                    .withWeights(FILE),
                drawn)
            .tests(),
        Spscore.on(spark).withPartitions(3).diagnose(logit, drawn).tests());
    var gamma =
        new GeneralizedLinearRegression()
            .setFamily("gamma")
            .setLabelCol("HOVAL")
            .setLink("log")
            .fit(assembled);
    assertThrows(InputException.class, () -> Regression.ofModel(assembled, gamma));
  }

  @Test
  void partitioningChangesNothingEvenWithoutIds() {
    Function<Dataset<Row>, String> run =
        data ->
            Spscore.create()
                .diagnose(
                    Regression.of(data, FORMULA)
                        .withWeights(SpatialWeights.nearest(3, Metric.PLANAR, "X", "Y")),
                    OPTIONS)
                .toJson();
    assertEquals(run.apply(frame), run.apply(frame.orderBy("Y").repartition(2)));
    assertTrue(
        assertThrows(
                InputException.class,
                () -> Spscore.create().diagnose(Regression.of(frame, FORMULA).withWeights(FILE)))
            .getMessage()
            .contains("--id"));
  }

  @Test
  void theSchemaIsCheckedBeforeAnyJob() {
    Dataset<Row> failing =
        frame.selectExpr("NEIG", "cast(raise_error('ran') as double) as CRIME", "INC");
    assertTrue(
        assertThrows(InputException.class, () -> diagnose(Regression.of(failing, FORMULA), FILE))
            .getMessage()
            .contains("no column 'HOVAL'"));
  }

  @Test
  void nullsAreMissingAndLongIdsKeepTheirDigits() {
    Dataset<Row> data =
        frame.selectExpr(
            "NEIG + 9007199254740992L as NEIG",
            "if(NEIG = 2, null, CRIME) as CRIME",
            "INC",
            "cast(HOVAL as decimal(12, 6)) as HOVAL");
    Diagnosis diagnosis =
        diagnose(
            Regression.of(data, FORMULA),
            SpatialWeights.fromEdges(
                edges.selectExpr(
                    "src + 9007199254740992L as src", "dst + 9007199254740992L as dst")));
    assertEquals(48, diagnosis.sample().units());
    assertTrue(
        diagnosis.notes().get(0).contains("id '9007199254740994'"), diagnosis.notes().toString());
  }

  @Test
  void parquetTablesAndHadoopPathsWork() throws IOException {
    Path parquet = folder.resolve("with space.parquet");
    frame.write().parquet(parquet.toString());
    edges.write().saveAsTable("links");
    Path out = folder.resolve("out/result.json");
    Cli run =
        Cli.run(
            "diagnose --formula CRIME~INC+HOVAL --id NEIG --weights table:links --data",
            parquet,
            "--out",
            new StringBuilder("file:" + out));
    assertEquals(0, run.status(), run.err());
    assertEquals(
        Cli.json("diagnose", Cli.COLUMBUS).get("tests"),
        Cli.parse(Files.readString(out)).get("tests"));
    assertArrayEquals(new String[] {"result.json"}, out.getParent().toFile().list());
    Cli.run("weights --weights table:absent").assertRefused("the table absent");

    Study study =
        Study.create()
            .set("layout", "queen")
            .set("n", 20)
            .set("lag", 0.3)
            .set("replications", 30)
            .set("bootstrap", 19);
    Simulation onSpark =
        Spscore.on(spark)
            .withPartitions(3)
            .simulate(study.withCheckpoint("file:" + folder.resolve("kept")));
    assertEquals(Spscore.create().simulate(study).cells(), onSpark.cells());
    assertTrue(
        Spscore.create()
            .simulate(study.withCheckpoint(folder.resolve("kept").toString()))
            .execution()
            .isEmpty());
    assertEquals(22, onSpark.toDF().filter("measure = 'mean'").count());
  }

  @Test
  void theGatewayTakesTheCommandLinesOptions() {
    Map<String, Object> options =
        Map.of(
            "formula",
            FORMULA,
            "id",
            "NEIG",
            "tests",
            List.of("lm-error", "slm-opg-error", "slm-lag"),
            "bootstrap",
            99,
            "symmetrize",
            true);
    assertEquals(
        expected, ((Diagnosis) Gateway.run(spark, "diagnose", frame, edges, options)).tests());
    JsonNode fit =
        Cli.parse(
            Gateway.run(
                    spark,
                    "fit",
                    frame,
                    null,
                    Map.of(
                        "formula",
                        FORMULA,
                        "model",
                        "lag",
                        "coords",
                        List.of("X", "Y"),
                        "knn",
                        4,
                        "metric",
                        "planar"))
                .toJson());
    assertEquals(196, fit.at("/weights/links").asInt());
  }

  @Test
  void plainArraysNeedNoSession() {
    Data data =
        Data.fromColumns(
            Map.of(
                "y",
                new double[] {1, 2, 4, 8, 5, 7},
                "village",
                new String[] {"a", "a", "a", "b", "b", "b"}));
    Diagnosis diagnosis =
        Spscore.create()
            .diagnose(
                Regression.of(data, "y ~ 1").withWeights(SpatialWeights.fromGroups("village")),
                OPTIONS);
    assertEquals("in-process", diagnosis.execution().orElseThrow().engine());
    // The residuals' group sums are ±6.5 and their squares add up to 37.5; t(W,W) is 6.
    assertEquals(
        6 * (2 * 6.5 * 6.5 - 37.5) / 2 / 37.5 / Math.sqrt(6),
        diagnosis.test("lm-error").statistic().orElseThrow(),
        1e-12);
  }

  @Test
  void absorbedEffectsGiveTheSameNumbersThroughTheGatewayAndAsTasks() {
    Dataset<Row> star =
        spark
            .read()
            .option("header", true)
            .csv("data-samples/star-kindergarten.csv")
            .repartition(3);
    Map<String, Object> options =
        Map.of(
            "formula",
            "math ~ small | school + girl",
            "id",
            "pupil",
            "groups",
            List.of("school", "teacher"),
            "bootstrap",
            19,
            "bootstrap_tests",
            List.of("fe-slm-lag", "het-error"),
            "partitions",
            3);
    JsonNode result = Cli.parse(Gateway.run(spark, "diagnose", star, null, options).toJson());
    assertTrue(result.at("/execution/engine").asText().startsWith("spark"));
    assertEquals(
        Cli.json(
                "diagnose --data data-samples/star-kindergarten.csv --formula math~small|school+girl --id pupil --groups teacher --bootstrap 19 --bootstrap-tests fe-slm-lag,het-error")
            .get("tests"),
        result.get("tests"));
  }
}
