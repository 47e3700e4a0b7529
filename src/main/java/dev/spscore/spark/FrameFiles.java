package dev.spscore.spark;

import dev.spscore.io.Storage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.NoSuchFileException;
import java.util.List;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Reads files by Spark's queries, for a client that has no Hadoop of its own. */
record FrameFiles(SparkSession spark) implements Storage {
  private List<Row> select(String path, String column) throws IOException {
    try {
      return spark
          .read()
          .format("binaryFile")
          .option("recursiveFileLookup", true)
          .load(ParquetFiles.literal(path))
          .selectExpr(new String[] {column})
          .collectAsList();
    } catch (Exception e) {
      String reason = Session.firstLine(e);
      throw reason.contains("PATH_NOT_FOUND")
          ? new NoSuchFileException(path)
          : new IOException(reason, e);
    }
  }

  @Override
  public InputStream open(String path) throws IOException {
    List<Row> rows = select(path, "content");
    return new ByteArrayInputStream(rows.isEmpty() ? new byte[0] : (byte[]) rows.get(0).get(0));
  }

  @Override
  public boolean exists(String path) throws IOException {
    try {
      select(path, "path");
      return true;
    } catch (NoSuchFileException absent) {
      return false;
    }
  }

  @Override
  public boolean isFolder(String path) {
    try {
      return !list(path).isEmpty();
    } catch (IOException absent) {
      return false;
    }
  }

  @Override
  public List<String> list(String folder) throws IOException {
    String inner = folder.replaceFirst("^[^:/]+:(//[^/]*)?", "").replaceFirst("/*$", "/");
    return select(folder, "path").stream()
        .map(row -> java.net.URI.create(row.getString(0)).getPath())
        .filter(path -> path.startsWith(inner))
        .map(path -> path.substring(inner.length()).split("/", 2)[0])
        .distinct()
        .toList();
  }

  private static IOException readOnly() {
    return new IOException(
        "this Spark Connect client has no Hadoop to write it with. Give a local path, or write the result's DataFrame");
  }

  @Override
  public void replace(String path, Content content) throws IOException {
    throw readOnly();
  }

  @Override
  public void checkWritable(String path) throws IOException {
    throw readOnly();
  }

  @Override
  public void makeFolder(String path) throws IOException {
    throw readOnly();
  }
}
