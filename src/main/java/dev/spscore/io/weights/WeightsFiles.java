package dev.spscore.io.weights;

import dev.spscore.io.Decimals;
import dev.spscore.io.InputFile;
import dev.spscore.io.Notes;
import dev.spscore.io.table.Delimited;
import dev.spscore.io.table.Tables;
import dev.spscore.support.Text;
import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Recognizes a weights file by its content and name, and reads it. */
public final class WeightsFiles {
  private static final int SAMPLED_LINES = 60;

  private WeightsFiles() {}

  /** The format is detected if null. */
  public static Links read(InputFile file, @Nullable WeightsFormat named, Notes notes) {
    WeightsFormat format = named != null ? named : detect(file);
    return switch (format) {
      case SWM -> file.readBytes(in -> new NeighbourLists(file).swm(in));
      case GAL ->
          file.readText(notes, reader -> new NeighbourLists(file).gal(new Tokens(reader, file)));
      case STATA ->
          file.readText(notes, reader -> new NeighbourLists(file).stata(new Tokens(reader, file)));
      case MTX ->
          file.readText(notes, reader -> new MatrixMarket(file, new Tokens(reader, file)).read());
      case GWT, KWT, ARCGIS, DAT ->
          file.readText(
              notes, reader -> Triplets.read(file, new Tokens(reader, file), format, notes));
      case DENSE -> DenseMatrix.read(file, notes);
      case EDGES -> edges(file, notes);
    };
  }

  private static boolean isBinaryTable(InputFile file) {
    return Tables.isWorkbook(file) || file.extension().equals("dbf");
  }

  private static Links edges(InputFile file, Notes notes) {
    if (!isBinaryTable(file)) {
      Delimited text = new Delimited(file, EdgeList.COLUMNS);
      if (EdgeList.lacksHeader(EdgeList.content(text))) {
        return EdgeList.readBare(file, text, notes);
      }
    }
    return EdgeList.read(Tables.read(file, EdgeList.COLUMNS, notes), notes);
  }

  private static WeightsFormat detect(InputFile file) {
    String extension = file.extension();
    if (extension.equals("swm") || file.signature().startsWith("VERSION@")) {
      return WeightsFormat.SWM;
    }
    if (isBinaryTable(file)) {
      return WeightsFormat.EDGES;
    }
    if (extension.equals("shp") || extension.endsWith("json")) {
      throw file.fault(
          "it holds shapes, not weights. Add --contiguity queen or rook to find their neighbours.");
    }
    List<String[]> lines = words(file);
    if (lines.isEmpty()) {
      throw file.fault("the file is empty.");
    }
    if (Text.lower(lines.get(0)[0]).endsWith("%matrixmarket")) {
      return WeightsFormat.MTX;
    }
    return switch (extension) {
      case "gal" -> WeightsFormat.GAL;
      case "gwt" -> WeightsFormat.GWT;
      case "kwt" -> WeightsFormat.KWT;
      case "mtx" -> WeightsFormat.MTX;
      default -> byLayout(file, lines);
    };
  }

  private static List<String[]> words(InputFile file) {
    List<String[]> lines = new ArrayList<>();
    Tokens tokens = new Tokens(new StringReader(file.head()), file);
    try {
      while (lines.size() < SAMPLED_LINES && tokens.nextLine()) {
        if (!tokens.isComment()) {
          lines.add(
              IntStream.range(0, tokens.count()).mapToObj(tokens::word).toArray(String[]::new));
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return lines;
  }

  private static WeightsFormat byLayout(InputFile file, List<String[]> lines) {
    String[] first = lines.get(0);
    List<String[]> rest = lines.subList(1, lines.size());
    boolean triplets =
        !rest.isEmpty()
            && rest.stream().allMatch(line -> line.length == 3 && Decimals.isNumber(line[2]));
    boolean count = first.length == 1 && first[0].matches("\\d+");
    boolean geoda =
        first.length > 2
            && first[0].matches("[01]")
            && first[1].matches("\\d+")
            && !Decimals.isNumber(first[2])
            && !first[2].startsWith("{");
    if (count || geoda) {
      // Stata has one line for each unit, so a unit that starts two lines rules it out.
      boolean repeats = rest.stream().map(line -> line[0]).distinct().count() < rest.size();
      return triplets && (geoda || repeats)
          ? WeightsFormat.GWT
          : geoda || isGal(rest) ? WeightsFormat.GAL : WeightsFormat.STATA;
    }
    Delimited text = new Delimited(file, EdgeList.COLUMNS);
    List<String[]> rows = EdgeList.content(text);
    if (rows.isEmpty()
        || text.head().stream().anyMatch(row -> EdgeList.ends(List.of(row)).isPresent())) {
      return WeightsFormat.EDGES;
    }
    if (triplets && first.length == 1) {
      return WeightsFormat.ARCGIS;
    }
    int width = rows.get(rows.size() - 1).length;
    boolean square = width > 3 || (rows.size() <= width + 1 && !file.extension().equals("dat"));
    if (square) {
      return WeightsFormat.DENSE;
    }
    if (triplets && first.length == 3 && Decimals.isNumber(first[2])) {
      return WeightsFormat.DAT;
    }
    if (EdgeList.lacksHeader(rows)) {
      return WeightsFormat.EDGES;
    }
    throw file.fault(
        "this is no kind of weights file that could be recognized. For an edge list, name the columns src and dst; otherwise use --weights-format.");
  }

  private static boolean isGal(List<String[]> lines) {
    for (int at = 0; at < lines.size(); at++) {
      String[] line = lines.get(at);
      if (line.length != 2 || !line[1].matches("\\d{1,9}")) {
        return false;
      }
      int neighbours = Integer.parseInt(line[1]);
      if (neighbours > 0 && ++at < lines.size() && lines.get(at).length != neighbours) {
        return false;
      }
    }
    return true;
  }
}
