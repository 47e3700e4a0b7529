package dev.spscore.spark;

import dev.spscore.InputException;
import dev.spscore.io.Leftovers;
import dev.spscore.io.Storage;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.ChecksumFileSystem;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/** Any file system that Hadoop knows, chosen by the path's scheme. */
record HadoopStorage(Configuration configuration) implements Storage {
  private static final String PREFIX = "spark.hadoop.";

  static Storage withDefaults() {
    return new HadoopStorage(new Configuration());
  }

  /**
   * Storage whose configuration puts a session's settings over its context's, as Spark's own
   * readers do.
   */
  static Storage of(Optional<org.apache.spark.SparkContext> context, Map<String, String> settings) {
    Configuration all =
        context.isPresent()
            ? new Configuration(context.get().hadoopConfiguration())
            : new Configuration();
    // A setting for the session alone wins over one with the prefix.
    settings.forEach(
        (key, value) -> {
          if (key.startsWith(PREFIX)
              && context.isEmpty()
              && !settings.containsKey(key.substring(PREFIX.length()))) {
            all.set(key.substring(PREFIX.length()), value);
          } else if (!key.startsWith("spark.")) {
            all.set(key, value);
          }
        });
    return new HadoopStorage(all);
  }

  private FileSystem systemOf(String path) throws IOException {
    try {
      FileSystem system = new Path(path).getFileSystem(configuration);
      // The checksummed local system leaves .crc files that go stale when a user edits the file.
      return system instanceof ChecksumFileSystem checked ? checked.getRawFileSystem() : system;
    } catch (RuntimeException e) {
      throw new IOException("its file system is not available here (" + e.getMessage() + ")", e);
    }
  }

  @Override
  public InputStream open(String path) throws IOException {
    return systemOf(path).open(new Path(path));
  }

  @Override
  public boolean exists(String path) throws IOException {
    return systemOf(path).exists(new Path(path));
  }

  @Override
  public boolean isFolder(String path) {
    try {
      return systemOf(path).getFileStatus(new Path(path)).isDirectory();
    } catch (IOException absent) {
      return false;
    }
  }

  @Override
  public List<String> list(String folder) throws IOException {
    return Arrays.stream(systemOf(folder).listStatus(new Path(folder)))
        .map(entry -> entry.getPath().getName())
        .toList();
  }

  // Only writing shows whether the credentials allow it. Hadoop makes missing folders.
  @Override
  public void checkWritable(String path) throws IOException {
    if (isFolder(path)) {
      throw new IOException("it is a folder");
    }
    try {
      Path trial = beside(path);
      systemOf(path).create(trial).close();
      systemOf(path).delete(trial, false);
    } catch (RuntimeException e) {
      throw new IOException(e.getMessage(), e);
    }
  }

  private static Path beside(String path) {
    return new Path(new Path(path).getParent(), Storage.partialName());
  }

  @Override
  public void replace(String path, Content content) throws IOException {
    if (isFolder(path)) {
      throw new IOException("it is a folder");
    }
    FileSystem system = systemOf(path);
    Path target = new Path(path);
    Path partial = beside(path);
    try {
      Leftovers.during(
          () -> {
            try (OutputStream out = system.create(partial)) {
              content.writeTo(out);
            }
            moveOver(system, partial, target);
          },
          () -> system.delete(partial, false));
    } catch (InputException e) {
      throw e;
    } catch (RuntimeException e) {
      throw new IOException(e.getMessage(), e);
    }
  }

  /**
   * Replaces the target by the partial file. HDFS declines to rename over a file, and S3A throws,
   * so the old file is moved aside and kept until the new one is in place.
   */
  private static void moveOver(FileSystem system, Path partial, Path target) throws IOException {
    Path former = new Path(target.getParent(), Storage.partialName());
    boolean replaces = system.exists(target);
    if (replaces) {
      move(system, target, former);
    }
    try {
      move(system, partial, target);
    } catch (IOException e) {
      if (replaces) {
        move(system, former, target);
      }
      throw e;
    }
    system.delete(former, false);
  }

  private static void move(FileSystem system, Path from, Path to) throws IOException {
    if (!system.rename(from, to)) {
      throw new IOException("the file " + from + " could not be moved into place");
    }
  }

  @Override
  public void makeFolder(String path) throws IOException {
    if (!systemOf(path).mkdirs(new Path(path))) {
      throw new IOException("the folder could not be made");
    }
  }

  @Override
  public long size(String path) throws IOException {
    return systemOf(path).getFileStatus(new Path(path)).getLen();
  }
}
