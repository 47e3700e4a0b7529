package dev.spscore.spark;

import dev.spscore.io.Storage;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.ChecksumFileSystem;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/** Any file system that Hadoop knows, chosen by the path's scheme. */
record HadoopStorage(Configuration configuration) implements Storage {
  static Storage withDefaults() {
    return new HadoopStorage(new Configuration());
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

  // Hadoop makes missing folders, and object stores have none.
  @Override
  public void checkWritable(String path) throws IOException {
    if (exists(path) && isFolder(path)) {
      throw new IOException("it is a folder");
    }
  }

  @Override
  public void replace(String path, Content content) throws IOException {
    checkWritable(path);
    FileSystem system = systemOf(path);
    Path target = new Path(path);
    Path partial = new Path(target.getParent(), Storage.partialName());
    try {
      try (OutputStream out = system.create(partial)) {
        content.writeTo(out);
      }
      // Some systems refuse to rename over a file.
      if (!system.rename(partial, target)
          && !(system.delete(target, false) && system.rename(partial, target))) {
        throw new IOException("the finished file could not be moved into place");
      }
    } finally {
      system.delete(partial, false);
    }
  }

  @Override
  public void makeFolder(String path) throws IOException {
    if (!systemOf(path).mkdirs(new Path(path))) {
      throw new IOException("the folder could not be made");
    }
  }
}
