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
    /** The code runs in the executor's own JVM. */
    JAVA_FUNCTION,
    /** The code runs in a small JVM that a Python function starts. */
    WORKER
  }

  /** The plan of a query. Nothing runs until the server is given it. */
  interface Query {
    /** The rows that a packed {@link StepCall} makes of each row of this query. */
    Query apply(byte[] call);

    Query union(Query other);

    /**
     * Groups the rows by their first four bytes. Each row of the result is the list of one group's
     * rows.
     */
    Query grouped(int tasks);
  }

  /** The routes worth trying, the best first. */
  List<Route> routes();

  /**
   * Prepares the route, which all later queries take. A refusal may still come with the first task.
   */
  void use(Route route);

  /** A query with one row and one task for each block. */
  Query of(List<byte[]> blocks);

  /**
   * The rows of a table or a view. Every name of a table or view in this interface is already
   * quoted for SQL.
   */
  Query table(String name);

  /**
   * Runs the query and returns its rows. The listener hears, every so often, how far the work has
   * come, if that is known.
   */
  List<byte[]> collect(Query query, Consumer<String> waiting);

  /** The query's rows, of which only a few are in this JVM at a time. */
  Iterator<byte[]> stream(Query query);

  /** Makes a temporary view, whose rows the executors keep once they have made them. */
  void persist(Query query, String view);

  /** Writes a new table, with the given options for the writer. */
  void save(Query query, String table, Map<String, String> options, Consumer<String> waiting);

  /** Drops what {@link #persist} made or began to make. */
  void dropView(String view);

  /** Drops what {@link #save} made or began to make. */
  void dropTable(String table);

  ResultLimit resultLimit();
}
