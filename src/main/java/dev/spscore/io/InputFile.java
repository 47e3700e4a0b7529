package dev.spscore.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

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

  /** The file's extension in lower case, ignoring a final {@code .gz}. */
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
          return Optional.of(at(other));
        }
      }
      return Optional.empty();
    } catch (IOException e) {
      throw Storage.failure("read", stem + extension, e);
    }
  }

  /** Another file of the same storage, to be read in the same way. */
  public InputFile at(String other) {
    return new InputFile(storage, other, options);
  }

  /** The last part of the file's path. */
  public String name() {
    return path.substring(path.lastIndexOf('/') + 1);
  }

  public InputException fault(String problem) {
    return new InputException(path + ": " + problem);
  }

  public InputException fault(String problem, Throwable cause) {
    return new InputException(path + ": " + problem, cause);
  }

  public InputException fault(long line, String problem) {
    return new InputException(path + ", line " + line + ": " + problem);
  }

  public <T> T readBytes(Parser<InputStream, T> parser) {
    try (InputStream raw = new BufferedInputStream(storage.open(path), 1 << 16)) {
      raw.mark(2);
      boolean gzip = startsAsGzip(raw);
      raw.reset();
      try (InputStream in = gzip ? new BufferedInputStream(Unpacking.gzip(raw)) : raw) {
        return parser.parse(in);
      }
    } catch (IOException e) {
      throw Storage.failure("read", path, e);
    }
  }

  /** The file's size in bytes, as it is stored; negative if it is not known, as for a pipe. */
  public long size() {
    try {
      return storage.size(path);
    } catch (IOException e) {
      throw Storage.failure("read", path, e);
    }
  }

  /**
   * Whether Spark can split this file into lines. Spark knows gzip only by the name and a line's
   * end only as one byte, and skips hidden files.
   */
  public boolean splitsAtLineEnds() {
    Charset charset = declaredCharset().orElse(UTF_8);
    try (InputStream raw = storage.open(path)) {
      return size() >= 0
          && !name().matches("[_.].*")
          && "\n".getBytes(charset).length == 1
          && startsAsGzip(raw) == path.endsWith(".gz");
    } catch (IOException e) {
      throw Storage.failure("read", path, e);
    }
  }

  private static boolean startsAsGzip(InputStream in) throws IOException {
    return in.read() == 0x1f && in.read() == 0x8b;
  }

  /** The file's first bytes, as one character for each byte. */
  public String start(int bytes) {
    return new String(readBytes(in -> in.readNBytes(bytes)), ISO_8859_1);
  }

  /** Enough of the file's start to tell its format. */
  public String signature() {
    return start(512);
  }

  /** Parses the text, with every line ending in \n. The parser runs again if UTF-8 proves wrong. */
  public <T> T readText(Notes notes, Parser<Reader, T> parser) {
    Optional<Charset> declared = declaredCharset();
    Charset charset = declared.orElse(UTF_8);
    Optional<T> result = decode(charset, parser);
    if (result.isEmpty() && declared.isEmpty()) {
      notes.add(readAsWestern(path));
      result = decode(WESTERN, parser).or(() -> decode(ISO_8859_1, parser));
    }
    return result.orElseThrow(
        () -> fault("the file is not valid " + charset + ". Name its encoding with --encoding."));
  }

  /** The note for text that names no encoding and is not UTF-8. */
  public static String readAsWestern(String source) {
    return source
        + " is not UTF-8, and was read as Windows-1252. Name another code page with --encoding.";
  }

  private <T> Optional<T> decode(Charset charset, Parser<Reader, T> parser) {
    return readBytes(
        in -> {
          Reader text = new InputStreamReader(in, charset.newDecoder());
          try {
            return Optional.of(parser.parse(new CleanReader(text, this)));
          } catch (CharacterCodingException e) {
            return Optional.empty();
          }
        });
  }

  /** The first lines, whole, for telling formats apart. */
  public String head() {
    return readText(new Notes(), InputFile::firstLines);
  }

  private static String firstLines(Reader reader) throws IOException {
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
  }

  /** The encoding that the file's first bytes show, or else the one that the user named. */
  private Optional<Charset> declaredCharset() {
    return Optional.ofNullable(markedCharset(signature())).or(options::charset);
  }

  private static @Nullable Charset markedCharset(String start) {
    if (start.startsWith("\u00ef\u00bb\u00bf")) {
      return UTF_8;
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
