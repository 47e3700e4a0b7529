package dev.spscore.statistic;

/** What a test asks, by which reports group the tests. */
public enum Question {
  ERROR("Are the errors spatially correlated?"),
  LAG("Does the outcome depend on the neighbours' outcomes?"),
  WHICH("Which of the two, allowing for the other?"),
  JOINT("Is there dependence of either kind?"),
  COMPONENTS("Do shocks spill over to direct neighbours (error components)?"),
  DURBIN("Do the neighbours' regressors matter?"),
  EFFECTS("Are there unit effects?"),
  STRUCTURE("Does a simpler spatial structure fit the unit effects?"),
  ANY_UNITS("Are units' errors correlated at all, neighbours or not?"),
  ASSIGNMENT("Is the outcome spread over groups as random assignment would spread it?"),
  MISSPECIFIED("Is the error model misspecified?"),
  CORRELATED_EFFECTS(
      "Are the unit effects correlated with the regressors, so that fixed effects are needed?"),
  OVER_TIME("Are a unit's errors correlated over time?");

  private final String wording;

  Question(String wording) {
    this.wording = wording;
  }

  public String wording() {
    return wording;
  }
}
