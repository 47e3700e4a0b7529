package dev.spscore.sample;

import dev.spscore.InputException;
import dev.spscore.absorb.EffectSet;
import dev.spscore.formula.ModelFrame;
import dev.spscore.io.Notes;
import dev.spscore.io.table.Table;
import dev.spscore.io.table.Wanted;
import dev.spscore.model.Atlas;
import dev.spscore.model.Regressors;
import dev.spscore.model.Sample;
import dev.spscore.model.Siting;
import dev.spscore.model.Specification;
import dev.spscore.numeric.Totals;
import dev.spscore.numeric.Vectors;
import dev.spscore.option.Effects;
import dev.spscore.option.Metric;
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
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads data and weights, joins them, and builds the regression. */
public final class Samples {
  private Samples() {}

  public static Sample build(SampleInputs asked) {
    Notes notes = new Notes();
    // The table is let go before the fit.
    return read(asked, notes).checked(notes);
  }

  private static Sample read(SampleInputs asked, Notes notes) {
    asked.sources().forEach(WeightsSource::prefetch);
    Table read = MapPlaces.read(asked, notes);
    SampleInputs request = asked.on(read);
    List<String> structural = request.structural();
    Table table = read.ordered() || request.id() == null ? read : read.placedBy(request.id());
    ModelFrame frame = request.formula().on(table, request.outsideDot(table), notes);

    Units units = Units.of(request.data(), table, request.id());
    List<String> required =
        new ArrayList<>(
            Stream.of(frame.columns(), structural, request.varianceBy())
                .flatMap(List::stream)
                .toList());
    required.remove(request.id());
    String caseWeights = request.uses().caseWeights();
    BitSet incomplete =
        incompleteRows(
            units,
            required,
            caseWeights == null ? new BitSet() : CaseWeights.zeros(table, caseWeights),
            notes);
    ValueChecks checks = new ValueChecks(request, units);
    EstimationRows layout;
    try {
      layout =
          request.time() == null
              ? EstimationRows.ofCrossSection(units, incomplete)
              : EstimationRows.ofPanel(units, request.time(), incomplete, request.gaps(), notes);
    } catch (InputException refusal) {
      throw checks.explained(refusal);
    }
    new SampleChecks(table.source(), notes).requireUnits(layout.kept().length);
    return assemble(request, frame, units, layout, checks, notes);
  }

  private static Sample assemble(
      SampleInputs request,
      ModelFrame frame,
      Units units,
      EstimationRows layout,
      ValueChecks checks,
      Notes notes) {
    Table table = units.table();
    double[] response = frame.response(layout.rows());
    Uses uses = request.uses();
    Regressors regressors = frame.regressors(layout.rows(), uses.lagged());
    CompletableFuture<Notes> audit =
        Background.start("spscore-audit", () -> checks.finish(frame, layout.rows()));
    double[][] varianceColumns =
        Vectors.columns(
            request.varianceBy(), name -> Vectors.pick(table.numbers(name), layout.rows()));
    CompletableFuture<List<EffectSet>> effects =
        Background.start(
            "spscore-effects",
            () -> {
              // The audit takes the columns of numbers that have been read so far.
              Background.join(audit);
              return frame.effects(layout.rows());
            });
    WeightsSource.Cut cut = cut(request, request.weights(), units, layout, notes);
    Weights lag = checked(cut, request.weights(), units, layout, notes);
    SampleInputs.Scaled own = request.errorWeights();
    Weights error =
        own == null
            ? lag
            : checked(cut(request, own, units, layout, notes), own, units, layout, notes);
    regressors = regressors.withLags(lag.repeated(response.length / lag.size()));
    if (uses.caseWeights() != null) {
      double[] roots = CaseWeights.roots(table, uses.caseWeights(), layout.rows(), notes);
      regressors = regressors.weighted(roots);
      response = Vectors.product(roots, response);
    }
    notes.addAll(Background.join(audit).list());
    List<String> panelNames = Lists.map(request.keys(), table::spelling);
    Specification specification =
        new Specification(
            regressors,
            lag,
            error,
            layout.periods(),
            request.effects(),
            Background.join(effects),
            panelNames,
            varianceColumns);
    Siting siting =
        siting(
            request,
            table,
            layout.rows(),
            MapPlaces.atlas(uses.map(), table, layout, cut.shapes(), notes),
            notes);
    return Sample.of(
        frame.text(request.formula().text()),
        specification,
        response,
        request.weights().summary(lag.neighbourCounts()),
        Optional.ofNullable(own).map(scaled -> scaled.summary(error.neighbourCounts())),
        siting);
  }

