package dev.spscore.cli;

import static java.util.Objects.requireNonNull;

import dev.spscore.InputException;
import dev.spscore.api.Comparison;
import dev.spscore.api.Result;
import dev.spscore.api.Results;
import dev.spscore.api.Spscore;
import dev.spscore.io.Json;
import dev.spscore.report.CallText;
import dev.spscore.spark.Caller;
import dev.spscore.spark.Host;
import dev.spscore.support.Heap;
import dev.spscore.support.Lists;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One call from the Python package, in lines of JSON. It starts with a request. The JVM then sends
 * progress, and questions that it waits to have answered, and ends with a result or an error.
 */
final class Conversation {
  private final Map<?, ?> request;
  private final Consumer<String> send;
  private final Supplier<String> receive;
  private @Nullable Result result;

  Conversation(String request, Consumer<String> send, Supplier<String> receive) {
    this.request = Json.parse(request);
    this.send = send;
    this.receive = receive;
  }

  private List<String> texts(String name) {
    return Lists.map(((List<?>) requireNonNull(request.get(name))), String::valueOf);
  }

  List<String> arguments() {
    return texts("arguments");
  }

  boolean asks(String option) {
    return Boolean.TRUE.equals(request.get(option));
  }

  // Weights are read while the data are, and each question must get its own answer.
  private synchronized Map<?, ?> ask(Map<String, ?> question) {
    send.accept(Json.write(question));
    return Json.parse(receive.get());
  }

  Spscore served(Spscore spscore) {
    return spscore.calledBy(
        new Caller(
            this::ask,
            Set.copyOf(texts("holds")),
            !Host.hasSpark(),
            Set.copyOf(texts("frames")),
            request.get("server") instanceof String folder ? Path.of(folder) : null));
  }

  /** Runs the command, and returns the conversation's last line: the result or an error. */
  String run(Spscore spscore, Supplier<Subcommand> command) {
    try {
      Subcommand asked = command.get();
      asked.output.pageTaken = true;
      if (asked instanceof DiagnoseCommand diagnose
          && request.get("source") instanceof Map<?, ?> source) {
        Map<String, List<String>> given = new LinkedHashMap<>();
        source.forEach((name, text) -> given.put(name.toString(), List.of(text.toString())));
        diagnose.call = new CallText(CallText.Language.PYTHON, "spscore", given);
      }
      asked.output.rowsTaken = asks("rows");
      Subcommand.Outcome outcome =
          asked.runOn(
              served(spscore), message -> send.accept(Json.write(Map.of("progress", message))));
      Result done = outcome.result();
      result = done;
      Map<String, Object> last = shapes(done, asked.output);
      last.put("html", done.toHtml());
      last.put("unwritten", outcome.unwritten().map(Throwable::getMessage).orElse(""));
      if (asks("rows")) {
        last.put(
            "row_frame",
            done.rowFrame()
                .forCaller(Path.of(String.valueOf(request.get("folder"))), asks("frame")));
      }
      if (done instanceof Comparison table) {
        last.putAll(Map.of("latex", table.toLatex(), "markdown", table.toMarkdown()));
      }
      if (done instanceof Results<?> several) {
        Map<String, ? extends Result> each = several.each();
        last.put(
            "parts",
            Lists.byName(
                each.keySet(), label -> shapes(requireNonNull(each.get(label)), asked.output)));
      }
      return Json.write(last);
    } catch (InputException e) {
      return Json.write(Map.of("error", String.valueOf(e.getMessage())));
    } catch (OutOfMemoryError e) {
      return Json.write(Map.of("error", "The output ran out of memory. " + Heap.remedy()));
    }
  }

  private static Map<String, Object> shapes(Result result, OutputOptions output) {
    return new HashMap<>(
        Map.of(
            "json",
            result.toJson(),
            "text",
            output.text(result),
            "columns",
            result.columns(),
            "rows",
            result.rows()));
  }

  Result result() {
    return requireNonNull(result);
  }
}
