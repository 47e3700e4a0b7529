package dev.spscore.request;

import static java.util.Objects.requireNonNullElse;

import dev.spscore.InputException;
import dev.spscore.io.ReadOptions;
import dev.spscore.io.table.Wanted;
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
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Where weights come from. */
public sealed interface WeightsOrigin extends Serializable {
  /** In words, for messages. */
  String kind();

  /** The flags that apply to this kind, beside the scale. */
  Set<String> flags();

  WeightsSource open(WeightsSpecification weights, Inputs inputs);

  /** A weights file, a Parquet edge list, or {@code table:NAME}. */
  record File(String path) implements WeightsOrigin {
    @Override
    public String kind() {
      return "a weights file";
    }

    @Override
    public Set<String> flags() {
      return Set.of(
          "weight-values",
          "match",
          "symmetrize",
          "weights-format",
          "encoding",
          "decimal",
          "link-columns",
          "weights-sheet");
    }

    @Override
    public WeightsSource open(WeightsSpecification weights, Inputs inputs) {
      ReadOptions reading = weights.reading();
      return weights.listed(
          inputs,
          path,
          notes ->
              inputs
                  .heldMatrix(path)
                  .orElseGet(
                      () ->
                          inputs.needsSpark(path)
                              ? WeightsTables.read(
                                  inputs.table(
                                      path,
                                      reading,
                                      WeightsTables.wanted(weights.linkColumns()),
                                      notes),
                                  weights.format(),
                                  weights.linkColumns(),
                                  notes)
                              : WeightsFiles.read(
                                  inputs.file(path, reading),
                                  weights.format(),
                                  weights.linkColumns(),
                                  notes)));
    }
  }

  /** A table of links. */
  record Edges(DataRequest table) implements WeightsOrigin {
    @Override
    public String kind() {
      return "an edge list";
    }

    @Override
    public Set<String> flags() {
      return Set.of("weight-values", "match", "symmetrize", "link-columns");
    }

    @Override
    public WeightsSource open(WeightsSpecification weights, Inputs inputs) {
      return weights.listed(
          inputs,
          kind(),
          notes ->
              WeightsTables.read(
                  table
                      .open(inputs)
                      .read(WeightsTables.wanted(weights.linkColumns()), notes)
                      .renamed("the edge list"),
                  null,
                  weights.linkColumns(),
                  notes));
    }
  }

  /** {@link Links}, or one of MLlib's or Breeze's matrices. */
  record Matrix(String kind, Serializable matrix) implements WeightsOrigin {
    @Override
    public Set<String> flags() {
      return Set.of("weight-values", "match", "symmetrize");
    }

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
    public Set<String> flags() {
      return given.flags();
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
    public Set<String> flags() {
      return Set.of();
    }

    @Override
    public WeightsSource open(WeightsSpecification weights, Inputs inputs) {
      return new GroupedWeights(columns);
    }
  }

  /** The nearest points, or else those within a band; the other number is zero. */
  record Points(List<String> columns, Metric metric, int nearest, double band)
      implements WeightsOrigin {
    public Points {
      columns = new Uses.Located(columns, metric).columns();
    }

    public static Points nearest(List<String> columns, Metric metric, int k) {
      if (k < 1) {
        throw new InputException("--knn must be at least 1, but is " + k + ".");
      }
      return new Points(columns, metric, k, 0);
    }

    public static Points within(List<String> columns, Metric metric, double distance) {
      if (!(distance > 0 && Double.isFinite(distance))) {
        throw new InputException(
            "--distance-band must be positive, but is " + Text.exact(distance) + ".");
      }
      return new Points(columns, metric, 0, distance);
    }

    @Override
    public String kind() {
      return "coordinates";
    }

    @Override
    public Set<String> flags() {
      return Set.of("decay", "symmetrize");
    }

    @Override
    public WeightsSource open(WeightsSpecification weights, Inputs inputs) {
      return new PointWeights(
          columns,
          metric,
          nearest,
          band,
          requireNonNullElse(weights.decay(), 0.0),
          weights.symmetrize());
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
    public Set<String> flags() {
      return table == null ? Set.of("snap") : Set.of("snap", "match");
    }

    @Override
    public WeightsSource open(WeightsSpecification weights, Inputs inputs) {
      PolygonWeights polygons = new PolygonWeights(column, rule, weights.snap());
      if (table == null) {
        return polygons;
      }
      TableSource shapes = table.open(inputs);
      // Without an id, any column that the data share can show that the rows are in another order.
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
