package dev.spscore.model;

import dev.spscore.InputException;
import dev.spscore.io.Notes;
import dev.spscore.numeric.Vectors;
import dev.spscore.result.AbsorbedEffects;
import dev.spscore.result.SampleSummary;
import dev.spscore.result.WeightsSummary;
import dev.spscore.support.Lazy;
import java.util.List;
import java.util.Optional;

/**
 * A regression in memory with its observed response, and what a report says about them.
 *
 * @param formed its design over all rows at once, which is made only if something needs it
 * @param response on the data's rows, before any transformation
 * @param fit its least-squares fit, once it has been checked
 */
public record Sample(
    FormulaText formula,
    Specification specification,
    Lazy<Design> formed,
    double[] response,
    WeightsSummary weights,
    Optional<WeightsSummary> errorWeights,
    List<String> notes,
    Siting siting,
    Optional<BlockFit.Result> fit) {

  public Sample(
      FormulaText formula,
      Design design,
      double[] response,
      WeightsSummary weights,
      Optional<WeightsSummary> errorWeights,
      List<String> notes) {
    this(
        formula,
        design.specification(),
        new Lazy<>(() -> design),
        response,
        weights,
        errorWeights,
        notes,
        Siting.UNKNOWN,
        Optional.empty());
  }

  /** It is still to be {@link #checked}. */
  public static Sample of(
      FormulaText formula,
      Specification specification,
      double[] response,
      WeightsSummary weights,
      Optional<WeightsSummary> errorWeights,
      Siting siting) {
    return new Sample(
        formula,
        specification,
        new Lazy<>(() -> new Design(specification)),
        response,
        weights,
        errorWeights,
        List.of(),
        siting,
        Optional.empty());
  }

  /**
   * Refuses a design that cannot be tested, and adds to those notes what became of its regressors
   * and effects.
   */
  public Sample checked(Notes found) {
    BlockFit.Result result =
        GroupBlocks.of(this).map(blocks -> blocks.fit(found)).orElseGet(() -> checkedWhole(found));
    return new Sample(
        formula,
        specification,
        formed,
        response,
        weights,
        errorWeights,
        found.list(),
        siting,
        Optional.of(result));
  }

  private BlockFit.Result checkedWhole(Notes found) {
    Design design = design().requireFreedom();
    if (design.absorbs() && !design.hasOneMatrix()) {
      throw new InputException(
          "--error-weights needs a cross-section without absorbed effects, or a balanced panel with unit effects alone and the same groups in every period.");
    }
    BlockFit.Result whole = wholeFit();
    DesignChecks.check(
        whole,
        formula,
        design.dropped(),
        specification.regressors().dummies(),
        design.residualMaker().effects().noiseIn(scaledResponse()),
        found);
    return whole;
  }

  private BlockFit.Result wholeFit() {
    Design design = design();
    Equation equation =
        Equation.whole(design, scaledResponse(), responseScale(), siting.clusters());
    return new BlockFit.Result(
        equation,
        equation.rows(),
        !design.hasFixedEffects()
            ? Optional.empty()
            : Optional.of(
                new AbsorbedEffects(
                    specification.effectLevels(),
                    design.periods().rows() - design.residualMaker().effects().rowsLeft(),
                    design.dropped().wipedOut(),
                    design.islandEffects())));
  }

  public Design design() {
    return formed.get();
  }

  /** The same with another design of the same rows. */
  public Sample on(Design other) {
    return new Sample(
        formula,
        other.specification(),
        new Lazy<>(() -> other),
        response,
        weights,
        errorWeights,
        notes,
        siting,
        Optional.empty());
  }

  /** The same on the data's rows, where a balanced panel would have forward deviations. */
  public Sample onDataRows() {
    return specification.suitsForwardDeviations() ? on(design().onDataRows()) : this;
  }

  private FormulaText formulaByPeriod() {
    return formula.byPeriod(
        specification.regressors().dummies(),
        specification.periods().count() > 1 ? specification.periodName() : "");
  }

  /** For a panel: the sample in which each effect has a level in each period. */
  public Sample byPeriod() {
    return of(
            formulaByPeriod(),
            specification.withEffectsByPeriod(),
            response,
            weights,
            errorWeights,
            siting)
        .checked(new Notes());
  }

  /** Its least-squares fit, in one block unless it has been divided. */
  public FittedSample fitted() {
    BlockFit.Result result = fit.orElseGet(this::wholeFit);
    Periods periods = specification.periods();
    SampleSummary summary =
        new SampleSummary(
            formula.text(),
            periods.units(),
            periods.count(),
            Optional.ofNullable(specification.effects()),
            result.equation().rows().facts().names().size(),
            weights,
            errorWeights,
            periods.rows(),
            result.absorbed());
    return new FittedSample(
        summary,
        formula,
        specification.regressors().dummies(),
        result.equation(),
        result.robustRows(),
        formulaByPeriod(),
        true,
        siting.covariance(),
        notes);
  }

  /** The response on the design's rows, times {@link #responseScale()}. */
  public double[] scaledResponse() {
    return design().transform(Vectors.times(responseScale(), response));
  }

  /** Keeps powers of the residuals in range, whatever the response's units. */
  public double responseScale() {
    return Vectors.unitScale(response);
  }
}
