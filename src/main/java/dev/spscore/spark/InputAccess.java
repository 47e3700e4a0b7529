package dev.spscore.spark;

import dev.spscore.io.InputFile;
import dev.spscore.io.LocalStorage;
import dev.spscore.io.Notes;
import dev.spscore.io.ReadOptions;
import dev.spscore.io.Storage;
import dev.spscore.io.table.Table;
import dev.spscore.io.table.Tables;
import dev.spscore.io.table.Wanted;
import dev.spscore.io.weights.Links;
import dev.spscore.request.Inputs;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.regex.Pattern;

/** Opens files on the local disk or through Hadoop, and tables with or without Spark. */
public final class InputAccess implements Inputs {
  private static final String TABLE_PREFIX = "table:";
  private static final Pattern SCHEME = Pattern.compile("[a-zA-Z][a-zA-Z0-9+.-]+:/");

  private final CallSession session;
  private final Storage local = new LocalStorage();

  public InputAccess(CallSession session) {
    this.session = session;
  }

  public Storage storage(String path) {
    if (!SCHEME.matcher(path).lookingAt()) {
      return local;
    }
    CallSession.requireSpark();
    return session.isAtHand() ? session.get().storage() : HadoopStorage.withDefaults();
  }

  @Override
  public InputFile file(String path, ReadOptions options) {
    return new InputFile(storage(path), path, options);
  }

  @Override
  public boolean needsSpark(String path) {
    InputFile file = file(path, ReadOptions.DETECT);
    return path.startsWith(TABLE_PREFIX)
        || file.storage().isFolder(path)
        || file.signature().startsWith("PAR1");
  }

  @Override
  public Table table(String path, ReadOptions options, Wanted wanted, Notes notes) {
    if (!needsSpark(path)) {
      return Tables.read(file(path, options), wanted, notes);
    }
    return path.startsWith(TABLE_PREFIX)
        ? session.get().readTable(path.substring(TABLE_PREFIX.length()), wanted)
        : session
            .get()
            .readParquet(
                path,
                SCHEME.matcher(path).lookingAt() ? path : "file:" + Path.of(path).toAbsolutePath(),
                wanted);
  }

  @Override
  public Table frame(Serializable frame, Wanted wanted) {
    return Frames.collect(frame, session, wanted);
  }

  @Override
  public Links matrix(Serializable matrix) {
    return MlTypes.links(matrix);
  }
}
