package dev.spscore.shard;

import dev.spscore.model.DesignFacts;
import dev.spscore.model.Field;
import dev.spscore.numeric.Totals;
import dev.spscore.numeric.Vectors;
import dev.spscore.statistic.DesignTraces;
import dev.spscore.statistic.FormTraces;
import dev.spscore.support.Lazy;
import java.util.List;
import java.util.Optional;

/** The tests' constants, from sums over shards. There is one matrix. */
final class ShardedTraces implements DesignTraces {
  private final ShardedRows rows;
  private final ShardedForm form;
  private final Traces traces;
  private final double effectsTrace;
  private final double errorTrace;
  private final Lazy<double[]> sums = new Lazy<>(this::formSums);
  private final Lazy<OneSided> oneSided = new Lazy<>(this::formOneSided);

  private record Traces(int freedom, double mean, double operatorTrace, double projectedTrace)
      implements FormTraces {}

  ShardedTraces(ShardedRows rows) {
    this.rows = rows;
    form = new ShardedForm(rows.shards, rows.maker, Field.ones().times(0), Optional.empty());
    traces = under(rows.maker, rows.facts().freedom());
    Traces effects = under(rows.effects, rows.facts().rowsLeft());
    effectsTrace = effects.mean * effects.freedom;
    errorTrace = effects.centredTrace();
  }

  private Traces under(Projection projection, int freedom) {
    int columns = projection.q().size();
    return new Traces(
        freedom,
        form.trace(columns) / 2 / freedom,
        form.squaredNorm(0) / 2,
        form.squaredNorm(columns) / 2);
  }

  /** That of MWM. */
  Field diagonal() {
    return form.rowDiagonal().times(0.5);
  }

  private double[] formSums() {
    Field centred = diagonal().plus(-traces.mean, rows.maker.diagonal());
    Field kept = rows.effects.diagonal();
    Field rowSums = rows.shards.lagged(Field.ones());
    return rows.shards
        .sum(
            "finding the traces",
            (shard, totals) -> {
              Averaging averaging = Averaging.of(kept.on(shard), shard.own());
              totals.add(
                  "sums",
                  shard.dot(centred, centred),
                  averaging.squares(),
                  averaging.fourths(),
                  shard.dot(rowSums, Field.ones()));
            })
        .values("sums");
  }

  /** Without effects. */
  private OneSided formOneSided() {
    List<Field> q = rows.maker.q();
    List<Field> across = rows.maker.rest(rows.shards, rows.shards.lagged(q, 1, false));
    List<Field> backward = rows.shards.lagged(q, 1, true);
    double mean = traces.mean;
    Field d =
        Shard.field(
            shard -> {
              double[] diagonal = Vectors.filled(shard.rows(), -mean);
              for (int j = 0; j < q.size(); j++) {
                Vectors.addScaled(
                    diagonal,
                    -1,
                    Vectors.product(
                        q.get(j).on(shard),
                        Vectors.plus(backward.get(j).on(shard), -mean, q.get(j).on(shard))));
              }
              return diagonal;
            });
    Totals found =
        rows.shards.sum(
            "finding the traces",
            (shard, totals) -> {
              totals.add(
                  "squares",
                  across.stream().mapToDouble(column -> shard.dot(column, column)).sum(),
                  shard.dot(d, d));
              totals.add(
                  "along", across.stream().mapToDouble(column -> shard.dot(column, d)).toArray());
            });
    return new OneSided(
        found.values("squares")[0], found.values("squares")[1], found.values("along"));
  }

  @Override
  public DesignFacts facts() {
    return rows.facts();
  }

  @Override
  public FormTraces errorForm() {
    return traces;
  }

  @Override
  public FormTraces lagForm() {
    return traces;
  }

  @Override
  public double errorTrace() {
    return errorTrace;
  }

  @Override
  public double lagTrace() {
    return errorTrace;
  }

  @Override
  public double crossTrace() {
    return errorTrace;
  }

  @Override
  public double effectsTrace() {
    return effectsTrace;
  }

  @Override
  public double meanRowSum() {
    return sums.get()[3] / facts().rows();
  }

  @Override
  public double diagonalSquares(boolean lag) {
    return sums.get()[0];
  }

  @Override
  public OneSided oneSided() {
    return oneSided.get();
  }

  @Override
  public Averaging averaging() {
    return new Averaging(sums.get()[1], sums.get()[2]);
  }
}
