package dev.spscore.spark;

import dev.spscore.shard.PackedBlocks;
import dev.spscore.shard.Packing;
import dev.spscore.support.Iterators;
import dev.spscore.support.Lists;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;

/**
 * Blocks as the rows of a query. A step sees one row at a time, or all the rows for one address, so
 * it does not matter how the server divides the rows among its tasks. Steps that follow each other
 * run as one call.
 *
 * @param branches the queries, each with its step, that together give the blocks
 */
record QueryBlocks(Server server, List<Branch> branches) implements PackedBlocks {
  /**
   * Plans a query, after writing any scratch table that it reads. The listener hears of that work.
   */
  @FunctionalInterface
  interface Input {
    Server.Query plan(Consumer<String> waiting);
  }

  /** What a step makes of a query's rows, which are bundles or else single blocks. */
  record Branch(Input input, boolean bundled, PackedBlocks.Step step) {
    Branch then(PackedBlocks.Step next) {
      PackedBlocks.Step first = step;
      return new Branch(input, bundled, blocks -> next.apply(first.apply(blocks)));
    }
  }

  /** The blocks of a query in which each row is one block. */
  static QueryBlocks ofRows(Server server, Input rows) {
    return new QueryBlocks(server, List.of(new Branch(rows, false, blocks -> blocks)));
  }

  static QueryBlocks ofBundles(Server server, Input bundles) {
    return new QueryBlocks(server, List.of(new Branch(bundles, true, blocks -> blocks)));
  }

  Server.Query bundles(boolean byAddress, Consumer<String> waiting) {
    return branches.stream()
        .map(
            branch ->
                branch
                    .input
                    .plan(waiting)
                    .apply(Packing.pack(new StepCall(branch.step, branch.bundled, byAddress))))
        .reduce(Server.Query::union)
        .orElseThrow();
  }

  @Override
  public PackedBlocks map(PackedBlocks.Step step) {
    return new QueryBlocks(server, Lists.map(branches, branch -> branch.then(step)));
  }

  @Override
  public PackedBlocks union(PackedBlocks other) {
    return new QueryBlocks(server, Lists.concat(branches, ((QueryBlocks) other).branches));
  }

  @Override
  public PackedBlocks grouped(int tasks) {
    return ofBundles(server, waiting -> bundles(true, waiting).grouped(tasks));
  }

  @Override
  public List<byte[]> collect(Consumer<String> waiting) {
    return StepCall.blocksOf(server.collect(bundles(false, waiting), waiting));
  }

  @Override
  public Iterator<byte[]> stream() {
    return Iterators.flatMap(
        server.stream(bundles(false, done -> {})),
        bundle -> StepCall.blocksOf(List.of(bundle)).iterator());
  }
}
