package dev.spscore.spark;

import dev.spscore.support.Iterators;
import dev.spscore.support.Lists;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.spark.api.java.function.MapPartitionsFunction;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.storage.StorageLevel;

/** The server behind a JVM client's session. */
record DatasetServer(SparkSession spark) implements Server {
  private static final String VALUE = "value";

  /** A query as a Dataset with one column. */
  record Rows(Dataset<?> data) implements Server.Query {
    @Override
    public Server.Query apply(byte[] call) {
      return new Rows(data.toDF().mapPartitions(new Calls(call), Encoders.BINARY()));
    }

    @Override
    public Server.Query union(Server.Query other) {
      return new Rows(data.toDF().union(frame(other)));
    }

    @Override
    public Server.Query grouped(int tasks) {
      Column[] address = {functions.col("address")};
      Dataset<Row> sent =
          data.selectExpr(new String[] {"substring(value, 1, 4) as address", VALUE})
              .repartition(tasks, address);
      return new Rows(
          sent.groupBy(address)
              .agg(functions.collect_list(VALUE).as(VALUE), new Column[0])
              .drop("address"));
    }
  }

  private record Calls(byte[] call) implements MapPartitionsFunction<Row, byte[]> {
    @Override
    public Iterator<byte[]> call(Iterator<Row> rows) {
      return Iterators.flatMap(
          rows,
          row ->
              PackedStep.guarded(
                      () ->
                          StepCall.run(
                              call,
                              row.get(0) instanceof byte[] one ? List.of(one) : row.getList(0)))
                  .iterator());
    }
  }

  private static Dataset<Row> frame(Server.Query query) {
    return ((Rows) query).data.toDF();
  }

  @Override
  public List<Route> routes() {
    return List.of(Route.JAVA_FUNCTION);
  }

  @Override
  public void use(Route route) {
    Session.borrowed(spark).withOwnCode();
  }

  @Override
  public Server.Query of(List<byte[]> blocks) {
    StructType schema =
        new StructType().add("id", DataTypes.LongType).add(VALUE, DataTypes.BinaryType);
    Dataset<Row> numbered =
        spark.createDataFrame(
            Lists.of(blocks.size(), at -> RowFactory.create((long) at, blocks.get(at))), schema);
    return new Rows(
        spark
            .range(0, blocks.size(), 1, Math.max(1, blocks.size()))
            .join(functions.broadcast(numbered), "id")
            .drop("id"));
  }

  @Override
  public Server.Query table(String name) {
    return new Rows(spark.table(name));
  }

  @Override
  public List<byte[]> collect(Server.Query query, Consumer<String> waiting) {
    List<byte[]> rows = new ArrayList<>();
    Session.borrowed(spark)
        .cancellably(
            () -> frame(query).collectAsList().forEach(row -> rows.add((byte[]) row.get(0))));
    return rows;
  }

  @Override
  public void persist(Server.Query query, String view) {
    frame(query).createOrReplaceTempView(view);
    spark.table(view).persist(StorageLevel.DISK_ONLY());
  }

  @Override
  public void save(
      Server.Query query, String table, Map<String, String> options, Consumer<String> waiting) {
    // The table comes first, so that dropping it also removes the files of a write that fails.
    spark
        .range(0)
        .selectExpr(new String[] {"binary('') as value"})
        .write()
        .options(options)
        .saveAsTable(table);
    Session.borrowed(spark)
        .cancellably(() -> frame(query).write().options(options).mode("append").saveAsTable(table));
  }

  @Override
  public void dropView(String view) {
    // Dropping a view lets its persisted rows go too.
    evenIfInterrupted(() -> spark.catalog().dropTempView(view));
  }

  @Override
  public void dropTable(String table) {
    evenIfInterrupted(() -> spark.sql("drop table if exists " + table));
  }

  private static void evenIfInterrupted(Runnable cleaning) {
    boolean interrupted = Thread.interrupted();
    try {
      cleaning.run();
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  @Override
  public ResultLimit resultLimit() {
    try {
      return ResultLimit.of(spark.conf().get(ResultLimit.SETTING, ResultLimit.USUAL));
    } catch (Exception withheld) {
      return ResultLimit.of(ResultLimit.USUAL);
    }
  }

  @Override
  public Iterator<byte[]> stream(Server.Query query) {
    return Iterators.flatMap(
        frame(query).toLocalIterator(), row -> List.of((byte[]) row.get(0)).iterator());
  }
}
