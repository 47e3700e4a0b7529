package dev.spscore.io.gis;

import dev.spscore.io.InputFile;
import dev.spscore.io.Notes;
import dev.spscore.io.table.UnmarkedText;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Finds the encoding of a dBASE table's text. */
final class DbaseEncoding {
  private DbaseEncoding() {}

  /**
   * Takes the encoding from the user, or else from the .cpg file, the text itself, or the header's
   * language driver.
   */
  static Charset of(InputFile file, int driver, Supplier<UnmarkedText> inspection, Notes notes) {
    Optional<Charset> named =
        file.options().charset().or(() -> file.sibling("cpg").flatMap(DbaseEncoding::codePage));
    if (named.isPresent()) {
      return named.get();
    }
    Optional<Charset> marked = Optional.ofNullable(pageOfDriver(driver)).map(InputFile::named);
    // Programs that write UTF-8 often leave a single-byte driver in the header.
    if (marked.filter(charset -> charset.newEncoder().maxBytesPerChar() > 1).isPresent()) {
      return marked.get();
    }
    UnmarkedText text = inspection.get();
    Charset charset =
        text.isUtf8() ? StandardCharsets.UTF_8 : marked.orElse(StandardCharsets.ISO_8859_1);
    if (!text.isAscii() && !marked.equals(Optional.of(charset))) {
      notes.add(
          "No .cpg file names the encoding of %s, and it was read as %s. Name another with --encoding."
              .formatted(file.path(), charset.name()));
    }
    return charset;
  }

  /**
   * The encoding that a .cpg file names. Empty if it names no known one, as when it is blank or
   * says "System".
   */
  private static Optional<Charset> codePage(InputFile file) {
    String name =
        file.signature()
            .replaceAll("[^ -~]", "")
            .strip()
            .replaceFirst("(?i)^(ANSI|OEM|Windows|CP)[ _-]*(?=\\d)", "");
    try {
      return Optional.of(Charset.forName(javaName(name)));
    } catch (IllegalArgumentException unknown) {
      return Optional.empty();
    }
  }

  private static String javaName(String name) {
    if (name.matches("(?i)65001|utf[ _-]?8")) {
      return "UTF-8";
    }
    if (name.matches("(?i)(ISO[ _-]?)?8859[ _-]?\\d+|2859\\d")) {
      return "ISO-8859-" + name.replaceFirst("^2859|.*?8859[ _-]?", "");
    }
    return name.matches("9(32|36|49|50)|874")
        ? "MS" + name
        : name.matches("\\d+") ? "cp" + name : name;
  }

  /** The code page of the header's language driver. */
  private static @Nullable String pageOfDriver(int driver) {
    return switch (driver) {
      case 0x01, 0x09, 0x0b, 0x0d, 0x0f, 0x11, 0x15, 0x18, 0x19, 0x1b -> "cp437";
      case 0x02, 0x0a, 0x0e, 0x10, 0x12, 0x14, 0x16, 0x1a, 0x1d, 0x25, 0x37 -> "cp850";
      case 0x03, 0x57, 0x58, 0x59 -> "cp1252";
      case 0x04 -> "x-MacRoman";
      case 0x08, 0x17, 0x66 -> "cp865";
      case 0x13, 0x7b -> "MS932";
      case 0x1c, 0x6c -> "cp863";
      case 0x1f, 0x22, 0x23, 0x40, 0x64, 0x87 -> "cp852";
      case 0x24 -> "cp860";
      case 0x26, 0x65 -> "cp866";
      case 0x4d, 0x7a -> "GBK";
      case 0x4e, 0x79 -> "MS949";
      case 0x4f, 0x78 -> "MS950";
      case 0x50, 0x7c -> "MS874";
      case 0x67 -> "cp861";
      case 0x6a, 0x86 -> "cp737";
      case 0x6b, 0x88 -> "cp857";
      case 0x7d -> "cp1255";
      case 0x7e -> "cp1256";
      case 0x96 -> "x-MacCyrillic";
      case 0x97 -> "x-MacCentralEurope";
      case 0x98 -> "x-MacGreek";
      case 0xc8 -> "cp1250";
      case 0xc9 -> "cp1251";
      case 0xca -> "cp1254";
      case 0xcb -> "cp1253";
      case 0xcc -> "cp1257";
      default -> null;
    };
  }
}
