package dev.spscore.io.weights;

import dev.spscore.io.CsvText;
import dev.spscore.io.InputFile;
import dev.spscore.io.Notes;
import dev.spscore.io.ReadOptions;
import dev.spscore.io.Storage;
import dev.spscore.numeric.SparseRows;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Text;
import dev.spscore.weights.SparseWeights;
import dev.spscore.weights.Weights;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;

/** Writes weights so that they read back the same, with their ids, values and islands. */
public final class WeightsWriter {
  /** The format's version, which goes in the header of the formats that have one. */
  static final int VERSION = 1;

  private static final long MOST_GROUP_LINKS = 20_000_000;

  private final SparseRows rows;
  private final List<String> ids;
  private final Writer out;

  private WeightsWriter(SparseRows rows, List<String> ids, Writer out) {
    this.rows = rows;
    this.ids = ids;
    this.out = out;
  }

  /** Writes the weights in the format that the file's extension names. */
  public static void write(
      Storage storage, String path, Weights given, List<String> ids, Notes notes) {
    InputFile file = new InputFile(storage, path, ReadOptions.DETECT);
    if (given.unlistedLinks() > MOST_GROUP_LINKS) {
      throw file.fault(
          "the groups have %s, and at most %s are written. Use --groups in the place of a file."
              .formatted(Text.count(given.links(), "link"), Text.whole(MOST_GROUP_LINKS)));
    }
    SparseWeights weights = given.listed();
    String extension = file.extension();
    if (!List.of("gal", "gwt", "kwt", "mtx", "csv").contains(extension)) {
      throw file.fault(
          "the name must end in .gal, .gwt, .kwt, .mtx or .csv, which chooses the format.");
    }
    boolean binary = Arrays.stream(weights.rows().values()).allMatch(value -> value == 1);
    if (extension.equals("gal") && !binary) {
      requireEqualWithinRows(file, weights);
      notes.add(
          "GAL holds no values. "
              + file.path()
              + " gives the same weights once the rows are scaled, as they are by default.");
    }
    if (extension.equals("gwt") && !binary) {
      notes.add(
          file.path()
              + " starts with a self-link of weight zero, which marks its values as weights. GeoDa and spdep ignore a GWT's values.");
    }
    for (String id : ids) {
      if (id.chars().anyMatch(c -> c < ' ')) {
        throw file.fault(
            "the id %s holds a line break or control character, and cannot be written."
                .formatted(Text.quote(id)));
      }
    }
    storage.write(
        file.path(),
        stream -> {
          OutputStream bytes =
              Text.lower(file.path()).endsWith(".gz") ? new GZIPOutputStream(stream) : stream;
          try (Writer out =
              new BufferedWriter(new OutputStreamWriter(bytes, StandardCharsets.UTF_8))) {
            WeightsWriter writer = new WeightsWriter(weights.rows(), ids, out);
            switch (extension) {
              case "gal" -> writer.gal();
              case "mtx" -> writer.matrixMarket();
              case "csv" -> writer.edges();
              case "gwt" -> writer.gwt(!binary);
              case "kwt" -> writer.gwt(false);
              default -> throw new IllegalStateException("No writer for " + extension);
            }
          }
        });
  }

  private static void requireEqualWithinRows(InputFile file, SparseWeights weights) {
    double[] equal = weights.mapped(value -> 1).rowScaled().rows().values();
    if (Vectors.largestMagnitude(Vectors.plus(equal, -1, weights.rowScaled().rows().values()))
        > 1e-11) {
      throw file.fault(
          "GAL holds neighbours but not weights. Write .gwt, .mtx or .csv, or drop the values with --weight-values ignore.");
    }
  }

  private static String word(String id) {
    return id.chars().anyMatch(Tokens::isGap) || id.startsWith("\"") ? CsvText.quoted(id) : id;
  }

  private void geodaHeader() throws IOException {
    out.write("0 " + rows.size() + " spscore-" + VERSION + " unnamed\n");
  }

  private void gal() throws IOException {
    geodaHeader();
    for (int i = 0; i < rows.size(); i++) {
      out.write(word(ids.get(i)) + " " + (rows.start()[i + 1] - rows.start()[i]) + "\n");
      for (int p = rows.start()[i]; p < rows.start()[i + 1]; p++) {
        out.write((p > rows.start()[i] ? " " : "") + word(ids.get(rows.columns()[p])));
      }
      out.write('\n');
    }
  }

  private void gwt(boolean markAsWeights) throws IOException {
    geodaHeader();
    // Ids that count from one show which islands were left out; others must be named.
    boolean counted =
        IntStream.range(0, ids.size()).allMatch(i -> ids.get(i).equals(Integer.toString(i + 1)));
    IntPredicate unlinked = unlinked();
    links(
        i -> word(ids.get(i)),
        " ",
        i -> (i == 0 && markAsWeights) || ((!counted || i == ids.size() - 1) && unlinked.test(i)));
  }

  private void edges() throws IOException {
    out.write("src,dst,weight\n");
    links(i -> CsvText.cell(ids.get(i)), ",", unlinked());
  }

  private void matrixMarket() throws IOException {
    out.write(
        "%%%%MatrixMarket matrix coordinate real general\n%s %s\n"
            .formatted(MatrixMarket.VERSION_COMMENT, VERSION));
    for (String id : ids) {
      out.write(MatrixMarket.ID_COMMENT + " " + word(id) + "\n");
    }
    out.write(rows.size() + " " + rows.size() + " " + rows.entries() + "\n");
    links(i -> Integer.toString(i + 1), " ", i -> false);
  }

  /** The units that no link names. */
  private IntPredicate unlinked() {
    BitSet named = new BitSet();
    Arrays.stream(rows.columns()).forEach(named::set);
    return i -> !named.get(i) && rows.start()[i] == rows.start()[i + 1];
  }

  /** Writes one link to a line. A self-link of weight zero names a unit without linking it. */
  private void links(IntFunction<String> name, String gap, IntPredicate withSelfLink)
      throws IOException {
    for (int i = 0; i < rows.size(); i++) {
      String unit = name.apply(i);
      if (withSelfLink.test(i)) {
        out.write(unit + gap + unit + gap + "0\n");
      }
      for (int p = rows.start()[i]; p < rows.start()[i + 1]; p++) {
        out.write(
            unit + gap + name.apply(rows.columns()[p]) + gap + Text.exact(rows.values()[p]) + "\n");
      }
    }
  }
}
