package dev.spscore.io;

import dev.spscore.InputException;
import java.io.EOFException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;

/** Where files are read and written: the local disk, or anything that Hadoop reaches. */
public interface Storage extends FileSource {
  /** What is to be written. */
  @FunctionalInterface
  interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  /** Writes beside the path and then renames, so that the file is whole or not there. */
  void replace(String path, Content content) throws IOException;

  /** Fails now if {@link #replace} would fail for want of a folder. */
  void checkWritable(String path) throws IOException;

  void makeFolder(String path) throws IOException;

  default void write(String path, Content content) {
    try {
      replace(path, content);
    } catch (IOException e) {
      throw failure("write", path, e);
    }
  }

  default void writeText(String path, String text) {
    write(path, out -> out.write(text.getBytes(StandardCharsets.UTF_8)));
  }

  /** A name for a file that is still being written. */
  static String partialName() {
    return ".spscore-"
        + Long.toHexString(java.util.concurrent.ThreadLocalRandom.current().nextLong())
        + ".partial";
  }

  static InputException failure(String verb, String path, IOException cause) {
    String reason =
        cause instanceof NoSuchFileException || cause instanceof FileNotFoundException
            ? "there is no such file or folder"
            : cause instanceof AccessDeniedException
                ? "permission is denied"
                : cause instanceof EOFException
                    ? "the file ends too early"
                    : String.valueOf(cause.getMessage());
    return new InputException("Cannot " + verb + " " + path + ": " + reason + ".", cause);
  }
}
