package dev.spscore.io.table;

import dev.spscore.io.InputFile;
import dev.spscore.io.Notes;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/** Finds the encoding of a dBASE table's text. */
final class DbaseEncoding {
  /** The code pages of the header's language drivers. */
  private static final Map<String, List<Integer>> DRIVERS =
      Map.ofEntries(
          Map.entry("cp437", List.of(0x01, 0x09, 0x0b, 0x0d, 0x0f, 0x11, 0x15, 0x18, 0x19, 0x1b)),
          Map.entry(
              "cp850", List.of(0x02, 0x0a, 0x0e, 0x10, 0x12, 0x14, 0x16, 0x1a, 0x1d, 0x25, 0x37)),
          Map.entry("cp1252", List.of(0x03, 0x57, 0x58, 0x59)),
          Map.entry("x-MacRoman", List.of(0x04)),
          Map.entry("cp865", List.of(0x08, 0x17, 0x66)),
          Map.entry("MS932", List.of(0x13, 0x7b)),
          Map.entry("cp863", List.of(0x1c, 0x6c)),
          Map.entry("cp852", List.of(0x1f, 0x22, 0x23, 0x40, 0x64, 0x87)),
          Map.entry("cp860", List.of(0x24)),
          Map.entry("cp866", List.of(0x26, 0x65)),
          Map.entry("GBK", List.of(0x4d, 0x7a)),
          Map.entry("MS949", List.of(0x4e, 0x79)),
          Map.entry("MS950", List.of(0x4f, 0x78)),
          Map.entry("MS874", List.of(0x50, 0x7c)),
          Map.entry("cp861", List.of(0x67)),
          Map.entry("cp737", List.of(0x6a, 0x86)),
          Map.entry("cp857", List.of(0x6b, 0x88)),
          Map.entry("cp1255", List.of(0x7d)),
          Map.entry("cp1256", List.of(0x7e)),
          Map.entry("x-MacCyrillic", List.of(0x96)),
          Map.entry("x-MacCentralEurope", List.of(0x97)),
          Map.entry("x-MacGreek", List.of(0x98)),
          Map.entry("cp1250", List.of(0xc8)),
          Map.entry("cp1251", List.of(0xc9)),
          Map.entry("cp1254", List.of(0xca)),
          Map.entry("cp1253", List.of(0xcb)),
          Map.entry("cp1257", List.of(0xcc)));

  private DbaseEncoding() {}

  /** The one that the user names, or the .cpg file, or the text itself, or the language driver. */
  static Charset of(InputFile file, int driver, Supplier<UnmarkedText> inspection, Notes notes) {
    Optional<Charset> named =
        file.options().charset().or(() -> file.sibling("cpg").flatMap(DbaseEncoding::codePage));
    if (named.isPresent()) {
      return named.get();
    }
    Optional<Charset> marked =
        DRIVERS.entrySet().stream()
            .filter(page -> page.getValue().contains(driver))
            .map(page -> InputFile.named(page.getKey()))
            .findFirst();
    // Programs that write UTF-8 often leave a driver of one byte in the header.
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

  /** Empty if the file names none that is known, as when it is empty or says "System". */
  private static Optional<Charset> codePage(InputFile file) {
    String name =
        file.signature()
            .replaceAll("[^ -~]", "")
            .strip()
            .replaceFirst("(?i)^(ANSI|OEM|Windows|CP)[ _-]*(?=\\d)", "");
    String standard =
        name.matches("(?i)65001|utf[ _-]?8")
            ? "UTF-8"
            : name.matches("(?i)(ISO[ _-]?)?8859[ _-]?\\d+")
                ? "ISO-8859-" + name.replaceFirst(".*?8859[ _-]?", "")
                : name.matches("2859\\d")
                    ? "ISO-8859-" + name.charAt(4)
                    : name.matches("9(32|36|49|50)|874")
                        ? "MS" + name
                        : name.matches("\\d+") ? "cp" + name : name;
    try {
      return Optional.of(Charset.forName(standard));
    } catch (IllegalArgumentException unknown) {
      return Optional.empty();
    }
  }
}
