package dev.spscore.io;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;

/** Where files are read: a storage, or the inside of an archive. */
public interface FileSource {
  InputStream open(String path) throws IOException;

  boolean exists(String path) throws IOException;

  boolean isFolder(String path);

  /** The names of what a folder holds, in no particular order. */
  List<String> list(String folder) throws IOException;

  /** The file's size in bytes; negative if it is not known. */
  default long size(String path) throws IOException {
    return -1;
  }
}
