package dev.spscore.ml;

import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;
import org.apache.spark.ml.param.StringArrayParam;

/** The parameters of {@link SpatialRegression} and its model. An empty text means none. */
public interface SpatialParams extends Params {
  /** The version of the layout in which a stage is saved. */
  int FORMAT_VERSION = 1;

  default Param<String> featuresCol() {
    return new Param<>(uid(), "featuresCol", "The column of vectors that holds the regressors.");
  }

  default Param<String> labelCol() {
    return new Param<>(uid(), "labelCol", "The column of the outcome.");
  }

  default Param<String> predictionCol() {
    return new Param<>(uid(), "predictionCol", "The column that transform adds.");
  }

  default Param<String> idCol() {
    return new Param<>(uid(), "idCol", "The column that names each unit.");
  }

  default Param<String> timeCol() {
    return new Param<>(uid(), "timeCol", "A panel's column of periods.");
  }

  default Param<String> weightCol() {
    return new Param<>(uid(), "weightCol", "A column of case weights.");
  }

  default Param<String> neighbours() {
    return new Param<>(
        uid(),
        "neighbours",
        "A weights file, a Parquet edge list or table:NAME, unless there are groupCols.");
  }

  default Param<String> modelType() {
    return new Param<>(uid(), "modelType", "The model, such as lag, slx or shock.");
  }

  default Param<String> method() {
    return new Param<>(uid(), "method", "ml, robust or iv.");
  }

  default Param<String> vcov() {
    return new Param<>(uid(), "vcov", "iid, robust or cluster:COL, where the method takes one.");
  }

  default StringArrayParam groupCols() {
    return new StringArrayParam(
        this, "groupCols", "Rows that agree in all these columns are neighbours.");
  }

  default StringArrayParam absorbCols() {
    return new StringArrayParam(
        this, "absorbCols", "The columns whose fixed effects are absorbed.");
  }

  default IntParam formatVersion() {
    return new IntParam(uid(), "formatVersion", "The version of the saved layout.");
  }
}
