package dev.spscore.spark;

import static java.util.Objects.requireNonNull;

import dev.spscore.InputException;
import dev.spscore.io.InputFile;
import dev.spscore.io.Notes;
import dev.spscore.io.table.Findings;
import dev.spscore.io.table.Table;
import dev.spscore.io.table.TextLayout;
import dev.spscore.io.table.Wanted;
import dev.spscore.numeric.Totals;
import dev.spscore.shard.Cluster;
import dev.spscore.shard.Engine;
import dev.spscore.shard.LargeTable;
import dev.spscore.shard.Spread;
import java.io.Reader;
import java.nio.charset.StandardCharsets;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;

/**
 * Delimited text, in a file or in parts. Spark splits it into lines, and the executors read those
 * by our rules.
 */
final class LargeText implements LargeTable {
  /** What gzip usually makes of a table. */
  private static final double COMPRESSION = 3;

  private final Supplier<Session> session;
  private final Map<InputFile, TextLayout> layouts;
  private final Wanted wanted;
  private final Notes opening;
  private final UnaryOperator<String> withScheme;

  /** The notes are those from finding the layouts. */
  LargeText(
      Supplier<Session> session,
      Map<InputFile, TextLayout> layouts,
      Wanted wanted,
      Notes opening,
      UnaryOperator<String> withScheme) {
    this.session = session;
    this.layouts = layouts;
    this.wanted = wanted;
    this.opening = opening;
    this.withScheme = withScheme;
  }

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
  public Engine engine() {
    return session.get().engine();
  }

  @Override
  public <T> Spread<T> read(Cluster cluster, Class<T> type, Reader<T> reader) {
    Map<String, TextLayout> byEnding = new HashMap<>();
    layouts.forEach(
        (file, layout) ->
            byEnding.put(
                file.path()
                    .substring(
                        Math.min(
                            file.path().length(), layout.source().replaceFirst("/$", "").length())),
                layout));
    Wanted columns = wanted;
    Dataset<byte[]> lines =
        session
            .get()
            .withOwnCode()
            .read()
            .text(
                layouts.keySet().stream()
                    .map(file -> ParquetFiles.literal(withScheme.apply(file.path())))
                    .toArray(String[]::new))
            .selectExpr(new String[] {"_metadata.file_path", "cast(value as binary)"})
            .mapPartitions(new LineBlocks(), Encoders.BINARY());
    return cluster
        .over(session.get().blocks(lines))
        .flatMap(
            block ->
                List.of(
                    reader.read(
                        findings ->
                            layoutOf(LineBlocks.file(block), byEnding)
                                .read(LineBlocks.lines(block), columns, findings))));
  }

  /**
   * By the longest end of its path that is known, since Spark has its own way to write the start.
   */
  private static TextLayout layoutOf(String address, Map<String, TextLayout> byEnding) {
    String path = java.net.URI.create(address).getPath();
    return IntStream.rangeClosed(0, path.length())
        .mapToObj(path::substring)
        .map(byEnding::get)
        .filter(Objects::nonNull)
        .findFirst()
        .orElseThrow(
            () -> new InputException("Spark read " + path + ", which is no part of the table."));
  }
}
