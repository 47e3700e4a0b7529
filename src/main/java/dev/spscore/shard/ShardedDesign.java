package dev.spscore.shard;

import dev.spscore.absorb.LevelMeans;
import dev.spscore.formula.Expansion;
import dev.spscore.io.Notes;
import dev.spscore.model.DesignFacts;
import dev.spscore.model.Dummies;
import dev.spscore.model.Equation;
import dev.spscore.model.Field;
import dev.spscore.model.PerBlock;
import dev.spscore.model.RegressorChoice;
import dev.spscore.model.Roles;
import dev.spscore.model.TallBasis;
import dev.spscore.numeric.Basis;
import dev.spscore.numeric.Totals;
import dev.spscore.numeric.Vectors;
import dev.spscore.option.Effects;
import dev.spscore.result.AbsorbedEffects;
import dev.spscore.result.EffectLevels;
import dev.spscore.result.SampleSummary;
import dev.spscore.result.WeightsSummary;
import dev.spscore.sample.DesignChecks;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Fits the regression by least squares, on shards that hold its variables. */
final class ShardedDesign {
  private final Shards shards;
  private final Register register;
  private final Arrangement arrangement;
  private final Kind kind;
  private final List<Equation.Variable> regressors = new ArrayList<>();

  /**
   * What is known before the fit.
   *
   * @param forward whether it is a balanced panel with unit effects alone, and the same W in each
   *     period
   */
  record Kind(
      int units,
      @Nullable Effects effects,
      boolean hasEffects,
      boolean forward,
      boolean keepVariables,
      NavigableMap<Integer, Long> neighbourCounts,
      Optional<String> covariance) {}

  /** With the norms of y after the effects, after the regressors too, and of the error in those. */
  private record Fitted(
      ShardedRows rows, RegressorChoice choice, double within, double residual, double noise) {}

  ShardedDesign(Shards shards, Register register, Arrangement arrangement, Kind kind) {
    this.shards = shards;
    this.register = register;
    this.arrangement = arrangement;
    this.kind = kind;
    register.expansion.pieces().forEach(piece -> regressors.add(variable(piece)));
    List<Equation.Variable> lagged =
        regressors.stream()
            .filter(each -> register.expansion.roles().lagged().contains(each.name()))
            .toList();
    List<Field> lags =
        lagged.isEmpty()
            ? List.of()
            : ShardedEquation.lagged(
                shards, lagged.stream().map(Equation.Variable::values).toList());
    IntStream.range(0, lags.size())
        .forEach(
            j ->
                regressors.add(
                    new Equation.Variable(
                        Roles.lagOf(lagged.get(j).name()), lags.get(j), lagged.get(j).scale())));
  }

  private Equation.Variable variable(Expansion.Piece piece) {
    return new Equation.Variable(piece.name(), regressor(piece), scale(piece));
  }

  ShardedSample fit(WeightsSummary weights, List<EffectLevels> sets, Notes notes) {
    // Baltagi and Yang's tests give islands no effects, and the het- tests always do.
    boolean twice = kind.forward && weights.islands() > 0;
    Fitted fitted =
        fit(kind.hasEffects && !kind.forward && weights.links() > 0, twice || kind.keepVariables);
    DesignFacts facts = fitted.rows.facts();
    facts.requireFreedom();
    DesignChecks checks = new DesignChecks(facts, register.formula, notes);
    if (facts.absorbs()) {
      checks.requireVariation(fitted.within, fitted.residual, fitted.noise);
    }
    int islandEffects =
        facts.absorbs()
            ? weights.islands()
                * (kind.neighbourCounts.values().stream().mapToLong(rows -> rows).sum()
                        < facts.rows()
                    ? facts.periods()
                    : 1)
            : 0;
    checks.noteDropped(fitted.choice.dropped());
    checks.noteEffects(islandEffects, register.dummies);
    SampleSummary summary =
        new SampleSummary(
            register.formula.text(),
            facts.units(),
            facts.periods(),
            Optional.ofNullable(kind.effects),
            facts.names().size(),
            weights,
            Optional.empty(),
            facts.rows(),
            kind.hasEffects
                ? Optional.of(
                    new AbsorbedEffects(
                        sets,
                        facts.rows() - facts.rowsLeft(),
                        fitted.choice.dropped().wipedOut(),
                        islandEffects))
                : Optional.empty());
    ShardedEquation equation =
        new ShardedEquation(
            fitted.rows,
            register.expansion.roles(),
            Stream.concat(
                    regressors.stream(),
                    register.expansion.instruments().stream().map(this::variable))
                .toList(),
            Shard.column(ShardBuilder.name(register.layout.cluster())));
    return new ShardedSample(
        summary,
        register.formula,
        register.dummies,
        register.periodName,
        !arrangement.linked() && arrangement.level() >= 0 && arrangement.wideLevels().isEmpty(),
        equation,
        twice ? fit(true, true).rows : fitted.rows,
        kind.covariance,
        notes);
  }

  private static Field dummy(int word, int level) {
    Field codes = Shard.column(ShardBuilder.name(word));
    return Shard.field(
        shard -> Arrays.stream(codes.on(shard)).map(code -> code == level ? 1 : 0).toArray());
  }

  private double scale(Expansion.Piece piece) {
    RowLayout layout = register.layout;
    int exponent =
        piece.parts().stream()
            .filter(part -> layout.widths()[part.variable()] > 0)
            .mapToInt(
                part ->
                    Math.getExponent(
                        register.scale(layout.variables()[part.variable()] + part.index())))
            .sum();
    return Math.scalb(1.0, Math.max(-1000, Math.min(1000, exponent)));
  }

