package dev.spscore.cli;

import dev.spscore.InputException;
import dev.spscore.api.Comparison;
import dev.spscore.api.Result;
import dev.spscore.io.Storage;
import dev.spscore.request.Inputs;
import dev.spscore.spark.RowOutputs;
import dev.spscore.support.Names;
import dev.spscore.support.Text;
import java.io.File;
import java.io.IOException;
import java.io.PrintStream;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say where a result goes. */
final class OutputOptions {
  enum Format {
    TEXT,
    JSON,
    CSV,
    HTML,
    MARKDOWN,
    LATEX
  }

  @Option(
      names = "--format",
      paramLabel = "F",
      description =
          "text, json, csv or html; for compare also markdown or latex (default: by the name of --out, or else text).")
  @Nullable Format format;

  @Option(
      names = "--out",
      paramLabel = "FILE",
      description = "Write the result here instead of standard output.")
  @Nullable String path;

  @Option(
      names = "--report",
      paramLabel = "FILE.html",
      description = "Also write a self-contained HTML report.")
  @Nullable String report;

  /** Whether the caller takes the report's page in any case, as a notebook does. */
  boolean pageTaken;

  /** Whether the caller takes the results for each row. */
  boolean rowsTaken;

  /** Whether the text shows all that a diagnosis found. */
  boolean detailed;

  String text(Result result) {
    return detailed ? result.toDetailedText() : result.toText();
  }

  boolean showsPage() {
    return pageTaken || report != null || format == Format.HTML;
  }

  /**
   * Refuses LaTeX and Markdown for anything but a comparison. Only for a comparison does the file's
   * name choose a typeset format.
   */
  void checkFormat(boolean comparison) {
    String name = path == null ? "" : Text.lower(path);
    if (comparison && format == null) {
      format =
          name.endsWith(".tex")
              ? Format.LATEX
              : name.endsWith(".md")
                  ? Format.MARKDOWN
                  : name.endsWith(".html") ? Format.HTML : null;
    }
    if (!comparison && (format == Format.LATEX || format == Format.MARKDOWN)) {
      throw new InputException(
          "--format %s is for compare. Write this result with --out fit.json, and run: spscore compare fit.json --format %1$s"
              .formatted(Names.of(format)));
    }
  }

  /**
   * Refuses, before a long run, an output that cannot be written or would replace another file of
   * the command.
   */
  void check(Inputs files, Stream<@Nullable String> inputs, Stream<@Nullable String> otherOutputs) {
    Set<String> taken = new HashSet<>();
    inputs.filter(Objects::nonNull).forEach(file -> taken.add(identity(file)));
    for (String file :
        Stream.concat(Stream.of(path, report), otherOutputs).filter(Objects::nonNull).toList()) {
      if (!taken.add(identity(file))) {
        throw new InputException(
            "Writing " + file + " would replace another file of this command. Choose a new name.");
      }
      if (!RowOutputs.isForSpark(file)) {
        try {
          files.storage(file).checkWritable(file);
        } catch (IOException e) {
          throw Storage.failure("write", file, e);
        }
      }
    }
  }

  private static String identity(String file) {
    try {
      return new File(file.replaceFirst("^file:", "")).getCanonicalPath();
    } catch (IOException notLocal) {
      return file;
    }
  }

  /** Writes the result's file and the HTML report. If one fails, the other is still written. */
  void writeFiles(Inputs files, Result result) {
    try {
      if (path != null) {
        files.storage(path).writeText(path, render(result));
      }
    } finally {
      if (report != null) {
        files.storage(report).writeText(report, result.toHtml());
      }
    }
  }

  void print(Result result, PrintStream out, PrintStream err) {
    if (EnumSet.of(Format.CSV, Format.MARKDOWN, Format.LATEX).contains(format())) {
      // A table has no place for the notes, and they must not be lost.
      result.notes().forEach(note -> err.println("spscore: note: " + note));
    }
    if (path == null) {
      out.print(render(result));
    }
  }

  private Format format() {
    if (format != null) {
      return format;
    }
    String name = path == null ? "" : Text.lower(path);
    return name.endsWith(".json") ? Format.JSON : name.endsWith(".csv") ? Format.CSV : Format.TEXT;
  }

  String render(Result result) {
    return switch (format()) {
      case TEXT -> text(result);
      case JSON -> result.toJson();
      case CSV -> result.toCsv();
      case HTML -> result.toHtml();
      case MARKDOWN -> ((Comparison) result).toMarkdown();
      case LATEX -> ((Comparison) result).toLatex();
    };
  }
}
