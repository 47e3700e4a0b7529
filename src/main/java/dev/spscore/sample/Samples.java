package dev.spscore.sample;

import dev.spscore.InputException;
import dev.spscore.formula.ModelFrame;
import dev.spscore.io.Notes;
import dev.spscore.io.table.Table;
import dev.spscore.io.table.Wanted;
import dev.spscore.model.Design;
import dev.spscore.model.Sample;
import dev.spscore.numeric.Vectors;
import dev.spscore.result.WeightsSummary;
import dev.spscore.support.Text;
import dev.spscore.weights.Scaling;
import dev.spscore.weights.Weights;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads data and weights, joins them, and builds the regression. */
public final class Samples {
  private Samples() {}

  public static Sample build(SampleInputs request) {
    Notes notes = new Notes();
    List<WeightsSource> sources =
        Stream.of(request.weights(), request.errorWeights())
            .filter(Objects::nonNull)
            .map(SampleInputs.Scaled::source)
            .toList();
    sources.forEach(WeightsSource::prefetch);
    List<String> structural =
        new ArrayList<>(Stream.of(request.id(), request.time()).filter(Objects::nonNull).toList());
    sources.forEach(source -> structural.addAll(source.columns()));
    List<String> named =
        Stream.of(request.formula().columns(), structural, request.varianceBy())
            .flatMap(List::stream)
            .toList();
    Table read = request.data().read(Wanted.of(named, request.formula().hasDot()), notes);
    Table table = read.ordered() || request.id() == null ? read : read.placedBy(request.id());
    ModelFrame frame = request.formula().on(table, structural, notes);

    Units units = Units.of(request.data(), table, request.id());
    List<String> required =
        new ArrayList<>(
            Stream.of(frame.columns(), structural, request.varianceBy())
                .flatMap(List::stream)
                .toList());
    required.remove(request.id());
    BitSet incomplete = incompleteRows(units, required, notes);
    EstimationRows layout =
        request.time() == null
            ? EstimationRows.ofCrossSection(units, incomplete)
            : EstimationRows.ofPanel(units, request.time(), incomplete, request.balance(), notes);
    if (layout.kept().length < 2) {
      throw new InputException(
          table.source()
              + " has "
              + Text.count(layout.kept().length, "unit")
              + " with complete data, which is too few.");
    }
    double[] response = frame.response(layout.rows());
    Design.Regressors regressors = frame.regressors(layout.rows());
    double[][] varianceColumns =
        request.varianceBy().stream()
            .map(name -> Vectors.pick(table.numbers(name), layout.rows()))
            .toArray(double[][]::new);

    Weights lag = weights(request.weights(), units, layout, notes);
    SampleInputs.Scaled own = request.errorWeights();
    Weights error = own == null ? lag : weights(own, units, layout, notes);
    Design design =
        new Design(regressors, lag, error, layout.periods(), request.effects(), varianceColumns);
    notes.addAll(design.notes());
    return new Sample(
        request.formula().text(),
        design,
        regressors,
        response,
        summary(request.weights(), lag),
        Optional.ofNullable(own).map(scaled -> summary(scaled, error)),
        notes.list());
  }

  /** Weights over a table's units, with no regression. */
  public static NamedWeights weightsOn(
      TableSource data, @Nullable String id, WeightsSource source, Notes notes) {
    source.prefetch();
    List<String> named = Stream.concat(source.columns().stream(), Stream.ofNullable(id)).toList();
    Units units = Units.of(data, data.read(Wanted.of(named, false), notes), id);
    BitSet incomplete = incompleteRows(units, source.columns(), notes);
    int[] rowOfUnit = units.firstRows(row -> !incomplete.get(row));
    int[] kept = Arrays.stream(units.order()).filter(unit -> rowOfUnit[unit] >= 0).toArray();
    return new NamedWeights(
        source.build(units, kept, notes).weights(),
        Arrays.stream(kept).mapToObj(units.labels()::text).toList());
  }

  private static BitSet incompleteRows(Units units, List<String> required, Notes notes) {
    Table table = units.table();
    BitSet incomplete = new BitSet();
    List<String> causes = new ArrayList<>();
    Map<String, IntPredicate> tests = new LinkedHashMap<>();
    tests.put("the id", row -> units.unitOfRow()[row] < 0);
    required.forEach(name -> tests.put(table.spelling(name), table.column(name)::isMissing));
    tests.forEach(
        (name, missing) -> {
          int[] rows = IntStream.range(0, table.rows()).filter(missing).toArray();
          Arrays.stream(rows).forEach(incomplete::set);
          if (rows.length > 0) {
            causes.add(name + ": " + Text.whole(rows.length));
          }
        });
    if (incomplete.cardinality() == table.rows()) {
      throw new InputException(
          table.source()
              + " has no row without missing values"
              + (causes.isEmpty() ? "." : " (" + String.join(", ", causes) + ")."));
    }
    if (!incomplete.isEmpty()) {
      notes.add(
          "Dropped "
              + Text.count(incomplete.cardinality(), "row")
              + " with missing values ("
              + String.join(", ", causes)
              + "): "
              + table.places(incomplete.stream().toArray())
              + ".");
    }
    return incomplete;
  }

  private static Weights weights(
      SampleInputs.Scaled scaled, Units units, EstimationRows layout, Notes notes) {
    WeightsSource.Cut cut = scaled.source().build(units, layout.kept(), notes);
    Weights weights = cut.weights();
    if (weights.links() == 0) {
      throw new InputException(
          "No unit has a neighbour under the weights ("
              + scaled.source().describe()
              + "), so there is no dependence to test.");
    }
    if (layout.kept().length < units.count() || cut.newIslands() > 0) {
      notes.add(
          "The weights were cut to the "
              + Text.count(layout.kept().length, "unit")
              + " without missing data and then scaled; the cut made "
              + Text.count(cut.newIslands(), "new island")
              + ".");
    }
    if (weights.islands() > 0) {
      int[] islands =
          IntStream.range(0, weights.size())
              .filter(i -> weights.neighbourCount(i) == 0)
              .map(i -> layout.kept()[i])
              .toArray();
      notes.add(
          "Units without neighbours (islands) stay in the sample with a row of zeros: "
              + units.names(islands)
              + ".");
    }
    return Scaling.apply(weights, scaled.scale());
  }

  private static WeightsSummary summary(SampleInputs.Scaled scaled, Weights weights) {
    return new WeightsSummary(
        scaled.source().describe(), weights.links(), weights.islands(), scaled.scale());
  }
}
