package dev.spscore.result;

import dev.spscore.option.Model;
import dev.spscore.support.Names;
import dev.spscore.support.Text;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * A call of spscore, less its flags for the data and the weights.
 *
 * @param name the command's name, such as {@code fit}
 * @param flags each flag's value by its name without dashes, in the order in which they are written
 */
public record Command(String name, Map<String, String> flags) {
  public static Command fit(Model model) {
    return new Command("fit", Map.of("model", Names.of(model)));
  }

  public Command with(String flag, String value) {
    return with(Map.of(flag, value));
  }

  /** Adds flags in the order of their map. A flag that the command has already keeps its value. */
  public Command with(Map<String, String> more) {
    Map<String, String> all = new LinkedHashMap<>(flags);
    more.forEach(all::putIfAbsent);
    return new Command(name, Collections.unmodifiableMap(all));
  }

  /** The command as it is typed in a shell. */
  public String text() {
    StringBuilder line = new StringBuilder("spscore " + name);
    flags.forEach((flag, value) -> line.append(flagInShell(flag, value)));
    return line.toString();
  }

  /** A space, the flag and its value. "=" keeps a value such as -0.3 from being read as a flag. */
  public static String flagInShell(String flag, String value) {
    return " --" + flag + (value.startsWith("-") ? "=" : " ") + Text.shellWord(value);
  }
}
