package dev.spscore.spark;

import dev.spscore.io.table.RowBlock;
import dev.spscore.sample.RowTable;
import dev.spscore.shard.PackedBlocks;
import dev.spscore.support.Iterators;
import dev.spscore.support.Lists;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.api.java.function.FlatMapFunction;
import org.apache.spark.api.java.function.MapPartitionsFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/** Makes a DataFrame of a result's rows. The executors unpack them. */
public final class RowFrames {
  private RowFrames() {}

  public static Dataset<Row> toFrame(SparkSession spark, RowTable rows) {
    List<Boolean> whole = rows.wholeKeys();
    List<String> names = rows.columns();
    StructType schema =
        DataTypes.createStructType(
            Lists.of(
                names.size(),
                at ->
                    DataTypes.createStructField(
                        names.get(at),
                        at >= whole.size()
                            ? DataTypes.DoubleType
                            : whole.get(at) ? DataTypes.LongType : DataTypes.StringType,
                        true)));
    PackedBlocks blocks =
        rows.held().isEmpty()
            ? RowOutputs.sharded(rows)
            : Session.borrowed(spark)
                .engine()
                .of(
                    rows.held().stream()
                        .flatMap(part -> part.rows().pieces())
                        .map(RowBlock::toBytes)
                        .toList());
    Unpacking unpacking = new Unpacking(whole);
    if (blocks instanceof QueryBlocks query) {
      Session.borrowed(spark).withOwnCode();
      return ((DatasetServer.Rows) query.bundles(false, done -> {}))
          .data()
          .toDF()
          .mapPartitions(new OfBundles(unpacking), Encoders.row(schema));
    }
    return spark.createDataFrame(
        ((RddBlocks) blocks).rdd().flatMap(new OfBlocks(unpacking)), schema);
  }

  private static final class Unpacking implements Serializable {
    private final ArrayList<Boolean> whole;

    Unpacking(List<Boolean> whole) {
      this.whole = new ArrayList<>(whole);
    }

    Iterator<Row> rows(byte[] bytes) {
      RowBlock block = RowBlock.of(bytes);
      return IntStream.range(0, block.size())
          .mapToObj(
              row -> {
                Object[] cells = new Object[whole.size() + block.values().length];
                for (int at = 0; at < whole.size(); at++) {
                  RowBlock.Key key = block.keys().get(at);
                  cells[at] = whole.get(at) ? (Object) key.wholes()[row] : key.text(row);
                }
                for (int at = 0; at < block.values().length; at++) {
                  if (!Double.isNaN(block.values()[at][row])) {
                    cells[whole.size() + at] = block.values()[at][row];
                  }
                }
                return RowFactory.create(cells);
              })
          .iterator();
    }
  }

  private record OfBlocks(Unpacking unpacking) implements FlatMapFunction<byte[], Row> {
    @Override
    public Iterator<Row> call(byte[] block) {
      return unpacking.rows(block);
    }
  }

  private record OfBundles(Unpacking unpacking) implements MapPartitionsFunction<Row, Row> {
    @Override
    public Iterator<Row> call(Iterator<Row> bundles) {
      return Iterators.flatMap(
          Iterators.flatMap(
              bundles, row -> StepCall.blocksOf(List.of((byte[]) row.get(0))).iterator()),
          unpacking::rows);
    }
  }
}
