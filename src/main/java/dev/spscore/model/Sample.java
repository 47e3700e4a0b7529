package dev.spscore.model;

import dev.spscore.numeric.Vectors;
import dev.spscore.result.AbsorbedEffects;
import dev.spscore.result.EffectLevels;
import dev.spscore.result.SampleSummary;
import dev.spscore.result.WeightsSummary;
import java.util.List;
import java.util.Optional;

/**
 * A design with its observed response, and what a report says about them.
 *
 * @param response on the data's rows, before any transformation
 */
public record Sample(
    FormulaText formula,
    Design design,
    double[] response,
    WeightsSummary weights,
    Optional<WeightsSummary> errorWeights,
    List<String> notes,
    Siting siting) {
  public Sample(
      FormulaText formula,
      Design design,
      double[] response,
      WeightsSummary weights,
      Optional<WeightsSummary> errorWeights,
      List<String> notes) {
    this(formula, design, response, weights, errorWeights, notes, Siting.UNKNOWN);
  }

  /** The same with another design of the same rows. */
  public Sample on(Design other) {
    return new Sample(formula, other, response, weights, errorWeights, notes, siting);
  }

  /** For a panel: the formula in which each effect has a level in each period. */
  public FormulaText formulaByPeriod() {
    Specification given = design.specification();
    return formula.byPeriod(given.regressors().dummies(), given.periodName());
  }

  /** The sample of {@link #formulaByPeriod}. */
  public Sample byPeriod() {
    Design wider = new Design(design.specification().withEffectsByPeriod()).requireFreedom();
    return new Sample(formulaByPeriod(), wider, response, weights, errorWeights, notes, siting);
  }

  public MemoryEquation equation() {
    return new MemoryEquation(design, scaledResponse(), responseScale(), siting.clusters());
  }

  /** The response on the design's rows, times {@link #responseScale()}. */
  public double[] scaledResponse() {
    return design.transform(Vectors.times(responseScale(), response));
  }

  /** Keeps powers of the residuals in range, whatever the response's units. */
  public double responseScale() {
    return Vectors.unitScale(response);
  }

  public SampleSummary summary() {
    return new SampleSummary(
        formula.text(),
        design.periods().units(),
        design.periods().count(),
        Optional.ofNullable(design.effects()),
        design.basis().rank(),
        weights,
        errorWeights,
        design.periods().rows(),
        absorbed());
  }

  private Optional<AbsorbedEffects> absorbed() {
    if (!design.hasFixedEffects()) {
      return Optional.empty();
    }
    return Optional.of(
        new AbsorbedEffects(
            design.specification().effectSets().stream()
                .map(set -> new EffectLevels(set.name(), set.levels(), set.rowsAlone()))
                .toList(),
            design.periods().rows() - design.residualMaker().effects().rowsLeft(),
            design.dropped().wipedOut(),
            design.islandEffects()));
  }
}
