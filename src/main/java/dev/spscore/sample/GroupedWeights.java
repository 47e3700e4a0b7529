package dev.spscore.sample;

import dev.spscore.io.Labels;
import dev.spscore.io.Notes;
import dev.spscore.io.table.Column;
import dev.spscore.support.Indices;
import dev.spscore.support.Text;
import dev.spscore.weights.GroupWeights;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Everyone with the same value in a column is everyone else's neighbour. */
public record GroupedWeights(String column) implements WeightsSource {
  @Override
  public String describe() {
    return "groups by " + column;
  }

  @Override
  public List<String> columns() {
    return List.of(column);
  }

  @Override
  public Cut build(Units units, int[] kept, Notes notes) {
    Column groups = units.table().column(column);
    IntPredicate usable = row -> !groups.isMissing(row);
    units.requireSteady(usable, groups::category, "group in the column " + Text.quote(column));
    Labels labels = new Labels();
    int[] groupOfUnit =
        Arrays.stream(units.firstRows(usable))
            .map(row -> row < 0 ? -1 : labels.add(groups.category(row)))
            .toArray();
    int[] sizes = new int[labels.size()];
    Arrays.stream(groupOfUnit).filter(group -> group >= 0).forEach(group -> sizes[group]++);
    GroupWeights weights = GroupWeights.of(Indices.lookUp(groupOfUnit, kept));
    long stranded =
        IntStream.range(0, kept.length)
            .filter(i -> weights.neighbourCount(i) == 0 && sizes[groupOfUnit[kept[i]]] > 1)
            .count();
    return new Cut(weights, (int) stranded);
  }
}
