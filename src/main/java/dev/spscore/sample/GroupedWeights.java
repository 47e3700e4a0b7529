package dev.spscore.sample;

import dev.spscore.InputException;
import dev.spscore.io.Notes;
import dev.spscore.io.table.Table;
import dev.spscore.io.table.Wanted;
import dev.spscore.model.Periods;
import dev.spscore.support.Indices;
import dev.spscore.support.Lists;
import dev.spscore.weights.GroupWeights;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Everyone with the same values in some columns is everyone else's neighbour. */
public record GroupedWeights(List<String> columns) implements WeightsSource, Serializable {
  @Override
  public String describe() {
    return "groups by " + String.join(" and ", columns);
  }

  @Override
  public Optional<String> covariance() {
    return Optional.of("cluster:" + String.join(":", columns));
  }

  private static List<String> split(List<String> names, String separator) {
    return names.stream()
        .flatMap(name -> Arrays.stream(name.split(separator, -1)))
        .map(String::strip)
        .toList();
  }

  @Override
  public List<String> possibleColumns() {
    return Stream.of(columns, split(columns, ","), split(columns, "\\+"), split(columns, "[,:+]"))
        .flatMap(List::stream)
        .distinct()
        .toList();
  }

  /** A comma separates columns, unless it is part of a column's name. */
  @Override
  public GroupedWeights on(List<String> names) {
    return on(names, ",");
  }

  private GroupedWeights on(List<String> names, String separator) {
    Wanted present = Wanted.of(names, false);
    return columns.stream().allMatch(present::includes)
        ? this
        : new GroupedWeights(split(columns, separator));
  }

  /**
   * Reads the columns as clusters: a plus separates two ways of clustering, and within a way a
   * colon or a comma separates columns.
   */
  List<GroupedWeights> waysOn(List<String> names) {
    GroupedWeights ways = on(names, "\\+");
    if (ways.equals(this)) {
      return List.of(on(names, "[,:]"));
    }
    if (ways.columns.size() > 2) {
      throw new InputException(
          "--vcov takes clusters in one or two ways, and cluster:" + columns.get(0) + " has more.");
    }
    return Lists.map(ways.columns, way -> new GroupedWeights(List.of(way)).on(names, "[,:]"));
  }

  /** The group of each row of the table, or −1 if a group column is missing there. */
  int[] groupOfRow(Table table) {

    return columns.stream()
        .map(name -> table.column(name).categories().codes())
        .reduce(GroupedWeights::pairs)
        .orElseThrow();
  }

  private static int[] pairs(int[] first, int[] second) {
    int[] pairs =
        Indices.pairs(Indices.of(first, code -> code + 1), Indices.of(second, code -> code + 1));
    Arrays.setAll(pairs, row -> first[row] < 0 || second[row] < 0 ? -1 : pairs[row]);
    return pairs;
  }

  @Override
  public Cut build(Units units, int[] kept, Notes notes) {
    int[] groupOfRow = groupOfRow(units.table());
    units.requireSteady(
        row -> groupOfRow[row] >= 0,
        row -> groupOfRow[row],
        "group",
        " Groups may change under --effects fixed, two-way or pooled.");
    return steady(
        units.count() == groupOfRow.length
            ? groupOfRow
            : Indices.lookUp(groupOfRow, units.firstRows(row -> groupOfRow[row] >= 0)),
        kept);
  }

  @Override
  public Cut build(Units units, EstimationRows rows, Notes notes) {
    Periods periods = rows.periods();
    if (periods.count() == 1) {
      return build(units, rows.kept(), notes);
    }
    int[] groupOfRow = groupOfRow(units.table());
    int[] groups = Indices.lookUp(groupOfRow, rows.rows());
    int[] groupOfUnit = Indices.lookUp(groupOfRow, units.firstRows(row -> groupOfRow[row] >= 0));
    long moves =
        IntStream.range(0, groups.length)
            .filter(row -> groups[row] != groupOfUnit[units.unitOfRow()[rows.rows()[row]]])
            .count();
    if (moves == 0 && periods.isBalanced()) {
      return steady(groupOfUnit, rows.kept());
    }
    if (moves > 0) {
      notes.add(SampleChecks.GROUPS_CHANGE);
    }
    return new Cut(GroupWeights.of(Indices.pairs(periods.periodOfRow(), groups)), 0);
  }

  private static Cut steady(int[] groupOfUnit, int[] kept) {
    GroupWeights weights = GroupWeights.of(Indices.lookUp(groupOfUnit, kept));
    if (weights.islands() == 0) {
      return new Cut(weights, 0);
    }
    int[] sizes = Indices.counts(Indices.where(groupOfUnit, group -> group >= 0));
    long stranded =
        IntStream.range(0, kept.length)
            .filter(i -> weights.neighbourCount(i) == 0 && sizes[groupOfUnit[kept[i]]] > 1)
            .count();
    return new Cut(weights, (int) stranded);
  }
}
