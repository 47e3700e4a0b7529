package dev.spscore.analysis.fit;

import dev.spscore.InputException;
import dev.spscore.absorb.FixedEffects;
import dev.spscore.engine.Field;
import dev.spscore.engine.Later;
import dev.spscore.io.Notes;
import dev.spscore.model.ClusterSums;
import dev.spscore.model.Equation;
import dev.spscore.model.FittedSample;
import dev.spscore.moments.Meat;
import dev.spscore.numeric.Matrices;
import dev.spscore.numeric.Vectors;
import dev.spscore.request.Covariance;
import dev.spscore.result.AbsorbedEffects;
import dev.spscore.result.EffectLevels;
import dev.spscore.support.Lists;
import dev.spscore.support.Text;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Clusters in one way or two (Cameron, Gelbach and Miller 2011). Each sum is multiplied by G/(G −
 * 1)·(n − 1)/(n − k), where k counts the slopes, and the effects that are not nested in the
 * clusters. Rows that their effects fit exactly do not count.
 */
final class ClusterMeat implements Meat {
  private static final int FEW_CLUSTERS = 30;

  /**
   * The ratio of levels to clusters above which a warning is due. Effects take about that share off
   * the variance of clusters that lie inside their levels.
   */
  private static final double MANY_LEVELS_PER_CLUSTER = 0.05;

  private final Equation equation;
  private final List<List<String>> ways;
  private final List<EffectLevels> sets;
  private final Covariance asked;
  private final Notes notes;
  private final Field counted;
  private final Map<List<Integer>, Double> counts = new HashMap<>();
  private final Map<List<Integer>, Boolean> nested = new HashMap<>();

  ClusterMeat(FittedSample sample, Covariance asked, Notes notes) {
    equation = sample.equation();
    ways = equation.clusters().ways();
    sets = sample.summary().absorbed().map(AbsorbedEffects::sets).orElse(List.of());
    this.asked = asked;
    this.notes = notes;
    counted = equation.rows().blocks().fixed(equation.rows().design().hasResidual());
  }

  /** The warning, if there are too few clusters for a sandwich. */
  static Optional<String> aboutFew(long clusters, String what) {
    return Optional.of(
            "Warning: there are only %s %s. With fewer than %s, clustered standard errors tend to be too small."
                .formatted(clusters, what, FEW_CLUSTERS))
        .filter(text -> clusters < FEW_CLUSTERS);
  }

  @Override
  public double[][] of(Equation fitted, List<Field> scores) {
    Later<Double> rows = equation.rows().blocks().dot(counted, counted);
    double[][] meat = new double[scores.size()][scores.size()];
    for (int way = 0; way < ways.size(); way++) {
      add(meat, 1, way, way, scores);
    }
    if (ways.size() == 2) {
      add(meat, -1, 0, 1, scores);
    }
    double n = rows.get();
    describe(Math.round(equation.rows().facts().rows() - n));
    double factor = (n - 1) / (n - scores.size() - crossingEffects(n));
    return Vectors.map(meat, row -> Vectors.times(factor, row));
  }

  @Override
  public double freedom() {
    return Math.min(count(0), count(ways.size() - 1)) - 1;
  }

  private void add(double[][] meat, int sign, int key, int otherKey, List<Field> scores) {
    ClusterSums.Gram gram = equation.clusters().gram(key, otherKey, counted, scores);
    counts.put(List.of(key, otherKey), gram.count());
    if (gram.count() < 2) {
      throw new InputException(
          "--vcov "
              + asked.text()
              + " has too few clusters: all rows are in one"
              + (sets.isEmpty() ? "." : ", apart from any that their effects fit exactly."));
    }
    double[][] sum = Matrices.symmetric(gram.lower());
    for (int i = 0; i < meat.length; i++) {
      Vectors.addScaled(meat[i], sign * gram.count() / (gram.count() - 1), sum[i]);
    }
  }

  private double count(int key, int otherKey) {
    return counts.computeIfAbsent(
        List.of(Math.min(key, otherKey), Math.max(key, otherKey)),
        both -> equation.clusters().gram(key, otherKey, counted, List.of()).count());
  }

  private double count(int key) {
    return count(key, key);
  }

  private boolean nests(int finer, int coarser) {
    return finer == coarser
        || nested.computeIfAbsent(
            List.of(finer, coarser), both -> equation.clusters().nests(finer, coarser, counted));
  }

  /**
   * The rank, on the counted rows, of the sets of effects that are nested in no way of clustering.
   */
  private double crossingEffects(double rows) {
    List<Integer> crossing =
        Lists.filter(
            Lists.of(sets.size(), set -> ways.size() + set),
            set -> !nests(set, 0) && !nests(set, ways.size() - 1));
    if (crossing.size() == sets.size()) {
      return rows - equation.rows().facts().rowsLeft();
    }
    List<Integer> needed = FixedEffects.needed(crossing, set -> (int) count(set), this::nests);
    // The sets share the constant, which counts once.
    return needed.isEmpty() ? 0 : 1 + Vectors.sum(Vectors.of(needed, set -> count(set) - 1));
  }

  private void describe(long fittedExactly) {
    for (int way = 0; way < ways.size(); way++) {
      long clusters = Math.round(count(way));
      String by = ways.size() == 1 ? "" : " by " + String.join(":", ways.get(way));
      notes.add(
          aboutFew(clusters, "clusters" + by)
              .orElse("The rows are in " + Text.count(clusters, "cluster") + by + "."));
    }
    if (fittedExactly > 0) {
      notes.add(
          "The effects fit %s exactly. Such rows say nothing of the slopes, so neither they nor clusters made of them are counted."
              .formatted(Text.count(fittedExactly, "row")));
    }
    List<String> columns = ways.get(0);
    if (ways.size() == 1 && columns.size() == 2 && asked.text().contains(",")) {
      notes.add(
          "Warning: %s makes a cluster of each pair of values, which allows for less than either column alone. For two-way clusters, write cluster:%s. If pairs are meant, cluster:%s says so."
              .formatted(asked.text(), String.join("+", columns), String.join(":", columns)));
    }
    levelAround()
        .ifPresent(
            set ->
                notes.add(
                    "Warning: the clusters lie inside the levels of %1$s. Absorbing those makes the clusters' errors correlated, and these intervals too short. Use --vcov cluster:%1$s."
                        .formatted(set)));
  }

  /** The widest set of effects that one-way clusters lie inside, if that matters. */
  Optional<String> levelAround() {
    return IntStream.range(1, 1 + sets.size())
        .filter(set -> ways.size() == 1 && holdsClusters(set))
        .boxed()
        .min(Comparator.comparingDouble(this::count))
        .map(set -> sets.get(set - 1).name());
  }

  /**
   * Whether the clusters lie inside the set's levels, and the levels are many enough to matter. A
   * few clusters that cross levels do not change the answer.
   */
  private boolean holdsClusters(int set) {
    return count(set) < count(0)
        && count(set) > MANY_LEVELS_PER_CLUSTER * count(0)
        && count(set, 0) < 1.05 * count(0)
        && !nests(set, 0);
  }
}
