package dev.spscore.model;

import static java.util.Objects.requireNonNull;

import dev.spscore.InputException;
import dev.spscore.engine.MemoryBlocks;
import dev.spscore.engine.Scatter;
import dev.spscore.io.Notes;
import dev.spscore.numeric.Vectors;
import dev.spscore.result.SampleSummary;
import dev.spscore.result.WeightsSummary;
import dev.spscore.support.Lazy;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A regression in memory with its observed response, and what a report says about them.
 *
 * @param formed the design over all rows at once, which is made only if something needs it
 * @param response the outcome on the data's rows, before any transformation
 * @param fit the least-squares fit; null until the sample has been checked
 */
public record Sample(
    FormulaText formula,
    Specification specification,
    Lazy<Design> formed,
    double[] response,
    WeightsSummary weights,
    Optional<WeightsSummary> errorWeights,
    List<String> notes,
    Locations locations,
    BlockFit.@Nullable Result fit) {

  /** A sample that is still to be {@link #checked}. */
  public static Sample of(
      FormulaText formula,
      Specification specification,
      double[] response,
      WeightsSummary weights,
      Optional<WeightsSummary> errorWeights,
      Locations locations) {
    Lazy<Design> formed = new Lazy<>(() -> new Design(specification));
    return new Sample(
        formula,
        specification,
        formed,
        response,
        weights,
        errorWeights,
        List.of(),
        locations,
        null);
  }

  /**
   * The sample with its fit. Refuses a design that cannot be tested, and notes in {@code found}
   * what became of the regressors and effects.
   */
  public Sample checked(Notes found) {
    BlockFit.Result result =
        GroupBlocks.of(this).map(blocks -> blocks.fit(found)).orElseGet(() -> checkedWhole(found));
    return with(specification, formed, found.list(), result);
  }

  /**
   * A {@link #checked} sample with this design and another outcome. The two samples share all that
   * does not depend on the outcome.
   */
  public Sample withOutcome(FormulaText other, double[] values, Notes found) {
    Sample next =
        new Sample(
            other,
            specification,
            formed,
            values,
            weights,
            errorWeights,
            List.of(),
            locations,
            null);
    MemoryBlocks blocks = (MemoryBlocks) requireNonNull(fit).equation().rows().blocks();
    BlockFit.Result result =
        blocks.isWhole()
            ? next.checkedWhole(found)
            : fit.withOutcome(Equation.Variable.of("", values, blocks), other, dummies(), found);
    return next.with(specification, formed, found.list(), result);
  }

  private Sample with(
      Specification given,
      Lazy<Design> design,
      List<String> told,
      BlockFit.@Nullable Result found) {
    return new Sample(
        formula, given, design, response, weights, errorWeights, told, locations, found);
  }

  private BlockFit.Result checkedWhole(Notes found) {
    Design design = design().requireFreedom();
    if (design.absorbs() && !design.hasOneMatrix()) {
      throw new InputException(
          "--error-weights needs a cross-section without absorbed effects, or a balanced panel with unit effects alone and the same groups in every period.");
    }
    BlockFit.Result whole = wholeFit();
    double noise = design.residualMaker().effects().noiseIn(scaledResponse());
    DesignChecks.check(whole, formula, dummies(), noise, found);
    return whole;
  }

  private BlockFit.Result wholeFit() {
    Design design = design();
    Equation equation =
        Equation.whole(design, scaledResponse(), responseScale(), locations.clusters());
    return new BlockFit.Result(equation, equation.rows(), design.absorbed(), design.dropped());
  }

  public Design design() {
    return formed.get();
  }

  /** This sample under another design of the same rows. */
  public Sample on(Design other) {
    return with(other.specification(), new Lazy<>(() -> other), notes, null);
  }

  /** This sample, arranged so that each group lies in one block. */
  public Sample withWholeGroups() {
    return fit != null && fit.equation().rows().blocks().scatter() == Scatter.GROUPS
        ? on(design())
        : this;
  }

  /**
   * This sample with its design on the data's rows, where a balanced panel would otherwise have
   * forward deviations.
   */
  public Sample onDataRows(boolean islandEffects) {
    return specification.suitsForwardDeviations() ? on(design().onDataRows(islandEffects)) : this;
  }

  private FormulaText formulaByPeriod() {
    String period = specification.periods().count() > 1 ? specification.periodName() : "";
    return formula.byPeriod(dummies(), period);
  }

  private List<Dummies> dummies() {
    return specification.regressors().dummies();
  }

  /** For a panel: the sample in which each effect has a level in each period. */
  public Sample byPeriod() {
    Specification wider = specification.withEffectsByPeriod();
    return of(formulaByPeriod(), wider, response, weights, errorWeights, locations)
        .checked(new Notes());
  }

  /**
   * The sample's least-squares fit, in one block unless {@link GroupBlocks} has divided the rows.
   */
  public FittedSample fitted() {
    BlockFit.Result result = fit != null ? fit : wholeFit();
    SampleSummary summary =
        result.summary(formula, specification.periods().rows(), weights, errorWeights);
    return new FittedSample(
        summary,
        formula,
        dummies(),
        result.equation(),
        result.robustRows(),
        formulaByPeriod(),
        true,
        locations.covariance(),
        specification.panelNames(),
        notes);
  }

  /** The response on the design's rows, times {@link #responseScale()}. */
  public double[] scaledResponse() {
    return design().transform(Vectors.times(responseScale(), response));
  }

  /**
   * A factor for the response that keeps powers of the residuals in range, whatever the response's
   * units.
   */
  public double responseScale() {
    return specification.glm() == null ? Vectors.unitScale(response) : 1;
  }
}
