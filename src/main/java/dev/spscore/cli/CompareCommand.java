package dev.spscore.cli;

import dev.spscore.api.Result;
import dev.spscore.api.Spscore;
import dev.spscore.report.ComparisonStyle;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Set fits and diagnoses side by side, as a table for a paper.")
final class CompareCommand extends Subcommand {
  @Parameters(paramLabel = "FILE.json", description = "Results that --out wrote, in any release.")
  String[] paths = {};

  @Option(
      names = "--names",
      paramLabel = "NAME",
      description = "The columns' headings, divided by commas or with the flag repeated.")
  String[] names = {};

  @Option(
      names = "--terms",
      paramLabel = "NAME",
      description = "Show only these estimates, likewise.")
  String[] terms = {};

  @Option(
      names = "--tests",
      paramLabel = "NAME",
      description =
          "Show these tests beneath, likewise (default: each fit's own, and those behind a conclusion).")
  String[] tests = {};

  @Option(
      names = "--digits",
      paramLabel = "D",
      description = "The digits after the decimal point (default 3).")
  int digits = ComparisonStyle.USUAL.digits();

  @Option(names = "--intervals", description = "Show intervals in the place of standard errors.")
  boolean intervals;

  @Override
  Stream<@Nullable String> inputs() {
    return Stream.of(paths);
  }

  @Override
  Result run(Spscore spscore) {
    return spscore
        .compare(paths)
        .withNames(listed(names))
        .withTerms(listed(terms))
        .withTests(tests.length == 1 && tests[0].contains("=") ? tests : listed(tests))
        .withDigits(digits)
        .withIntervals(intervals);
  }

  /**
   * Splits a list of names at commas. A name may hold commas, so only a flag that is given once is
   * split, and never inside parentheses.
   */
  private static String[] listed(String[] given) {
    return given.length == 1 ? given[0].split("\\s*,\\s*(?![^()]*\\))", -1) : given;
  }
}
