package dev.spscore.sample;

import dev.spscore.InputException;
import dev.spscore.option.Metric;
import dev.spscore.option.OutcomeFamily;
import dev.spscore.support.Lists;
import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a job takes from the data beside the formula and the weights.
 *
 * @param places the coordinates, where distances are needed
 * @param clusters one entry for each way of clustering. Until the table's columns are known, one
 *     name holds the whole unsplit request.
 * @param lagged the terms whose lags join the regressors: null for none, and empty for all that
 *     vary
 * @param allNeighbours whether those lags take in the rows that lack an outcome
 * @param map the places that a report draws the residuals at; null for none
 * @param by the column whose values make subsamples
 * @param traces what must be known of the rows after the fit
 * @param family the law of the outcome; null for a linear model
 */
public record Uses(
    @Nullable String caseWeights,
    @Nullable Located places,
    List<GroupedWeights> clusters,
    @Nullable List<String> lagged,
    boolean allNeighbours,
    @Nullable Located map,
    @Nullable String by,
    Set<Trace> traces,
    @Nullable OutcomeFamily family)
    implements Serializable {
  public static final Uses NONE =
      new Uses(null, null, List.of(), null, false, null, null, Set.of(), null);

  /** What a job may need to know of the rows, beyond their values. */
  public enum Trace {
    /** The rows' ids and periods, to give results for each row. */
    IDS,
    /** The rows' levels in each set of effects, and their groups, to save the model. */
    LEVELS,
    /** The rows are new data to predict for, and so may be a single row or period. */
    NEW
  }

  /** Two columns of coordinates, or one of shapes whose centroids are used. */
  public record Located(List<String> columns, Metric metric) implements Serializable {
    public Located {
      if (columns.isEmpty() || columns.size() > 2 || Set.copyOf(columns).size() < columns.size()) {
        throw new InputException(
            "--coords needs two different columns, x and then y, or one column of shapes.");
      }
    }
  }

  /** The columns that the job certainly reads for these uses, apart from the clusters' columns. */
  List<String> columns() {
    List<String> coordinates = places == null ? List.of() : places.columns;
    return Lists.concat(Stream.of(caseWeights, by).filter(Objects::nonNull).toList(), coordinates);
  }

  Uses on(List<String> names) {
    return new Uses(
        caseWeights,
        places,
        clusters.stream().flatMap(asked -> asked.waysOn(names).stream()).toList(),
        lagged,
        allNeighbours,
        map,
        by,
        traces,
        family);
  }

  public Uses withCaseWeights(String column) {
    return new Uses(column, places, clusters, lagged, allNeighbours, map, by, traces, family);
  }

  public Uses withPlaces(Located chosen) {
    return new Uses(caseWeights, chosen, clusters, lagged, allNeighbours, map, by, traces, family);
  }

  public Uses withMap(@Nullable Located chosen) {
    return new Uses(
        caseWeights, places, clusters, lagged, allNeighbours, chosen, by, traces, family);
  }

  public Uses withBy(String column) {
    return new Uses(
        caseWeights, places, clusters, lagged, allNeighbours, map, column, traces, family);
  }

  public Uses withTraces(Set<Trace> needed) {
    return new Uses(caseWeights, places, clusters, lagged, allNeighbours, map, by, needed, family);
  }

  public Uses withFamily(OutcomeFamily chosen) {
    return new Uses(caseWeights, places, clusters, lagged, allNeighbours, map, by, traces, chosen);
  }
}
