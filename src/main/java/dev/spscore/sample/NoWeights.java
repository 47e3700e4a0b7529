package dev.spscore.sample;

import dev.spscore.io.Notes;
import dev.spscore.support.Indices;
import dev.spscore.weights.GroupWeights;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The weights of a model in which nobody is a neighbour.
 *
 * @param unused any weights that were given. Rows must still have their columns, so that the sample
 *     is the same as in the other models.
 */
public record NoWeights(@Nullable WeightsSource unused) implements WeightsSource {
  @Override
  public String describe() {
    return "none";
  }

  @Override
  public List<String> columns() {
    return unused == null ? List.of() : unused.columns();
  }

  @Override
  public List<String> possibleColumns() {
    return unused == null ? List.of() : unused.possibleColumns();
  }

  @Override
  public WeightsSource on(List<String> names) {
    return unused == null ? this : new NoWeights(unused.on(names));
  }

  @Override
  public Cut build(Units units, int[] kept, Notes notes) {
    return new Cut(GroupWeights.of(Indices.upTo(kept.length)), 0);
  }
}
