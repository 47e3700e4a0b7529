package dev.spscore.model;

import dev.spscore.absorb.EffectSet;
import dev.spscore.absorb.FixedEffects;
import dev.spscore.engine.Block;
import dev.spscore.engine.Field;
import dev.spscore.engine.Later;
import dev.spscore.engine.MemoryBlocks;
import dev.spscore.engine.Neighbours;
import dev.spscore.io.Labels;
import dev.spscore.numeric.Components;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Indices;
import dev.spscore.support.Lists;
import dev.spscore.weights.GroupWeights;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Divides a sample of groups that is in memory into blocks, so that each group, each unit and each
 * level of the largest set of effects lies in one. Where people who move tie too many groups
 * together, the groups are scattered instead.
 */
public final class GroupBlocks {
  /**
   * A system property for trials and tests, which sets the rows of a shard and caps those of a
   * block. It moves results only by rounding.
   */
  public static final String ROWS_PROPERTY = "spscore.shard.rows";

  /** The limit on a block's rows, since a pass holds a few hundred columns of a block at once. */
  private static final int MOST_ROWS = 1 << 17;

  /**
   * The limit for scattering groups, whose cost grows with the pairs of rows that share a unit or a
   * level.
   */
  private static final int MOST_PAIRS_FOR_A_ROW = 64;

  private GroupBlocks() {}

  /**
   * The number of rows at which a block is best ended, so that its columns stay in the processor's
   * cache.
   */
  public static int usualRows(int columns) {
    return Math.min(
        Math.max(1 << 9, (1 << 16) / Math.max(4, columns)),
        Integer.getInteger(ROWS_PROPERTY, MOST_ROWS));
  }

  /**
   * The sample's regression over blocks. Empty unless effects are absorbed, the weights are groups,
   * and the rows fall into small parts that nothing joins.
   */
  static Optional<BlockFit> of(Sample sample) {
    Specification given = sample.specification();
    Regressors regressors = given.regressors();
    Periods periods = given.periods();
    if (given.lagWeights().groupOfUnit().isEmpty()
        || sample.weights().links() == 0
        || given.suitsForwardDeviations()
        || !given.errorWeights().equals(given.lagWeights())
        || regressors.isWeighted()
        || !regressors.largeFactors().isEmpty()
        || !regressors.roles().endogenous().isEmpty()
        || given.effectSets().isEmpty()) {
      return Optional.empty();
    }
    GroupWeights groups = given.lagWeightsOfRows().groupsOfRows().orElseThrow();
    List<EffectSet> sets = given.effectSets();
    FixedEffects.Plan plan =
        FixedEffects.Plan.of(
            sets, Design.islands(groups, groups), FixedEffects.fewLevels(periods.rows()));
    int columns =
        regressors.columns().length + plan.small().stream().mapToInt(EffectSet::levels).sum();
    return plan.crossed().isEmpty()
        ? split(groups, plan.largest().levelOfRow(), periods, usualRows(columns))
            .map(blocks -> fit(sample, plan, blocks))
        : Optional.empty();
  }

  private static BlockFit fit(Sample sample, FixedEffects.Plan plan, MemoryBlocks blocks) {
    Specification given = sample.specification();
    Regressors regressors = given.regressors();
    Periods periods = given.periods();
    Function<EffectSet, Field> codes =
        set -> blocks.spread(Vectors.of(set.levelOfRow(), level -> level), 1);
    return new BlockFit(
        blocks,
        new BlockFit.Variables(
            sample.formula(),
            Lists.map(plan.small(), set -> new CodedSet(codes.apply(set), set.levels())),
            List.of(),
            Equation.Variable.of(regressors, column -> column, blocks),
            regressors.roles(),
            regressors.dummies(),
            Equation.Variable.of("", sample.response(), blocks),
            null,
            1,
            ClusterSums.InMemory.of(sample.locations().clusters(), given, blocks)),
        new BlockFit.Shape(
            periods.rows(),
            periods.units(),
            periods.count(),
            given.effects(),
            false,
            true,
            true,
            given.effectLevels(),
            0,
            false,
            Later.of(given.lagWeights().neighbourCounts())));
  }

