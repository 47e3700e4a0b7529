package dev.spscore.api;

import dev.spscore.InputException;
import dev.spscore.report.Report;
import dev.spscore.sample.RowTable;
import dev.spscore.spark.CallSession;
import dev.spscore.spark.Frames;
import dev.spscore.spark.Session;
import dev.spscore.support.Lists;
import dev.spscore.support.Names;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** What a call returned, in any of its renderings. */
public abstract sealed class Result
    permits Comparison, Diagnosis, Fit, Prediction, Results, Simulation, WeightsDescription {
  private final Report report;
  private final List<String> notes;
  private final Optional<RowTable> rows;
  private final @Nullable Session session;

  Result(Report report, List<String> notes, CallSession call) {
    this(report, notes, call, Optional.empty());
  }

  Result(Report report, List<String> notes, CallSession call, Optional<RowTable> rows) {
    this.rows = rows;
    this.report = report;
    this.notes = notes;
    this.session = call.borrowed();
  }

  /**
   * What was assumed, dropped or approximated on the way to the result. These notes should be read.
   */
  public List<String> notes() {
    return notes;
  }

  /** The result as text. For a diagnosis, this is the conclusion and the tests behind it. */
  public String toText() {
    return report.document().toText(false);
  }

  /**
   * The result as text. For a diagnosis, this adds the rule, the models compared and every test.
   */
  public String toDetailedText() {
    return report.document().toText(true);
  }

  public String toJson() {
    return report.tree().toJson();
  }

  /** The rows of {@link #toDF} as CSV. The notes are left out. */
  public String toCsv() {
    return report.table().toCsv();
  }

  /** The columns of {@link #toDF}, each with its type: text, whole, number or flag. */
  public Map<String, String> columns() {
    Map<String, String> types = new LinkedHashMap<>();
    report.table().columns().forEach((name, type) -> types.put(name, Names.of(type)));
    return Collections.unmodifiableMap(types);
  }

  /** The rows of {@link #toDF}: strings, longs, doubles, booleans and nulls. */
  public List<List<@Nullable Object>> rows() {
    return Lists.map(report.table().rows(), Arrays::asList);
  }

  /** The result as one HTML page that needs no other file. */
  public String toHtml() {
    return report.document().toHtml();
  }

  /** The result as a DataFrame, in the session that the call used, or else in the running one. */
  public Dataset<Row> toDF() {
    return toDF(sparkOf(session));
  }

  static SparkSession sparkOf(@Nullable Session session) {
    return session != null
        ? session.spark()
        : Session.running()
            .orElseThrow(
                () -> new InputException("toDF needs a Spark session, and none is running."));
  }

  /** The values for each row of the data, such as its residual. */
  public RowFrame rowFrame() {
    return new RowFrame(
        rows.orElseThrow(
            () ->
                new InputException(
                    "This result has kept no rows. Ask for them with the option withRows().")),
        session);
  }

  public Dataset<Row> toDF(SparkSession spark) {
    return Frames.toFrame(spark, report.table());
  }

  @Override
  public String toString() {
    return toText();
  }
}
