package dev.spscore.io.weights;

import dev.spscore.InputException;
import dev.spscore.io.Decimals;
import dev.spscore.io.InputFile;
import dev.spscore.io.Notes;
import dev.spscore.io.ZipArchive;
import dev.spscore.io.table.Wanted;
import dev.spscore.io.text.Delimited;
import dev.spscore.io.text.Members;
import dev.spscore.io.text.Rows;
import dev.spscore.io.text.Tables;
import dev.spscore.support.Text;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.io.function.Uncheck;
import org.jspecify.annotations.Nullable;

/** Recognizes a weights file by its content and name, and reads it. */
public final class WeightsFiles {
  private static final int SAMPLED_LINES = 60;

  private WeightsFiles() {}

  /**
   * Reads the links in a file, a folder or an archive. The format and the columns are detected if
   * null.
   */
  public static Links read(
      InputFile given, @Nullable WeightsFormat named, @Nullable LinkColumns columns, Notes notes) {
    List<InputFile> members = Members.of(given, notes);
    InputFile file = members.get(0);
    Wanted wanted = WeightsTables.wanted(columns);
    boolean table = named == null || named == WeightsFormat.DENSE || named == WeightsFormat.EDGES;
    if (columns != null && named != null && named != WeightsFormat.EDGES) {
      throw new InputException("--link-columns applies only to the format edges.");
    }
    if (named == null && columns == null && file.extension().matches("shp|(geo)?json")) {
      throw file.fault(
          "it holds shapes, not weights. Add --contiguity queen or rook to find their neighbours.");
    }
    if (Tables.isInParts(given, members) || (table && Tables.hasNamedColumns(file))) {
      return WeightsTables.read(Tables.read(given, members, wanted, notes), named, columns, notes);
    }
    WeightsFormat format =
        named != null
            ? named
            : columns != null || ZipArchive.is(file) ? WeightsFormat.EDGES : detect(file);
    return switch (format) {
      case SWM -> file.readBytes(in -> new NeighbourLists(file).swm(in));
      case GAL -> Tokens.read(file, notes, tokens -> new NeighbourLists(file).gal(tokens));
      case STATA -> Tokens.read(file, notes, tokens -> new NeighbourLists(file).stata(tokens));
      case MTX -> Tokens.read(file, notes, tokens -> new MatrixMarket(file, tokens).read());
      case GWT, KWT, ARCGIS, DAT ->
          Tokens.read(file, notes, tokens -> Triplets.read(file, tokens, format, notes));
      case DENSE, EDGES ->
          WeightsTables.read(Tables.rows(file, wanted, notes), named, columns, notes);
    };
  }

  /**
   * Detects a file's format. Any table counts as EDGES here; {@link WeightsTables} then tells a
   * matrix from a list of links, as it does for a sheet.
   */
  private static WeightsFormat detect(InputFile file) {
    String extension = file.extension();
    if (extension.equals("swm") || file.signature().startsWith("VERSION@")) {
      return WeightsFormat.SWM;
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
    while (lines.size() < SAMPLED_LINES && Uncheck.get(tokens::nextLine)) {
      if (!tokens.isComment()) {
        lines.add(tokens.words().toArray(String[]::new));
      }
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
    Rows rows = new Delimited(file, WeightsTables.wanted(null));
    if (!triplets || WeightsTables.namesEnds(rows)) {
      return WeightsFormat.EDGES;
    }
    if (first.length == 1) {
      return WeightsFormat.ARCGIS;
    }
    boolean square = WeightsTables.isMatrix(rows) && !file.extension().equals("dat");
    return !square && first.length == 3 && Decimals.isNumber(first[2])
        ? WeightsFormat.DAT
        : WeightsFormat.EDGES;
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
