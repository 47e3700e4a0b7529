package dev.spscore.io;

import dev.spscore.support.Text;

/** Bounds on input, far above real use, that keep a damaged file from exhausting time or memory. */
public final class Limits {
  public static final int LINE_LENGTH = 16_000_000;
  public static final int BLANK_LINES = 2_000_000;
  public static final int BLANK_LINES_FOR_EACH_OTHER = 10;
  public static final int COLUMNS = 50_000;
  public static final int UNITS = 100_000_000;
  public static final int LINKS = 1_000_000_000;
  public static final int FACTOR_LEVELS = 1000;
  public static final int REGRESSORS = 2000;
  public static final int FORMULA_NESTING = 50;
  public static final int FORMULA_LENGTH = 50_000;
  public static final int COINCIDENT_POINTS = 5000;

  /**
   * A compressed file may unpack to this many bytes, plus {@link #UNPACKED_RATIO} times its own
   * size.
   */
  public static final long UNPACKED_BYTES = 4_000_000_000L;

  public static final int UNPACKED_RATIO = 100;

  private Limits() {}

  /** The end of a message about a cell that is too long, in any format. */
  public static String longCell() {
    return "a cell is longer than the limit of " + Text.whole(LINE_LENGTH) + " characters.";
  }
}
