package dev.spscore.model;

import dev.spscore.absorb.EffectSet;
import dev.spscore.absorb.FixedEffects;
import dev.spscore.absorb.ResidualMaker;
import dev.spscore.numeric.Basis;
import dev.spscore.numeric.Vectors;
import dev.spscore.option.Effects;
import dev.spscore.result.AbsorbedEffects;
import dev.spscore.support.Lists;
import dev.spscore.support.Prepared;
import dev.spscore.weights.Weights;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Everything about a regression but its response, with M as an operator. Where the fixed effects
 * are those of a balanced panel, M_D is FF' for the forward deviations F, and the design's rows are
 * those of F'y: on them the effects are gone, and the weights are I⊗W with one period fewer.
 */
public final class Design implements Serializable {
  private final Specification specification;
  private final boolean forward;
  private final Prepared prepared = new Prepared();
  private final Weights lagWeights;
  private final Weights errorWeights;
  private final int islandEffects;
  private final ResidualMaker maker;
  private final RegressorChoice.Dropped dropped;
  private @Nullable Design absorbing;

  public Design(Specification specification) {
    this(specification, FixedEffects.fewLevels(specification.periods().rows()));
  }

  /**
   * A design in which {@code few} decides how many levels beside the largest set are few enough to
   * be columns.
   */
  public Design(Specification specification, IntPredicate few) {
    this(specification, specification.suitsForwardDeviations(), true, few);
  }

  private Design(
      Specification specification, boolean forward, boolean effectsForIslands, IntPredicate few) {
    this.specification = specification;
    this.forward = forward;
    int rows = specification.periods().rows() - (forward ? specification.periods().units() : 0);
    Weights lag = specification.lagWeights();
    Weights error = specification.errorWeights();
    // If only one matrix is the same in every period, the likelihood cannot treat it period by
    // period.
    UnaryOperator<Weights> onRows =
        own ->
            lag.size() == error.size()
                ? own.repeated(rows / own.size())
                : own.repeated(rows / own.size()).stacked();
    lagWeights = onRows.apply(lag);
    errorWeights = error.equals(lag) ? lagWeights : onRows.apply(error);
    List<EffectSet> sets = forward ? List.of() : specification.effectSets();
    BitSet islands =
        effectsForIslands && !sets.isEmpty() ? islands(lagWeights, errorWeights) : new BitSet();
    islandEffects = islands.cardinality();
    FixedEffects effects =
        sets.isEmpty()
            ? FixedEffects.none(rows)
            : FixedEffects.of(sets, islands, few, specification.regressors().rootWeights());
    RegressorChoice choice = regressorsAfter(effects);
    maker = new ResidualMaker(effects, choice.basis());
    dropped = choice.dropped();
  }

  /**
   * The rows without a neighbour under either matrix. Empty if no row has a neighbour, as without
   * weights.
   */
  static BitSet islands(Weights lag, Weights error) {
    BitSet islands = new BitSet();
    for (int row = 0, rows = lag.islands() == 0 ? 0 : lag.size(); row < rows; row++) {
      if (lag.neighbourCount(row) + error.neighbourCount(row) == 0) {
        islands.set(row);
      }
    }
    return islands.cardinality() == lag.size() ? new BitSet() : islands;
  }

  private RegressorChoice regressorsAfter(FixedEffects effects) {
    Regressors given = specification.regressors();
    RegressorChoice choice =
        new RegressorChoice(lagWeights.size(), forward || !effects.isEmpty(), given.roles());
    for (int j = 0; j < given.columns().length; j++) {
      double[] column = transform(given.columns()[j]);
      // The column is scaled to near one, so that the iteration for crossed effects can square it.
      double scale = Vectors.unitScale(column);
      double[] within =
          effects.isEmpty()
              ? column
              : Vectors.times(1 / scale, effects.residual(Vectors.times(scale, column)));
      choice.offer(
          given.names().get(j),
          within,
          effects.noiseIn(column),
          Vectors.safeNorm(given.columns()[j]));
    }
    return choice;
  }

  /** Refuses a design that leaves too little to test. */
  public Design requireFreedom() {
    facts().requireFreedom(islandEffects);
    return this;
  }

  /** A column of the data, on this design's rows. */
  public double[] transform(double[] column) {
    return forward ? periods().forwardDeviations(column) : column;
  }

