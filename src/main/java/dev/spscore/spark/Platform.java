package dev.spscore.spark;

import dev.spscore.InputException;
import dev.spscore.io.InputFile;
import dev.spscore.io.LocalStorage;
import dev.spscore.io.Notes;
import dev.spscore.io.ReadOptions;
import dev.spscore.io.Storage;
import dev.spscore.io.table.Table;
import dev.spscore.io.table.Tables;
import dev.spscore.io.table.Wanted;
import dev.spscore.resample.Job;
import dev.spscore.resample.LocalRunner;
import dev.spscore.resample.Progress;
import dev.spscore.resample.Runner;
import dev.spscore.result.Execution;
import java.nio.file.Path;
import java.util.List;
import java.util.function.ObjIntConsumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Where one call runs: it chooses between this process and Spark, and between the local disk and
 * Hadoop. Spark is started, and its classes loaded, only when something needs it.
 */
public final class Platform implements Runner, AutoCloseable {
  /** Starting Spark takes about this long, so shorter jobs run in process. */
  private static final double SPARK_SECONDS = 5;

  private static final String TABLE_PREFIX = "table:";
  private static final Pattern SCHEME = Pattern.compile("[a-zA-Z][a-zA-Z0-9+.-]+:/");

  private final @Nullable String master;
  private final int partitions;
  private final Storage local = new LocalStorage();
  private @Nullable Session session;

  /** With zero partitions, each job is split as suits its size. */
  public Platform(@Nullable Session given, @Nullable String master, int partitions) {
    this.session = given;
    this.master = master;
    this.partitions = partitions;
  }

  /** Takes a DataFrame's session, unless there is one already. */
  public synchronized void adopt(Session other) {
    session = session == null ? other : session;
  }

  /** The session, if it will outlive this call. */
  public synchronized @Nullable Session borrowedSession() {
    return session == null || session.isOwned() ? null : session;
  }

  private synchronized Session session(int threads) {
    if (session == null) {
      requireSpark();
      session = Session.open(master, threads);
    }
    return session;
  }

  private Session session() {
    return session(Runtime.getRuntime().availableProcessors());
  }

  private static void requireSpark() {
    if (!Host.hasSpark()) {
      throw new InputException(
          "This needs Spark, which is not on the class path. Run it with jobs/spscore or spark-submit.");
    }
  }

  public Storage storage(String path) {
    if (!SCHEME.matcher(path).lookingAt()) {
      return local;
    }
    requireSpark();
    return session != null || Host.providesSession()
        ? session().storage()
        : HadoopStorage.withDefaults();
  }

  public InputFile file(String path, ReadOptions options) {
    return new InputFile(storage(path), path, options);
  }

  /** Whether only Spark can read it: a catalog table, or Parquet in a file or folder. */
  public boolean isSparkSource(String path) {
    InputFile file = file(path, ReadOptions.DETECT);
    return path.startsWith(TABLE_PREFIX)
        || file.storage().isFolder(path)
        || file.signature().startsWith("PAR1");
  }

  public Table readTable(String path, ReadOptions options, Wanted wanted, Notes notes) {
    if (!isSparkSource(path)) {
      return Tables.read(file(path, options), wanted, notes);
    }
    return path.startsWith(TABLE_PREFIX)
        ? session().readTable(path.substring(TABLE_PREFIX.length()), wanted)
        : session()
            .readParquet(
                path,
                SCHEME.matcher(path).lookingAt() ? path : "file:" + Path.of(path).toAbsolutePath(),
                wanted);
  }

  @Override
  public Execution run(
      List<? extends Job> jobs, Progress progress, ObjIntConsumer<double[]> receiver) {
    int threads = LocalRunner.threadsFor(jobs);
    boolean asked = session != null || master != null || Host.providesSession();
    boolean repays = progress.expectedSeconds() / threads > SPARK_SECONDS;
    if (!asked && !(repays && Host.hasSpark() && Session.canStart())) {
      return new LocalRunner(partitions).run(jobs, progress, receiver);
    }
    Execution ran = session(threads).runner(partitions).run(jobs, progress, receiver);
    return master == null || !Host.providesSession()
        ? ran
        : withNote(ran, "--master was not used: the session that spscore was given keeps its own.");
  }

  private static Execution withNote(Execution ran, String note) {
    return new Execution(
        ran.engine(),
        ran.kernel(),
        ran.broadcastBytes(),
        Stream.concat(ran.notes().stream(), Stream.of(note)).toList());
  }

  @Override
  public synchronized void close() {
    if (session != null) {
      session.close();
    }
  }
}
