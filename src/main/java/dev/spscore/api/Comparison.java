package dev.spscore.api;

import dev.spscore.io.JsonObject;
import dev.spscore.report.ComparisonReport;
import dev.spscore.report.ComparisonStyle;
import dev.spscore.spark.CallSession;
import dev.spscore.support.Lists;
import java.util.Arrays;
import java.util.List;

/**
 * Fits and diagnoses side by side, as a paper's table. Immutable: each {@code with} method returns
 * a new comparison.
 *
 * <pre>{@code
 * Comparison.of(plain, withShock).withNames("OLS", "Shock").toLatex();
 * }</pre>
 */
public final class Comparison extends Result {
  private final List<JsonObject> results;
  private final ComparisonStyle style;
  private final ComparisonReport report;

  private Comparison(List<JsonObject> results, ComparisonStyle style, ComparisonReport report) {
    super(report, report.notes(), new CallSession(null, null, null));
    this.results = results;
    this.style = style;
    this.report = report;
  }

  static Comparison of(List<JsonObject> results, ComparisonStyle style) {
    return new Comparison(results, style, new ComparisonReport(results, style));
  }

  /** Sets results side by side. A {@link Results} gives a column for each result that it holds. */
  public static Comparison of(Result... results) {
    return ofJson(Arrays.stream(results).map(Result::toJson).toArray(String[]::new));
  }

  /** Sets results side by side from their JSON, which any release may have written. */
  public static Comparison ofJson(String... texts) {
    return of(
        Lists.of(texts.length, at -> JsonObject.parse("Result " + (at + 1), texts[at])),
        ComparisonStyle.USUAL);
  }

  /** A heading for each column, in the place of (1), (2) and so on. */
  public Comparison withNames(String... names) {
    return of(
        results,
        new ComparisonStyle(
            List.of(names), style.terms(), style.tests(), style.digits(), style.intervals()));
  }

  /** Shows only the named coefficients and parameters, and their impacts. */
  public Comparison withTerms(String... terms) {
    return of(
        results,
        new ComparisonStyle(
            style.names(), List.of(terms), style.tests(), style.digits(), style.intervals()));
  }

  /** Shows the named tests beneath the estimates. A Wald test is named by its hypothesis. */
  public Comparison withTests(String... tests) {
    return of(
        results,
        new ComparisonStyle(
            style.names(), style.terms(), List.of(tests), style.digits(), style.intervals()));
  }

  /** The digits after the decimal point; three by default. */
  public Comparison withDigits(int digits) {
    return of(
        results,
        new ComparisonStyle(
            style.names(), style.terms(), style.tests(), digits, style.intervals()));
  }

  /** Whether intervals stand beneath the estimates, in the place of standard errors. */
  public Comparison withIntervals(boolean shown) {
    return of(
        results,
        new ComparisonStyle(style.names(), style.terms(), style.tests(), style.digits(), shown));
  }

  /** The table as a LaTeX tabular, which needs the package booktabs. The notes are left out. */
  public String toLatex() {
    return report.toLatex();
  }

  /** The table in Markdown. The notes are left out. */
  public String toMarkdown() {
    return report.toMarkdown();
  }
}
