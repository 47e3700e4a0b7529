package dev.spscore.sample;

import dev.spscore.option.Match;
import dev.spscore.option.WeightValues;
import org.jspecify.annotations.Nullable;

/** How listed links are to be understood. A null option leaves the choice to the file's format. */
public record LinkOptions(
    @Nullable WeightValues values, @Nullable Match match, boolean symmetrize) {
  public static final LinkOptions DEFAULT = new LinkOptions(null, null, false);
}