  private static Optional<MemoryBlocks> split(
      GroupWeights groups, int[] levelOfRow, Periods periods, int usual) {
    int[] groupOfRow = groups.membership();
    boolean panel = periods.count() > 1;
    Rows rows =
        new Rows(
            levelOfRow,
            panel ? periods.unitOfRow() : new int[0],
            panel ? periods.periodOfRow() : new int[0]);
    Components parts = new Components(groups.groups());
    parts.joinBy(levelOfRow, groupOfRow);
    parts.joinBy(rows.units, groupOfRow);
    int[] partOfGroup = parts.numbered();
    int[] sizes = new int[Indices.range(partOfGroup)];
    IntStream.range(0, partOfGroup.length)
        .forEach(group -> sizes[partOfGroup[group]] += groups.sizes()[group]);
    if (Indices.range(sizes) > MOST_ROWS) {
      return scattered(groups, rows, usual);
    }
    // Groups are numbered as they first appear, so this keeps each unit's rows in order of time.
    int[] order =
        Indices.sortedBy(
            Indices.lookUp(
                Indices.inverse(Indices.sortedBy(partOfGroup), partOfGroup.length), groupOfRow));
    return Optional.of(rows.cut(order, sizes, usual, own -> Neighbours.of(groups.part(own))));
  }

  private static Optional<MemoryBlocks> scattered(GroupWeights groups, Rows rows, int usual) {
    Components parts = new Components(Indices.range(rows.levels));
    parts.joinBy(rows.units, rows.levels);
    int[] partOfRow = Indices.lookUp(parts.numbered(), rows.levels);
    int[] sizes = Indices.counts(partOfRow);
    if (Vectors.squaredNorm(Vectors.of(sizes, size -> size))
        > (double) MOST_PAIRS_FOR_A_ROW * partOfRow.length) {
      return Optional.empty();
    }
    return Optional.of(
        rows.cut(Indices.sortedBy(partOfRow), sizes, usual, own -> partsOfGroups(groups, own)));
  }

  private static Neighbours partsOfGroups(GroupWeights groups, int[] rows) {
    GroupWeights parts = GroupWeights.of(localCodes(groups.membership(), rows));
    int[] numbers =
        Indices.of(
            Indices.inverse(parts.membership(), parts.groups()),
            at -> groups.membership()[rows[at]]);
    return new Neighbours(
        parts
            .withinGroupsOf(Indices.lookUp(groups.sizes(), numbers))
            .withLinkWeights(Vectors.pick(groups.linkWeights(), numbers)),
        numbers,
        new TreeMap<>());
  }

  /** Each row's level, and in a panel its unit and period. */
  private record Rows(int[] levels, int[] units, int[] periods) {
    /**
     * Cuts the rows into blocks of about {@code usual} rows. Taken in {@code order}, the rows form
     * parts of the given sizes, and no part is split.
     */
    MemoryBlocks cut(int[] order, int[] sizes, int usual, Function<int[], Neighbours> neighbours) {
      List<Integer> starts = new ArrayList<>(List.of(0));
      for (int part = 0, end = 0; part < sizes.length; part++) {
        end += sizes[part];
        if (end - starts.get(starts.size() - 1) >= usual || part == sizes.length - 1) {
          starts.add(end);
        }
      }
      boolean panel = units.length > 0;
      return MemoryBlocks.of(
          starts.size() - 1,
          number -> {
            int[] rows = Arrays.copyOfRange(order, starts.get(number), starts.get(number + 1));
            return new Block(
                number,
                rows.length,
                Arrays.stream(rows).asLongStream().toArray(),
                panel ? localCodes(units, rows) : units,
                panel ? Indices.lookUp(periods, rows) : periods,
                localCodes(levels, rows),
                -1,
                neighbours.apply(rows),
                Map.of());
          });
    }
  }

  private static int[] localCodes(int[] codes, int[] rows) {
    return Labels.codes(Indices.longs(rows, row -> codes[row]));
  }
}
