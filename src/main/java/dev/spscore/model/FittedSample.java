package dev.spscore.model;

import dev.spscore.result.SampleSummary;
import java.util.List;
import java.util.Optional;

/**
 * A regression that has been fitted by least squares over blocks, with what a report says of it. On
 * shards it lasts as long as its cluster.
 *
 * @param dummies the terms that are fitted as dummies
 * @param equation on shards, its variables are there only if the sample was built to keep them
 * @param robustRows the fit that the het- tests take, where blocks run them
 * @param byPeriod for a panel, the formula in which each effect has a level in each period
 * @param takesEffectsByPeriod whether that formula can run where these data are held
 * @param covariance the value of {@code --vcov} that suits its weights
 */
public record FittedSample(
    SampleSummary summary,
    FormulaText formula,
    List<Dummies> dummies,
    Equation equation,
    FittedRows robustRows,
    FormulaText byPeriod,
    boolean takesEffectsByPeriod,
    Optional<String> covariance,
    List<String> notes) {
  public FittedRows rows() {
    return equation.rows();
  }
}
