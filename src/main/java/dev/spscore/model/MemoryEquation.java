package dev.spscore.model;

import dev.spscore.absorb.FixedEffects;
import dev.spscore.absorb.LevelProjection;
import dev.spscore.numeric.Totals;
import dev.spscore.numeric.Vectors;
import dev.spscore.weights.Weights;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A design's variables, on its rows. */
public final class MemoryEquation implements Equation {
  private final Design design;
  private final MemoryRows rows;
  private final int[] clusters;

  /**
   * For a response on the design's rows that has been multiplied by that scale; the clusters may be
   * empty.
   */
  public MemoryEquation(Design design, double[] y, double responseScale, int[] clusters) {
    this.design = design;
    this.clusters = clusters;
    rows = new MemoryRows(design, y, responseScale);
  }

  @Override
  public MemoryRows rows() {
    return rows;
  }

  @Override
  public Roles roles() {
    return design.specification().regressors().roles();
  }

  @Override
  public List<Variable> variables() {
    Regressors given = design.specification().regressors();
    List<String> names =
        Stream.concat(given.names().stream(), roles().instruments().stream()).toList();
    double[][] columns =
        Vectors.map(Vectors.append(given.columns(), given.instruments()), design::transform);
    return IntStream.range(0, columns.length)
        .mapToObj(
            j -> {
              double scale = Vectors.unitScale(columns[j]);
              return new Variable(names.get(j), Field.of(columns[j]).times(scale), scale);
            })
        .toList();
  }

  @Override
  public List<Field> lagged(List<Field> fields, boolean ofErrors) {
    Weights weights = ofErrors ? design.errorWeights() : design.lagWeights();
    return fields.stream()
        .map(field -> new Field(block -> weights.times(field.on(block))))
        .toList();
  }

  @Override
  public List<Field> within(List<Field> fields) {
    FixedEffects effects = design.residualMaker().effects();
    return fields.stream()
        .map(field -> new Field(block -> effects.residual(field.on(block))))
        .toList();
  }

  @Override
  public double solverError(Field field) {
    LevelProjection levels = design.residualMaker().effects().levels();
    return levels.tolerance() == 0
        ? 0
        : levels.tolerance() * Vectors.norm(levels.largestSet().residual(field.on(rows)));
  }

  @Override
  public Totals clusterGram(List<Field> fields) {
    Totals totals = new Totals();
    Clusters.addGram(Clusters.totals(clusters, Field.on(fields, rows)), totals);
    return totals;
  }
}
