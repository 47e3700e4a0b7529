package dev.spscore.statistic;

import dev.spscore.model.Design;
import dev.spscore.option.Effects;
import org.jspecify.annotations.Nullable;

/** The kind of design that a test is for. */
public enum Family {
  CROSS_SECTION("a cross-section"),
  FIXED("fixed effects: a formula with a bar, or a panel with --effects fixed or two-way"),
  POOLED("a panel with --effects pooled"),
  RANDOM("a panel with --effects random"),
  INSTRUMENTED("a formula with instruments, as in 'y ~ x | w ~ z'"),
  GENERALIZED("an outcome with --family logit, probit or poisson");

  private final String wording;

  Family(String wording) {
    this.wording = wording;
  }

  public static Family of(Design design) {
    return design.specification().glm() != null
        ? GENERALIZED
        : design.hasInstruments() ? INSTRUMENTED : of(design.effects(), design.absorbs());
  }

  /**
   * The family for a panel's effects, which are null in a cross-section, and a formula with or
   * without a bar.
   */
  public static Family of(@Nullable Effects effects, boolean absorbs) {
    if (absorbs || effects == null) {
      return absorbs ? FIXED : CROSS_SECTION;
    }
    return switch (effects) {
      case FIXED, TWO_WAY -> FIXED;
      case POOLED -> POOLED;
      case RANDOM -> RANDOM;
    };
  }

  String wording() {
    return wording;
  }
}
