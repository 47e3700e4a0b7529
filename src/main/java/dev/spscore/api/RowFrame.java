package dev.spscore.api;

import dev.spscore.InputException;
import dev.spscore.io.table.RowBlock;
import dev.spscore.sample.RowTable;
import dev.spscore.spark.RowFrames;
import dev.spscore.spark.RowOutputs;
import dev.spscore.spark.Session;
import dev.spscore.support.Names;
import dev.spscore.support.Text;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/**
 * A result's values for each row of the data that was used. docs/results.md says what each column
 * is.
 */
public final class RowFrame {
  private final RowTable table;
  private final @Nullable Session session;

  RowFrame(RowTable table, @Nullable Session session) {
    this.table = table;
    this.session = session;
  }

  /**
   * The names of the columns: first the keys, which are the id and any period, and then the
   * numbers.
   */
  public List<String> columns() {
    return table.columns();
  }

  /** Whether the rows stayed in Spark. Only {@link #toDF} then gives them. */
  public boolean isSharded() {
    return table.held().isEmpty();
  }

  /** A column of numbers, with NaN where there is none. */
  public double[] numbers(String column) {
    int at = place(column, columns().subList(table.keys().size(), columns().size()));
    return held().flatMapToDouble(rows -> Arrays.stream(rows.values()[at])).toArray();
  }

  /** A column of keys, as text. */
  public List<String> keys(String column) {
    int at = place(column, columns().subList(0, table.keys().size()));
    return held()
        .flatMap(rows -> IntStream.range(0, rows.size()).mapToObj(rows.keys().get(at)::text))
        .toList();
  }

  private static int place(String column, List<String> names) {
    if (!names.contains(column)) {
      throw new InputException(
          "The rows have no such column %s. %s"
              .formatted(Text.quote(column), Names.hint(column, names)));
    }
    return names.indexOf(column);
  }

  private Stream<RowBlock> held() {
    if (isSharded()) {
      throw new InputException("These rows stayed in Spark. Take them with toDF().");
    }
    return table.held().stream().map(RowTable.Held::rows);
  }

  /** The rows as a DataFrame, in the session that the call used, or else in the running one. */
  public Dataset<Row> toDF() {
    if (isSharded() && session == null) {
      throw new InputException(
          "These rows were in a Spark session that ended with the call. Use Spscore.on(spark), or withRowsWrittenTo.");
    }
    return RowFrames.toFrame(Result.sparkOf(session), table);
  }

  /**
   * Frees the executors' copy of sharded rows. On Spark Connect the copy may be a scratch table,
   * which nothing else drops.
   */
  public void release() {
    table.release();
  }

  /** Internal, for spscore's Python package. */
  public Map<String, Object> forCaller(Path folder, boolean takesFrame) {
    return RowOutputs.forCaller(table, folder, takesFrame);
  }
}
