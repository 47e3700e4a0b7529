package dev.spscore.spark;

import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * A Spark session that runs queries and has no RDDs or broadcasts, as on Spark Connect. It is
 * reached through a JVM client, or through Python. Each row of its queries is one array of bytes.
 */
interface Server {
  /** A way to run our Java code on the executors. */
  enum Route {
    /** In the executor's own JVM. */
    JAVA_FUNCTION,
    /** In a small JVM that a Python function starts. */
    WORKER
  }

  /** The plan of a query. Nothing runs until the server is given it. */
  interface Query {
    /** The rows that a packed {@link StepCall} makes of each of these. */
    Query apply(byte[] call);

    Query union(Query other);

    /** One row for each first four bytes, which is the list of the rows that start with them. */
    Query grouped(int tasks);
  }

  /** Those worth trying, the best first. */
  List<Route> routes();

  /**
   * Prepares that route, which all later queries take. A refusal may still come with the first
   * task.
   */
  void use(Route route);

  /** One row and one task for each. */
  Query of(List<byte[]> blocks);

  /** The rows of a table or a view. Its name is quoted for SQL, as are those below. */
  Query table(String name);

  /** The listener hears, every so often, how far the work has come, if that is known. */
  List<byte[]> collect(Query query, Consumer<String> waiting);

  /** Its rows, of which only a few are here at a time. */
  Iterator<byte[]> stream(Query query);

  /** Makes a temporary view, whose rows the executors keep once they have made them. */
  void persist(Query query, String view);

  /** Writes a new table, with those options for the writer. */
  void save(Query query, String table, Map<String, String> options, Consumer<String> waiting);

  /** Drops what {@link #persist} made or began to make. */
  void dropView(String view);

  /** Drops what {@link #save} made or began to make. */
  void dropTable(String table);

  ResultLimit resultLimit();
}
