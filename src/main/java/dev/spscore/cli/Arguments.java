package dev.spscore.cli;

import static java.util.Objects.requireNonNullElse;

import dev.spscore.InputException;
import dev.spscore.report.CallText;
import dev.spscore.support.Names;
import dev.spscore.support.Text;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;

/** Turns arguments into a command that is ready to run. */
@CommandLine.Command(
    name = "spscore",
    description = "Tests regressions for spatial dependence.",
    mixinStandardHelpOptions = true,
    footer = "%nRun spscore COMMAND --help for a command's options.")
final class Arguments {
  private static final List<String> NAMES =
      List.of("diagnose", "fit", "predict", "compare", "simulate", "weights");

  private Arguments() {}

  private static Subcommand named(String name) {
    return switch (name) {
      case "diagnose" -> new DiagnoseCommand();
      case "fit" -> new FitCommand();
      case "predict" -> new PredictCommand();
      case "compare" -> new CompareCommand();
      case "simulate" -> new SimulateCommand();
      case "weights" -> new WeightsCommand();
      default ->
          throw new InputException(
              "Unknown command " + Text.quote(name) + ". " + Names.hint(name, NAMES));
    };
  }

  /**
   * The command that the arguments name; empty if they asked only for help, which has then been
   * printed.
   */
  static Optional<Subcommand> parse(String[] arguments, PrintStream out) {
    // Looking for Groovy would open every jar on the class path.
    System.setProperty("picocli.disable.closures", "true");
    if (arguments.length == 0) {
      throw new InputException(
          "Name a command: " + String.join(", ", NAMES) + ". See spscore --help.");
    }
    CommandLine parser = new CommandLine(new Arguments());
    String version = Main.class.getPackage().getImplementationVersion();
    parser.getCommandSpec().version("spscore " + requireNonNullElse(version, "(unpackaged)"));
    // Building a command's options takes time, so only the one that is named is built.
    for (String name : arguments[0].startsWith("-") ? NAMES : List.of(arguments[0])) {
      parser.addSubcommand(name, named(name));
    }
    parser
        .setExpandAtFiles(false)
        .setUsageHelpWidth(100)
        .setOut(new PrintWriter(out, true, StandardCharsets.UTF_8));
    parser.getSubcommands().values().forEach(Arguments::convertEnums);
    try {
      CommandLine.ParseResult parsed = parser.parseArgs(arguments);
      if (CommandLine.printHelpIfRequested(parsed)) {
        return Optional.empty();
      }
      Subcommand command = (Subcommand) parsed.subcommand().commandSpec().userObject();
      if (command instanceof DiagnoseCommand diagnose) {
        diagnose.call = typed(parsed.subcommand());
      }
      return Optional.of(command);
    } catch (CommandLine.UnmatchedArgumentException e) {
      String first = e.getUnmatched().get(0);
      Set<String> known = e.getCommandLine().getCommandSpec().optionsMap().keySet();
      String hint =
          e.isUnknownOption()
              ? Names.hint(first, known)
              : "Put a formula, or a path with spaces, in quotes.";
      String fault = e.isUnknownOption() ? "Unknown option " : "Unexpected argument ";
      throw new InputException(fault + Text.quote(first) + ". " + hint, e);
    } catch (CommandLine.ParameterException e) {
      boolean explained = e.getCause() instanceof CommandLine.TypeConversionException;
      throw new InputException(e.getMessage() + (explained ? "" : ". See --help."), e);
    }
  }

  /** The command line as it was typed. The launcher gives its own name in a system property. */
  private static CallText typed(CommandLine.ParseResult parsed) {
    Map<String, List<String>> given = new LinkedHashMap<>();
    parsed
        .matchedOptions()
        .forEach(
            option ->
                given.put(
                    option.longestName().substring(2),
                    option.type() == boolean.class ? List.of() : option.originalStringValues()));
    return new CallText(
        CallText.Language.SHELL, System.getProperty("spscore.program", "spscore"), given);
  }

  /** Parses the arguments of a calling program, for which a request for help is an error. */
  static Subcommand require(List<String> arguments) {
    return parse(arguments.toArray(String[]::new), System.out)
        .orElseThrow(() -> new InputException("There is nothing to run."));
  }

  /** Lets every enum option be typed as {@link Names} writes it. */
  @SuppressWarnings("unchecked")
  private static void convertEnums(CommandLine command) {
    for (OptionSpec option : command.getCommandSpec().options()) {
      if (option.type().isEnum()) {
        convert(command, (Class<? extends Enum<?>>) option.type());
      }
    }
  }

  private static <E extends Enum<?>> void convert(CommandLine parser, Class<E> type) {
    parser.registerConverter(
        type,
        text -> {
          try {
            return Names.parse(type, "choice", text);
          } catch (InputException e) {
            throw new CommandLine.TypeConversionException(e.getMessage());
          }
        });
  }
}
