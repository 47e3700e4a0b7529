package dev.spscore.spark;

import dev.spscore.InputException;
import dev.spscore.io.CsvText;
import dev.spscore.io.LocalStorage;
import dev.spscore.io.Storage;
import dev.spscore.io.table.RowBlock;
import dev.spscore.sample.RowTable;
import dev.spscore.shard.PackedBlocks;
import dev.spscore.shard.ShardedRows;
import dev.spscore.support.Cores;
import dev.spscore.support.Lists;
import dev.spscore.support.Text;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;

/** Takes a result's rows to a file, a catalog table, a DataFrame or a calling program. */
public final class RowOutputs {
  private static final String TABLE = "table:";

  private RowOutputs() {}

  /**
   * Whether Spark writes to the path, as it does for a catalog table and Parquet. Anything else is
   * CSV.
   */
  public static boolean isForSpark(String path) {
    return path.startsWith(TABLE) || Text.lower(path).matches(".*\\.parquet/?");
  }

  /** Refuses, before a long run, a path to which the rows could not be written. */
  public static void check(String path, CallSession call) {
    if (Text.lower(path).matches(".*\\.(xlsx?|dta|json|gz|zip|gpkg|shp)")) {
      throw new InputException(
          "--rows writes CSV, a folder whose name ends in .parquet, or table:NAME, and %s names another format."
              .formatted(path));
    }
    try {
      if (!isForSpark(path)) {
        new InputAccess(call).storage(path).checkWritable(path);
      } else if (path.startsWith(TABLE)
          ? call.get().spark().catalog().tableExists(path.substring(TABLE.length()))
          : new InputAccess(call).storage(path).exists(path)) {
        throw new InputException(
            "%s exists already, and --rows replaces only a CSV file. Remove it, or choose a new name."
                .formatted(path));
      } else {
        CallSession.requireSpark();
      }
    } catch (IOException e) {
      throw Storage.failure("write", path, e);
    }
  }

  public static void write(RowTable rows, String path, CallSession call) {
    if (!isForSpark(path)) {
      new InputAccess(call).storage(path).write(path, out -> writeCsv(rows, out));
    } else if (path.startsWith(TABLE)) {
      RowFrames.toFrame(call.get().spark(), rows)
          .write()
          .saveAsTable(path.substring(TABLE.length()));
    } else {
      RowFrames.toFrame(call.get().spark(), rows).write().parquet(InputAccess.withScheme(path));
    }
  }

  private static void writeCsv(RowTable rows, OutputStream out) throws IOException {
    out.write(
        (Lists.join(",", rows.columns(), CsvText::cell) + "\n").getBytes(StandardCharsets.UTF_8));
    for (RowTable.Part part : rows.parts()) {
      if (part instanceof ShardedRows sharded) {
        sharded.writeCsv(out);
      } else {
        Iterator<RowBlock> pieces = ((RowTable.Held) part).rows().pieces().iterator();
        while (pieces.hasNext()) {
          // Turning numbers into text is most of the work, so each core takes a piece.
          List<RowBlock> some = new ArrayList<>();
          while (pieces.hasNext() && some.size() < Runtime.getRuntime().availableProcessors()) {
            some.add(pieces.next());
          }
          for (byte[] text : Cores.map(some.size(), at -> some.get(at).toCsv())) {
            out.write(text);
          }
        }
      }
    }
  }

  /** The blocks of rows that are on shards. */
  static PackedBlocks sharded(RowTable rows) {
    return rows.parts().stream()
        .map(part -> ((ShardedRows) part).blocks())
        .reduce(PackedBlocks::union)
        .orElseThrow();
  }

  /**
   * Describes the rows to a caller in Python. Rows on the driver go into files in its folder,
   * unless it takes a DataFrame from this JVM. On Spark Connect, the caller is given a query for
   * the rows on shards.
   */
  public static Map<String, Object> forCaller(RowTable rows, Path folder, boolean takesFrame) {
    Map<String, Object> told =
        new HashMap<>(
            Map.of(
                "columns",
                rows.columns(),
                "whole_keys",
                rows.wholeKeys(),
                "sharded",
                rows.held().isEmpty()));
    if (rows.held().isEmpty()
        && sharded(rows) instanceof QueryBlocks query
        && query.server() instanceof CallerServer server) {
      server.handOver(query.bundles(false, done -> {}));
    } else if (!rows.held().isEmpty() && !takesFrame) {
      Storage local = new LocalStorage();
      String blocks = folder.resolve("rows").toString();
      String positions = folder.resolve("positions").toString();
      local.write(
          blocks,
          out -> {
            for (Iterator<RowBlock> pieces =
                    rows.held().stream().flatMap(part -> part.rows().pieces()).iterator();
                pieces.hasNext(); ) {
              out.write(pieces.next().toBytes());
            }
          });
      local.write(
          positions,
          out -> {
            for (RowTable.Held part : rows.held()) {
              ByteBuffer bytes =
                  ByteBuffer.allocate(Integer.BYTES * part.positions().length)
                      .order(ByteOrder.LITTLE_ENDIAN);
              bytes.asIntBuffer().put(part.positions());
              out.write(bytes.array());
            }
          });
      told.putAll(Map.of("blocks", blocks, "positions", positions));
    }
    return told;
  }
}