  /**
   * This model on the data's rows, with its unit effects and any large factors absorbed. M is
   * unchanged, except that in a fixed-effects panel islands get effects of their own.
   */
  public synchronized Design absorbing() {
    if (absorbing == null) {
      List<Regressors.Factor> factors = specification.regressors().largeFactors();
      // Columns that this design could afford as regressors, it can afford as effects.
      absorbing =
          forward || !factors.isEmpty()
              ? new Design(
                  specification.absorbing(factors), false, hasFixedEffects(), levels -> true)
              : this;
    }
    return absorbing;
  }

  /**
   * This model on the data's rows instead of forward deviations, with the same regressors, and if
   * asked with effects for the islands.
   */
  public Design onDataRows(boolean islandEffects) {
    return forward
        ? new Design(specification, false, islandEffects, FixedEffects.fewLevels(periods().rows()))
        : this;
  }

  public boolean hasInstruments() {
    return !specification.regressors().roles().endogenous().isEmpty();
  }

  /** What a constant is on the design's rows: ones, or the roots of the case weights. */
  public double[] constant() {
    return specification.regressors().isWeighted()
        ? specification.regressors().rootWeights()
        : Vectors.filled(rows(), 1);
  }

  /** The design that the formula would give with its large factors after a bar. */
  public Design withFactorsAbsorbed() {
    List<Regressors.Factor> factors = specification.regressors().largeFactors();
    if (factors.isEmpty()) {
      return this;
    }
    return hasFixedEffects() || lagWeights.islands() == 0
        ? absorbing()
        : new Design(specification.absorbing(factors), false, true, levels -> true);
  }

  public Specification specification() {
    return specification;
  }

  public DesignFacts facts() {
    return new DesignFacts(
        rows(),
        maker.effects().rowsLeft(),
        periods().units(),
        periods().count(),
        effects(),
        absorbs(),
        forward,
        hasOneMatrix(),
        errorWeights.groupOfUnit().isPresent(),
        !specification.regressors().largeFactors().isEmpty(),
        names());
  }

  public int rows() {
    return maker.rows();
  }

  /** The units and periods of the data's rows, before any forward deviations. */
  public Periods periods() {
    return specification.periods();
  }

  /** The unit of each of this design's rows. */
  public int[] unitOfRow() {
    int[] all = periods().unitOfRow();
    return forward ? Arrays.copyOf(all, rows()) : all;
  }

  public @Nullable Effects effects() {
    return specification.effects();
  }

  public boolean usesForwardDeviations() {
    return forward;
  }

  /** Whether M removes effects level by level. */
  public boolean absorbs() {
    return !maker.effects().isEmpty();
  }

  public boolean hasFixedEffects() {
    return forward || absorbs();
  }

  public ResidualMaker residualMaker() {
    return maker;
  }

  /** The orthonormal basis of the regressors, after the effects have been removed from them. */
  public Basis basis() {
    return maker.regressors();
  }

  public List<String> names() {
    return Lists.of(basis().kept(), specification.regressors().names()::get);
  }

  /** The kept regressors other than the constant. */
  public double[][] varyingRegressors() {
    return Arrays.stream(basis().kept())
        .filter(j -> !specification.regressors().names().get(j).equals(Regressors.INTERCEPT))
        .mapToObj(j -> transform(specification.regressors().columns()[j]))
        .filter(column -> !Vectors.isConstant(column))
        .toArray(double[][]::new);
  }

  public Weights lagWeights() {
    return lagWeights;
  }

  public Weights errorWeights() {
    return errorWeights;
  }

  public boolean hasOneMatrix() {
    return lagWeights.equals(errorWeights);
  }

  public double[][] varianceColumns() {
    return specification.varianceColumns();
  }

  public RegressorChoice.Dropped dropped() {
    return dropped;
  }

  /** What the fixed effects removed; empty if the design has none. */
  Optional<AbsorbedEffects> absorbed() {
    if (!hasFixedEffects()) {
      return Optional.empty();
    }
    int removed = periods().rows() - maker.effects().rowsLeft();
    return Optional.of(
        new AbsorbedEffects(
            specification.effectLevels(), removed, dropped.wipedOut(), islandEffects));
  }

  public static String originWarning(String subject) {
    return subject
        + " depend on the origin of the outcome: the rows of W have unequal sums, as with islands or unscaled weights, or there are case weights, so adding a constant to the outcome would change them.";
  }

  /**
   * The result of {@code preparation} on this design. It is computed once, however many outcomes
   * are tested.
   */
  public <T> T prepared(Class<T> type, Function<Design, T> preparation) {
    return prepared.get(type, () -> preparation.apply(this));
  }
}
