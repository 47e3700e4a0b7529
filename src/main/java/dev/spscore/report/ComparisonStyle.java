package dev.spscore.report;

import dev.spscore.InputException;
import java.util.List;

/**
 * What a comparison shows.
 *
 * @param names the columns' headings; empty to number them
 * @param terms the estimates to show, in order; empty for all
 * @param tests the tests to show, in order; empty for each result's usual ones
 * @param digits the digits after the decimal point
 * @param intervals whether intervals stand beneath the estimates, in the place of standard errors
 */
public record ComparisonStyle(
    List<String> names, List<String> terms, List<String> tests, int digits, boolean intervals) {
  public static final ComparisonStyle USUAL =
      new ComparisonStyle(List.of(), List.of(), List.of(), 3, false);

  public ComparisonStyle {
    if (digits < 0 || digits > 15) {
      throw new InputException("--digits must be from 0 to 15, but is " + digits + ".");
    }
  }
}
