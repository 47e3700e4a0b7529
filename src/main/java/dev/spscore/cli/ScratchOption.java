package dev.spscore.cli;

import dev.spscore.api.Spscore;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flag {@code --scratch}, for the commands that run on shards. */
final class ScratchOption {
  @Option(
      names = "--scratch",
      paramLabel = "SCHEMA",
      description =
          "On Spark Connect, keep shards as tables in this schema while the command runs.")
  @Nullable String schema;

  Spscore applyTo(Spscore spscore) {
    return schema == null ? spscore : spscore.withScratch(schema);
  }
}