  private static Siting siting(
      SampleInputs request, Table table, int[] rows, Optional<Atlas> atlas, Notes notes) {
    Uses.Located places = request.uses().places();
    GroupedWeights groups = request.uses().clusters();
    int[] clusters =
        groups == null
            ? new int[0]
            : Indices.renumbered(Indices.lookUp(groups.groupOfRow(table), rows));
    Optional<String> covariance = request.weights().source().covariance();
    if (places == null) {
      return new Siting(
          new double[0], new double[0], Metric.PLANAR, "", clusters, covariance, atlas);
    }
    Coordinates all = Coordinates.of(table, places.columns(), places.metric(), notes);
    Arrays.stream(rows)
        .filter(row -> Double.isNaN(all.x()[row] + all.y()[row]))
        .findFirst()
        .ifPresent(
            row -> {
              throw new InputException(
                  table.locate(row) + ": the shape is empty, and so has no place.");
            });
    all.checkRange(table, rows, places.metric());
    return new Siting(
        Vectors.pick(all.x(), rows),
        Vectors.pick(all.y(), rows),
        places.metric(),
        all.distanceUnit(),
        clusters,
        covariance,
        atlas);
  }

  /** Weights over a table's units, with no regression. */
  public static NamedWeights weightsOn(
      TableSource data, @Nullable String id, WeightsSource asked, Notes notes) {
    return weightsOn(data, id, asked, text -> true, notes, notes);
  }

  /**
   * The same over the units whose ids are wanted.
   *
   * @param onData takes the notes on the table, and {@code notes} those on the weights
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
    BitSet incomplete = incompleteRows(units, source.columns(), new BitSet(), onData);
    int[] rowOfUnit = units.firstRows(row -> !incomplete.get(row));
    int[] kept =
        Indices.where(
            units.order(), unit -> rowOfUnit[unit] >= 0 && wanted.test(units.labels().text(unit)));
    return new NamedWeights(
        source.build(units, kept, notes).weights(), Lists.of(kept, units.labels()::text));
  }

  static Wanted wanted(List<String> named, List<WeightsSource> sources, boolean all) {
    Stream<String> certain =
        sources.stream()
            .filter(source -> source.possibleColumns().equals(source.columns()))
            .flatMap(source -> source.columns().stream());
    return Wanted.of(Stream.concat(named.stream(), certain).toList(), all)
        .andAnyOf(sources.stream().flatMap(source -> source.possibleColumns().stream()).toList());
  }

  private static BitSet incompleteRows(
      Units units, List<String> required, BitSet weightless, Notes notes) {
    Totals found = new Totals();
    BitSet incomplete =
        CompleteRows.incomplete(units.table(), units.withoutId(), required, weightless, found);
    CompleteRows.tell(units.table().source(), found, notes);
    return incomplete;
  }

  private static WeightsSource.Cut cut(
      SampleInputs request,
      SampleInputs.Scaled scaled,
      Units units,
      EstimationRows layout,
      Notes notes) {
    return request.effects() == Effects.RANDOM
        ? scaled.source().build(units, layout.kept(), notes)
        : scaled.source().build(units, layout, notes);
  }

  private static Weights checked(
      WeightsSource.Cut cut,
      SampleInputs.Scaled scaled,
      Units units,
      EstimationRows layout,
      Notes notes) {
    Weights weights = cut.weights();
    if (scaled.source() instanceof NoWeights) {
      return weights;
    }
    SampleChecks.requireLinks(scaled.source(), weights.links() > 0);
    SampleChecks checks = new SampleChecks(units.table().source(), notes);
    if (layout.kept().length < units.count() || cut.newIslands() > 0) {
      checks.noteCut(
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
      checks.noteIslands(units.names(islands), weights.size() > layout.kept().length);
    }
    return Scaling.apply(weights, scaled.scale());
  }
}
