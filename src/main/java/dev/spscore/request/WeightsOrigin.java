package dev.spscore.request;

import static java.util.Objects.requireNonNullElse;

import dev.spscore.InputException;
import dev.spscore.io.Notes;
import dev.spscore.io.table.Table;
import dev.spscore.io.table.Wanted;
import dev.spscore.io.weights.LinkColumns;
import dev.spscore.io.weights.Links;
import dev.spscore.io.weights.WeightsFiles;
import dev.spscore.io.weights.WeightsTables;
import dev.spscore.option.Contiguity;
import dev.spscore.option.Metric;
import dev.spscore.sample.GroupedWeights;
import dev.spscore.sample.NoWeights;
import dev.spscore.sample.PointWeights;
import dev.spscore.sample.PolygonWeights;
import dev.spscore.sample.TableSource;
import dev.spscore.sample.Uses;
import dev.spscore.sample.WeightsSource;
import dev.spscore.support.Text;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Where weights come from. */
public sealed interface WeightsOrigin extends Serializable {
  /** The kind of origin in words, for messages. */
  String kind();

  WeightsSource open(WeightsSpecification weights, Inputs inputs);

  /** A weights file, a Parquet edge list, or {@code table:NAME}. */
  record File(String path) implements WeightsOrigin {
    @Override
    public String kind() {
      return "a weights file";
    }

    @Override
    public WeightsSource open(WeightsSpecification weights, Inputs inputs) {
      return weights.listed(
          inputs,
          path,
          notes -> inputs.heldMatrix(path).orElseGet(() -> read(weights, inputs, notes)));
    }

    private Links read(WeightsSpecification weights, Inputs inputs, Notes notes) {
      LinkColumns columns = weights.linkColumns();
      if (inputs.needsSpark(path)) {
        Table table = inputs.table(path, weights.reading(), WeightsTables.wanted(columns), notes);
        return WeightsTables.read(table, weights.format(), columns, notes);
      }
      return WeightsFiles.read(
          inputs.file(path, weights.reading()), weights.format(), columns, notes);
    }
  }

  /** A table of links. */
  record Edges(DataRequest table) implements WeightsOrigin {
    @Override
    public String kind() {
      return "an edge list";
    }

    @Override
    public WeightsSource open(WeightsSpecification weights, Inputs inputs) {
      return weights.listed(inputs, kind(), notes -> read(weights.linkColumns(), inputs, notes));
    }

    private Links read(@Nullable LinkColumns columns, Inputs inputs, Notes notes) {
      Table edges = table.open(inputs).read(WeightsTables.wanted(columns), notes);
      return WeightsTables.read(edges.renamed("the edge list"), null, columns, notes);
    }
  }

  /** {@link Links}, or one of MLlib's or Breeze's matrices. */
  record Matrix(String kind, Serializable matrix) implements WeightsOrigin {
    @Override
    public WeightsSource open(WeightsSpecification weights, Inputs inputs) {
      return weights.listed(
          inputs, kind, notes -> matrix instanceof Links links ? links : inputs.matrix(matrix));
    }
  }

  /**
   * Weights that the model has no use for. They are not read, but the rows must have their columns.
   */
  record Unused(WeightsOrigin given) implements WeightsOrigin {
    @Override
    public String kind() {
      return given.kind();
    }

    @Override
    public WeightsSource open(WeightsSpecification weights, Inputs inputs) {
      return new NoWeights(given.open(weights, inputs));
    }
  }

  /** Groups by columns of the data. */
  record Groups(List<String> columns) implements WeightsOrigin {
    @Override
    public String kind() {
      return "groups";
    }

    @Override
    public WeightsSource open(WeightsSpecification weights, Inputs inputs) {
      return new GroupedWeights(columns);
    }
  }

  /**
   * Neighbours among points: the {@code nearest} ones, or else all within the distance {@code
   * band}. The number that is not used is zero.
   */
  record Points(Uses.Located places, int nearest, double band) implements WeightsOrigin {

    public static Points nearest(List<String> columns, Metric metric, int k) {
      if (k < 1) {
        throw new InputException("--knn must be at least 1, but is " + k + ".");
      }
      return new Points(new Uses.Located(columns, metric), k, 0);
    }

    public static Points within(List<String> columns, Metric metric, double distance) {
      if (!(distance > 0 && Double.isFinite(distance))) {
        throw new InputException(
            "--distance-band must be positive, but is " + Text.exact(distance) + ".");
      }
      return new Points(new Uses.Located(columns, metric), 0, distance);
    }

    @Override
    public String kind() {
      return "coordinates";
    }

    @Override
    public WeightsSource open(WeightsSpecification weights, Inputs inputs) {
      double decay = requireNonNullElse(weights.decay(), 0.0);
      return new PointWeights(
          places.columns(), places.metric(), nearest, band, decay, weights.symmetrize());
    }
  }

  /** Polygons that touch: the data's own, or those of another table, with its id column if any. */
  record Polygons(Contiguity rule, String column, @Nullable DataRequest table, @Nullable String id)
      implements WeightsOrigin {
    @Override
    public String kind() {
      return "contiguity";
    }

    @Override
    public WeightsSource open(WeightsSpecification weights, Inputs inputs) {
      PolygonWeights polygons = new PolygonWeights(column, rule, weights.snap());
      if (table == null) {
        return polygons;
      }
      TableSource shapes = table.open(inputs);
      // Without an id, any column shared with the data can show that the rows are in another order.
      Wanted wanted =
          id == null
              ? Wanted.of(List.of(column), false).andAllPlain()
              : Wanted.of(List.of(column, id), false);
      return weights.listed(
          inputs,
          polygons.describe(),
          notes -> polygons.linksOf(shapes.read(wanted, notes), id, notes));
    }
  }
}
