package dev.spscore.io;

import dev.spscore.InputException;
import dev.spscore.support.Text;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A file to be read. Compression, encodings and line ends are dealt with here and nowhere else. */
public record InputFile(FileSource storage, String path, ReadOptions options) {
  private static final int HEAD = 1 << 18;
  public static final Charset WESTERN = Charset.forName("windows-1252");

  /** Reads a stream or a text. */
  @FunctionalInterface
  public interface Parser<S, T> {
    T parse(S source) throws IOException;
  }

  /** In lower case, without a final {@code .gz}. */
  public String extension() {
    String name = Text.lower(path).replaceFirst("\\.gz$", "");
    int dot = name.lastIndexOf('.');
    return dot > name.lastIndexOf('/') ? name.substring(dot + 1) : "";
  }

  /** The file of the same name with another extension, in either letter case, if there is one. */
  public Optional<InputFile> sibling(String extension) {
    String stem = path.replaceFirst("(?i)\\.[a-z]+(\\.gz)?$", ".");
    try {
      for (String other : List.of(stem + extension, stem + extension.toUpperCase(Locale.ROOT))) {
        if (storage.exists(other)) {
          return Optional.of(new InputFile(storage, other, options));
        }
      }
      return Optional.empty();
    } catch (IOException e) {
      throw Storage.failure("read", stem + extension, e);
    }
  }

  /** The last part of its path. */
  public String name() {
    return path.substring(path.lastIndexOf('/') + 1);
  }

  public InputException fault(String problem) {
    return new InputException(path + ": " + problem);
  }

  public InputException fault(long line, String problem) {
    return new InputException(path + ", line " + line + ": " + problem);
  }

  public <T> T readBytes(Parser<InputStream, T> parser) {
    try (InputStream raw = new BufferedInputStream(storage.open(path), 1 << 16)) {
      boolean gzip = isGzip(peek(raw, 2));
      try (InputStream in = gzip ? new BufferedInputStream(Unpacking.gzip(raw)) : raw) {
        return parser.parse(in);
      }
    } catch (IOException e) {
      throw Storage.failure("read", path, e);
    }
  }

  private static byte[] peek(InputStream in, int count) throws IOException {
    in.mark(count);
    byte[] start = in.readNBytes(count);
    in.reset();
    return start;
  }

  /** In bytes, as it is stored; negative if that is not known, as for a pipe. */
  public long size() {
    try {
      return storage.size(path);
    } catch (IOException e) {
      throw Storage.failure("read", path, e);
    }
  }

  /**
   * Whether Spark finds its lines. It knows gzip only by the name and a line's end by one byte, and
   * passes over hidden files.
   */
  public boolean splitsAtLineEnds() {
    Charset marked = markedCharset(signature());
    Charset charset =
        marked != null
            ? marked
            : options.encoding() != null ? named(options.encoding()) : StandardCharsets.UTF_8;
    try (InputStream raw = storage.open(path)) {
      return size() >= 0
          && !name().matches("[_.].*")
          && "\n".getBytes(charset).length == 1
          && isGzip(raw.readNBytes(2)) == path.endsWith(".gz");
    } catch (IOException e) {
      throw Storage.failure("read", path, e);
    }
  }

  private static boolean isGzip(byte[] magic) {
    return magic.length == 2 && magic[0] == 0x1f && magic[1] == (byte) 0x8b;
  }

  /** The first bytes, one to a character. */
  public String signature() {
    return new String(readBytes(in -> in.readNBytes(512)), StandardCharsets.ISO_8859_1);
  }

  /** Parses the text, with every line ending in \n. The parser runs again if UTF-8 proves wrong. */
  public <T> T readText(Notes notes, Parser<Reader, T> parser) {
    String signature = signature();
    Charset marked = markedCharset(signature);
    Charset charset =
        marked != null
            ? marked
            : options.encoding() != null ? named(options.encoding()) : StandardCharsets.UTF_8;
    Optional<T> result = decode(charset, parser);
    if (result.isEmpty() && marked == null && options.encoding() == null) {
      notes.add(
          path
              + " is not UTF-8, and was read as Windows-1252. Name another code page with --encoding.");
      result = decode(WESTERN, parser).or(() -> decode(StandardCharsets.ISO_8859_1, parser));
    }
    return result.orElseThrow(
        () ->
            fault(
                "the file is not valid "
                    + charset.name()
                    + ". Name its encoding with --encoding."));
  }

  private <T> Optional<T> decode(Charset charset, Parser<Reader, T> parser) {
    return readBytes(
        in -> {
          try {
            return Optional.of(
                parser.parse(
                    new CleanReader(new InputStreamReader(in, charset.newDecoder()), this)));
          } catch (CharacterCodingException e) {
            return Optional.empty();
          }
        });
  }

  /** The first lines, whole, for telling formats apart. */
  public String head() {
    return readText(
        new Notes(),
        reader -> {
          StringBuilder head = new StringBuilder();
          char[] buffer = new char[1 << 13];
          int lines = 0;
          boolean filled = false;
          for (int read = reader.read(buffer); read > 0; read = reader.read(buffer)) {
            head.append(buffer, 0, read);
            for (int i = 0; i < read; i++) {
              lines += buffer[i] == '\n' && filled ? 1 : 0;
              filled = buffer[i] != '\n' && (filled || !LineLimits.isFiller(buffer[i]));
            }
            if (lines > 500
                || (head.length() > HEAD && lines > 4)
                || (head.length() > Limits.LINE_LENGTH && lines > 0)) {
              return head.substring(0, head.lastIndexOf("\n") + 1);
            }
          }
          return head.toString();
        });
  }

  private static @Nullable Charset markedCharset(String start) {
    if (start.startsWith("\u00ef\u00bb\u00bf")) {
      return StandardCharsets.UTF_8;
    }
    if (start.startsWith("\u00ff\u00fe\0\0") || start.startsWith("\0\0\u00fe\u00ff")) {
      return Charset.forName("UTF-32");
    }
    if (start.startsWith("\u00ff\u00fe") || start.startsWith("\u00fe\u00ff")) {
      return StandardCharsets.UTF_16;
    }
    // Without a mark, UTF-16 shows as a zero in every other byte.
    int[] zeros = new int[2];
    for (int i = 0; i < start.length(); i++) {
      zeros[i % 2] += start.charAt(i) == 0 ? 1 : 0;
    }
    if (Math.abs(zeros[0] - zeros[1]) > start.length() / 4) {
      return zeros[1] > zeros[0] ? StandardCharsets.UTF_16LE : StandardCharsets.UTF_16BE;
    }
    return null;
  }

  public static Charset named(String encoding) {
    try {
      return Charset.forName(encoding);
    } catch (IllegalArgumentException e) {
      throw new InputException(
          "Unknown encoding " + Text.quote(encoding) + ". Examples are UTF-8 and windows-1250.", e);
    }
  }
}
