package dev.spscore.model;

import dev.spscore.absorb.CrossedSystem;
import dev.spscore.absorb.ProbedTraces;
import dev.spscore.engine.Block;
import dev.spscore.engine.Blocks;
import dev.spscore.engine.ByIndex;
import dev.spscore.engine.Field;
import dev.spscore.engine.Keyed;
import dev.spscore.engine.Later;
import dev.spscore.kernel.Kernels;
import dev.spscore.numeric.SparseRows;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Cores;
import dev.spscore.support.Indices;
import dev.spscore.support.Lazy;
import dev.spscore.support.Lists;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Large sets of effects that cross the one that blocks remove by averaging, as firms cross workers.
 * Blocks give sums by level, and the driver solves for the effects. N₁ removes the largest set, and
 * N all of them.
 */
public final class CrossedSets {
  private final Blocks blocks;
  private final Projection largest;
  private final List<CodedSet> sets;
  private final CrossedSystem system;
  private final CrossedSystem.Rank rank;
  private final Lazy<Field> diagonal = new Lazy<>(this::probeDiagonal);

  /**
   * Each bucket's entries of S = D'N₁D, where D holds these sets' dummies, as alternating keys and
   * values. A key is exact as a double.
   */
  private record Entries(ByIndex byBucket) {}

  /** For each field x, its sums by level D'x, and x'x. */
  private record Sums(double[][] byLevel, double[] squares) {}

  CrossedSets(Blocks blocks, Projection largest, List<CodedSet> sets) {
    this.blocks = blocks;
    this.largest = largest;
    this.sets = sets;
    int levels = CodedSet.levels(sets);
    Entries found =
        blocks
            .askByKey(
                Entries.class,
                block ->
                    entries(
                        CrossedSystem.of(largest.means(block), places(block, sets), levels)
                            .matrix()),
                List.of(),
                CrossedSets::merged)
            .get();
    system = CrossedSystem.of(matrix(found, levels));
    rank = system.rank(sets.size());
  }

  /**
   * For each set and each of a block's own rows, the place of the row's level among the levels of
   * all sets.
   */
  private static int[][] places(Block block, List<CodedSet> sets) {
    int[][] places = new int[sets.size()][];
    for (int set = 0; set < places.length; set++) {
      int offset = CodedSet.levels(sets.subList(0, set));
      double[] codes = sets.get(set).codes().on(block);
      places[set] = Indices.of(block.own(), row -> offset + (int) codes[row]);
    }
    return places;
  }

  private static Keyed entries(SparseRows part) {
    int[] rows = part.rowIndices();
    return new Keyed(
        Indices.longs(rows.length, p -> (long) rows[p] * part.size() + part.columns()[p]),
        new double[][] {Arrays.copyOf(part.values(), rows.length)});
  }

  private static Entries merged(Keyed bucket) {
    Keyed sums = bucket.merged();
    double[] both =
        Vectors.of(
            2 * sums.size(),
            at -> at % 2 == 0 ? (double) sums.keys()[at / 2] : sums.values()[0][at / 2]);
    return new Entries(sums.size() == 0 ? new ByIndex() : new ByIndex().add(sums.keys()[0], both));
  }

  private static SparseRows matrix(Entries found, int levels) {
    double[] both =
        found.byBucket.sums().values().stream().flatMapToDouble(Arrays::stream).toArray();
    int count = both.length / 2;
    return SparseRows.of(
        levels,
        Indices.of(count, p -> (int) ((long) both[2 * p] / levels)),
        Indices.of(count, p -> (int) ((long) both[2 * p] % levels)),
        Vectors.of(count, p -> both[2 * p + 1]),
        count);
  }

  /** The rank that these sets add to the rank of the largest set. */
  public CrossedSystem.Rank rank() {
    return rank;
  }

  /** N₁, which removes the largest set alone. */
  public Projection largest() {
    return largest;
  }

  /**
   * N times fields that N₁ has been applied to, with the effects solved to the given relative
   * tolerance.
   */
  public Later<List<Field>> residuals(List<Field> fields, double tolerance) {
    // Rounding leaves a little of each mean, which no effects of these sets can explain. Removing
    // the means again makes that tiny beside the field's size, at which the solver stops.
    List<Field> again = Lists.map(fields, largest::local);
    List<CodedSet> own = sets;
    return blocks
        .ask(
            Sums.class,
            block -> new Sums(byLevel(block, own, again), Vectors.of(fields, block::squares)))
        .map(
            sums ->
                Cores.map(
                    fields.size(),
                    j -> {
                      double[] effects =
                          system
                              .solve(
                                  Kernels.PLAIN,
                                  sums.byLevel[j],
                                  new double[] {sums.squares[j]},
                                  tolerance)
                              .x();
                      return largest.local(fields.get(j).plus(-1, CodedSet.lookUp(sets, effects)));
                    }));
  }

  private static double[][] byLevel(Block block, List<CodedSet> sets, List<Field> fields) {
    double[][] byLevel = new double[fields.size()][CodedSet.levels(sets)];
    for (int[] places : places(block, sets)) {
      IntStream.range(0, byLevel.length)
          .forEach(
              j ->
                  Kernels.PLAIN.addByCode(
                      places, places.length, fields.get(j).on(block), byLevel[j]));
    }
    return byLevel;
  }

  /** N₁z for a batch of seeded vectors z of random signs, numbered from {@code first}. */
  public List<Field> probes(int first) {
    return Lists.of(
        ProbedTraces.BATCH,
        at -> largest.local(Field.noise(-1L - first - at).map(value -> value < 0 ? -1 : 1)));
  }

  /** The estimated diagonal of N. The first call takes several passes. */
  public Field diagonal() {
    return diagonal.get();
  }

  /**
   * Estimates N's diagonal by sharing each entry of N₁'s between the squares of Nz and of N₁z − Nz,
   * for probes z. That keeps the estimate in range.
   */
  private Field probeDiagonal() {
    List<Field> sums = List.of(Field.zeros(), Field.zeros());
    for (int first = 0; first < ProbedTraces.FEWEST; first += ProbedTraces.BATCH) {
      List<Field> before = probes(first);
      List<Field> after = residuals(before, ProbedTraces.TOLERANCE).get();
      for (int j = 0; j < after.size(); j++) {
        sums =
            List.of(
                sums.get(0).plus(1, after.get(j).squared()),
                sums.get(1).plus(1, before.get(j).plus(-1, after.get(j)).squared()));
      }
      sums = blocks.store(List.of("kept of probes", "removed of probes"), sums, false, true);
    }
    List<Field> parts = sums;
    return largest
        .diagonal()
        .times(
            new Field(
                block -> {
                  double[] kept = parts.get(0).on(block);
                  double[] all = Vectors.plus(kept, 1, parts.get(1).on(block));
                  return Vectors.of(
                      kept.length, row -> kept[row] > 1e-10 * all[row] ? kept[row] / all[row] : 0);
                }));
  }
}
