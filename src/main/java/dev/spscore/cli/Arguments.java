package dev.spscore.cli;

import static java.util.Objects.requireNonNullElse;

import dev.spscore.InputException;
import dev.spscore.option.Alternative;
import dev.spscore.option.ConleyKernel;
import dev.spscore.option.Contiguity;
import dev.spscore.option.Distribute;
import dev.spscore.option.Effects;
import dev.spscore.option.FitMethod;
import dev.spscore.option.Match;
import dev.spscore.option.Metric;
import dev.spscore.option.Model;
import dev.spscore.option.Scale;
import dev.spscore.option.Scheme;
import dev.spscore.option.WeightValues;
import dev.spscore.support.Names;
import dev.spscore.support.Text;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine;

/** Turns arguments into a command that is ready to run. */
@CommandLine.Command(
    name = "spscore",
    description = "Tests regressions for spatial dependence.",
    mixinStandardHelpOptions = true,
    versionProvider = Arguments.Version.class,
    footer = "%nRun spscore COMMAND --help for a command's options.")
final class Arguments {
  private static final List<String> NAMES = List.of("diagnose", "fit", "simulate", "weights");

  private Arguments() {}

  private static Subcommand named(String name) {
    return switch (name) {
      case "diagnose" -> new DiagnoseCommand();
      case "fit" -> new FitCommand();
      case "simulate" -> new SimulateCommand();
      case "weights" -> new WeightsCommand();
      default ->
          throw new InputException(
              "Unknown command " + Text.quote(name) + ". " + Names.hint(name, NAMES));
    };
  }

  /** Empty if the arguments asked only for help, which has then been printed. */
  static Optional<Subcommand> parse(String[] arguments, PrintStream out) {
    // Looking for Groovy would open every jar on the class path.
    System.setProperty("picocli.disable.closures", "true");
    if (arguments.length == 0) {
      throw new InputException(
          "Name a command: " + String.join(", ", NAMES) + ". See spscore --help.");
    }
    CommandLine parser = new CommandLine(new Arguments());
    // Building a command's options takes time, so only the one that is named is built.
    for (String name : arguments[0].startsWith("-") ? NAMES : List.of(arguments[0])) {
      parser.addSubcommand(name, named(name));
    }
    parser
        .setExpandAtFiles(false)
        .setUsageHelpWidth(100)
        .setOut(new PrintWriter(out, true, StandardCharsets.UTF_8));
    convert(
        parser,
        List.of(
            Alternative.class,
            Contiguity.class,
            Effects.class,
            Distribute.class,
            FitMethod.class,
            ConleyKernel.class,
            Match.class,
            Metric.class,
            Model.class,
            Scale.class,
            Scheme.class,
            WeightValues.class,
            OutputOptions.Format.class,
            DataOptions.Decimal.class));
    try {
      CommandLine.ParseResult parsed = parser.parseArgs(arguments);
      if (CommandLine.printHelpIfRequested(parsed)) {
        return Optional.empty();
      }
      return Optional.of((Subcommand) parsed.subcommand().commandSpec().userObject());
    } catch (CommandLine.UnmatchedArgumentException e) {
      String first = e.getUnmatched().get(0);
      throw new InputException(
          e.isUnknownOption()
              ? "Unknown option %s. %s"
                  .formatted(
                      Text.quote(first),
                      Names.hint(first, e.getCommandLine().getCommandSpec().optionsMap().keySet()))
              : "Unexpected argument "
                  + Text.quote(first)
                  + ". Put a formula, or a path with spaces, in quotes.",
          e);
    } catch (CommandLine.ParameterException e) {
      throw new InputException(
          e.getMessage()
              + (e.getCause() instanceof CommandLine.TypeConversionException
                  ? ""
                  : ". See --help."),
          e);
    }
  }

  private static void convert(CommandLine parser, List<Class<? extends Enum<?>>> types) {
    types.forEach(type -> convert(parser, type));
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

  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {
        "spscore "
            + requireNonNullElse(Main.class.getPackage().getImplementationVersion(), "(unpackaged)")
      };
    }
  }
}
