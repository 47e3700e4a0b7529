package dev.spscore.io.text;

import dev.spscore.io.InputFile;
import dev.spscore.io.Notes;
import dev.spscore.io.Storage;
import dev.spscore.io.ZipArchive;
import dev.spscore.support.Lists;
import dev.spscore.support.Text;
import java.io.IOException;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds the files to read in a folder or a zip archive: one, or the parts of one table. */
public final class Members {
  private static final int DEEPEST = 12;

  /**
   * The kinds of file, by extension. The first kind that is present is read, and only the last two
   * may come in parts.
   */
  private static final List<String> KINDS =
      List.of("shp|gpkg|geojson", "dta|xlsx|dbf|sqlite", "gal|gwt|kwt|mtx|swm", "csv|tsv", ".*");

  private Members() {}

  /**
   * The files to read in a folder or archive, or else the file itself. Refuses a format that cannot
   * be read.
   */
  public static List<InputFile> of(InputFile file, Notes notes) {
    if (isFolder(file)) {
      RefusedFormats.check(file, "");
      return choose(file, notes);
    }
    RefusedFormats.check(file, file.signature());
    if (ZipArchive.is(file)) {
      ZipArchive archive = ZipArchive.of(file);
      if (!archive.isWorkbook()) {
        return choose(new InputFile(archive.verified(), file.path(), file.options()), notes);
      }
    }
    return List.of(file);
  }

  /**
   * All files below a folder, in order of name with numbers compared by value, and without the
   * files that Spark and desktops hide.
   */
  public static Stream<InputFile> below(InputFile folder) {
    return below(folder, 0);
  }

  private static Stream<InputFile> below(InputFile folder, int depth) {
    if (depth > DEEPEST) {
      throw folder.fault("its folders are nested more than " + DEEPEST + " deep.");
    }
    try {
      return folder.storage().list(folder.path()).stream()
          .filter(Members::isShown)
          .sorted(Comparator.comparing(Members::padded).thenComparing(name -> name))
          .map(name -> folder.at(prefix(folder) + name))
          .flatMap(entry -> isFolder(entry) ? below(entry, depth + 1) : Stream.of(entry));
    } catch (IOException e) {
      throw Storage.failure("read", folder.path(), e);
    }
  }

  private static boolean isFolder(InputFile file) {
    return file.storage().isFolder(file.path());
  }

  private static boolean isShown(String name) {
    return !name.isEmpty()
        && !name.startsWith(".")
        && (!name.startsWith("_") || name.contains("="));
  }

  private static String prefix(InputFile folder) {
    return folder.path().replaceFirst("/$", "") + "/";
  }

  private static String padded(String name) {
    return Pattern.compile("\\d{1,18}")
        .matcher(name)
        .replaceAll(digits -> "0".repeat(18 - digits.group().length()) + digits.group());
  }

  private static List<InputFile> choose(InputFile folder, Notes notes) {
    List<InputFile> all = below(folder).toList();
    Function<InputFile, String> inner = file -> file.path().substring(prefix(folder).length());
    String asked = folder.options().sheet();
    List<InputFile> chosen =
        all.stream()
            .filter(file -> inner.apply(file).equals(asked) || file.name().equals(asked))
            .map(file -> new InputFile(file.storage(), file.path(), file.options().withSheet(null)))
            .toList();
    boolean named = !chosen.isEmpty();
    int kind = 0;
    for (; chosen.isEmpty() && kind < KINDS.size(); kind++) {
      String extensions = KINDS.get(kind);
      chosen = Lists.filter(all, file -> file.extension().matches(extensions));
    }
    if (chosen.isEmpty()) {
      throw folder.fault("it holds no files.");
    }
    boolean text = kind >= KINDS.size() - 1;
    if ((chosen.size() > 1 && !text) || (asked != null && text)) {
      throw folder.fault(
          "it holds %s. Choose one with --sheet, or for weights with --weights-sheet."
              .formatted(Text.examples(Lists.map(chosen, inner.andThen(Text::quote)))));
    }
    chosen.forEach(file -> RefusedFormats.check(file, file.signature()));
    Function<InputFile, String> identity = text ? InputFile::path : Members::stem;
    Set<String> read = new HashSet<>(Lists.map(chosen, identity));
    List<InputFile> others = Lists.filter(all, file -> !read.contains(identity.apply(file)));
    if (!named && !others.isEmpty()) {
      Function<List<InputFile>, String> listed = files -> Text.examples(Lists.map(files, inner));
      notes.add(
          "Read %s in %s, and not %s."
              .formatted(listed.apply(chosen), folder.path(), listed.apply(others)));
    }
    return chosen;
  }

  private static String stem(InputFile file) {
    return file.path().replaceFirst("\\.[^./]*$", "");
  }
}
