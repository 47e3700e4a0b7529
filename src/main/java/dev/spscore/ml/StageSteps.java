package dev.spscore.ml;

import dev.spscore.InputException;
import dev.spscore.io.table.Table;
import dev.spscore.support.Lists;
import dev.spscore.support.Text;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.util.DefaultParamsReadable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/** What the estimator and its model do alike. */
final class StageSteps {
  private StageSteps() {}

  static void setDefaults(SpatialParams stage) {
    stage.setDefault(stage.featuresCol(), "features");
    stage.setDefault(stage.labelCol(), "label");
    stage.setDefault(stage.predictionCol(), "prediction");
    stage.setDefault(stage.idCol(), "");
    stage.setDefault(stage.timeCol(), "");
    stage.setDefault(stage.weightCol(), "");
    stage.setDefault(stage.neighbours(), "");
    stage.setDefault(stage.modelType(), "lag");
    stage.setDefault(stage.method(), "");
    stage.setDefault(stage.vcov(), "iid");
    stage.setDefault(stage.groupCols(), new String[0]);
    stage.setDefault(stage.absorbCols(), new String[0]);
    stage.set(stage.formatVersion(), SpatialParams.FORMAT_VERSION);
  }

  static Optional<String> text(SpatialParams stage, Param<String> param) {
    return Optional.of(stage.getOrDefault(param)).filter(text -> !text.isEmpty());
  }

  static String quoted(String column) {
    return "`" + column.replace("`", "``") + "`";
  }

  /** The columns that identify a row: the id, and then any period. */
  static List<String> keys(SpatialParams stage) {
    String id =
        text(stage, stage.idCol())
            .orElseThrow(
                () ->
                    new InputException(
                        "Predictions are joined to the rows by their ids, so the stage needs setIdCol."));
    return Lists.concat(List.of(id), text(stage, stage.timeCol()).stream().toList());
  }

  /**
   * The schema with a column for the predictions. A schema that lacks a column they need is
   * refused.
   */
  static StructType withPredictions(SpatialParams stage, StructType schema) {
    List<String> names = List.of(schema.fieldNames());
    Stream.of(
            keys(stage),
            List.of(stage.getOrDefault(stage.featuresCol())),
            List.of(stage.getOrDefault(stage.groupCols())))
        .flatMap(List::stream)
        .forEach(column -> Table.position("the DataFrame", names, column));
    String output = stage.getOrDefault(stage.predictionCol());
    if (names.stream().anyMatch(output::equalsIgnoreCase)) {
      throw new InputException(
          "The DataFrame has a column %s already. Name another with setPredictionCol."
              .formatted(Text.quote(output)));
    }
    return schema.add(output, DataTypes.DoubleType);
  }

  /** MLlib's own reader, which then refuses a layout that it does not know. */
  static <T extends SpatialParams> MLReader<T> reader() {
    return new MLReader<>() {
      @Override
      public T load(String path) {
        T stage = new DefaultParamsReadable<T>() {}.read().session(sparkSession()).load(path);
        int version = (Integer) stage.getOrDefault(stage.formatVersion());
        if (version > SpatialParams.FORMAT_VERSION) {
          throw new InputException(
              "%s has format version %s, and this spscore reads up to %s. Upgrade spscore."
                  .formatted(path, version, SpatialParams.FORMAT_VERSION));
        }
        return stage;
      }
    };
  }
}
