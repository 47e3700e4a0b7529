package dev.spscore.cli;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flag {@code --rows}, for the commands that have results for each row. */
final class RowsOption {
  @Option(
      names = "--rows",
      paramLabel = "FILE",
      description =
          "Write the results for each row: as CSV, as a folder NAME.parquet, or as table:NAME.")
  @Nullable String path;
}
