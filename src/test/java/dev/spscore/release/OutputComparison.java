package dev.spscore.release;

import com.fasterxml.jackson.databind.JsonNode;
import dev.spscore.io.Decimals;
import dev.spscore.testing.Cli;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** Lists where an output breaks a released one. Additions and changes of wording are no break. */
final class OutputComparison {
  private static final Set<String> FREE_TO_CHANGE =
      Set.of("notes", "text", "rule", "warnings", "reason", "kernel", "log_determinant");

  private final double tolerance;
  private final Map<String, String> corrections;
  private final List<String> breaks = new ArrayList<>();

  private OutputComparison(double tolerance, Map<String, String> corrections) {
    this.tolerance = tolerance;
    this.corrections = corrections;
  }

  static List<String> ofJson(
      String released, String now, double tolerance, Map<String, String> corrections) {
    OutputComparison comparison = new OutputComparison(tolerance, corrections);
    comparison.compare("", Cli.parse(released), Cli.parse(now));
    return comparison.breaks;
  }

  private void compare(String path, JsonNode recorded, JsonNode now) {
    if ("gone".equals(corrections.get(path)) && now.isMissingNode()) {
      return;
    }
    JsonNode released = corrections.containsKey(path) ? Cli.parse(corrections.get(path)) : recorded;
    if (released.isObject() && now.isObject()) {
      released
          .fieldNames()
          .forEachRemaining(
              name -> {
                if (!FREE_TO_CHANGE.contains(name) || !now.has(name)) {
                  compare(path + "/" + name, released.get(name), now.path(name));
                }
              });
    } else if (released.isArray()
        && now.isArray()
        && (path.endsWith("/tests") || released.size() == now.size())) {
      for (int i = 0; i < released.size(); i++) {
        compare(path + "/" + i, released.get(i), now.path(i));
      }
    } else if (released.isNumber() && now.isNumber()
        ? !agree(released.doubleValue(), now.doubleValue())
        : !released.equals(now)) {
      breaks.add(path + " was " + released + ", and is " + (now.isMissingNode() ? "gone" : now));
    }
  }

  private boolean agree(double released, double now) {
    return Math.abs(released - now) <= tolerance * Math.max(1, Math.abs(released));
  }

  /** The released columns must keep their places, and the released rows their order. */
  static List<String> ofCsv(String released, String now, double tolerance) {
    OutputComparison comparison = new OutputComparison(tolerance, Map.of());
    String[] header = cells(released.lines().findFirst().orElseThrow());
    Iterator<String> rows = now.lines().iterator();
    for (String row : released.lines().toList()) {
      boolean found = false;
      while (!found && rows.hasNext()) {
        found = comparison.rowsAgree(header, cells(row), cells(rows.next()));
      }
      if (!found) {
        return List.of("the row " + row + " is gone or changed");
      }
    }
    return List.of();
  }

  private static String[] cells(String row) {
    return row.split(",(?=([^\"]*\"[^\"]*\")*[^\"]*$)", -1);
  }

  private boolean rowsAgree(String[] header, String[] released, String[] now) {
    return now.length >= released.length
        && IntStream.range(0, released.length)
            .allMatch(
                j ->
                    released[j].equals(now[j])
                        || (FREE_TO_CHANGE.contains(header[j]) && !Arrays.equals(released, header))
                        || agree(Decimals.plain(released[j]), Decimals.plain(now[j])));
  }
}
