package dev.spscore.cli;

import dev.spscore.InputException;
import dev.spscore.api.Result;
import dev.spscore.api.Spscore;
import dev.spscore.request.Inputs;
import java.io.PrintStream;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What all commands share: their outputs, and how they are run. */
@Command(sortOptions = false, abbreviateSynopsis = true)
abstract class Subcommand {
  @Mixin final OutputOptions output = new OutputOptions();

  @Option(names = "--quiet", description = "Show no progress.")
  boolean quiet;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  /** The entry point, set to run where this command's flags say. */
  Spscore placed(Spscore given) {
    return given;
  }

  abstract Result run(Spscore spscore);

  /** The files that the command reads, which no output may replace. */
  abstract Stream<@Nullable String> inputs();

  /** The files that the command writes beside its result. */
  Stream<@Nullable String> otherOutputs() {
    return Stream.empty();
  }

  /** Writes any of the {@link #otherOutputs} that the run itself has not written. */
  void writeOtherOutputs(Inputs files, Result result) {}

  /**
   * A finished result.
   *
   * @param unwritten why one of its files could not be written after all
   */
  record Outcome(Result result, Optional<InputException> unwritten) {}

  Outcome runOn(Spscore given, Consumer<String> progress) {
    Spscore spscore = placed(given);
    output.checkFormat(this instanceof CompareCommand);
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

  /**
   * Runs the command and returns its result. If a file could not be written, prints the result
   * instead and throws that failure.
   */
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
