package dev.spscore.spark;

import dev.spscore.InputException;
import dev.spscore.io.gis.GeoParquet;
import dev.spscore.io.table.Table;
import dev.spscore.io.table.Wanted;
import dev.spscore.shard.LargeTable;
import java.util.OptionalInt;
import java.util.function.Supplier;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** A table that Spark opens by a name or a path. */
record SparkTable(String name, Supplier<Dataset<Row>> opener, GeoParquet geo) {
  SparkTable(String name, Supplier<Dataset<Row>> opener) {
    this(name, opener, GeoParquet.NONE);
  }

  Table collect(Wanted wanted) {
    return explained(
        () ->
            geo.withShapes(
                new SessionFrame(opener.get()).table(name, wanted, OptionalInt.empty()), wanted));
  }

  LargeTable large(Wanted wanted) {
    return explained(() -> new LargeFrame(new SessionFrame(opener.get()), name, wanted));
  }

  private <T> T explained(Supplier<T> work) {
    try {
      return work.get();
    } catch (InputException e) {
      throw e;
    } catch (Exception e) {
      throw new InputException("Cannot read " + name + " with Spark: " + SparkFailures.cause(e), e);
    }
  }
}
