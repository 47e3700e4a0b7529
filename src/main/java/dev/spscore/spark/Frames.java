package dev.spscore.spark;

import dev.spscore.InputException;
import dev.spscore.io.table.Column;
import dev.spscore.io.table.Table;
import dev.spscore.io.table.Wanted;
import dev.spscore.report.FlatTable;
import dev.spscore.support.Indices;
import dev.spscore.support.Lists;
import dev.spscore.support.Text;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** Moves tables between DataFrames and the driver. */
public final class Frames {
  public static final String NAME = "the DataFrame";

  private static final Set<String> NESTED = Set.of("struct", "map", "array");

  private Frames() {}

  /** For a DataFrame that a request holds. Its session runs the replications, if no other does. */
  static Dataset<Row> adopt(Serializable held, CallSession session) {
    Dataset<Row> frame = ((Dataset<?>) held).toDF();
    session.adopt(Session.borrowed(frame.sparkSession()));
    return frame;
  }

  /** Some of a DataFrame's columns, and how blocks of their rows become a table. */
  record Selection(String source, List<String> names, int[] positions, RowBlocks.Kind[] kinds)
      implements Serializable {
    Table table(List<byte[]> blocks) {
      List<Column> read =
          new RowBlocks(kinds, 0).read(blocks, Lists.of(positions, names::get), source);
      Map<Integer, Column> columns = new HashMap<>();
      IntStream.range(0, positions.length).forEach(c -> columns.put(positions[c], read.get(c)));
      return new Table(source, names, columns, read.get(0).size(), row -> "a row", false);
    }

    /** In blocks of about that many bytes. */
    Dataset<byte[]> blocks(Dataset<Row> frame, int bytes) {
      StructField[] fields = frame.schema().fields();
      // By position, since Spark takes names that differ only in letter case for the same.
      String[] plain = new String[fields.length];
      Arrays.setAll(plain, j -> "c" + j);
      String[] selected = new String[positions.length];
      for (int c = 0; c < selected.length; c++) {
        int j = positions[c];
        selected[c] = select(plain[j], fields[j].dataType(), kinds[c]) + " as " + plain[j];
      }
      Session.borrowed(frame.sparkSession()).withOwnCode();
      return frame
          .toDF(plain)
          .selectExpr(selected)
          .mapPartitions(new RowBlocks(kinds, bytes), Encoders.BINARY());
    }
  }

  /** The wanted columns. The schema is checked before any job starts. */
  public static Table collect(Dataset<Row> frame, String source, Wanted wanted) {
    Selection selection = selection(frame, source, wanted);
    Table table = selection.table(selection.blocks(frame, 1 << 20).collectAsList());
    if (table.rows() == 0) {
      throw new InputException("There are no rows in " + source + ".");
    }
    return table;
  }

  static Selection selection(Dataset<Row> frame, String source, Wanted wanted) {
    StructField[] fields = frame.schema().fields();
    List<String> names = Arrays.stream(fields).map(StructField::name).toList();
    wanted.required().forEach(name -> Table.position(source, names, name));
    int[] positions = Indices.where(fields.length, j -> isWanted(fields[j], wanted));
    RowBlocks.Kind[] kinds =
        Lists.of(positions, j -> kind(fields[j], source)).toArray(RowBlocks.Kind[]::new);
    if (positions.length == 0) {
      throw new InputException(
          "To pair weights with " + source + ", name the id column with --id.");
    }
    return new Selection(source, names, positions, kinds);
  }

  private static boolean isWanted(StructField field, Wanted wanted) {
    String type = field.dataType().typeName();
    boolean odd = NESTED.contains(type) || type.matches("vector|binary");
    return odd ? wanted.includesOdd(field.name()) : wanted.includes(field.name());
  }

  private static RowBlocks.Kind kind(StructField field, String source) {
    DataType type = field.dataType();
    if (type.typeName().equals("vector")
        || (type instanceof ArrayType array && array.elementType() instanceof NumericType)) {
      return RowBlocks.Kind.VECTOR;
    }
    if (NESTED.contains(type.typeName())) {
      throw new InputException(
          "In %s, the column %s has the type %s, which cannot be used here."
              .formatted(source, Text.quote(field.name()), type.simpleString()));
    }
    boolean text = type.typeName().matches("(string|char|varchar).*");
    return switch (type.typeName()) {
      case "long" -> RowBlocks.Kind.WHOLE;
      case "float" -> RowBlocks.Kind.FLOAT;
      case "double", "integer", "short", "byte" -> RowBlocks.Kind.NUMBER;
      default -> text ? RowBlocks.Kind.TEXT : RowBlocks.Kind.PRINTED;
    };
  }

  /** Python's {@code _connect} does the same. */
  private static String select(String name, DataType type, RowBlocks.Kind kind) {
    String text = "cast(" + name + " as string)";
    if (type.typeName().matches("string collate (?!UTF8_BINARY$).*")) {
      // Spellings that the collation takes for equal all become the first of them.
      return "min(collate(" + name + ", 'UTF8_BINARY')) over (partition by " + name + ")";
    }
    return switch (type.typeName()) {
      case "binary" -> "hex(" + name + ")";
      case "boolean" -> "upper(" + text + ")";
      // The hour that daylight saving repeats is written 01B:30:00 the second time.
      case "timestamp" ->
          "if(try_cast(%s as timestamp) < %s, overlay(%s placing 'B' from 14 for 0), %s)"
              .formatted(text, name, text, text);
      default -> kind.travelsAsText() ? text : name;
    };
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
