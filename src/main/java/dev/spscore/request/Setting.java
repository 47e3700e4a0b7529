package dev.spscore.request;

import dev.spscore.support.Names;

/** The keys of a study. Each is also a flag of the simulate command. */
public enum Setting {
  LAYOUT("rook, queen, group:D, group-sizes:2,3,4, circular:J or scattered."),
  N("The number of units."),
  REGRESSORS(
      "iid (default), grouped, sorted, uniform, iid-random, iid-fixed, grouped-fixed or persistent."),
  PERIODS("A panel's number of periods."),
  EFFECTS("A panel's effects: random, fixed, two-way or pooled."),
  DRAW("Numbers independent draws of X and W."),
  BETA("The coefficients, the intercept's first."),
  SIGMA("The errors' standard deviation."),
  ERRORS(
      "normal (default), mixture, lognormal, chi2:DF, t:DF, heteroskedastic, unequal, serial:R or residuals."),
  EFFECT_LAW(
      "The law of unit effects, of shocks or of the spillover (default: that of the errors)."),
  PROCESS("none, sar-error, sma-error, lag, sarma, sarar, sec, kkp or general."),
  LAG("The spatial parameter of the outcome."),
  ERROR("The spatial parameter of the errors."),
  EFFECT_ERROR("The spatial parameter of a panel's unit effects."),
  VARIANCE_RATIO("The variance of unit effects or of the spillover, over that of the errors."),
  TESTS("Tests by name, or all."),
  ALTERNATIVE("two-sided (default), greater or less."),
  REPLICATIONS("Monte Carlo replications in each cell (default 1000)."),
  BOOTSTRAP("The draws of a bootstrap nested in each replication."),
  BOOTSTRAP_TESTS("Bootstrap only these tests."),
  SCHEME("One or more of uu, ur, ru, rr, uf and wild."),
  SEED("The seed of X, W and all replications."),
  SCHOOLS("This many groups make a school, and each school has a fixed effect."),
  GAPS("The share of a panel's rows that are missing, at random."),
  DUMMIES("true fits the fixed effects as dummies, as other packages do, for the ordinary tests."),
  SHOCK("The variance of a shock that each group shares, over that of the errors."),
  CONTEXT(
      "The coefficients of the neighbours' regressors, as a multiple of those of a unit's own.");

  private final String meaning;

  Setting(String meaning) {
    this.meaning = meaning;
  }

  public String meaning() {
    return meaning;
  }

  public static Setting named(String name) {
    return Names.parse(Setting.class, "study key", name.replace('_', '-'));
  }

  /** Whether a list is this key's one value. For the others, a list is an axis of the grid. */
  public boolean takesList() {
    return this == BETA || this == TESTS || this == BOOTSTRAP_TESTS || this == SCHEME;
  }
}
