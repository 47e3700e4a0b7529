package dev.spscore.sample;

import dev.spscore.InputException;
import dev.spscore.absorb.EffectSet;
import dev.spscore.engine.Field;
import dev.spscore.engine.MemoryBlocks;
import dev.spscore.formula.ModelFrame;
import dev.spscore.io.Notes;
import dev.spscore.io.table.Table;
import dev.spscore.io.table.Wanted;
import dev.spscore.model.FormulaText;
import dev.spscore.model.Glm;
import dev.spscore.model.Locations;
import dev.spscore.model.MapShapes;
import dev.spscore.model.Regressors;
import dev.spscore.model.Sample;
import dev.spscore.model.Specification;
import dev.spscore.numeric.Totals;
import dev.spscore.numeric.Vectors;
import dev.spscore.option.Effects;
import dev.spscore.option.Metric;
import dev.spscore.option.OutcomeFamily;
import dev.spscore.result.WeightsSummary;
import dev.spscore.support.Background;
import dev.spscore.support.Indices;
import dev.spscore.support.Lists;
import dev.spscore.support.Text;
import dev.spscore.weights.Scaling;
import dev.spscore.weights.Weights;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads data and weights, joins them, and builds the regression. */
public final class Samples {
  private final SampleInputs request;
  private final Notes notes;
  private final Table table;
  private final ModelFrame frame;
  private final Units units;
  private final ValueChecks checks;
  private final EstimationRows layout;

  public static OutcomeSamples<Sample> build(SampleInputs asked) {
    Notes notes = new Notes();

    Samples read = new Samples(asked, notes);

    List<Sample> unchecked = read.assemble();
    Optional<Provenance> provenance = read.provenance();
    Sample[] fitted = new Sample[1];
    // The function holds no reference to the table, so the table can be freed before the fit.
    IntFunction<Sample> each =
        outcome -> {
          Sample own = unchecked.get(outcome);
          Notes told = new Notes();
          told.addAll(notes.list());
          if (fitted[0] != null) {
            return fitted[0].withOutcome(own.formula(), own.response(), told);
          }
          fitted[0] = own.checked(told);
          return fitted[0];
        };
    return new OutcomeSamples<>(each, provenance);
  }

  /** Reads and joins the data and weights like {@link #build}, but does not fit the regression. */
  public static Arranged arrange(SampleInputs asked) {
    Notes notes = new Notes();
    Samples read = new Samples(asked, notes);
    Sample sample = read.assemble().get(0);
    Weights weights = sample.specification().lagWeightsOfRows();
    double[][] columns =
        Vectors.append(sample.specification().regressors().columns(), sample.response());
    return new Arranged(
        MemoryBlocks.whole(weights, new int[0], new int[0]),
        Optional.of(weights),
        Lists.map(List.of(columns), Field::of),
        weights.size(),
        sample.weights(),
        read.provenance().orElseThrow(),
        notes.list());
  }

  private Optional<Provenance> provenance() {
    return request.uses().traces().isEmpty()
        ? Optional.empty()
        : Optional.of(MemoryProvenance.of(request, units, layout, frame));
  }

  /** Reads the data, and chooses the rows. */
  private Samples(SampleInputs asked, Notes notes) {
    this.notes = notes;
    asked.sources().forEach(WeightsSource::prefetch);
    Table read = MapPlaces.read(asked, notes);
    request = asked.on(read);
    table = read.ordered() || request.id() == null ? read : read.placedBy(request.id());
    frame = request.formula().on(table, request.outsideDot(table), notes);
    units = Units.of(request.data(), table, request.id());
    List<String> required = new ArrayList<>(frame.columns());
    required.addAll(request.structural());
    required.addAll(request.varianceBy());
    required.remove(request.id());
    String caseWeights = request.uses().caseWeights();
    BitSet weightless =
        caseWeights == null ? new BitSet() : CaseWeights.weightless(table, caseWeights);
    Totals found = new Totals();
    BitSet incomplete = incompleteRows(units, required, weightless, found, notes);
    CompleteRows.tellOfLags(frame, request.uses(), found, notes);
    checks = new ValueChecks(request, units);
    try {
      layout =
          request.time() == null
              ? EstimationRows.ofCrossSection(units, incomplete)
              : EstimationRows.ofPanel(units, request.time(), incomplete, request.gaps(), notes);
    } catch (InputException refusal) {
      throw checks.explained(refusal);
    }
    if (!request.uses().traces().contains(Uses.Trace.NEW)) {
      new SampleChecks(table.source(), notes).requireUnits(layout.kept().length);
    }
  }

