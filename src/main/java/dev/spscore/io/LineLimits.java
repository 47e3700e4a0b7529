package dev.spscore.io;

import dev.spscore.support.Text;
import java.util.Optional;

/** Refuses text whose lines are endless, or that is nearly all blank lines. */
public final class LineLimits {
  /** A blank line counts once more for each run of this many separators in it. */
  private static final int BLANK_WIDTH = 100;

  private long blank;
  private long filled;

  /** Whether the character is a space, separator or quote. A line of only these holds no value. */
  public static boolean isFiller(int character) {
    return character == ' '
        || character == ','
        || character == ';'
        || character == '\t'
        || character == '|'
        || character == '"';
  }

  /** Counts a line of the given length, and returns a message if a limit is exceeded. */
  public Optional<String> count(long length, boolean isBlank) {
    blank += isBlank ? 1 + length / BLANK_WIDTH : 0;
    filled += isBlank ? 0 : 1;
    if (blank > Limits.BLANK_LINES + Limits.BLANK_LINES_FOR_EACH_OTHER * filled) {
      return Optional.of(
          "there are more blank lines than the limit of %s, plus %s for each other line. Remove them."
              .formatted(Text.whole(Limits.BLANK_LINES), Limits.BLANK_LINES_FOR_EACH_OTHER));
    }
    return ofLength(length);
  }

  /** A message if a line of the given length, finished or not, is too long. */
  static Optional<String> ofLength(long length) {
    return length > Limits.LINE_LENGTH
        ? Optional.of(
            "the line is longer than the limit of "
                + Text.whole(Limits.LINE_LENGTH)
                + " characters.")
        : Optional.empty();
  }
}
