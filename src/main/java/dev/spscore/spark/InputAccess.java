package dev.spscore.spark;

import dev.spscore.InputException;
import dev.spscore.io.InputFile;
import dev.spscore.io.LocalStorage;
import dev.spscore.io.Notes;
import dev.spscore.io.ReadOptions;
import dev.spscore.io.Storage;
import dev.spscore.io.gis.GeoParquet;
import dev.spscore.io.table.Table;
import dev.spscore.io.table.Wanted;
import dev.spscore.io.text.Members;
import dev.spscore.io.text.Tables;
import dev.spscore.io.weights.Links;
import dev.spscore.request.Inputs;
import dev.spscore.shard.Backend;
import dev.spscore.shard.LargeTable;
import dev.spscore.support.Heap;
import java.io.File;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Opens files on the local disk or through Hadoop, and tables with or without Spark. */
public final class InputAccess implements Inputs {
  private static final String TABLE_PREFIX = "table:";
  private static final Pattern SCHEME = Pattern.compile("[a-zA-Z][a-zA-Z0-9+.-]+:/");

  /**
   * The heap that the driver needs for each byte of text in the worst case, where every cell is one
   * digit.
   */
  private static final int MOST_BYTES_FOR_ONE = 50;

  private final CallSession session;
  private final Storage local = new LocalStorage();

  public InputAccess(CallSession session) {
    this.session = session;
  }

  /**
   * Whether the path is opened through Hadoop or Spark. On Databricks, only Spark's own file system
   * has the user's rights to a volume.
   */
  private static boolean isRemote(String path) {
    return SCHEME.matcher(path).lookingAt()
        || (path.startsWith("/Volumes/") && Host.isDatabricks());
  }

  private Optional<Caller> holder(String path) {
    return session.caller().filter(caller -> caller.holds().contains(path));
  }

  private Optional<CallerServer> server() {
    return session.caller().flatMap(Caller::server);
  }

  /** The caller's DataFrame with the given name, if its rows can stay on the caller's server. */
  private Optional<Frame> onServer(String path) {
    return server()
        .map(CallerServer::caller)
        .filter(caller -> caller.frames().contains(path))
        .map(caller -> new CallerFrame(caller, path));
  }

  /**
   * False on Databricks, where Unity Catalog's credentials belong to the thread that Spark runs a
   * command on.
   */
  @Override
  public boolean allowsOwnThreads() {
    return !Host.isDatabricks();
  }

  @Override
  public Optional<Links> heldMatrix(String name) {
    return holder(name).flatMap(caller -> caller.matrix(name));
  }

  @Override
  public Storage storage(String path) {
    if (!isRemote(path)) {
      return local;
    }
    CallSession.requireSpark();
    return session.isAtHand() ? session.get().storage() : HadoopStorage.withDefaults();
  }

  @Override
  public boolean needsSpark(String path) {
    return holder(path).isPresent()
        || path.startsWith(TABLE_PREFIX)
        || tableFormat(path).isPresent()
        || parquetSample(path).isPresent();
  }

  private static String absolute(String path) {
    return isRemote(path)
        ? path
        : withSlashes(Path.of(path).toAbsolutePath().normalize().toString(), File.separatorChar);
  }

  static String withScheme(String path) {
    return isRemote(path)
        ? path
        : hadoopPath(Path.of(path).toAbsolutePath().toString(), File.separatorChar);
  }

  /**
   * The Hadoop path for an absolute local path whose folders are divided by {@code separator}.
   * Hadoop's paths are not escaped.
   */
  static String hadoopPath(String absolute, char separator) {
    String path = withSlashes(absolute, separator);
    // A drive's letter needs a slash before it. A share's server becomes the host.
    return "file:" + (path.startsWith("/") ? "" : "/") + path;
  }

  private static String withSlashes(String path, char separator) {
    return path.replace(separator, '/');
  }

  private Optional<TableFormat> tableFormat(String path) {
    Storage storage = storage(path);
    return storage.isFolder(path)
        ? TableFormat.of(storage, path, absolute(path))
        : Optional.empty();
  }

