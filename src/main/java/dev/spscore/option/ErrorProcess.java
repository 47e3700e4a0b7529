package dev.spscore.option;

import java.util.List;

/** What a model lets the errors of different rows share. */
public enum ErrorProcess {
  /** The errors share nothing. */
  INDEPENDENT,

  /** v = ρWv + ε: a unit's error depends on its neighbours' errors. */
  AUTOREGRESSIVE("error"),

  /**
   * Shocks spill over to direct neighbours only, so the errors have variance σ²(I + φWW'), where φ
   * is the variance ratio.
   */
  COMPONENTS("variance_ratio"),

  /**
   * The members of a group share a random shock, as a class shares its teacher. The shock's
   * variance is φσ², where φ is the variance ratio.
   */
  SHOCK("variance_ratio"),

  /**
   * Each unit of a panel has a random effect, and nothing is spatial. All constants after this one
   * are for panels too.
   */
  UNIT_EFFECTS("variance_ratio"),

  /** Random unit effects, and a remainder that is spatially autoregressive. */
  UNIT_EFFECTS_SPATIAL_REMAINDER("variance_ratio", "error"),

  /** Random unit effects and remainder, both autoregressive with one parameter. */
  UNIT_EFFECTS_ONE_PARAMETER("variance_ratio", "effect_error", "error"),

  /** Random unit effects and remainder, each autoregressive with its own parameter. */
  UNIT_EFFECTS_TWO_PARAMETERS("variance_ratio", "effect_error", "error");

  @SuppressWarnings("ImmutableEnumChecker") // List.of cannot be changed.
  final List<String> parameters;

  ErrorProcess(String... parameters) {
    this.parameters = List.of(parameters);
  }
}
