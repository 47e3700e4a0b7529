package dev.spscore.report;

import static java.util.Objects.requireNonNull;

import dev.spscore.result.Command;
import dev.spscore.support.Lists;
import dev.spscore.support.Text;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiFunction;

/**
 * How a diagnosis was called. From that, the conclusion's next step becomes a whole call in the
 * same language.
 *
 * @param program in a shell, the word that started spscore
 * @param given for each flag without its dashes, its values: as typed in a shell, or as Python
 *     source
 */
public record CallText(Language language, String program, Map<String, List<String>> given) {
  public static final CallText JAVA = new CallText(Language.JAVA, "spscore", Map.of());

  /** The flags that chose the diagnosis's own tests and outputs, which the next step leaves out. */
  private static final Set<String> NOT_CARRIED_OVER =
      Set.of(
          "tests",
          "alternative",
          "bootstrap",
          "bootstrap-tests",
          "scheme",
          "correlogram",
          "variance-by",
          "seed",
          "rows",
          "out",
          "format",
          "report",
          "details");

  /** Where the call came from. */
  public enum Language {
    SHELL,
    PYTHON,
    JAVA
  }

  /**
   * The whole call for a conclusion's command, given the formula of the diagnosis's one outcome.
   */
  String complete(Command next, String formula) {
    if (language == Language.JAVA) {
      return inJava(next.name(), next.flags());
    }
    String command = next.name();
    Map<String, String> changed = next.with("formula", formula).flags();
    Map<String, List<String>> flags =
        carriedOver(changed.getOrDefault("vcov", "").startsWith("conley"));
    changed.forEach(
        (name, value) ->
            flags.put(name, List.of(language == Language.PYTHON ? literal(value) : value)));
    return language == Language.PYTHON ? inPython(command, flags) : inShell(command, flags);
  }

  /**
   * The diagnosis's flags that the next command keeps. Coordinates that only served a map or a
   * correlogram are dropped, since it would refuse them.
   */
  private Map<String, List<String>> carriedOver(boolean needsPlaces) {
    Map<String, List<String>> flags = new LinkedHashMap<>(given);
    flags.keySet().removeAll(NOT_CARRIED_OVER);
    if (!needsPlaces && !flags.containsKey("knn") && !flags.containsKey("distance-band")) {
      flags
          .keySet()
          .removeAll(
              flags.containsKey("contiguity")
                  ? Set.of("coords", "metric")
                  : Set.of("coords", "metric", "geometry"));
    }
    return flags;
  }

  private String inShell(String command, Map<String, List<String>> flags) {
    StringBuilder line = new StringBuilder(Text.shellWord(program) + " " + command);
    flags.forEach(
        (name, values) ->
            line.append(
                values.isEmpty()
                    ? " --" + name
                    : Lists.join("", values, value -> Command.flagInShell(name, value))));
    return line.toString();
  }

  /** The text as a string literal, which is the same in Python and in Java. */
  private static String literal(String text) {
    return '"' + text.replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n") + '"';
  }

  private static String inPython(String command, Map<String, List<String>> flags) {
    List<String> arguments = new ArrayList<>();
    for (String positional : List.of("data", "formula", "model")) {
      arguments.addAll(Objects.requireNonNullElse(flags.remove(positional), List.of()));
    }
    flags.forEach((name, values) -> arguments.add(name.replace('-', '_') + "=" + values.get(0)));
    return "spscore." + command + "(" + String.join(", ", arguments) + ")";
  }

  /**
   * The call in Java, where the variables {@code spscore} and {@code regression} stand for the
   * diagnosis's entry point and regression.
   */
  private static String inJava(String command, Map<String, String> changed) {
    BiFunction<String, String, String> constant =
        (flag, type) ->
            type
                + "."
                + requireNonNull(changed.get(flag)).toUpperCase(Locale.ROOT).replace('-', '_');
    StringBuilder call = new StringBuilder("spscore." + command + "(regression");
    call.append(
        changed.containsKey("formula")
            ? ".withFormula(" + literal(changed.get("formula")) + ")"
            : "");
    call.append(
        changed.containsKey("effects")
            ? ".withEffects(" + constant.apply("effects", "Effects") + ")"
            : "");
    if (changed.containsKey("model")) {
      call.append(", ").append(constant.apply("model", "Model")).append(", FitOptions.defaults()");
      call.append(
          changed.containsKey("method")
              ? ".withMethod(" + constant.apply("method", "FitMethod") + ")"
              : "");
      call.append(
          changed.containsKey("vcov") ? ".withVcov(" + literal(changed.get("vcov")) + ")" : "");
    }
    return call.append(")").toString();
  }
}