  /** The file, or a folder's first file, if that is Parquet. */
  private Optional<InputFile> parquetSample(String path) {
    InputFile file = file(path, ReadOptions.DETECT);
    return (file.storage().isFolder(path) ? Members.below(file) : Stream.of(file))
        .filter(each -> !each.signature().isEmpty())
        .findFirst()
        .filter(first -> first.signature().startsWith("PAR1"));
  }

  @Override
  public Table table(String path, ReadOptions options, Wanted wanted, Notes notes) {
    Caller caller = session.caller().orElse(null);
    if (caller != null && caller.frames().contains(path)) {
      return new CallerFrame(caller, path).table(path, wanted, OptionalInt.empty());
    }
    boolean held = holder(path).isPresent();
    if (caller != null && (held || (caller.readsParquet() && isPlainParquet(path)))) {
      String metadata = held ? "" : caller.geoMetadata(path);
      return caller.table(
          path, wanted, GeoParquet.of(path, metadata, options, wanted, notes), notes);
    }
    return sparkTable(path, options, wanted, notes)
        .map(table -> table.collect(wanted))
        .orElseGet(() -> Tables.read(file(path, options), wanted, notes));
  }

  private boolean isPlainParquet(String path) {
    return !path.startsWith(TABLE_PREFIX)
        && tableFormat(path).isEmpty()
        && parquetSample(path).isPresent();
  }

  private Optional<SparkTable> sparkTable(
      String path, ReadOptions options, Wanted wanted, Notes notes) {
    if (path.startsWith(TABLE_PREFIX)) {
      String name = path.substring(TABLE_PREFIX.length());
      return Optional.of(session.get())
          .map(spark -> new SparkTable("the table " + name, () -> spark.spark().table(name)));
    }
    Optional<TableFormat> format = tableFormat(path).map(own -> own.requireSpark(path));
    if (format.isPresent()) {
      return format.map(
          own ->
              new SparkTable(path, () -> own.load(session.get().spark(), path, withScheme(path))));
    }
    return parquetSample(path)
        .map(sample -> new ParquetFiles(path, withScheme(path), withScheme(sample.path())))
        .map(files -> files.table(session.get(), options, wanted, notes));
  }

  @Override
  public Optional<LargeTable> largeTable(String path, ReadOptions options, Wanted wanted) {
    if (!Host.hasSpark() || holder(path).isPresent()) {
      return onServer(path).map(frame -> new LargeFrame(frame, path, wanted));
    }
    Notes notes = new Notes();
    Optional<SparkTable> table = sparkTable(path, options, wanted, notes);
    if (table.isPresent()) {
      return Optional.of(table.get().large(wanted));
    }
    return Tables.layouts(file(path, options), wanted, notes)
        .map(parts -> new LargeText(session, parts, wanted, notes));
  }

  @Override
  public LargeTable largeFrame(Serializable frame, String name, Wanted wanted) {
    return new LargeFrame(Frames.adopt(frame, session), name, wanted);
  }

  @Override
  public boolean isSmall(String path) {
    if (!Host.hasSpark() || holder(path).isPresent()) {
      return onServer(path).isEmpty();
    }
    try {
      return !needsSpark(path)
          && !path.endsWith(".gz")
          && !storage(path).isFolder(path)
          && file(path, ReadOptions.DETECT).size() < Heap.limit() / MOST_BYTES_FOR_ONE;
    } catch (InputException unreadable) {
      // Reading the file in memory will report why it is unreadable.
      return true;
    }
  }

  @Override
  public boolean canShard() {
    return server().isPresent()
        || (Host.hasSpark() && (session.isAtHand() || Session.obstacleToStart().isEmpty()));
  }

  @Override
  public Backend engine() {
    return server().<Backend>map(QueryBackend::new).orElseGet(() -> session.get().engine());
  }

  @Override
  public Table frame(Serializable frame, Wanted wanted) {
    return Frames.adopt(frame, session).table(Frames.NAME, wanted, OptionalInt.empty());
  }

  @Override
  public Links matrix(Serializable matrix) {
    return MlTypes.links(matrix);
  }
}
