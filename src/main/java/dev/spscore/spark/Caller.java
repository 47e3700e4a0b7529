package dev.spscore.spark;

import dev.spscore.InputException;
import dev.spscore.io.Notes;
import dev.spscore.io.gis.GeoParquet;
import dev.spscore.io.table.Table;
import dev.spscore.io.table.Wanted;
import dev.spscore.io.weights.Links;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A program in another language that started the call, and does for it what the JVM cannot.
 *
 * @param holds the names under which the caller holds tables and matrices
 * @param readsParquet whether the caller reads Parquet files in Spark's place
 * @param frames the names in {@code holds} that are Spark's DataFrames
 * @param serverFolder the folder for messages to its Spark Connect server; null if it has none
 */
public record Caller(
    Line line,
    Set<String> holds,
    boolean readsParquet,
    Set<String> frames,
    @Nullable Path serverFolder) {
  /** Carries a question to the caller, and brings back the answer. Both are JSON objects. */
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

  /**
   * Asks for work that may take long, and waits for the answer. The listener hears how far the work
   * has come.
   */
  Map<?, ?> askAndWait(Map<String, ?> question, Consumer<String> waiting) {
    synchronized (line) {
      Map<?, ?> answer = ask(question);
      while (answer.get("running") instanceof String done) {
        waiting.accept(done);
        answer = ask(Map.of("ask", "wait"));
      }
      return answer;
    }
  }

  Optional<CallerServer> server() {
    return Optional.ofNullable(serverFolder).map(folder -> new CallerServer(this, folder));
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

  /** The matrix that the caller holds under the name; empty if it holds a table under that name. */
  Optional<Links> matrix(String name) {
    Map<?, ?> answer = ask(Map.of("ask", "matrix", "name", name));
    return answer.isEmpty() ? Optional.empty() : Optional.of(new PackedArrays(answer).links(name));
  }
}
