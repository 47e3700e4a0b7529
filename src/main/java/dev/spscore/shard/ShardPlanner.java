package dev.spscore.shard;

import dev.spscore.InputException;
import dev.spscore.absorb.FixedEffects;
import dev.spscore.engine.Scatter;
import dev.spscore.model.GroupBlocks;
import dev.spscore.numeric.Totals;
import dev.spscore.support.Lists;
import dev.spscore.support.Text;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Chooses a {@link ShardPlan}, or says why there is none. */
final class ShardPlanner {
  private static final int FEW_LEVELS = 200;
  private static final int MOST_COLUMNS = 500;

  /**
   * The limit on the levels of crossed sets, since each task holds an effect of each level for up
   * to 32 columns.
   */
  private static final int MOST_CROSSED_LEVELS = 500_000;

  private static final int MOST_LISTED_NEIGHBOURS = 300;

  /**
   * Up to this many pairs for each row, pairs of scattered groups cost less than any list of links.
   */
  private static final int FEW_PAIRS = 32;

  /** How many scattered groups one level may meet, since a task holds all their pairs. */
  private static final int MOST_GROUPS_MET = 2000;

  private static final int LARGEST_LINKED_LEVEL = 1 << 15;

  /** How many numbers a task may hold at once: about 100 MB. */
  private static final double TASK_WORDS = 12e6;

  private final ScannedTable scanned;
  private final Census.Tally early;
  private final int unit;
  private final int group;
  private final double degree;
  private Census census;

  /**
   * Takes the census.
   *
   * @param degree a unit's listed links, on average; NaN if links are not listed
   */
  ShardPlanner(ScannedTable scanned, double degree) {
    this.scanned = scanned;
    this.degree = degree;
    early = earlyCensus(scanned.layout, scanned.sets.values());
    unit = scanned.layout.period() < 0 ? -1 : scanned.layout.id();
    group = scanned.layout.group();
    census = takeCensus(0);
  }

  Census census() {
    return census;
  }

  /** A census that can be taken before anything is known of the rows, and that mostly serves. */
  static Census.Tally earlyCensus(RowLayout layout, Collection<Integer> sets) {
    Set<Integer> words = new LinkedHashSet<>(sets);
    words.addAll(List.of(layout.group(), layout.period() < 0 ? -1 : layout.id()));
    Arrays.stream(layout.sites()).forEach(words::add);
    int listed = Integer.getInteger(GroupBlocks.ROWS_PROPERTY, 1 << 14) / 2;
    return new Census.Tally(Lists.filter(words, word -> word >= 0), listed);
  }

  /**
   * The census for shards with the given number of dummy columns. A unit is never a giant, however
   * short the shards.
   */
  private Census takeCensus(int dummies) {
    int giant =
        !Double.isNaN(degree)
            ? Integer.getInteger(GroupBlocks.ROWS_PROPERTY, LARGEST_LINKED_LEVEL)
            : shardRows(dummies, 0) / 2;
    int least = Math.max(scanned.periods(), giant);
    Totals found =
        scanned
            .firstSurvey()
            .filter(first -> early.listed() <= least)
            .orElseGet(
                () ->
                    new Census.Tally(early.words(), least)
                        .take(scanned, "counting groups and levels"));
    return new Census(early.words(), found, least);
  }

  private int shardRows(int dummies, double links) {
    int columns = scanned.expansion.pieces().size() + dummies;
    if (columns > MOST_COLUMNS) {
      throw ShardedSamples.refusal(
          "the regressors and the effects with few levels are %s, and shards take %s"
              .formatted(Text.count(columns, "column"), MOST_COLUMNS));
    }
    return Integer.getInteger(
        GroupBlocks.ROWS_PROPERTY,
        (int) Math.max(1000, TASK_WORDS / (60 + 10 * columns) / (1 + links / 2)));
  }

  ShardPlan arrange() {
    List<Integer> needed =
        FixedEffects.needed(scanned.sets.values(), census::levels, census::nests);
    int largest = needed.isEmpty() ? -1 : needed.get(0);
    List<Integer> others = needed.stream().skip(1).toList();
    if (levels(others) > FEW_LEVELS) {
      return crossed(needed);
    }
    boolean allFew = levels(needed) <= FEW_LEVELS;
    return grouped(largest, others)
        .or(() -> allFew ? grouped(-1, needed) : Optional.empty())
        .or(() -> scatteredGroups(largest, others))
        .or(() -> scatteredUnits(largest, others))
        .or(() -> allFew ? scatteredGroups(-1, needed) : Optional.empty())
        .or(() -> linked(largest, others))
        .or(() -> allFew ? linked(-1, needed) : Optional.empty())
        .orElseThrow(this::noArrangement);
  }

