package dev.spscore.shard;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.spscore.InputException;
import dev.spscore.api.Fit;
import dev.spscore.api.FitOptions;
import dev.spscore.api.Regression;
import dev.spscore.api.SpatialWeights;
import dev.spscore.api.Spscore;
import dev.spscore.ml.SpatialRegression;
import dev.spscore.ml.SpatialRegressionModel;
import dev.spscore.option.Distribute;
import dev.spscore.option.Model;
import dev.spscore.support.Lists;
import dev.spscore.testing.RowsFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Results for each row are the same on shards as in memory, and reach Spark. */
class ShardedRowsTest extends OnShards {
  private static RowsFile rows(String flags, int keys, String where) {
    return RowsFile.of(
        data.folder(), keys, data.flags(flags), "--partitions 2 --distribute", where);
  }

  private static void assertSame(String inMemory, String sharded, int keys) {
    RowsFile expected = rows(inMemory, keys, "never");
    RowsFile actual = rows(sharded, keys, "always");
    assertEquals(expected.rows().keySet(), actual.rows().keySet());
    assertEquals(
        Lists.filter(expected.columns(), name -> !name.startsWith("effect_")), actual.columns());
    expected.assertWithin(actual, 1e-6);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "1; --data @section --id name --groups room; --formula y~x+kind|school --model durbin-shock",
        "2; --data @panel --id id --groups room; --time year --effects fixed --formula y~x --model lag",
        "1; --data @section --id id --weights @links; --formula y~x+lag(z)|region+cohort --model ols --case-weights px"
      })
  void aFitsRowsAndPredictionsAgree(int keys, String given, String model) {
    String fit = "fit " + given + " " + model + " --save ";
    assertSame(fit + "@in_memory", fit + "@on_shards", keys);
    assertSame(
        "predict " + given + " --fit @in_memory", "predict " + given + " --fit @on_shards", keys);
  }

  @Test
  void theRowsOfSeveralResultsSayWhoseTheyAre() {
    String flags =
        "diagnose --data @gaps --id name --groups room --formula c(x,z)~px --by year --tests lm-error --missing year=2000";
    assertSame(flags, flags, 3);
  }

  private static Dataset<Row> section() {
    return spark
        .read()
        .option("header", true)
        .option("inferSchema", true)
        .option("nullValue", "NA")
        .csv(data.flags("@section"));
  }

  @ParameterizedTest
  @EnumSource(names = {"NEVER", "ALWAYS"})
  void aDataFrameOfThemOutlivesTheCall(Distribute where) {
    Regression regression =
        Regression.of(section(), "y ~ x | school")
            .withId("id")
            .withWeights(SpatialWeights.fromGroups("room"));
    Path parquet = data.folder().resolve(where + ".parquet");
    FitOptions options = FitOptions.defaults().withRows().withRowsWrittenTo(parquet.toString());
    Spscore spscore = Spscore.on(spark).withPartitions(2).withDistribute(where);
    Fit fit = spscore.fit(regression, Model.SHOCK, options);
    assertEquals(where == Distribute.ALWAYS, fit.rowFrame().isSharded());
    assertEquals(fit.isSharded() ? 1 : 0, spark.sparkContext().getPersistentRDDs().size());
    for (Dataset<Row> rows :
        List.of(fit.rowFrame().toDF(), spark.read().parquet(parquet.toString()))) {
      Row found =
          rows.join(functions.broadcast(section()), "id")
              .selectExpr("count(*)", "max(abs(y - fitted - residual))")
              .first();
      assertEquals(fit.sample().rows(), found.getLong(0));
      assertEquals(0, found.getDouble(1), 1e-10);
    }
    fit.rowFrame().release();
    assertTrue(
        assertThrows(InputException.class, () -> spscore.fit(regression, Model.SHOCK, options))
            .getMessage()
            .contains("exists already"));
  }

  @Test
  void aPipelineFitsTransformsAndIsSaved() throws IOException {
    SpatialRegression stage =
        new SpatialRegression()
            .setModelType("durbin")
            .setLabelCol("y")
            .setIdCol("name")
            .setGroupCols("room")
            .setAbsorbCols("school");
    VectorAssembler features =
        new VectorAssembler().setInputCols(new String[] {"x", "px"}).setOutputCol("features");
    String path = data.folder().resolve("pipeline").toString();
    stage.save(path + "-stage");
    new Pipeline()
        .setStages(new PipelineStage[] {features, SpatialRegression.load(path + "-stage")})
        .fit(section())
        .save(path);
    PipelineModel loaded = PipelineModel.load(path);
    SpatialRegressionModel model = (SpatialRegressionModel) loaded.stages()[1];

    JsonNode fit =
        inMemory(
            "fit --data @section --id name --groups room --formula y~x+px|school --model durbin --save @model");
    assertEquals(fit.at("/parameters/lag/estimate").asDouble(), model.lag(), 1e-9);
    assertEquals(
        fit.at("/coefficients/px/estimate").asDouble(), model.coefficients().apply(1), 1e-9);
    assertEquals(
        fit.at("/coefficients/lag(x)/estimate").asDouble(),
        model.contextCoefficients().apply(0),
        1e-9);
    assertEquals(fit.at("/covariance/x/px").asDouble(), model.covariance().apply(0, 1), 1e-9);
    RowsFile expected = rows("predict --fit @model --data @section", 1, "never");
    List<Row> all = loaded.transform(section()).selectExpr("name", "prediction").collectAsList();
    assertEquals(SchoolData.PUPILS, all.size());
    for (Row row : all) {
      assertEquals(expected.rows().containsKey(row.getString(0)), !row.isNullAt(1));
      if (!row.isNullAt(1)) {
        assertEquals(expected.value(row.getString(0), "prediction"), row.getDouble(1), 1e-8);
      }
    }

    stage.set(stage.formatVersion(), 2);
    stage.save(path + "-newer");
    assertTrue(
        assertThrows(InputException.class, () -> SpatialRegression.load(path + "-newer"))
            .getMessage()
            .contains("format version 2"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--data @many --groups room --formula y~x+z|school+cohort",
        "--data @section --weights @links --formula y~x+kind"
      })
  void localStatisticsAgree(String flags) {
    String diagnose = "diagnose --id id " + flags + " --tests het-error";
    assertSame(diagnose, diagnose, 1);
  }

  @Test
  void panelTestsAndLeadingGroupsAgree() {
    List<JsonNode> both =
        onBothRoutes(
            "diagnose --data @gaps --id id --time year --groups room --formula y~x+steady|year --tests serial-correlation,het-error");
    assertSameTests(both.get(0), both.get(1));

    assertEquals(5, both.get(0).at("/conclusion/leading_groups").size());
    assertAgree(
        both.get(0).at("/conclusion/leading_groups"),
        both.get(1).at("/conclusion/leading_groups"),
        1e-9,
        "/leading_groups");
  }
}
