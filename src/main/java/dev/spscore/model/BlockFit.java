package dev.spscore.model;

import dev.spscore.absorb.LevelMeans;
import dev.spscore.absorb.LevelProjection;
import dev.spscore.engine.Block;
import dev.spscore.engine.Blocks;
import dev.spscore.engine.ByIndex;
import dev.spscore.engine.Field;
import dev.spscore.engine.Later;
import dev.spscore.engine.PerBlock;
import dev.spscore.io.Notes;
import dev.spscore.numeric.Basis;
import dev.spscore.numeric.Matrices;
import dev.spscore.numeric.Vectors;
import dev.spscore.option.Effects;
import dev.spscore.result.AbsorbedEffects;
import dev.spscore.result.EffectLevels;
import dev.spscore.result.SampleSummary;
import dev.spscore.result.WeightsSummary;
import dev.spscore.support.Indices;
import dev.spscore.support.Lists;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Fits a regression by least squares, on blocks that hold its variables. */
public record BlockFit(Blocks blocks, Variables variables, Shape shape) {
  /**
   * The variables of the regression.
   *
   * @param smallSets the effects beside the set that the blocks remove by averaging
   * @param crossedSets the further sets of effects that have too many levels to be columns
   * @param offered the regressors, and then the instruments
   * @param roots the square roots of any case weights, right on ghosts. The variables have already
   *     been multiplied by them.
   */
  public record Variables(
      FormulaText formula,
      List<CodedSet> smallSets,
      List<CodedSet> crossedSets,
      List<Equation.Variable> offered,
      Roles roles,
      List<Dummies> dummies,
      Equation.Variable response,
      @Nullable Field roots,
      double rootScale,
      ClusterSums clusters) {
    /** The field times the roots of any case weights. */
    Field weighted(Field field) {
      return roots == null ? field : field.times(roots);
    }

    List<Equation.Variable> regressors() {
      return offered.subList(0, offered.size() - roles.instruments().size());
    }
  }

  /**
   * What is known before the fit.
   *
   * @param forward whether the data are a balanced panel with unit effects alone, and the same W in
   *     each period
   * @param sets all sets of effects
   * @param wideLevels how many levels span blocks
   * @param keepVariables whether the blocks must still hold the variables afterwards
   * @param neighbourCounts how many units have each number of neighbours: empty without weights,
   *     and for one period if W is the same in all
   */
  public record Shape(
      int rows,
      int units,
      int periods,
      @Nullable Effects effects,
      boolean forward,
      boolean hasWeights,
      boolean hasGroups,
      List<EffectLevels> sets,
      int wideLevels,
      boolean keepVariables,
      Later<NavigableMap<Integer, Long>> neighbourCounts) {}

  /**
   * The least-squares fit, the fit that the het- tests take, the effects that were removed, and the
   * regressors that were dropped.
   */
  public record Result(
      Equation equation,
      FittedRows robustRows,
      Optional<AbsorbedEffects> absorbed,
      RegressorChoice.Dropped dropped) {
    /** The fit of another outcome on the same design, checked as this one was. */
    public Result withOutcome(
        Equation.Variable outcome, FormulaText formula, List<Dummies> dummies, Notes notes) {
      Blocks blocks = equation.rows().blocks();
      Field y = blocks.shared(outcome.values());
      Later<Double> size = blocks.dot(y, y);
      Later<double[]> solverError =
          equation.rows().design().effects().solverErrors(blocks, List.of(y));
      FittedRows rows = FittedRows.stored(equation.rows().design(), y, outcome.scale());
      Result result =
          new Result(
              new Equation(
                  rows,
                  equation.roles(),
                  equation.variables(),
                  equation.clusters(),
                  equation.rootScale()),
              robustRows.equals(equation.rows())
                  ? rows
                  : FittedRows.stored(robustRows.design(), y, outcome.scale()),
              absorbed,
              dropped);
      DesignChecks.check(
          result,
          formula,
          dummies,
          noise(Math.sqrt(size.get()), Math.sqrt(rows.withinSquares()), solverError.get()[0]),
          notes);
      return result;
    }

    /** What a report says of the sample, for data with the given number of rows. */
    public SampleSummary summary(
        FormulaText formula,
        int rows,
        WeightsSummary weights,
        Optional<WeightsSummary> errorWeights) {
      DesignFacts facts = equation.rows().facts();
      return new SampleSummary(
          formula.text(),
          facts.units(),
          facts.periods(),
          Optional.ofNullable(facts.effects()),
          facts.names().size(),
          weights,
          errorWeights,
          rows,
          absorbed,
          equation.rows().design().generalized().map(Glm::family));
    }
  }

