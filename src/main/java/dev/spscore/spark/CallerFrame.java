package dev.spscore.spark;

import static java.util.Objects.requireNonNull;

import dev.spscore.shard.Backend;
import dev.spscore.shard.PackedBlocks;
import dev.spscore.support.Heap;
import dev.spscore.support.Lists;
import dev.spscore.support.Names;
import dev.spscore.support.Text;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;

/** A DataFrame that a caller in Python holds. It packs the rows as {@link RowBlocks} does. */
record CallerFrame(Caller caller, String name) implements Frame {
  /**
   * The bytes that one cell takes in all: in Arrow, in the file between Python and Java, and in
   * this JVM.
   */
  private static final double CELL_BYTES = 32;

  @Override
  public List<Heading> schema() {
    return Lists.map(
        (List<?>) requireNonNull(caller.ask(Map.of("ask", "schema", "name", name)).get("columns")),
        column ->
            new Heading(
                String.valueOf(((List<?>) column).get(0)),
                String.valueOf(((List<?>) column).get(1))));
  }

  @Override
  public long count() {
    return ((Number) requireNonNull(caller.ask(Map.of("ask", "count", "name", name)).get("rows")))
        .longValue();
  }

  private Map<String, ?> reading(Selection selection) {
    return Map.of(
        "node",
        "read",
        "name",
        name,
        "expressions",
        selection.expressions(),
        "kinds",
        Lists.map(selection.kinds(), Names::of),
        "bytes",
        Selection.BLOCK_BYTES);
  }

  @Override
  public List<byte[]> collect(Selection selection, OptionalInt limit) {
    if (limit.isEmpty()) {
      // Python would run out of memory first, and take the notebook with it.
      long rows = count();
      Heap.require(
          CELL_BYTES * (double) rows * selection.kinds().size(),
          "Bringing " + Text.count(rows, "row") + " to this client");
    }
    return new PackedArrays(
            caller.ask(
                Map.of(
                    "ask",
                    "rows",
                    "name",
                    name,
                    "reading",
                    reading(selection),
                    "limit",
                    limit.orElse(0))))
        .blobs();
  }

  @Override
  public PackedBlocks blocks(Selection selection) {
    CallerServer server = caller.server().orElseThrow();
    server.requireArrow();
    return QueryBlocks.ofRows(server, waiting -> new CallerServer.Plan(server, reading(selection)));
  }

  @Override
  public Backend engine() {
    return new QueryBackend(caller.server().orElseThrow());
  }
}