  private Field regressor(Expansion.Piece piece) {
    RowLayout layout = register.layout;
    return new Field(
            block ->
                piece.values(
                    part -> {
                      int word = layout.variables()[part.variable()];
                      return (layout.widths()[part.variable()] == 0
                              ? dummy(word, part.index())
                              : Shard.column(ShardBuilder.name(word + part.index())))
                          .on(block);
                    },
                    block.rows()))
        .times(scale(piece));
  }

  /**
   * The dummies of the sets with few levels, the regressors and the response, all near one in size.
   */
  private List<Field> variables() {
    List<Field> raw = new ArrayList<>();
    arrangement
        .dummies()
        .forEach(
            (word, keys) ->
                IntStream.range(0, keys.size()).forEach(level -> raw.add(dummy(word, level))));
    regressors.forEach(each -> raw.add(each.values()));
    int response = register.layout.response();
    raw.add(Shard.column(ShardBuilder.name(response)).times(register.scale(response)));
    return raw;
  }

  private DesignFacts facts(int effects, Basis basis) {
    int rows = (int) register.rows();
    return new DesignFacts(
        rows,
        rows - effects,
        kind.units,
        register.periods(),
        kind.effects,
        kind.hasEffects && !kind.forward,
        kind.forward,
        true,
        register.layout.group() >= 0,
        !Dummies.large(register.dummies).isEmpty(),
        Arrays.stream(basis.kept()).mapToObj(j -> regressors.get(j).name()).toList());
  }

  private Fitted fit(boolean islandsAlone, boolean keepVariables) {
    List<Field> raw = variables();
    int dummies = raw.size() - regressors.size() - 1;

    PerBlock<LevelMeans> levels =
        kind.hasEffects
            ? Shard.once(shard -> Projection.levelsOf(shard, islandsAlone))
            : Projection.NONE.levels();
    Totals counts = countLevels(levels, raw);
    double[] wideSizes = new double[arrangement.wideLevels().size()];
    counts.indexed("wide").forEach((level, rows) -> wideSizes[level.intValue()] = rows[0]);
    Projection means = new Projection(levels, List.of(), wideSizes);
    List<Field> centred = means.rest(shards, raw);
    TallBasis tall =
        TallBasis.of(
            summand -> shards.sum("fitting the regression", summand::add),
            wideSizes.length > 0 ? means.rest(shards, centred) : centred);

    double[][] small = tall.small();
    IntToDoubleFunction noise =
        j ->
            kind.hasEffects
                ? 1e-14 * Math.sqrt(counts.values("squares")[j]) + 1e-10 * Vectors.norm(small[j])
                : 0;
    Basis few = Basis.empty(small.length);
    for (int j = 0; j < dummies; j++) {
      few = few.with(small[j], j, noise.applyAsDouble(j));
    }
    RegressorChoice choice =
        new RegressorChoice(small.length, kind.hasEffects, register.expansion.roles());
    for (int j = 0; j < regressors.size(); j++) {
      double unit = 1 / regressors.get(j).scale();
      choice.offer(
          regressors.get(j).name(),
          Vectors.times(unit, few.remove(few.residual(small[dummies + j]))),
          unit * noise.applyAsDouble(dummies + j),
          unit
              * (kind.hasEffects
                  ? Math.sqrt(counts.values("squares")[dummies + j])
                  : Vectors.norm(small[dummies + j])));
    }
    Basis basis = choice.basis();
    double[] within = few.remove(few.residual(small[small.length - 1]));
    double[] residuals = basis.remove(basis.residual(within));
    double[][] columns = Vectors.append(few.columns(), basis.columns());

    List<Field> stored =
        shards.share(
            Stream.concat(
                    Arrays.stream(Vectors.append(columns, residuals)).map(tall::combination),
                    Stream.of(raw.get(raw.size() - 1)))
                .toList(),
            keepVariables);
    int rank =
        (int) (counts.count("levels") + Arrays.stream(wideSizes).filter(size -> size > 0).count())
            + few.rank();
    ShardedRows.Response response =
        new ShardedRows.Response(
            stored.get(columns.length + 1),
            stored.get(columns.length),
            Vectors.dots(columns, small[small.length - 1]),
            register.scale(register.layout.response()));
    return new Fitted(
        new ShardedRows(
            shards,
            facts(rank, basis),
            means.with(stored.subList(0, columns.length)),
            basis,
            response,
            kind.neighbourCounts,
            arrangement.levelsInUnits()),
        choice,
        Vectors.norm(within),
        Vectors.norm(residuals),
        noise.applyAsDouble(small.length - 1));
  }

  /** With the columns' squares before any means are taken. */
  private Totals countLevels(PerBlock<LevelMeans> levels, List<Field> raw) {
    return !kind.hasEffects
        ? new Totals()
        : shards.sum(
            "counting the effects",
            (shard, totals) -> {
              LevelMeans means = levels.on(shard);
              totals.add(
                  "levels",
                  (double)
                      Arrays.stream(means.inverseSizes()).filter(inverse -> inverse > 0).count());
              totals.add(
                  "squares",
                  raw.stream().mapToDouble(column -> shard.dot(column, column)).toArray());
              if (shard.wideLevel() >= 0) {
                totals.addAt(
                    "wide",
                    shard.wideLevel(),
                    (double) Arrays.stream(means.diagonal()).filter(kept -> kept == 1).count());
              }
            });
  }
}
