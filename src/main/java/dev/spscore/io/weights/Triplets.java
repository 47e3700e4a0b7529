package dev.spscore.io.weights;

import dev.spscore.io.InputFile;
import dev.spscore.io.Notes;
import dev.spscore.support.Text;
import java.io.IOException;

/** Reads the formats with one link to a line: GWT, KWT, ArcGIS text and dat. */
final class Triplets {
  private Triplets() {}

  static Links read(InputFile file, Tokens tokens, WeightsFormat format, Notes notes)
      throws IOException {
    Links links = new Links(file.path());
    do {
      tokens.requireLine("the header");
    } while (tokens.isComment());
    boolean geoda = format == WeightsFormat.GWT || format == WeightsFormat.KWT;
    // A GeoDa header of three words ends in the layer's name, where a link ends in a number.
    boolean header =
        format == WeightsFormat.ARCGIS
            || (geoda && (tokens.count() != 3 || Double.isNaN(tokens.numberOrNaN(2))));
    if (header && geoda) {
      links.declareUnits(tokens.declaredUnits());
    }
    if (header) {
      links.declareIdColumn(geoda ? tokens.declaredIdColumn() : tokens.word(0));
    }
    boolean selfLinks = false;
    for (boolean more = !header || tokens.nextLine(); more; more = tokens.nextLine()) {
      tokens.requireCount(3, "a unit, its neighbour and a value");
      int unit = label(tokens, 0, links, format);
      int neighbour = label(tokens, 1, links, format);
      links.add(unit, neighbour, tokens.weight(2));
      selfLinks |= unit == neighbour;
    }
    if (links.declaredUnits() >= 0 && links.labels().size() > links.declaredUnits()) {
      throw file.fault(
          "the header declares %s, but the links name %s."
              .formatted(
                  Text.count(links.declaredUnits(), "unit"), Text.whole(links.labels().size())));
    }
    if (format == WeightsFormat.GWT && !selfLinks) {
      links.markDistances();
    } else if (format == WeightsFormat.GWT && links.values() != null) {
      notes.add(
          "The values in "
              + file.path()
              + " were used as weights, since self-links mark kernel weights. If they are distances, give --weight-values ignore or inverse.");
    }
    return header ? links : EdgeList.withoutCounter(links);
  }

  // MATLAB writes the ids of a dat file as 2.0000 or 2.0e+00.
  private static int label(Tokens tokens, int index, Links links, WeightsFormat format) {
    double number =
        format == WeightsFormat.DAT && tokens.word(index).contains(".")
            ? tokens.numberOrNaN(index)
            : Double.NaN;
    return number == Math.rint(number)
        ? links.labels().add(Text.exact(number))
        : tokens.label(index, links.labels());
  }
}
