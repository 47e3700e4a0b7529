package dev.spscore.io;

import java.io.BufferedOutputStream;
import java.io.ByteArrayInputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/** The local disk. */
public final class LocalStorage implements Storage {
  private final Map<String, byte[]> pipes = new ConcurrentHashMap<>();

  private static Path locate(String path) throws IOException {
    try {
      return Path.of(path);
    } catch (InvalidPathException e) {
      throw new IOException("it is not a valid path", e);
    }
  }

  private static boolean isPipe(Path file) {
    return Files.exists(file) && !Files.isRegularFile(file) && !Files.isDirectory(file);
  }

  @Override
  public InputStream open(String path) throws IOException {
    Path file = locate(path);
    if (Files.isDirectory(file)) {
      throw new IOException("it is a folder");
    }
    if (!isPipe(file)) {
      return Files.newInputStream(file);
    }
    // Readers look at a file's start before reading it, and a pipe can be read only once.
    if (!pipes.containsKey(path)) {
      try (InputStream in = Files.newInputStream(file)) {
        pipes.put(path, in.readAllBytes());
      }
    }
    return new ByteArrayInputStream(pipes.get(path));
  }

  @Override
  public boolean exists(String path) throws IOException {
    return Files.exists(locate(path));
  }

  @Override
  public void checkWritable(String path) throws IOException {
    Path file = locate(path).toAbsolutePath();
    if (Files.isDirectory(file)) {
      throw new IOException("it is a folder");
    }
    Path folder = file.getParent();
    if (folder == null || !Files.isDirectory(folder)) {
      throw new NoSuchFileException(path);
    }
    if (!isPipe(file) && !Files.isWritable(folder)) {
      throw new AccessDeniedException(path);
    }
  }

  @Override
  public void replace(String path, Content content) throws IOException {
    checkWritable(path);
    Path named = locate(path);
    if (isPipe(named)) {
      writeTo(named, content);
      return;
    }
    Path file = Files.exists(named) ? named.toRealPath() : named;
    Path partial = file.resolveSibling(Storage.partialName());
    Leftovers.during(
        () -> {
          writeTo(partial, content);
          Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
        },
        () -> Files.deleteIfExists(partial));
  }

  private static void writeTo(Path file, Content content) throws IOException {
    try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file))) {
      content.writeTo(out);
    }
  }

  @Override
  public void makeFolder(String path) throws IOException {
    Files.createDirectories(locate(path));
  }

  @Override
  public boolean isFolder(String path) {
    return new File(path).isDirectory();
  }

  @Override
  public List<String> list(String folder) throws IOException {
    try (Stream<Path> entries = Files.list(locate(folder))) {
      return entries.map(entry -> String.valueOf(entry.getFileName())).toList();
    }
  }

  @Override
  public long size(String path) throws IOException {
    return Files.isRegularFile(locate(path)) ? Files.size(locate(path)) : -1;
  }
}
