package dev.spscore.shard;

import dev.spscore.absorb.ResidualMaker;
import dev.spscore.model.DesignFacts;
import dev.spscore.model.Field;
import dev.spscore.model.FittedRows;
import dev.spscore.model.SerialCorrelation;
import dev.spscore.numeric.Basis;
import dev.spscore.numeric.Totals;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Lazy;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.stream.IntStream;

/** A least-squares fit on shards. Each sum is a pass over them. */
public final class ShardedRows implements FittedRows {
  final Shards shards;

  /** M. */
  final Projection maker;

  /** M_D. */
  final Projection effects;

  final Response response;
  final boolean levelsInUnits;
  private final DesignFacts facts;
  private final Basis basis;
  private final NavigableMap<Integer, Long> neighbourCounts;
  private final Lazy<Field> lagMean = new Lazy<>(this::formLagMean);
  private final Lazy<Boolean> spansUnits = new Lazy<>(this::removesUnits);

  /** y and u, which are right on ghosts too, Q'y, and what y was multiplied by. */
  record Response(Field y, Field residuals, double[] coordinates, double scale) {}

  /** The basis is that of the last columns of Q. */
  ShardedRows(
      Shards shards,
      DesignFacts facts,
      Projection maker,
      Basis basis,
      Response response,
      NavigableMap<Integer, Long> neighbourCounts,
      boolean levelsInUnits) {
    this.shards = shards;
    this.facts = facts;
    this.maker = maker;
    this.basis = basis;
    this.response = response;
    this.neighbourCounts = neighbourCounts;
    this.levelsInUnits = levelsInUnits;
    effects = maker.with(maker.q().subList(0, maker.q().size() - basis.rank()));
  }

  /** The regressors' columns of Q. */
  List<Field> regressors() {
    return List.copyOf(maker.q().subList(effects.q().size(), maker.q().size()));
  }

  /** Their part of coordinates along Q. */
  double[] ofRegressors(double[] coordinates) {
    return Arrays.copyOfRange(coordinates, effects.q().size(), maker.q().size());
  }

  /** The regressors' columns times those coordinates. */
  Field combination(double[] coordinates) {
    List<Field> columns = regressors();
    return Shard.field(shard -> Vectors.combine(shard.values(columns), coordinates, shard.rows()));
  }

  @Override
  public Totals sum(Summand summand) {
    return shards.sum("checking the residuals", summand::add);
  }

  @Override
  public DesignFacts facts() {
    return facts;
  }

  @Override
  public double responseScale() {
    return response.scale;
  }

  @Override
  public Field response() {
    return response.y;
  }

  @Override
  public Field within() {
    return response.residuals.plus(1, combination(ofRegressors(response.coordinates)));
  }

  @Override
  public Field residuals() {
    return response.residuals;
  }

  @Override
  public Field lagMean() {
    return lagMean.get();
  }

  private Field formLagMean() {
    return residual(shards.lagged(response.y.plus(-1, response.residuals)));
  }

  @Override
  public Basis basis() {
    return basis;
  }

  @Override
  public double[] coordinates(Field field) {
    return ofRegressors(maker.coordinates(shards, List.of(field))[0]);
  }

  @Override
  public Field residual(Field field) {
    return maker.rest(shards, field);
  }

  @Override
  public Field errorLag(Field field, int power) {
    return shards.lagged(List.of(field), power, false).get(0);
  }

  @Override
  public Field shared(Field field) {
    return shards.shared(field);
  }

  @Override
  public Field leverageScale() {
    Field diagonal = maker.diagonal();
    return new Field(block -> ResidualMaker.leverageScale(diagonal.on(block)));
  }

  @Override
  public double squaresBetweenUnits(Field field) {
    return new ShardedForm(shards, Projection.NONE, Field.ones().times(0), Optional.of(field))
        .squaredNorm(0);
  }

  @Override
  public SerialCorrelation serialCorrelation(boolean withinUnits) {
    Field u = residuals();
    return SerialCorrelation.of(
        shards
            .sum(
                "checking the residuals",
                (shard, totals) ->
                    totals.add(
                        "sums",
                        SerialCorrelation.sums(
                            u.on(shard), shard.units(), shard.periods(), shard.own(), withinUnits)))
            .values("sums"));
  }

  @Override
  public NavigableMap<Integer, Long> neighbourCounts() {
    return neighbourCounts;
  }

  @Override
  public boolean absorbsUnits() {
    return facts.absorbs() && spansUnits();
  }

  @Override
  public boolean effectsSpanPeriods() {
    if (spansUnits()) {
      return false;
    }
    // Shards do not keep a factor's levels apart from the other regressors.
    if (facts.hasLargeFactors()) {
      return true;
    }
    // Effects within periods leave residuals as they are, even when each period's are rescaled.
    Field rescaled =
        residuals()
            .times(
                Shard.field(
                    shard ->
                        IntStream.range(0, shard.rows()).mapToDouble(shard::period).toArray()));
    Field removed = rescaled.plus(-1, effects.rest(shards, rescaled));
    double[] squares = dots(removed, removed, rescaled, rescaled);
    return squares[0] > 1e-16 * squares[1];
  }

  /** Whether each unit of a panel has an effect. */
  boolean spansUnits() {
    return spansUnits.get();
  }

  private boolean removesUnits() {
    return facts.periods() > 1
        && (facts.hasLargeFactors() ? maker : effects).removes(shards, Shard.noise(17, true));
  }

  @Override
  public boolean absorbsOwnGroups() {
    // In a group, Wx plus the link's weight times x is the same for all members.
    Field x = Shard.noise(11, false);
    List<Field> lagged = shards.lagged(List.of(x, Field.ones()), 1, false);
    Field share =
        Shard.field(
            shard ->
                IntStream.range(0, shard.rows())
                    .mapToDouble(row -> 1.0 / Math.max(1, shard.neighbours().count(row)))
                    .toArray());
    return maker.removes(shards, lagged.get(0).plus(1, x.times(lagged.get(1)).times(share)));
  }

  @Override
  public boolean lagDependsOnOrigin() {
    Field sums = shards.lagged(Field.ones());
    return !facts.forward() && !maker.removes(shards, sums) && maker.removes(shards, Field.ones());
  }

  /** Whether W maps the span of the effects into itself. */
  boolean keepsEffects() {
    Field z = Shard.noise(7, false);
    return !facts.hasFixedEffects()
        || shards.forgetting(
            () ->
                effects.removes(
                    shards, shards.lagged(shared(z.plus(-1, effects.rest(shards, z))))));
  }

  /** 2‖W‖², which for a symmetric W is t(W,W). */
  double weightsSize() {
    return 2 * dots(errorLag(Field.ones(), 2), Field.ones())[0];
  }
}