  /**
   * A fit with its choice of regressors. {@code noise} is the norm of the error that removing the
   * effects has left in y.
   */
  private record Fitted(FittedRows rows, RegressorChoice choice, double noise) {}

  /**
   * The number of levels that lie within one block, the rows or total case weight of each level
   * that spans blocks, and the columns' sums and sums of squares before any means are removed.
   */
  private record Counts(double levels, ByIndex wideSizes, double[] sums, double[] squares) {}

  /**
   * Refuses a design that cannot be tested, and notes what became of its regressors and effects.
   */
  public Result fit(Notes notes) {
    blocks.announce("fitting the regression");
    Fitted fitted = fit(hasEffects() && !shape.forward && shape.hasWeights);
    DesignFacts facts = fitted.rows.facts();
    NavigableMap<Integer, Long> counts = shape.neighbourCounts.get();
    boolean onePeriod = counts.values().stream().mapToLong(rows -> rows).sum() < facts.rows();
    int islandEffects = facts.absorbs() ? (int) islands() * (onePeriod ? facts.periods() : 1) : 0;
    int removed = facts.rows() - facts.rowsLeft();
    AbsorbedEffects absorbed =
        new AbsorbedEffects(shape.sets, removed, fitted.choice.dropped().wipedOut(), islandEffects);
    Result result =
        new Result(
            new Equation(
                fitted.rows,
                variables.roles,
                variables.offered,
                variables.clusters,
                variables.rootScale),
            fitsTwice() ? fit(true).rows : fitted.rows,
            hasEffects() ? Optional.of(absorbed) : Optional.empty(),
            fitted.choice.dropped());
    DesignChecks.check(result, variables.formula, variables.dummies, fitted.noise, notes);
    return result;
  }

  /**
   * The norm of the error that removing effects leaves in a column, from its norms before and
   * after.
   */
  private static double noise(double before, double after, double solverError) {
    return 1e-14 * before + 1e-10 * after + solverError;
  }

  private boolean hasEffects() {
    return !shape.sets.isEmpty();
  }

  private long islands() {
    return shape.neighbourCounts.get().getOrDefault(0, 0L);
  }

  /**
   * Whether the het- tests need a fit of their own: they always give islands effects, and Baltagi
   * and Yang's tests do not.
   */
  private boolean fitsTwice() {
    return shape.forward && islands() > 0;
  }

  /**
   * A block's levels in the largest set; if {@code islandsAlone}, with one more level for each row
   * without neighbours.
   */
  private static LevelMeans levelsOf(Block block, boolean islandsAlone, @Nullable Field roots) {
    int[] codes =
        block.levels().length > 0
            ? block.levels()
            : IntStream.generate(() -> -1).limit(block.own()).toArray();
    if (islandsAlone && block.neighbours().weights().islands() > 0) {
      codes = codes.clone();
      for (int row = 0, next = Indices.range(codes); row < codes.length; row++) {
        codes[row] = block.neighbours().count(row) == 0 ? next++ : codes[row];
      }
    }
    return LevelMeans.ofFirst(
        block.rows(),
        codes,
        roots == null ? new double[0] : Arrays.copyOf(roots.on(block), block.own()));
  }

  /** The small sets' dummies, the regressors, and the response. */
  private List<Field> columns() {
    List<Field> raw = new ArrayList<>();
    variables.smallSets.forEach(
        set ->
            Arrays.stream(Matrices.identity(set.levels()))
                .map(set::lookUp)
                .map(variables::weighted)
                .forEach(raw::add));
    variables.regressors().forEach(regressor -> raw.add(regressor.values()));
    raw.add(variables.response.values());
    return raw;
  }