  /**
   * The plan for large sets of effects that cross. The smallest sets become columns. The largest
   * set that shards can hold whole is removed by its means, and the driver solves for the rest.
   */
  private ShardPlan crossed(List<Integer> sets) {
    int first = sets.size();
    while (levels(sets.subList(first - 1, sets.size())) <= FEW_LEVELS) {
      first--;
    }
    List<Integer> large = sets.subList(0, first);
    List<Integer> few = sets.subList(first, sets.size());
    if (scanned.layout.root() >= 0) {
      throw FixedEffects.crossedWithCaseWeights(
          scanned.setName(large.get(1)), census.levels(large.get(1)));
    }
    for (int averaged : large) {
      Optional<ShardPlan> plan =
          grouped(averaged, few)
              .filter(found -> found.wideGroups().isEmpty())
              .or(() -> scatteredGroups(averaged, few))
              .or(() -> scatteredUnits(averaged, few))
              .or(() -> linked(averaged, few));
      List<Integer> others = without(large, averaged);
      if (levels(others) > MOST_CROSSED_LEVELS) {
        throw ShardedSamples.refusal(
            "the sets of effects that cross %s have %s, and shards take %s"
                .formatted(
                    scanned.setName(averaged),
                    Text.count(levels(others), "level"),
                    Text.whole(MOST_CROSSED_LEVELS)));
      }
      if (plan.isPresent() && giants(averaged).isEmpty()) {
        return plan.get().withCrossed(keys(others));
      }
    }
    throw large.stream().anyMatch(set -> giants(set).isEmpty())
        ? noArrangement()
        : ShardedSamples.refusal(
            "large sets of effects cross, and each has a level that fills half a shard");
  }

  private InputException noArrangement() {
    return ShardedSamples.refusal(
        "units move between the levels of a large set of effects, or have one in each period as in school:year. That needs neighbours in groups that lie within those levels, and no group larger than half a shard");
  }

  private int levels(List<Integer> words) {
    return (int) Math.min(Integer.MAX_VALUE, words.stream().mapToLong(census::levels).sum());
  }

  private Optional<ShardPlan> grouped(int level, List<Integer> few) {
    List<Integer> whole =
        Stream.of(level, group, unit).filter(word -> word >= 0).distinct().toList();
    if (!Double.isNaN(degree) || tiers(whole, early.words()).isEmpty()) {
      return Optional.empty();
    }
    int rows = shardRows(levels(few), 0);
    if (2 * rows < shardRows(0, 0)) {
      census = takeCensus(levels(few));
    }
    return tiers(whole, early.words())
        .map(tiers -> addresses(tiers, rows, 1))
        .map(
            addresses ->
                new ShardPlan(
                    addresses,
                    false,
                    Scatter.NOTHING,
                    level,
                    keys(few),
                    Map.of(),
                    giants(level),
                    giants(group)));
  }

  private Addresses addresses(List<Integer> tiers, int shardRows, long block) {
    return Addresses.of(tiers, census, scanned.layout.id(), scanned.rows(), shardRows, block);
  }

  private Map<Long, Integer> giants(int word) {
    return Keys.numbered(census.giants(word).keySet());
  }

  /**
   * The words that decide a row's shard, outermost first: a candidate in which all of {@code whole}
   * nest, and if it has giant levels, the tiers for the remaining words.
   */
  private Optional<List<Integer>> tiers(List<Integer> whole, List<Integer> candidates) {
    if (whole.isEmpty()) {
      return Optional.of(List.of());
    }
    return candidates.stream()
        .filter(outer -> whole.stream().allMatch(word -> census.nests(word, outer)))
        .max(Comparator.<Integer>comparingInt(census::levels).thenComparing(whole::contains))
        .flatMap(
            outer ->
                census.giants(outer).isEmpty()
                    ? Optional.of(List.of(outer))
                    : tiers(without(whole, outer), without(candidates, outer))
                        .map(inner -> Lists.concat(List.of(outer), inner)));
  }

  private static List<Integer> without(List<Integer> words, int word) {
    return Lists.filter(words, each -> each != word);
  }

  /**
   * The plan that scatters groups and keeps units and levels whole, as with pupil effects where
   * pupils change school.
   */
  private Optional<ShardPlan> scatteredGroups(int level, List<Integer> few) {
    if (group < 0) {
      return Optional.empty();
    }
    // The levels that fill shards become dummies, but a site that does cannot be split.
    Optional<Integer> outer =
        Stream.of(unit, level, site(level))
            .filter(word -> word >= 0 && holds(word, level) && holds(word, unit))
            .filter(word -> word == level || census.giants(word).isEmpty())
            .findFirst();
    if (outer.isEmpty() && level >= 0) {
      return Optional.empty();
    }
    double groups = (double) census.levels(group) * scanned.periods();
    double pairs =
        outer
            .map(
                word ->
                    Math.min(
                            census.squaresWithoutGiants(word),
                            census.levels(word) * groups * groups)
                        / scanned.rows())
            .orElse(1.0);
    if (outer.isPresent() && outer.get() != unit) {
      boolean linksAreCheaper =
          outer.get() == level
              && scanned.layout.id() >= 0
              && groupLinks() <= MOST_LISTED_NEIGHBOURS
              && pairs > Math.max(FEW_PAIRS, groupLinks());
      if (linksAreCheaper || Math.min(census.largest(outer.get()), groups) > MOST_GROUPS_MET) {
        return Optional.empty();
      }
    }
    return Optional.of(scattered(Scatter.GROUPS, outer.stream().toList(), level, few, pairs / 16));
  }

