package dev.spscore.spark;

import dev.spscore.InputException;
import dev.spscore.io.Notes;
import dev.spscore.io.gis.GeoParquet;
import dev.spscore.io.table.Table;
import dev.spscore.io.table.Wanted;
import dev.spscore.io.weights.Links;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * A program in another language that started the call, and does for it what the JVM cannot.
 *
 * @param holds the names under which it holds tables and matrices
 * @param readsParquet whether it stands in for Spark there
 * @param hasServer whether it can run tasks on a Spark Connect server
 */
public record Caller(Line line, Set<String> holds, boolean readsParquet, boolean hasServer) {
  /** Carries a question to it, and brings back the answer. Both are JSON objects. */
  @FunctionalInterface
  public interface Line {
    Map<?, ?> ask(Map<String, ?> question);
  }

  Map<?, ?> ask(Map<String, ?> question) {
    Map<?, ?> answer = line.ask(question);
    if (answer.get("error") instanceof String message) {
      throw new InputException(message);
    }
    return answer;
  }

  /** A Parquet file's metadata about its shapes; empty if it has none. */
  String geoMetadata(String path) {
    return String.valueOf(ask(Map.of("ask", "geo", "name", path)).get("geo"));
  }

  Table table(String name, Wanted wanted, GeoParquet geo, Notes notes) {
    Map<String, Object> question = new HashMap<>(Map.of("ask", "table", "name", name));
    question.put("keys", List.copyOf(wanted.keys()));
    question.put("all", wanted.all());
    question.put("plain", wanted.plainOnly());
    question.put("renames", geo.renames());
    question.put("nested", geo.nested());
    return geo.withShapes(new PackedArrays(ask(question)).table(name, wanted, notes), wanted);
  }

  /** Empty if it holds a table under that name. */
  Optional<Links> matrix(String name) {
    Map<?, ?> answer = ask(Map.of("ask", "matrix", "name", name));
    return answer.isEmpty() ? Optional.empty() : Optional.of(new PackedArrays(answer).links(name));
  }
}