  private Fitted fit(boolean islandsAlone) {
    List<Field> raw = columns();
    int dummies = CodedSet.levels(variables.smallSets);
    boolean effects = hasEffects();
    Field roots = variables.roots;
    PerBlock<LevelProjection> levels =
        new PerBlock<>(
            block ->
                effects ? levelsOf(block, islandsAlone, roots) : LevelMeans.none(block.rows()));
    Later<Counts> counts =
        blocks.ask(Counts.class, block -> count(block, levels.on(block).largestSet(), raw));
    double[] wideSizes = new double[shape.wideLevels];
    if (shape.wideLevels > 0) {
      counts.get().wideSizes.sums().forEach((level, rows) -> wideSizes[level.intValue()] = rows[0]);
    }
    Projection means =
        new Projection(levels, List.of(), wideSizes).with(blocks, variables.crossedSets);
    List<Field> within = Lists.map(raw, means::centred);
    Later<double[]> errors = means.solverErrors(blocks, within);
    List<Field> centred = means.residuals(blocks, within).get();
    TallBasis tall =
        TallBasis.of(
            blocks, shape.wideLevels > 0 ? means.residuals(blocks, centred).get() : centred);
    double[][] small = tall.small();
    double[] sizes = Vectors.each(counts.get().squares, Math::sqrt);
    IntToDoubleFunction noise =
        j -> effects ? noise(sizes[j], Vectors.norm(small[j]), errors.get()[j]) : 0;
    Basis few = Basis.empty(small.length);
    for (int j = 0; j < dummies; j++) {
      few = few.with(small[j], j, noise.applyAsDouble(j));
    }
    RegressorChoice choice = new RegressorChoice(small.length, effects, variables.roles);
    for (int j = dummies; j < small.length - 1; j++) {
      Equation.Variable regressor = variables.offered.get(j - dummies);
      double unit = 1 / regressor.scale();
      choice.offer(
          regressor.name(),
          Vectors.times(unit, few.remove(few.residual(small[j]))),
          unit * noise.applyAsDouble(j),
          unit * sizes[j]);
    }
    Basis basis = choice.basis();
    double[] y = small[small.length - 1];
    double[] residuals = basis.remove(basis.residual(few.remove(few.residual(y))));
    double[][] columns = Vectors.append(few.columns(), basis.columns());
    List<Field> stored = store(tall, few, basis, residuals, means);
    int rank =
        (int)
                (Math.round(counts.get().levels)
                    + Arrays.stream(wideSizes).filter(size -> size > 0).count())
            + means.crossed().map(sets -> sets.rank().value()).orElse(0)
            + few.rank();
    Projection maker = means.with(stored.subList(0, columns.length));
    DesignFacts facts = facts(rank, basis);
    BlockDesign.Varying varying =
        varying(
            facts,
            basis,
            stored.subList(few.rank(), columns.length),
            Arrays.copyOfRange(counts.get().sums, dummies, raw.size()));
    BlockDesign design =
        new BlockDesign(
            blocks, facts, maker, basis, varying, roots, shape.neighbourCounts::get, null);
    FittedRows.Response response =
        new FittedRows.Response(
            stored.get(columns.length + 1),
            stored.get(columns.length),
            Vectors.dots(columns, y),
            Vectors.squaredNorm(residuals),
            variables.response.scale());
    return new Fitted(
        new FittedRows(design, response), choice, noise.applyAsDouble(small.length - 1));
  }

