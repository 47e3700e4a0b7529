package dev.spscore.statistic;

import dev.spscore.option.Effects;
import org.jspecify.annotations.Nullable;

/** The kind of design that a test is for. */
public enum Family {
  CROSS_SECTION("a cross-section"),
  FIXED("a panel with --effects fixed"),
  POOLED("a panel with --effects pooled"),
  RANDOM("a panel with --effects random");

  private final String wording;

  Family(String wording) {
    this.wording = wording;
  }

  /** For those effects, which are null in a cross-section. */
  public static Family of(@Nullable Effects effects) {
    if (effects == null) {
      return CROSS_SECTION;
    }
    return switch (effects) {
      case FIXED -> FIXED;
      case POOLED -> POOLED;
      case RANDOM -> RANDOM;
    };
  }

  String wording() {
    return wording;
  }
}
