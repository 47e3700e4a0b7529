package dev.spscore.spark;

import dev.spscore.InputException;
import dev.spscore.io.table.Table;
import dev.spscore.report.FlatTable;
import dev.spscore.support.Text;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** Moves tables between DataFrames and the driver. */
public final class Frames {
  public static final String NAME = "the DataFrame";

  private Frames() {}

  /**
   * Wraps a DataFrame that a request holds. Its session runs the replications, unless the call has
   * another.
   */
  static Frame adopt(Serializable held, CallSession session) {
    Dataset<Row> frame = ((Dataset<?>) held).toDF();
    session.adopt(Session.borrowed(frame.sparkSession()));
    return new SessionFrame(frame);
  }

  static String quoted(String name) {
    return "`" + name.replace("`", "``") + "`";
  }

  public static boolean hasSedonaWeights(Dataset<Row> frame) {
    return Arrays.stream(frame.schema().fields())
        .anyMatch(field -> field.name().equals("weights") && field.dataType() instanceof ArrayType);
  }

  /**
   * The edges in a column of Sedona's type {@code array<struct<neighbor: struct, value: double>>}.
   */
  public static Dataset<Row> sedonaEdges(Dataset<Row> frame, String id, String column) {
    List<String> names = List.of(frame.schema().fieldNames());
    StructField own = frame.schema().fields()[Table.position(NAME, names, id)];
    StructField weights = frame.schema().fields()[Table.position(NAME, names, column)];
    boolean valid =
        weights.dataType() instanceof ArrayType array
            && array.elementType() instanceof StructType link
            && List.of(link.fieldNames()).containsAll(List.of("neighbor", "value"))
            && link.apply("neighbor").dataType() instanceof StructType neighbour
            && List.of(neighbour.fieldNames()).contains(own.name());
    if (!valid) {
      throw new InputException(
          "The column %s should be an array of structs with a value and a neighbor that holds %s, but is %s."
              .formatted(Text.quote(column), Text.quote(id), weights.dataType().simpleString()));
    }
    // A unit without neighbours becomes a self-link of weight zero, which names it and no more.
    return frame
        .selectExpr(
            quoted(own.name()) + " as src", "explode_outer(" + quoted(weights.name()) + ") as link")
        .selectExpr(
            "src",
            "if(link is null, src, link.neighbor." + quoted(own.name()) + ") as dst",
            "if(link is null, 0d, link.value) as weight");
  }

  public static Dataset<Row> toFrame(SparkSession spark, FlatTable table) {
    List<StructField> fields = new ArrayList<>();
    table
        .columns()
        .forEach(
            (name, type) -> fields.add(DataTypes.createStructField(name, sqlType(type), true)));
    return spark.createDataFrame(
        table.rows().stream().map(RowFactory::create).collect(Collectors.toList()),
        DataTypes.createStructType(fields));
  }

  private static DataType sqlType(FlatTable.Type type) {
    return switch (type) {
      case TEXT -> DataTypes.StringType;
      case WHOLE -> DataTypes.LongType;
      case NUMBER -> DataTypes.DoubleType;
      case FLAG -> DataTypes.BooleanType;
    };
  }
}