  /**
   * The plan that scatters units and keeps groups and levels whole, as with school effects where
   * pupils change school.
   */
  private Optional<ShardPlan> scatteredUnits(int level, List<Integer> few) {
    int site = site(level);
    if (unit < 0 || level < 0 || !Double.isNaN(degree) || !census.giants(group).isEmpty()) {
      return Optional.empty();
    }
    boolean evident = holds(level, group) || (site >= 0 && holds(site, group));
    // A few levels, such as years, do better as columns beside scattered groups.
    if (!evident
        && (census.levels(level) + levels(few) <= FEW_LEVELS
            || !new NestingByPeriod(scanned.layout, level).holds(scanned))) {
      return Optional.empty();
    }
    // Only units that leave their shard cost anything, and fewer leave a site than one of its
    // levels.
    boolean bySite = site >= 0 && census.giants(site).isEmpty();
    List<Integer> tiers =
        Stream.of(bySite ? site : level, group).filter(word -> word >= 0).distinct().toList();
    return Optional.of(scattered(Scatter.UNITS, tiers, level, few, scanned.periods() / 8.0));
  }

  private ShardPlan scattered(
      Scatter scatter, List<Integer> tiers, int level, List<Integer> few, double links) {
    Map<Integer, Map<Long, Integer>> dummies = keys(few);
    if (!giants(level).isEmpty()) {
      dummies.put(level, giants(level));
    }
    int rows = shardRows(dummies.values().stream().mapToInt(Map::size).sum(), links);
    return new ShardPlan(
        addresses(tiers, rows, 1), false, scatter, level, dummies, Map.of(), Map.of(), Map.of());
  }

  /** Whether each value of the inner word, if there is one, lies within one of the outer. */
  private boolean holds(int outer, int inner) {
    return inner < 0 || census.nests(inner, outer);
  }

  /**
   * If {@code level} is the word of a set such as school:year, the word of its site, the school;
   * otherwise negative.
   */
  private int site(int level) {
    int set = Arrays.binarySearch(scanned.layout.sets(), level);
    return set < 0 ? -1 : scanned.layout.sites()[set];
  }

  /** How many neighbours a row has in its group, on average. */
  private double groupLinks() {
    return census.squares(group) / scanned.periods() / (double) scanned.rows();
  }

  private Optional<ShardPlan> linked(int level, List<Integer> few) {
    boolean inUnits =
        level < 0
            || (unit < 0 ? census.levels(level) == scanned.rows() : census.nests(level, unit));
    // A ghost's stand-ins hold for one level, so here a unit cannot have one in each period.
    if ((group < 0 && Double.isNaN(degree))
        || (!inUnits && unit >= 0 && !census.nests(unit, level))) {
      return Optional.empty();
    }
    int periods = scanned.periods();
    double links = group < 0 ? degree : groupLinks();
    if (group >= 0 && links > MOST_LISTED_NEIGHBOURS) {
      throw GroupLinks.tooLarge();
    }
    Map<Integer, Map<Long, Integer>> dummies = keys(few);
    if (!inUnits) {
      dummies.put(level, giants(level));
    }
    int rows = shardRows(dummies.values().stream().mapToInt(Map::size).sum(), links);
    // Neighbours often have ids close together, and then few links leave a run of ids.
    Addresses addresses =
        inUnits
            ? addresses(List.of(), rows, Math.max(1, rows / 2 / periods))
            : addresses(List.of(level), rows, 1);
    return Optional.of(
        new ShardPlan(
            addresses, true, Scatter.NOTHING, level, dummies, Map.of(), Map.of(), Map.of()));
  }

  /** For each of the given words, its levels' numbers by their keys. Each word takes a pass. */
  private Map<Integer, Map<Long, Integer>> keys(List<Integer> few) {
    Map<Integer, Map<Long, Integer>> keys = new LinkedHashMap<>();
    for (int word : few) {
      Distributed.Adder<Chunk> list =
          (chunk, sums) ->
              Arrays.stream(chunk.rows().column(word))
                  .distinct()
                  .forEach(key -> sums.addAt("keys", key, 1));
      Totals found = scanned.chunks().sum("listing levels", list);
      keys.put(word, Keys.numbered(found.indexed("keys").keySet()));
    }
    return keys;
  }
}
