package dev.spscore.statistic;

import dev.spscore.model.Design;
import dev.spscore.model.Periods;
import dev.spscore.numeric.RandomStream;
import dev.spscore.numeric.Vectors;
import dev.spscore.option.Model;
import dev.spscore.support.Background;
import dev.spscore.support.Indices;
import dev.spscore.support.Lists;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Pesaran's (2004) test of correlation between any units of a panel. It uses no weights. */
final class PesaranStatistics {
  static final SpatialTest CD =
      SpatialTest.fromFits(
              "pesaran-cd", Question.ANY_UNITS, (prepared, many) -> prepare(prepared.design()))
          .on(Family.FIXED, Family.POOLED, Family.RANDOM)
          .onRequest()
          .without(
              Assumption.CENTRED,
              Assumption.FEW_REGRESSORS,
              Assumption.EQUAL_VARIANCES,
              Assumption.FREE_OF_ORIGIN,
              Assumption.SHARED_SHOCKS_REMAIN)
          .unless(prepared -> obstacle(prepared.design()));

  private static final double MOST_WORK = 2e10;

  private PesaranStatistics() {}

  /** The units that have the same periods, each with its row in every period that it has. */
  private record Pattern(BitSet periods, int[][] rows) implements Serializable {}

  private static List<Pattern> patterns(Periods periods) {
    int[] units = periods.unitOfRow();
    int[] periodOfRow = periods.periodOfRow();
    int[] order = Indices.sortedBy(units);
    Map<BitSet, List<int[]>> patterns = new LinkedHashMap<>();
    int first = 0;
    for (int count : Indices.counts(units)) {
      int[] rows = Arrays.copyOfRange(order, first, first + count);
      BitSet present = new BitSet();
      Arrays.stream(rows).forEach(row -> present.set(periodOfRow[row]));
      patterns.computeIfAbsent(present, key -> new ArrayList<>()).add(rows);
      first += count;
    }
    return Lists.map(
        patterns.entrySet(),
        pattern -> new Pattern(pattern.getKey(), pattern.getValue().toArray(int[][]::new)));
  }

  private static Optional<String> obstacle(Design design) {
    Periods periods = design.periods();
    if (periods.count() == 1) {
      return Optional.of("it needs a panel, with --time");
    }
    Design rows = design.onDataRows(true);
    double[] byPeriod =
        Vectors.pick(RandomStream.uniform(19, periods.count()), periods.periodOfRow());
    if (rows.residualMaker().spans(Vectors.product(rows.constant(), byPeriod))) {
      return Optional.of(
          "it is not valid after period effects, which take out the correlation that it looks for");
    }
    return !periods.isBalanced() && (double) patterns(periods).size() * periods.rows() > MOST_WORK
        ? Optional.of("the units have too many different sets of periods; --balance leaves one")
        : Optional.empty();
  }

  /**
   * Σ√Tᵢⱼ·rᵢⱼ/√P over the P pairs of units with Tᵢⱼ ≥ 2 common periods and correlation rᵢⱼ. Between
   * two patterns, the sum of all correlations is one product of sums.
   */
  private static FittedStatistic prepare(Design design) {
    Periods periods = design.periods();
    List<Pattern> patterns = patterns(periods);
    return new FittedStatistic(
        20.0 * patterns.size() * periods.rows(),
        (fits, notes) -> {
          double[] fitted = fits.of(Model.OLS).residuals();
          double[] u = design.usesForwardDeviations() ? periods.restore(fitted) : fitted;
          double noise = 1e-20 * Vectors.squaredNorm(u) / u.length;
          double sum = 0;
          double pairs = 0;
          for (int a = 0; a < patterns.size(); a++) {
            Background.stopIfInterrupted();
            for (int b = 0; b <= a; b++) {
              BitSet common = (BitSet) patterns.get(a).periods.clone();
              common.and(patterns.get(b).periods);
              int length = common.cardinality();
              if (length >= 2) {
                double[] first = standardizedTotal(patterns.get(a), common, u, noise);
                double[] second =
                    a == b ? first : standardizedTotal(patterns.get(b), common, u, noise);
                double products = Vectors.dot(first, second, length);
                sum += Math.sqrt(length) * (a == b ? (products - first[length]) / 2 : products);
                pairs += first[length] * (a == b ? (first[length] - 1) / 2 : second[length]);
              }
            }
          }
          return sum / Math.sqrt(pairs);
        });
  }

  /**
   * The total of a pattern's residuals in the common periods, after each unit's are centred and
   * scaled to length one. The last entry counts the units whose residuals vary in those periods.
   */
  private static double[] standardizedTotal(
      Pattern pattern, BitSet common, double[] u, double noise) {
    int[] own = pattern.periods.stream().toArray();
    int[] places = Indices.where(own.length, at -> common.get(own[at]));
    double[] total = new double[places.length + 1];
    for (int[] rows : pattern.rows) {
      double[] centred = Vectors.centred(Vectors.pick(u, Indices.lookUp(rows, places)));
      double squares = Vectors.squaredNorm(centred);
      if (squares > noise) {
        Vectors.addScaled(
            total, 1, Arrays.copyOf(Vectors.times(1 / Math.sqrt(squares), centred), total.length));
        total[places.length]++;
      }
    }
    return total;
  }
}
