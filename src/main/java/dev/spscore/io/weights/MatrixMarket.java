package dev.spscore.io.weights;

import dev.spscore.io.InputFile;
import dev.spscore.io.Labels;
import dev.spscore.io.Limits;
import dev.spscore.support.Text;
import java.io.IOException;

/** Reads Matrix Market files. Those that we write carry their ids in comments. */
final class MatrixMarket {
  static final String VERSION_COMMENT = "%spscore-weights";
  static final String ID_COMMENT = "%spscore-id";

  private final Tokens tokens;
  private final Links links;
  private final Labels ids = new Labels();
  private boolean symmetric;

  MatrixMarket(InputFile file, Tokens tokens) {
    this.tokens = tokens;
    links = new Links(file.path());
  }

  Links read() throws IOException {
    tokens.requireLine("the banner");
    String banner = Text.lower(String.join(" ", tokens.words()));
    if (!banner.matches(
        "%%?matrixmarket matrix (coordinate (real|double|integer|pattern)|array (real|double|integer)) (general|symmetric)")) {
      throw tokens.fault(
          "expected a Matrix Market banner for a real, integer or pattern matrix that is general or symmetric.");
    }
    symmetric = banner.endsWith("symmetric");
    boolean array = banner.contains("array");
    readComments();
    tokens.requireCount(array ? 2 : 3, "the matrix's size");
    int units = tokens.whole(0, 1, Limits.UNITS, "the number of rows");
    if (tokens.whole(1, 1, Limits.UNITS, "the number of columns") != units) {
      throw tokens.fault("the matrix is not square.");
    }
    if (ids.size() > 0 && ids.size() != units) {
      throw tokens.fault(
          "the comments name %s for %s."
              .formatted(Text.count(ids.size(), "id"), Text.count(units, "row")));
    }
    if (array) {
      readArray(units);
    } else {
      readEntries(units, banner.contains("pattern"));
    }
    if (tokens.nextLine()) {
      throw tokens.fault("the file goes on after the entries that it declares.");
    }
    if (ids.size() > 0) {
      links.declareRows(ids, Links.Naming.IDS);
    } else {
      links.declarePositions(units);
    }
    return links;
  }

  private void readComments() throws IOException {
    for (tokens.requireLine("the matrix's size");
        tokens.startsWith('%');
        tokens.requireLine("the matrix's size")) {
      if (tokens.count() == 2 && tokens.word(0).equals(ID_COMMENT)) {
        tokens.label(1, ids);
      } else if (tokens.count() == 2 && tokens.word(0).equals(VERSION_COMMENT)) {
        tokens.whole(
            1, 1, WeightsWriter.VERSION, "for this release of spscore, the format's version");
      }
    }
  }

  private void readEntries(int units, boolean pattern) throws IOException {
    int entries = tokens.whole(2, 0, Limits.LINKS, "the number of entries");
    String expected = "its " + Text.whole(entries) + " entries are complete";
    for (int entry = 0; entry < entries; entry++) {
      tokens.requireLine(expected);
      tokens.requireCount(
          pattern ? 2 : 3, pattern ? "a row and a column" : "a row, a column and a value");
      add(
          tokens.whole(0, 1, units, "the row"),
          tokens.whole(1, 1, units, "the column"),
          pattern ? 1 : tokens.weight(2));
    }
  }

  // The values come column by column; a symmetric matrix gives only its lower triangle.
  private void readArray(int units) throws IOException {
    for (int column = 1; column <= units; column++) {
      for (int row = symmetric ? column : 1; row <= units; row++) {
        tokens.requireLine("the matrix is complete");
        tokens.requireCount(1, "one value");
        add(row, column, tokens.weight(0));
      }
    }
  }

  private void add(int row, int column, double value) {
    if (value != 0) {
      links.add(unit(row), unit(column), value);
      if (symmetric && row != column) {
        links.add(unit(column), unit(row), value);
      }
    }
  }

  private int unit(int position) {
    return ids.size() > 0 ? position - 1 : links.labels().add(position);
  }
}
