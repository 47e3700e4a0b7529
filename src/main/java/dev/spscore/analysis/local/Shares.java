package dev.spscore.analysis.local;

import dev.spscore.engine.ByIndex;
import dev.spscore.engine.Field;
import dev.spscore.engine.GroupTotals;
import dev.spscore.engine.Keyed;
import dev.spscore.engine.Later;
import dev.spscore.model.FittedRows;
import dev.spscore.numeric.Vectors;
import dev.spscore.result.LeadingGroup;
import dev.spscore.support.Indices;
import dev.spscore.support.Text;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;

/**
 * How Moran's centred statistic divides among the groups, or else among the rows.
 *
 * @param leading the groups with the largest shares; empty without groups
 * @param carriers a sentence, if a few stand out and the rest show nothing
 */
public record Shares(List<LeadingGroup> leading, Optional<String> carriers) {
  private static final int LISTED = 5;
  private static final int BINS = 240;
  private static final int BINS_PER_DOUBLING = 4;

  /**
   * The names of the groups.
   *
   * @param codes each row's group, by the number that {@code name} takes
   */
  public record Naming(Field codes, IntFunction<Optional<String>> name) {
    /**
     * A naming that names no group. It is not a constant, since a field remembers its values on a
     * whole sample and so each call needs its own.
     */
    public static Naming none() {
      return new Naming(Field.zeros(), code -> Optional.empty());
    }
  }

  /**
   * The groups' or rows' shares, in bins by their size.
   *
   * @param largest for each block's groups with the largest shares: the share, the number of rows,
   *     and the sums of their residuals and of their codes
   */
  private record Parts(double[] counts, double[] sums, double[] squares, ByIndex largest) {}

  public static boolean areOfGroups(FittedRows rows) {
    return rows.facts().hasGroups() && !rows.blocks().haveGhosts();
  }

  /** Each row's share of u'Wu − E·u'u, where E is the null mean of u'Wu/u'u. */
  public static Field ofRows(FittedRows rows, double nullMean) {
    Field u = rows.residuals();
    double total = rows.sums().get().lagged() - nullMean * rows.response().residualSquares();
    return u.times(rows.laggedResiduals().plus(-nullMean, u)).times(1 / total);
  }

  /** On each row, the share of its whole group. */
  public static Field ofGroups(FittedRows rows, double nullMean) {
    return rows.blocks()
        .groupMeans(List.of(ofRows(rows, nullMean)))
        .get(0)
        .times(rows.blocks().rowSums(0).plus(1));
  }

  public static Later<Shares> of(FittedRows rows, double nullMean, Naming naming) {
    Field shares = ofRows(rows, nullMean);
    boolean groups = areOfGroups(rows);
    Later<Parts> parts =
        groups
            ? GroupTotals.ask(
                rows.blocks(),
                List.of(shares, rows.residuals(), naming.codes),
                Parts.class,
                Shares::partsOfGroups)
            : rows.blocks()
                .ask(Parts.class, block -> parts(shares.on(block), block.own(), new ByIndex()));
    String noun = groups ? "group" : rows.facts().periods() > 1 ? "row" : "unit";
    return parts.map(
        found ->
            new Shares(
                leading(found, rows.response().scale(), naming), carriers(found, groups, noun)));
  }

  private static Parts partsOfGroups(Keyed groups) {
    double[][] totals = groups.values();
    double[] sorted = totals[1].clone();
    Arrays.sort(sorted);
    ByIndex largest = new ByIndex();
    for (int at = 0; at < groups.size() && largest.sums().size() < 10 * LISTED; at++) {
      if (totals[1][at] > 0 && totals[1][at] >= sorted[Math.max(0, sorted.length - LISTED)]) {
        largest.add(groups.keys()[at], totals[1][at], totals[0][at], totals[2][at], totals[3][at]);
      }
    }
    return parts(totals[1], groups.size(), largest);
  }

  private static Parts parts(double[] shares, int count, ByIndex largest) {
    Parts parts = new Parts(new double[BINS], new double[BINS], new double[BINS], largest);
    for (int at = 0; at < count; at++) {
      if (shares[at] != 0) {
        double doublings = Math.log(Math.abs(shares[at])) / Math.log(2);
        int bin =
            (int) Math.max(0, Math.min(BINS - 1, BINS + BINS_PER_DOUBLING * (doublings - 10)));
        parts.counts[bin]++;
        parts.sums[bin] += shares[at];
        parts.squares[bin] += shares[at] * shares[at];
      }
    }
    return parts;
  }

  private static List<LeadingGroup> leading(Parts parts, double scale, Naming naming) {
    return parts.largest.sums().values().stream()
        .sorted(Comparator.comparingDouble(group -> -group[0]))
        .limit(LISTED)
        .map(
            group ->
                new LeadingGroup(
                    naming.name.apply((int) Math.round(group[3] / group[1])),
                    (int) Math.round(group[1]),
                    group[2] / group[1] / scale,
                    group[0]))
        .toList();
  }

  /**
   * A warning if a few groups or rows carry the whole result. Dropping the largest parts always
   * weakens a result, so only those are dropped that chance would not give, whatever their sign.
   * Among n parts, chance gives about log n times their usual size.
   */
  private static Optional<String> carriers(Parts parts, boolean groups, String noun) {
    double all = Vectors.sum(parts.counts);
    int[] filled = Indices.where(BINS, bin -> parts.counts[bin] > 0);
    IntToDoubleFunction size = bin -> Math.sqrt(parts.squares[bin] / parts.counts[bin]);

    for (int at = filled.length - 1; at > 0; at--) {
      int cut = filled[at];
      double rest = Vectors.sum(parts.counts, cut);
      if (all - rest > Math.max(3, all / 20)) {
        break;
      }
      double squares = Vectors.sum(parts.squares, cut);
      double usual = Math.sqrt(squares / rest);
      double left = Vectors.sum(parts.sums, cut);
      boolean standOut =
          size.applyAsDouble(cut) > Math.log(all) * usual
              && size.applyAsDouble(filled[filled.length - 1]) > 1.5 * Math.log(100 * all) * usual;
      // Each link counts for both of its units.
      if (standOut && left < Math.min(0.5, 1.96 * Math.sqrt((groups ? 1 : 2) * squares))) {
        return Optional.of(
            "The whole result rests on %s of %s: %s%% of Moran's statistic comes from there, and the others show no dependence. Check their data, and see whether the result stays without them."
                .formatted(
                    Text.whole((long) (all - rest)),
                    Text.count((long) all, noun),
                    Math.round(100 * (1 - left))));
      }
    }
    return Optional.empty();
  }
}