  /**
   * The regressors whose lags are context, from the columns of Q and the sums of the offered
   * regressors. Shards drop the effects' part of those regressors only where that part has no lag
   * of its own.
   */
  private BlockDesign.Varying varying(
      DesignFacts facts, Basis basis, List<Field> q, double[] sums) {
    int[] columns =
        Dummies.varying(basis.kept(), facts.names(), variables.dummies, variables.roles);
    List<Field> values = new ArrayList<>();
    double[] origins = new double[columns.length];
    for (int j : columns) {
      Equation.Variable given = variables.offered.get(basis.kept()[j]);
      double[] coordinates = Vectors.times(1 / basis.coordinatesOf(j)[j], basis.coordinatesOf(j));
      double scale = 1 / (given.scale() * basis.coordinatesOf(j)[j]);
      double mean =
          facts.spansConstant() && variables.roots == null ? sums[basis.kept()[j]] / shape.rows : 0;
      if (!blocks.areSharded() || shape.keepVariables) {
        origins[values.size()] = mean * scale;
        values.add(given.values().map(value -> (value - mean) * scale));
      } else if (hasEffects() && columns.length == q.size()) {
        values.add(q.get(j));
      } else {
        if (facts.names().contains(Regressors.INTERCEPT)) {
          origins[values.size()] = mean * scale;
          coordinates[0] = 0;
        }
        values.add(Field.combination(List.copyOf(q), coordinates));
      }
    }
    return new BlockDesign.Varying(columns, values, origins);
  }

  /**
   * Stores and returns the columns of Q, and then u and y. Where possible, the small sets' columns
   * are looked up by level in each pass, so they take no room.
   */
  private List<Field> store(
      TallBasis tall, Basis few, Basis regressors, double[] residuals, Projection means) {
    boolean lookedUp = !blocks.haveGhosts() && shape.wideLevels == 0 && means.crossed().isEmpty();
    List<Field> fields =
        new ArrayList<>(
            lookedUp
                ? Lists.map(variables.smallSets, CodedSet::codes)
                : Arrays.stream(few.columns()).map(tall::combination).toList());
    int first = fields.size();
    Arrays.stream(Vectors.append(regressors.columns(), residuals))
        .map(tall::combination)
        .forEach(fields::add);
    fields.add(variables.response.values());
    // In memory, the codes and the outcome stay where they are.
    List<Field> moving = blocks.areSharded() ? fields : fields.subList(first, fields.size() - 1);
    List<Field> stored = blocks.share(List.copyOf(moving), shape.keepVariables || fitsTwice());
    Collections.copy(moving, stored);
    if (!lookedUp) {
      return fields;
    }
    List<Field> codes = List.copyOf(fields.subList(0, first));
    List<Field> ofSets =
        Lists.map(
            List.of(Matrices.identity(few.rank())),
            unit -> means.local(variables.weighted(effectsOf(codes, few, unit))));
    return Lists.concat(ofSets, fields.subList(first, fields.size()));
  }

  /**
   * The combination of the small sets' dummies that has the given coordinates in {@code few},
   * looked up from each set's codes.
   */
  private Field effectsOf(List<Field> codes, Basis few, double[] coordinates) {
    double[] effects = new double[CodedSet.levels(variables.smallSets)];
    double[] ofKept = few.coefficients(coordinates);
    for (int j = 0; j < ofKept.length; j++) {
      effects[few.kept()[j]] = ofKept[j];
    }
    return CodedSet.lookUp(
        Lists.of(
            codes.size(),
            set -> new CodedSet(codes.get(set), variables.smallSets.get(set).levels())),
        effects);
  }

  private static Counts count(Block block, LevelMeans means, List<Field> raw) {
    ByIndex wide = new ByIndex();
    if (block.wideLevel() >= 0) {
      wide.add(block.wideLevel(), Vectors.squaredNorm(means.dummyOfRest()));
    }
    return new Counts(
        (double) Arrays.stream(means.inverseSizes()).filter(inverse -> inverse > 0).count(),
        wide,
        Vectors.of(raw, block::sum),
        Vectors.of(raw, block::squares));
  }

  private DesignFacts facts(int effects, Basis basis) {
    return new DesignFacts(
        shape.rows,
        shape.rows - effects,
        shape.units,
        shape.periods,
        shape.effects,
        hasEffects() && !shape.forward,
        shape.forward,
        true,
        shape.hasGroups,
        !Dummies.large(variables.dummies).isEmpty(),
        Lists.of(basis.kept(), j -> variables.offered.get(j).name()));
  }
}
