package dev.spscore.cli;

import dev.spscore.api.Data;
import dev.spscore.api.Result;
import dev.spscore.api.SpatialWeights;
import dev.spscore.api.Spscore;
import dev.spscore.spark.Frames;
import dev.spscore.support.Lists;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** The entry point for PySpark and other callers that hold only DataFrames and a map of options. */
public final class Gateway {
  private Gateway() {}

  /**
   * Runs a command of the command line on the given session.
   *
   * @param command diagnose, fit, predict, compare, simulate or weights
   * @param data stands for {@code --data}; may be null
   * @param edges an edge list, or a frame with Sedona's {@code weights} column, that stands for
   *     {@code --weights}; may be null
   * @param options flags without their dashes. True turns a switch on, and a list repeats the flag.
   */
  public static Result run(
      SparkSession spark,
      String command,
      @Nullable Dataset<Row> data,
      @Nullable Dataset<Row> edges,
      Map<String, ?> options) {
    List<String> arguments = new ArrayList<>(List.of(command));
    options.forEach(
        (name, value) -> {
          String flag = "--" + name.replace('_', '-');
          if (value instanceof Collection<?> values) {
            boolean oneValue = flag.equals("--coords") || flag.equals("--groups");
            (oneValue ? List.of(Lists.join(",", values, Object::toString)) : values)
                .forEach(each -> arguments.add(flag + "=" + each));
          } else if (value != null && !value.equals(false)) {
            arguments.add(value.equals(true) ? flag : flag + "=" + value);
          }
        });
    return parse(arguments, data, edges).runOrRescue(Spscore.on(spark), System.out, System.err);
  }

  static Subcommand parse(
      List<String> arguments, @Nullable Dataset<Row> data, @Nullable Dataset<Row> edges) {
    Subcommand command = Arguments.require(arguments);
    if (!(command instanceof DataCommand parsed)) {
      return command;
    }
    parsed.data.given = data == null ? null : Data.of(data);
    if (edges != null) {
      String id = parsed.data.id;
      parsed.weights.given =
          id != null && Frames.hasSedonaWeights(edges)
              ? SpatialWeights.fromSedona(edges, id, "weights")
              : SpatialWeights.fromEdges(edges);
    }
    return parsed;
  }
}
