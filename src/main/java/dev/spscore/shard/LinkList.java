package dev.spscore.shard;

import dev.spscore.io.Labels;
import dev.spscore.io.Notes;
import dev.spscore.numeric.SparseRows;
import dev.spscore.sample.NamedWeights;
import dev.spscore.sample.SampleInputs;
import dev.spscore.sample.Samples;
import dev.spscore.support.Indices;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Links by the keys of their ends, with the period that each holds in, or −1 for all, and its
 * weight. A weight of zero only names the units.
 *
 * @param unchecked the table that they come from, if its ids are still to be checked against the
 *     data's
 */
record LinkList(
    Spread<Records> links, long count, boolean symmetrize, Optional<EdgeTable> unchecked) {
  static final int WIDTH = 4;
  private static final int PIECE = 1 << 18;

  static Records records(long[] keys, int[] from, int[] to, double[] weights, int first, int end) {
    return Records.of(
        Indices.lookUp(keys, Arrays.copyOfRange(from, first, end)),
        Indices.lookUp(keys, Arrays.copyOfRange(to, first, end)),
        Indices.longs(end - first, link -> -1),
        Records.bits(Arrays.copyOfRange(weights, first, end)));
  }

  /**
   * From weights that only the driver can read or build. It needs the data's ids for that, and no
   * more.
   */
  static LinkList builtOnDriver(Register register, SampleInputs request, Notes notes) {
    Labels present = new Labels();
    for (long[] ids :
        register
            .chunks()
            .flatMap(chunk -> List.of(chunk.rows().column(0)))
            .collect("collecting the ids for the weights", long[].class)) {
      Arrays.stream(ids).forEach(present::add);
    }
    NamedWeights named =
        Samples.weightsOn(
            request.data(),
            request.id(),
            request.weights().source(),
            id -> present.find(Keys.of(id, register.idForm)) >= 0,
            new Notes(),
            notes);
    long[] keys = named.ids().stream().mapToLong(id -> Keys.of(id, register.idForm)).toArray();
    SparseRows matrix = named.weights().listed().rows();
    int[] from = matrix.rowIndices();
    Stream<Records> pieces =
        IntStream.iterate(0, first -> first < from.length, first -> first + PIECE)
            .mapToObj(
                first ->
                    records(
                        keys,
                        from,
                        matrix.columns(),
                        matrix.values(),
                        first,
                        Math.min(from.length, first + PIECE)));
    return new LinkList(
        register.cluster.of(pieces, Records.class), from.length, false, Optional.empty());
  }
}