  /** Builds one unfitted sample for each outcome. */
  private List<Sample> assemble() {
    int[] rows = layout.rows();
    double[][] responses = frame.responses(rows);
    Uses uses = request.uses();
    Regressors regressors = frame.regressors(rows, uses.lagged());
    CompletableFuture<Notes> audit =
        Background.start("spscore-audit", () -> checks.finish(frame, rows));
    double[][] varianceColumns =
        Vectors.columns(request.varianceBy(), name -> Vectors.pick(table.numbers(name), rows));
    CompletableFuture<List<EffectSet>> effects =
        Background.start(
            "spscore-effects",
            () -> {
              // Wait for the audit, which looks at the columns of numbers read so far.
              Background.join(audit);
              return frame.effects(rows);
            });
    WeightsSource.Cut cut = cut(request.weights());
    Weights lag = checked(cut, request.weights());
    SampleInputs.Scaled own = request.errorWeights();
    Weights error = own == null ? lag : checked(cut(own), own);
    regressors =
        regressors.withLags(
            uses.allNeighbours()
                ? AllNeighbours.lags(request, units, rows, notes)
                : (name, column) -> lag.repeated(rows.length / lag.size()).times(column));
    if (uses.caseWeights() != null) {
      notes.add(CaseWeights.note(table, uses.caseWeights()));
      double[] roots = CaseWeights.roots(table.numbers(uses.caseWeights()), rows);
      regressors = regressors.weighted(roots);
      Arrays.setAll(responses, at -> Vectors.product(roots, responses[at]));
    }
    notes.addAll(Background.join(audit).list());
    List<FormulaText> texts = frame.texts(request.formula());
    Specification specification =
        new Specification(
            regressors,
            lag,
            error,
            layout.periods(),
            request.effects(),
            Background.join(effects),
            Lists.map(request.keys(), table::spelling),
            varianceColumns,
            glm(rows, responses, texts));
    WeightsSummary summary = request.weights().summary(lag.neighbourCounts());
    Optional<WeightsSummary> ofErrors =
        Optional.ofNullable(own).map(scaled -> scaled.summary(error.neighbourCounts()));
    Locations locations =
        locations(
            MapPlaces.mapShapes(uses.map(), table, layout, cut.shapes(), notes),
            groupNames(specification));

    return Lists.of(
        responses.length,
        at -> Sample.of(texts.get(at), specification, responses[at], summary, ofErrors, locations));
  }

  private @Nullable Glm glm(int[] rows, double[][] responses, List<FormulaText> texts) {
    OutcomeFamily family = request.uses().family();
    if (family == null) {
      return null;
    }
    Glm glm = new Glm(family, frame.offset(rows));
    for (int at = 0; at < responses.length; at++) {
      glm.requireInRange(responses[at], texts.get(at).response(), row -> table.locate(rows[row]));
    }
    return glm;
  }

  private Optional<IntFunction<String>> groupNames(Specification specification) {
    if (!(request.weights().source() instanceof GroupedWeights grouped)
        || request.errorWeights() != null) {
      return Optional.empty();
    }
    List<String> columns =
        Lists.concat(grouped.columns(), Stream.ofNullable(request.time()).toList());
    return specification
        .lagWeightsOfRows()
        .groupsOfRows()
        .map(groups -> GroupNames.of(table, columns, layout.rows(), groups));
  }

