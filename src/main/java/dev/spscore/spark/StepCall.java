package dev.spscore.spark;

import dev.spscore.InputException;
import dev.spscore.shard.PackedBlocks;
import dev.spscore.shard.Packing;
import dev.spscore.support.Heap;
import dev.spscore.support.Lists;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * A step as a function of one row of a query. Rows are bundles of blocks: an address of four bytes,
 * and then each block after its length.
 *
 * @param bundled whether the step's input is bundles; otherwise each row is one block
 * @param byAddress whether to make a bundle for each address that the step's blocks start with, or
 *     else one bundle of all blocks
 */
record StepCall(PackedBlocks.Step step, boolean bundled, boolean byAddress)
    implements Serializable {
  /** Runs a packed call on one row, or on the rows of one address. */
  static List<byte[]> run(byte[] call, List<byte[]> rows) {
    StepCall own = Packing.unpack(call, StepCall.class);
    Map<Integer, List<byte[]>> made = new TreeMap<>();
    own.step
        .apply((own.bundled ? blocksOf(rows) : rows).iterator())
        .forEachRemaining(
            block ->
                made.computeIfAbsent(
                        own.byAddress ? ByteBuffer.wrap(block).getInt() : 0,
                        address -> new ArrayList<>())
                    .add(block));
    return Lists.map(made.entrySet(), group -> bundle(group.getKey(), group.getValue()));
  }

  /**
   * As {@link #run}, for a client in Python. That client gets a failure only as text, and looks for
   * the {@code <spscore>} marks around its cause.
   */
  static List<byte[]> runForPython(byte[] call, List<byte[]> rows) {
    try {
      return run(call, rows);
    } catch (RuntimeException | OutOfMemoryError e) {
      String cause =
          Heap.ranOut(e)
              ? "A task ran out of memory."
              : e instanceof InputException ? e.getMessage() : e.toString();
      throw new IllegalStateException("<spscore>" + cause + "</spscore>");
    }
  }

  private static byte[] bundle(int address, List<byte[]> blocks) {
    ByteBuffer bundle =
        ByteBuffer.allocate(
                Math.toIntExact(
                    Integer.BYTES
                        + blocks.stream()
                            .mapToLong(block -> Integer.BYTES + (long) block.length)
                            .sum()))
            .putInt(address);
    blocks.forEach(block -> bundle.putInt(block.length).put(block));
    return bundle.array();
  }

  static List<byte[]> blocksOf(List<byte[]> bundles) {
    List<byte[]> blocks = new ArrayList<>();
    for (byte[] bundle : bundles) {
      for (ByteBuffer in = ByteBuffer.wrap(bundle).position(Integer.BYTES); in.hasRemaining(); ) {
        byte[] block = new byte[in.getInt()];
        in.get(block);
        blocks.add(block);
      }
    }
    return blocks;
  }
}
