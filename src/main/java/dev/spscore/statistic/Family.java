package dev.spscore.statistic;

import dev.spscore.option.Effects;
import org.jspecify.annotations.Nullable;

/** Tests that apply to the same data and are computed the same way. */
public enum Family {
  LEAST_SQUARES(null, true),
  LIKELIHOOD(null, false),
  DURBIN(null, true),
  EXACT(null, true),
  FIXED(Effects.FIXED, true),
  POOLED(Effects.POOLED, true),
  RANDOM(Effects.RANDOM, false);

  private final @Nullable Effects effects;
  private final boolean fromSums;

  Family(@Nullable Effects effects, boolean fromSums) {
    this.effects = effects;
    this.fromSums = fromSums;
  }

  /** The kind of panel that the tests need; null for a cross-section. */
  public @Nullable Effects effects() {
    return effects;
  }

  /** Whether the tests follow from sums over least-squares residuals, without an iterative fit. */
  boolean fromSums() {
    return fromSums;
  }
}
