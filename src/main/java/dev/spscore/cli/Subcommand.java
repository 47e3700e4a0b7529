package dev.spscore.cli;

import dev.spscore.InputException;
import dev.spscore.api.Result;
import dev.spscore.api.Spscore;
import dev.spscore.option.Distribute;
import dev.spscore.request.Inputs;
import java.io.PrintStream;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What all commands share: their inputs, their outputs, and where they run. */
@Command(sortOptions = false, abbreviateSynopsis = true)
abstract class Subcommand {
  @Mixin final DataOptions data = new DataOptions(this::namesShapes);
  @Mixin final WeightsOptions weights = new WeightsOptions();
  @Mixin final OutputOptions output = new OutputOptions();

  @Option(
      names = "--seed",
      paramLabel = "S",
      description = "The seed of all replications (default 1).")
  @Nullable Long seed;

  @Option(
      names = "--master",
      paramLabel = "URL",
      description = "Run replications on Spark with this master, such as local[4].")
  @Nullable String master;

  @Option(
      names = "--partitions",
      paramLabel = "P",
      description =
          "Split each set of replications, or each pass over shards, into this many tasks.")
  @Nullable Integer partitions;

  @Option(
      names = "--distribute",
      paramLabel = "WHEN",
      description =
          "Keep a regression's data in Spark: auto (default, if the driver cannot hold them), always or never.")
  Distribute distribute = Distribute.AUTO;

  @Option(names = "--quiet", description = "Show no progress.")
  boolean quiet;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  private boolean namesShapes() {
    return weights.geometry != null || weights.coordinates != null;
  }

  abstract Result run(Spscore spscore);

  /** The files that the command reads, which no output may replace. */
  Stream<@Nullable String> inputs() {
    return Stream.of(data.path, weights.path, weights.errorPath);
  }

  /** The files that the command writes beside its result. */
  Stream<@Nullable String> otherOutputs() {
    return Stream.empty();
  }

  /** Writes those of them that the run itself has not. */
  void writeOtherOutputs(Inputs files, Result result) {}

  /**
   * A finished result.
   *
   * @param unwritten why one of its files could not be written after all
   */
  record Outcome(Result result, Optional<InputException> unwritten) {}

  Outcome runOn(Spscore given, Consumer<String> progress) {
    Spscore placed = (master == null ? given : given.withMaster(master)).withDistribute(distribute);
    Spscore spscore = partitions == null ? placed : placed.withPartitions(partitions);
    spscore.withFiles(files -> output.check(files, inputs(), otherOutputs()));
    Result result = run(quiet ? spscore : spscore.withProgress(progress));
    try {
      spscore.withFiles(files -> output.writeFiles(files, result));
      spscore.withFiles(files -> writeOtherOutputs(files, result));
      return new Outcome(result, Optional.empty());
    } catch (InputException e) {
      return new Outcome(result, Optional.of(e));
    }
  }

  /** The result; or if a file failed, that failure, once the result has been printed instead. */
  Result runOrRescue(Spscore spscore, PrintStream out, PrintStream err) {
    Outcome outcome = runOn(spscore, message -> err.println("spscore: " + message));
    if (outcome.unwritten.isPresent()) {
      out.print(output.render(outcome.result));
      out.flush();
      throw new InputException(
          outcome.unwritten.get().getMessage() + " The result is on standard output instead.",
          outcome.unwritten.get());
    }
    return outcome.result;
  }
}
