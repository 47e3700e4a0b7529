package dev.spscore.shard;

import dev.spscore.io.Labels;
import dev.spscore.io.Notes;
import dev.spscore.numeric.SparseRows;
import dev.spscore.numeric.Totals;
import dev.spscore.sample.NamedWeights;
import dev.spscore.sample.SampleInputs;
import dev.spscore.sample.Samples;
import dev.spscore.sample.WeightsSource;
import dev.spscore.support.Indices;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Links by the keys of their ends, with the period that each holds in, or −1 for all, and its
 * weight. A weight of zero only names the units.
 *
 * @param check judges what joining the links to the data found, if their ids are still unchecked
 */
record LinkList(
    Distributed<Records> links, long count, boolean symmetrize, Consumer<Totals> check) {
  static final int WIDTH = 4;
  private static final int PIECE = 1 << 18;

  /** The records of at most {@code most} links, starting with link {@code first}. */
  static Records records(long[] keys, int[] from, int[] to, double[] weights, int first, int most) {
    int end = Math.min(from.length, first + most);
    return Records.of(
        Indices.lookUp(keys, Arrays.copyOfRange(from, first, end)),
        Indices.lookUp(keys, Arrays.copyOfRange(to, first, end)),
        Indices.longs(end - first, link -> -1),
        Records.bits(Arrays.copyOfRange(weights, first, end)));
  }

  /**
   * The links of weights that only the driver can read or build. Of the data, the driver needs only
   * the ids.
   */
  static LinkList builtOnDriver(ScannedTable scanned, SampleInputs request, Notes notes) {
    Labels present = new Labels();
    Distributed<long[]> idsOfChunks =
        scanned.chunks().flatMap(chunk -> List.of(chunk.rows().column(0)));
    for (long[] ids : idsOfChunks.collect("collecting the ids for the weights", long[].class)) {
      Arrays.stream(ids).forEach(present::add);
    }
    Predicate<String> wanted = id -> present.find(Keys.of(id, scanned.idForm)) >= 0;
    WeightsSource source = request.weights().source();
    NamedWeights named =
        Samples.weightsOn(request.data(), request.id(), source, wanted, new Notes(), notes);
    long[] keys = named.ids().stream().mapToLong(id -> Keys.of(id, scanned.idForm)).toArray();
    SparseRows matrix = named.weights().listed().rows();
    int[] from = matrix.rowIndices();
    int[] to = matrix.columns();
    double[] weights = matrix.values();
    Stream<Records> pieces =
        IntStream.iterate(0, first -> first < from.length, first -> first + PIECE)
            .mapToObj(first -> records(keys, from, to, weights, first, PIECE));
    return new LinkList(
        scanned.cluster.of(pieces, Records.class), from.length, false, joined -> {});
  }
}
