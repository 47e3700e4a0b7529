package dev.spscore.simulate;

import dev.spscore.InputException;
import dev.spscore.io.InputFile;
import dev.spscore.io.Json;
import dev.spscore.io.Notes;
import dev.spscore.io.ReadOptions;
import dev.spscore.io.Storage;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.zip.CRC32;

/**
 * A folder that keeps a study's finished experiments. The file {@code study.json} holds the
 * format's version and the study's fingerprint; {@code cell-N.bin} holds the fingerprint again, the
 * rows as big-endian doubles, and a CRC-32 of both.
 */
record Checkpoint(Storage storage, String folder) {
  private static final int VERSION = 1;

  Checkpoint {
    folder = folder.replaceFirst("(?<=.)/+$", "");
  }

  /** The fingerprint of the study that has claimed the folder, if one has. */
  Optional<String> fingerprint() {
    InputFile manifest = file("study.json");
    try {
      if (!storage.exists(manifest.path())) {
        return Optional.empty();
      }
    } catch (IOException e) {
      throw Storage.failure("use the checkpoint folder", folder, e);
    }
    Map<?, ?> found =
        Json.read(
            manifest,
            new Notes(),
            parser -> Json.value(parser) instanceof Map<?, ?> members ? members : Map.of());
    if (!Integer.valueOf(VERSION).equals(found.get("format_version"))) {
      throw manifest.fault(
          "this release reads checkpoints of format version %s, not %s."
              .formatted(VERSION, found.get("format_version")));
    }
    return Optional.of(String.valueOf(found.get("fingerprint")));
  }

  /** Claims the folder for the study with the given fingerprint, unless another study has it. */
  void open(String fingerprint) {
    Optional<String> stored = fingerprint();
    if (stored.isEmpty()) {
      try {
        storage.makeFolder(folder);
      } catch (IOException e) {
        throw Storage.failure("use the checkpoint folder", folder, e);
      }
      storage.writeText(
          file("study.json").path(),
          "{\"format_version\": " + VERSION + ", \"fingerprint\": \"" + fingerprint + "\"}\n");
    } else if (!fingerprint.equals(stored.get())) {
      throw new InputException(
          "The checkpoint in "
              + folder
              + " is from a different study: its settings, seed or data differ. Use another folder, or delete that one.");
    }
  }

  /** An experiment's rows, if they were kept and are intact. */
  Optional<double[]> load(String fingerprint, int index, int length, Consumer<String> notes) {
    InputFile file = cell(index);
    byte[] bytes;
    try {
      if (!storage.exists(file.path())) {
        return Optional.empty();
      }
      try (InputStream in = storage.open(file.path())) {
        bytes = in.readAllBytes();
      }
    } catch (IOException e) {
      throw Storage.failure("read", file.path(), e);
    }
    double[] rows = new double[length];
    int start = stamp(fingerprint, index).length;
    if (bytes.length == start + (long) Double.BYTES * length + Integer.BYTES) {
      ByteBuffer.wrap(bytes).position(start).asDoubleBuffer().get(rows);
      if (Arrays.equals(bytes, encode(fingerprint, index, rows))) {
        return Optional.of(rows);
      }
    }
    notes.accept(file.path() + " was damaged, so its cell was run again.");
    return Optional.empty();
  }

  void save(String fingerprint, int index, double[] rows) {
    storage.write(cell(index).path(), out -> out.write(encode(fingerprint, index, rows)));
  }

  private static byte[] stamp(String fingerprint, int index) {
    return (fingerprint + " " + index + "\n").getBytes(StandardCharsets.US_ASCII);
  }

  private static byte[] encode(String fingerprint, int index, double[] rows) {
    byte[] stamp = stamp(fingerprint, index);
    ByteBuffer bytes =
        ByteBuffer.allocate(stamp.length + Double.BYTES * rows.length + Integer.BYTES).put(stamp);
    bytes.asDoubleBuffer().put(rows);
    CRC32 check = new CRC32();
    check.update(bytes.array(), 0, bytes.capacity() - Integer.BYTES);
    return bytes.putInt(bytes.capacity() - Integer.BYTES, (int) check.getValue()).array();
  }

  private InputFile cell(int index) {
    return file("cell-" + index + ".bin");
  }

  private InputFile file(String name) {
    return new InputFile(storage, folder + "/" + name, ReadOptions.DETECT);
  }
}
