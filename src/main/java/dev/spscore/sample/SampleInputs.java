package dev.spscore.sample;

import dev.spscore.formula.Formula;
import dev.spscore.formula.LevelKeys;
import dev.spscore.formula.ModelFrame;
import dev.spscore.io.table.Table;
import dev.spscore.io.table.Wanted;
import dev.spscore.option.Effects;
import dev.spscore.option.Scale;
import dev.spscore.result.GroupSizes;
import dev.spscore.result.WeightsSummary;
import dev.spscore.support.Lists;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A regression as the user describes it.
 *
 * @param time the period column of a panel
 * @param balance whether to drop a panel's incomplete units
 * @param errorWeights null when the errors share the lag's weights
 */
public record SampleInputs(
    TableSource data,
    Formula formula,
    @Nullable String id,
    @Nullable String time,
    @Nullable Effects effects,
    boolean balance,
    List<String> varianceBy,
    Scaled weights,
    @Nullable Scaled errorWeights,
    Uses uses) {

  /** Weights and how to scale them. */
  public record Scaled(WeightsSource source, Scale scale) {
    /** Summarizes the weights, given how many units have each number of neighbours. */
    public WeightsSummary summary(NavigableMap<Integer, Long> neighbourCounts) {
      return new WeightsSummary(
          source.describe(),
          neighbourCounts.entrySet().stream()
              .mapToLong(units -> units.getKey() * units.getValue())
              .sum(),
          source instanceof NoWeights ? 0 : Math.toIntExact(neighbourCounts.getOrDefault(0, 0L)),
          scale,
          source instanceof GroupedWeights
              ? Optional.of(GroupSizes.of(neighbourCounts))
              : Optional.empty());
    }

    Scaled on(Table table) {
      return new Scaled(source.on(table.names()), scale);
    }
  }

  /**
   * These inputs with the columns of the weights and clusters resolved against the table's names.
   */
  public SampleInputs on(Table table) {
    return new SampleInputs(
        data,
        formula,
        id,
        time,
        effects,
        balance,
        varianceBy,
        weights.on(table),
        errorWeights == null ? null : errorWeights.on(table),
        uses.on(table.names()));
  }

  /** These inputs with other data and another formula. */
  public SampleInputs with(TableSource others, Formula own) {
    return new SampleInputs(
        others, own, id, time, effects, balance, varianceBy, weights, errorWeights, uses);
  }

  /** The columns to read. */
  public Wanted wanted() {
    Stream<List<String>> named = Stream.of(formula.columns(), keys(), varianceBy, uses.columns());
    return Samples.wanted(named.flatMap(List::stream).toList(), withClusters(), formula.hasDot());
  }

  private List<WeightsSource> withClusters() {
    return Stream.concat(sources().stream(), uses.clusters().stream()).toList();
  }

  /** The columns that a formula's dot leaves out. */
  public List<String> outsideDot(Table table) {
    Uses.Located map = uses.map();
    List<String> mapped = map == null ? List.of() : Lists.filter(map.columns(), table::holds);
    return Lists.concat(structural(), mapped).stream().distinct().toList();
  }

  /**
   * The columns that place a row, such as its id, period and group. A row that lacks one is
   * dropped.
   */
  public List<String> structural() {
    List<String> names = new ArrayList<>(Lists.concat(keys(), uses.columns()));
    withClusters().forEach(source -> names.addAll(source.columns()));
    return names;
  }

  /** The columns whose values say which rows belong together, apart from the id. */
  public List<String> labelColumns(Table table, ModelFrame frame) {
    Stream<String> groups =
        withClusters().stream()
            .filter(GroupedWeights.class::isInstance)
            .flatMap(source -> source.columns().stream());
    return Stream.of(groups, Stream.ofNullable(time), frame.labelColumns().stream())
        .flatMap(names -> names)
        .map(table::spelling)
        .distinct()
        .filter(name -> id == null || !name.equals(table.spelling(id)))
        .toList();
  }

  List<WeightsSource> sources() {
    return Stream.of(weights, errorWeights).filter(Objects::nonNull).map(Scaled::source).toList();
  }

  /** The names of the id and period columns, if there are any. */
  public List<String> keys() {
    return Stream.of(id, time).filter(Objects::nonNull).toList();
  }

  EstimationRows.Gaps gaps() {
    return uses.traces().contains(Uses.Trace.NEW) && !balance
        ? EstimationRows.Gaps.ANY
        : balance
            ? EstimationRows.Gaps.DROP
            : effects == Effects.RANDOM ? EstimationRows.Gaps.REFUSE : EstimationRows.Gaps.KEEP;
  }

  /** The sets whose levels a saved model needs. */
  public KeyedSets keyedSets(Table table, ModelFrame frame) {
    if (!uses.traces().contains(Uses.Trace.LEVELS)) {
      return KeyedSets.NONE;
    }
    Function<String, String> part = column -> LevelKeys.part(table.spelling(column));
    List<String> implied =
        keys().subList(0, effects == Effects.TWO_WAY ? 2 : effects == Effects.FIXED ? 1 : 0);
    List<String> group =
        weights.source() instanceof GroupedWeights groups
            ? Lists.concat(groups.columns(), Stream.ofNullable(time).toList())
            : List.of();
    return new KeyedSets(
        Lists.concat(Lists.map(implied, column -> List.of(part.apply(column))), frame.effectParts())
            .stream()
            .distinct()
            .toList(),
        Lists.map(group, part));
  }
}
