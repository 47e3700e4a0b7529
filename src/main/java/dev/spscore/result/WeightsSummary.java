package dev.spscore.result;

import dev.spscore.option.Scale;
import java.util.Optional;

/**
 * A weights matrix as it was used.
 *
 * @param source where the matrix came from, in words
 * @param links the non-zero entries
 * @param islands the units without neighbours
 * @param groups present for weights from groups
 */
public record WeightsSummary(
    String source, long links, int islands, Scale scale, Optional<GroupSizes> groups) {
  public WeightsSummary(String source, long links, int islands, Scale scale) {
    this(source, links, islands, scale, Optional.empty());
  }
}
