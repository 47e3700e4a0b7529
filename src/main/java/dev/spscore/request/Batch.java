package dev.spscore.request;

import dev.spscore.InputException;
import dev.spscore.sample.RowTable;
import dev.spscore.sample.Subsample;
import dev.spscore.support.Lists;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * The results of a call, one for each subsample and outcome. Mostly there is just one.
 *
 * @param notes the notes that belong to no single part
 */
public record Batch<T>(List<Part<T>> parts, List<String> notes) {
  /** One regression. It has a result, or else the refusal that took its place. */
  public record Part<T>(
      String outcome,
      Optional<Subsample> subsample,
      Optional<T> result,
      Optional<InputException> refusal) {
    /** The words that tell this part from the others: its subsample, its outcome or both. */
    public String label(boolean withOutcome) {
      return subsample
          .map(own -> (withOutcome ? outcome + ", " : "") + own.column() + " = " + own.value())
          .orElse(outcome);
    }
  }

  public List<T> results() {
    return parts.stream().flatMap(part -> part.result.stream()).toList();
  }

  public boolean hasSeveralOutcomes() {
    return parts.stream().map(Part::outcome).distinct().count() > 1;
  }

  public String label(Part<?> part) {
    return part.label(hasSeveralOutcomes());
  }

  public <U> Batch<U> map(Function<T, U> change) {
    return new Batch<>(
        Lists.map(
            parts,
            part ->
                new Part<>(part.outcome, part.subsample, part.result.map(change), part.refusal)),
        notes);
  }

  /**
   * The rows of all results. Where there are several results, each row says which one it belongs
   * to.
   */
  public Optional<RowTable> rows(Function<T, Optional<RowTable>> rowsOf) {
    List<RowTable> tables = new ArrayList<>();
    for (Part<T> part : parts) {
      part.result.flatMap(rowsOf).map(table -> labelled(table, part)).ifPresent(tables::add);
    }
    return Optional.of(tables).filter(all -> !all.isEmpty()).map(RowTable::stacked);
  }

  private RowTable labelled(RowTable table, Part<T> part) {
    RowTable own =
        part.subsample
            .map(one -> table.labelled(List.of(one.column()), List.of(one.value())))
            .orElse(table);
    return hasSeveralOutcomes() ? own.labelled(List.of("outcome"), List.of(part.outcome)) : own;
  }
}