  private Locations locations(
      Optional<MapShapes> mapShapes, Optional<IntFunction<String>> groupNames) {
    int[] rows = layout.rows();
    Uses.Located places = request.uses().places();
    List<GroupedWeights> ways = request.uses().clusters();
    Locations.Clusters clusters =
        new Locations.Clusters(
            Lists.map(ways, GroupedWeights::columns),
            Lists.map(
                ways, way -> Indices.renumbered(Indices.lookUp(way.groupOfRow(table), rows))));
    Optional<String> covariance = request.weights().source().covariance();
    if (places == null) {
      return new Locations(
          new double[0],
          new double[0],
          Metric.PLANAR,
          "",
          clusters,
          covariance,
          mapShapes,
          groupNames);
    }
    Coordinates all = Coordinates.of(table, places.columns(), places.metric(), notes);
    for (int row : rows) {
      if (!all.hasPlace(row)) {
        throw new InputException(table.locate(row) + ": the shape is empty, and so has no place.");
      }
    }
    all.checkRange(table, rows, places.metric());
    double[] x = Vectors.pick(all.x(), rows);
    double[] y = Vectors.pick(all.y(), rows);
    return new Locations(
        x, y, places.metric(), all.distanceUnit(), clusters, covariance, mapShapes, groupNames);
  }

  /** Weights over a table's units, with no regression. */
  public static NamedWeights weightsOn(
      TableSource data, @Nullable String id, WeightsSource asked, Notes notes) {
    return weightsOn(data, id, asked, text -> true, notes, notes);
  }

  /**
   * Weights over those of a table's units whose ids are {@code wanted}, with no regression.
   *
   * @param onData takes the notes on the table, while {@code notes} takes the notes on the weights
   */
  public static NamedWeights weightsOn(
      TableSource data,
      @Nullable String id,
      WeightsSource asked,
      Predicate<String> wanted,
      Notes onData,
      Notes notes) {
    asked.prefetch();
    Table table = data.read(wanted(Stream.ofNullable(id).toList(), List.of(asked), false), onData);
    WeightsSource source = asked.on(table.names());
    Units units = Units.of(data, table, id);
    BitSet incomplete = incompleteRows(units, source.columns(), new BitSet(), new Totals(), onData);
    int[] rowOfUnit = units.firstRows(row -> !incomplete.get(row));
    int[] kept =
        Indices.where(
            units.order(), unit -> rowOfUnit[unit] >= 0 && wanted.test(units.labels().text(unit)));
    return new NamedWeights(
        source.build(units, kept, notes).weights(), Lists.of(kept, units.labels()::text));
  }

  static Wanted wanted(List<String> named, List<WeightsSource> sources, boolean all) {
    List<String> certain = new ArrayList<>(named);
    List<String> possible = new ArrayList<>();
    for (WeightsSource source : sources) {
      possible.addAll(source.possibleColumns());
      if (source.possibleColumns().equals(source.columns())) {
        certain.addAll(source.columns());
      }
    }
    return Wanted.of(certain, all).andAnyOf(possible);
  }

  private static BitSet incompleteRows(
      Units units, List<String> required, BitSet weightless, Totals found, Notes notes) {
    BitSet incomplete =
        CompleteRows.incomplete(units.table(), units.withoutId(), required, weightless, found);
    CompleteRows.tell(units.source(), found, notes);
    return incomplete;
  }

  private WeightsSource.Cut cut(SampleInputs.Scaled scaled) {
    return request.effects() == Effects.RANDOM
        ? scaled.source().build(units, layout.kept(), notes)
        : scaled.source().build(units, layout, notes);
  }

  private Weights checked(WeightsSource.Cut cut, SampleInputs.Scaled scaled) {
    Weights weights = cut.weights();
    if (scaled.source() instanceof NoWeights) {
      return weights;
    }
    SampleChecks.requireLinks(scaled.source(), weights.links() > 0);
    SampleChecks judge = new SampleChecks(table.source(), notes);
    if (layout.kept().length < units.count() || cut.newIslands() > 0) {
      judge.noteCut(
          layout.kept().length, "; the cut made " + Text.count(cut.newIslands(), "new island"));
    }
    if (weights.islands() > 0) {
      int[] unitOfRow = layout.periods().unitOfRow();
      int[] islands =
          IntStream.range(0, weights.size())
              .filter(i -> weights.neighbourCount(i) == 0)
              .map(i -> layout.kept()[unitOfRow[i]])
              .distinct()
              .toArray();
      judge.noteIslands(units.names(islands), weights.size() > layout.kept().length);
    }
    return Scaling.apply(weights, scaled.scale());
  }
}
