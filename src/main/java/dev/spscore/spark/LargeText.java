package dev.spscore.spark;

import static java.util.Objects.requireNonNull;

import dev.spscore.InputException;
import dev.spscore.io.InputFile;
import dev.spscore.io.Notes;
import dev.spscore.io.table.Findings;
import dev.spscore.io.table.Table;
import dev.spscore.io.table.Wanted;
import dev.spscore.io.text.TextLayout;
import dev.spscore.numeric.Totals;
import dev.spscore.shard.Backend;
import dev.spscore.shard.ClusterJobs;
import dev.spscore.shard.Distributed;
import dev.spscore.shard.LargeTable;
import java.io.Reader;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;

/**
 * Delimited text, in a file or in parts. Spark splits it into lines, and the executors read the
 * lines by our rules.
 *
 * @param opening the notes from finding the layouts
 */
record LargeText(
    CallSession session, Map<InputFile, TextLayout> layouts, Wanted wanted, Notes opening)
    implements LargeTable {
  /** The factor by which gzip usually shrinks a table. */
  private static final double COMPRESSION = 3;

  private InputFile largest() {
    return Collections.max(layouts.keySet(), Comparator.comparingLong(InputFile::size));
  }

  @Override
  public double rows() {
    String sample = largest().head();
    double bytes =
        layouts.keySet().stream()
            .mapToDouble(file -> file.size() * (file.path().endsWith(".gz") ? COMPRESSION : 1))
            .sum();
    return bytes * (double) sample.lines().count() / sample.getBytes(StandardCharsets.UTF_8).length;
  }

  @Override
  public Table head(Notes notes) {
    notes.addAll(opening.list());
    InputFile file = largest();
    return requireNonNull(layouts.get(file)).read(file.head(), wanted, new Findings(new Totals()));
  }

  @Override
  public Backend engine() {
    return session.get().engine();
  }

  @Override
  public <T> Distributed<T> read(ClusterJobs cluster, Class<T> type, Reader<T> reader) {
    Map<String, TextLayout> byEnding = new HashMap<>();
    List<String> paths = new ArrayList<>();
    layouts.forEach(
        (file, layout) -> {
          int folder = layout.source().replaceFirst("/$", "").length();
          byEnding.put(file.path().substring(Math.min(file.path().length(), folder)), layout);
          paths.add(ParquetFiles.literal(InputAccess.withScheme(file.path())));
        });
    Dataset<Row> text = session.get().withOwnCode().read().text(paths.toArray(String[]::new));
    Dataset<byte[]> lines =
        text.selectExpr(new String[] {"_metadata.file_path", "cast(value as binary)"})
            .mapPartitions(new LineBlocks(), Encoders.BINARY());
    Wanted columns = wanted;
    return cluster
        .over(session.get().blocks(lines))
        .flatMap(block -> List.of(reader.read(found -> open(block, byEnding, columns, found))));
  }

  /**
   * Reads a block with its file's layout. The file is known by the longest end of its path, since
   * Spark writes the start in its own way.
   */
  private static Table open(
      byte[] block, Map<String, TextLayout> byEnding, Wanted wanted, Findings findings) {
    String path = java.net.URI.create(LineBlocks.file(block)).getPath();
    for (int from = 0; from <= path.length(); from++) {
      TextLayout layout = byEnding.get(path.substring(from));
      if (layout != null) {
        return layout.read(LineBlocks.lines(block), wanted, findings);
      }
    }
    throw new InputException("Spark read " + path + ", which is no part of the table.");
  }
}
