package dev.spscore.spark;

import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.api.java.UDF2;

/** A {@link StepCall} as a function of SQL, which Python registers on a Connect server. */
public final class StepFunction
    implements UDF2<byte[], scala.collection.Iterable<byte[]>, byte[][]> {
  @Override
  public byte[][] call(byte[] call, scala.collection.Iterable<byte[]> rows) {
    List<byte[]> all = new ArrayList<>();
    for (scala.collection.Iterator<byte[]> each = rows.iterator(); each.hasNext(); ) {
      all.add(each.next());
    }
    return StepCall.runForPython(call, all).toArray(byte[][]::new);
  }
}
