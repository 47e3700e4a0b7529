package dev.spscore.spark;

import dev.spscore.InputException;
import dev.spscore.io.Storage;
import dev.spscore.support.Lists;
import dev.spscore.support.Names;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * The Connect server of a caller in Python. Plans go there as JSON, with their bytes in files.
 *
 * @param folder where those files go; the caller removes each once it has read it
 */
record CallerServer(Caller caller, Path folder) implements Server {
  /** One node of a plan. */
  record Plan(CallerServer server, Map<String, ?> tree) implements Server.Query {
    @Override
    public Server.Query apply(byte[] call) {
      return new Plan(server, Map.of("node", "apply", "input", tree, "call", server.file(call)));
    }

    @Override
    public Server.Query union(Server.Query other) {
      return new Plan(server, Map.of("node", "union", "input", tree, "other", treeOf(other)));
    }

    @Override
    public Server.Query grouped(int tasks) {
      return new Plan(server, Map.of("node", "grouped", "input", tree, "tasks", tasks));
    }
  }

  private static Map<String, ?> treeOf(Server.Query query) {
    return ((Plan) query).tree;
  }

  private String file(byte[] bytes) {
    try {
      return Files.write(Files.createTempFile(folder, "bytes", ""), bytes).toString();
    } catch (IOException e) {
      throw Storage.failure("write", folder.toString(), e);
    }
  }

  private Map<?, ?> run(String action, Map<String, ?> arguments, Consumer<String> waiting) {
    return caller.askAndWait(
        Map.of("ask", "server", "action", action, "arguments", arguments), waiting);
  }

  private Map<?, ?> run(String action, Map<String, ?> arguments) {
    return run(action, arguments, done -> {});
  }

  /**
   * Refuses a server that cannot run mapInArrow. On either route, a Python function packs a
   * DataFrame's rows.
   */
  void requireArrow() {
    try {
      run("try_arrow", Map.of());
    } catch (InputException refusal) {
      throw new InputException(
          "The data cannot stay in Spark. This Spark Connect server runs Java functions, but a trial of mapInArrow, which packs the rows for them, did not run. "
              + refusal.getMessage()
              + " The executors need the client's version of Python, with pyarrow and pandas. Or give --distribute never if this client can hold the data.",
          refusal);
    }
  }

  @Override
  public List<Route> routes() {
    return run("routes", Map.of()).get("only") instanceof String only
        ? List.of(Names.parse(Route.class, "route", only))
        : List.of(Route.values());
  }

  @Override
  public void use(Route route) {
    run("use", Map.of("route", Names.of(route)));
  }

  @Override
  public Server.Query of(List<byte[]> blocks) {
    return new Plan(this, Map.of("node", "given", "files", Lists.map(blocks, this::file)));
  }

  @Override
  public Server.Query table(String name) {
    return new Plan(this, Map.of("node", "table", "name", name));
  }

  @Override
  public List<byte[]> collect(Server.Query query, Consumer<String> waiting) {
    return new PackedArrays(run("collect", Map.of("plan", treeOf(query)), waiting)).blobs();
  }

  @Override
  public void persist(Server.Query query, String view) {
    run("persist", Map.of("plan", treeOf(query), "view", view));
  }

  @Override
  public void save(
      Server.Query query, String table, Map<String, String> options, Consumer<String> waiting) {
    run("save", Map.of("plan", treeOf(query), "table", table, "options", options), waiting);
  }

  @Override
  public void dropView(String view) {
    run("drop", Map.of("name", view));
  }

  @Override
  public void dropTable(String table) {
    run("drop", Map.of("name", table));
  }

  @Override
  public ResultLimit resultLimit() {
    return ResultLimit.of(String.valueOf(run("result_limit", Map.of()).get("limit")));
  }

  @Override
  public Iterator<byte[]> stream(Server.Query query) {
    run("open_stream", Map.of("plan", treeOf(query)));
    return Stream.generate(() -> new PackedArrays(run("next_row", Map.of())).blobs())
        .takeWhile(rows -> !rows.isEmpty())
        .map(rows -> rows.get(0))
        .iterator();
  }

  /** Gives the caller the query, with the views and tables that it reads. */
  void handOver(Server.Query query) {
    run("hand_over", Map.of("plan", treeOf(query)));
  }
}
