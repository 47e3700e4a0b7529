package dev.spscore.io;

import dev.spscore.support.Text;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.NoSuchFileException;
import java.util.Collections;
import java.util.List;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;
import org.apache.commons.io.IOUtils;

/** The inside of a zip file, as a folder at the file's own path. Nothing is written to disk. */
public final class ZipArchive implements FileSource {
  private final InputFile file;
  private final int packedBytes;
  private final ZipFile zip;
  private final NavigableMap<String, ZipArchiveEntry> entries = new TreeMap<>();

  private ZipArchive(InputFile file, byte[] bytes) throws IOException {
    this.file = file;
    packedBytes = bytes.length;
    zip = ZipFile.builder().setSeekableByteChannel(new SeekableInMemoryByteChannel(bytes)).get();
    for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
      String name = entry.getName().replace('\\', '/').replaceFirst("^(\\.?/)+", "");
      if (!entry.isDirectory() && entries.put(file.path() + "/" + name, entry) != null) {
        throw new IOException("it holds two files named " + Text.quote(entry.getName()));
      }
    }
  }

  public static boolean is(InputFile file) {
    return file.signature().startsWith("PK\3\4");
  }

  public static ZipArchive of(InputFile file) {
    return file.readBytes(
        in -> {
          try {
            return new ZipArchive(file, in.readAllBytes());
          } catch (IOException | RuntimeException e) {
            throw new IOException(
                "it is not a readable zip archive or xlsx workbook (" + e.getMessage() + ")", e);
          }
        });
  }

  public boolean isWorkbook() {
    return entries.containsKey(file.path() + "/[Content_Types].xml");
  }

  /** Checks each file's size and checksum, as the library that unpacks them does neither. */
  public ZipArchive verified() {
    try {
      Unpacking.requireProportion(
          entries.values().stream().mapToDouble(entry -> Math.max(0, entry.getSize())).sum(),
          packedBytes);
      byte[] buffer = new byte[1 << 16];
      for (ZipArchiveEntry entry : entries.values()) {
        verify(entry, buffer);
      }
      return this;
    } catch (IOException e) {
      throw Storage.failure("read", file.path(), e);
    } catch (RuntimeException | LinkageError e) {
      throw file.fault(
          "the archive is damaged, or packed by an unusual method. Unpack it first.", e);
    }
  }

  private void verify(ZipArchiveEntry entry, byte[] buffer) throws IOException {
    if (!zip.canReadEntryData(entry)) {
      throw new IOException(
          "it has a password, or is packed by an unusual method. Unpack it first");
    }
    CRC32 checksum = new CRC32();
    try (InputStream in = new CheckedInputStream(zip.getInputStream(entry), checksum)) {
      long size = IOUtils.skip(in, entry.getSize() + 1, () -> buffer);
      if (size != entry.getSize() || checksum.getValue() != entry.getCrc()) {
        throw new IOException("its file " + Text.quote(entry.getName()) + " is damaged");
      }
    }
  }

  @Override
  public InputStream open(String path) throws IOException {
    ZipArchiveEntry entry = entries.get(path);
    if (entry == null) {
      throw new NoSuchFileException(path);
    }
    return zip.getInputStream(entry);
  }

  @Override
  public boolean exists(String path) {
    return entries.containsKey(path) || isFolder(path);
  }

  private Set<String> below(String folder) {
    // "0" is the character after a slash, so this range holds every path in the folder.
    return entries.subMap(folder + "/", folder + "0").keySet();
  }

  @Override
  public boolean isFolder(String path) {
    return !below(path).isEmpty();
  }

  @Override
  public List<String> list(String folder) {
    return below(folder).stream()
        .map(path -> path.substring(folder.length() + 1).split("/", 2)[0])
        .distinct()
        .toList();
  }
}
