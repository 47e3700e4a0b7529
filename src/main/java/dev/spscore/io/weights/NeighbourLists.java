package dev.spscore.io.weights;

import dev.spscore.InputException;
import dev.spscore.io.InputFile;
import dev.spscore.io.Labels;
import dev.spscore.io.Limits;
import dev.spscore.support.Indices;
import dev.spscore.support.Text;
import java.io.IOException;
import java.io.InputStream;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.BitSet;
import java.util.Set;
import java.util.function.LongSupplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Reads the formats that have a record for each unit: GAL, Stata's text, and ArcGIS's SWM. */
final class NeighbourLists {
  private final InputFile file;
  private final Links links;
  private final IntStream.Builder order = IntStream.builder();
  private final BitSet recorded = new BitSet();

  NeighbourLists(InputFile file) {
    this.file = file;
    links = new Links(file.path());
  }

  /**
   * Reads GAL: for each unit a line with its id and a count, then a line of neighbours, which an
   * island may leave out.
   */
  Links gal(Tokens tokens) throws IOException {
    tokens.requireLine("the header");
    int units = tokens.declaredUnits();
    links.declareIdColumn(tokens.declaredIdColumn());
    Labels labels = links.labels();
    for (int record = 0; record < units; record++) {
      if (!tokens.nextLine()) {
        throw cutShort(record, units);
      }
      tokens.requireCount(2, "an id and its number of neighbours");
      int unit = begin(tokens.label(0, labels));
      int neighbours = tokens.whole(1, 0, units, "the number of neighbours");
      if (neighbours > 0 && !tokens.nextLine()) {
        throw cutShort(record, units);
      }
      if (neighbours > 0 && tokens.count() != neighbours) {
        String id = Text.quote(labels.text(unit));
        throw tokens.fault(
            "unit %s should have %s, but the line lists %s."
                .formatted(id, Text.count(neighbours, "neighbour"), tokens.count()));
      }
      for (int j = 0; j < neighbours; j++) {
        links.add(unit, tokens.label(j, labels), 1);
      }
    }
    requireEnd(tokens, units);
    return finish();
  }

  /**
   * Reads Stata's text: the count, then for each unit its id and either a whole row of weights or
   * its neighbours.
   */
  Links stata(Tokens tokens) throws IOException {
    tokens.requireLine("the header");
    tokens.requireCount(1, "the number of units");
    int units = tokens.declaredUnits();
    tokens.requireLine("the first unit");
    // Without ids, the first row starts with the zero on the diagonal and repeats some value.
    boolean bare =
        tokens.count() == units
            && tokens.numberOrNaN(0) == 0
            && Set.copyOf(tokens.words()).size() < units;
    boolean full = bare || tokens.count() == units + 1;
    int first = bare ? 0 : 1;
    for (int record = 0; record < units; record++) {
      if (record > 0 && !tokens.nextLine()) {
        throw cutShort(record, units);
      }
      int unit = begin(bare ? links.labels().add(record + 1) : tokens.label(0, links.labels()));
      if (full) {
        tokens.requireCount(
            first + units, (bare ? "" : "an id and ") + Text.count(units, "weight"));
      }
      for (int j = first; j < tokens.count(); j++) {
        if (!full) {
          links.add(unit, tokens.label(j, links.labels()), 1);
        } else if (tokens.weight(j) != 0) {
          links.add(unit, j - first, tokens.weight(j));
        }
      }
    }
    requireEnd(tokens, units);
    if (bare) {
      links.declarePositions(units);
    }
    return finish();
  }

  /**
   * Reads SWM: a line of text, two counts, and for each unit its neighbours, their weights and
   * their sum.
   */
  Links swm(InputStream in) throws IOException {
    byte[] all = in.readAllBytes();
    String start = new String(all, 0, Math.min(all.length, 1 << 16), StandardCharsets.ISO_8859_1);
    int headerEnd = start.indexOf('\n');
    String header = start.substring(0, headerEnd + 1).strip();
    boolean oneWeight = Text.lower(header).contains("fixedweights@true");
    Matcher id = Pattern.compile("(?i)(?:UNIQUEID@|^(?!VERSION@))([^;@]*)(?:;|$)").matcher(header);
    links.declareIdColumn(id.find() ? id.group(1).strip() : "");
    ByteBuffer bytes = ByteBuffer.wrap(all).order(ByteOrder.LITTLE_ENDIAN).position(headerEnd + 1);
    boolean wide = Text.lower(header).contains("hasid64@true");
    LongSupplier whole = wide ? bytes::getLong : bytes::getInt;
    try {
      int units = (int) Math.max(0, Math.min(whole.getAsLong(), Limits.UNITS));
      // Skip the flag that says whether the rows were scaled.
      bytes.get(new byte[wide ? Long.BYTES : Integer.BYTES]);
      for (int record = 0; record < units; record++) {
        int unit = begin(links.labels().add(Long.toString(whole.getAsLong())));
        long count = whole.getAsLong();
        if (count < 0 || count > bytes.remaining() / Integer.BYTES) {
          throw cutShort(record, units);
        }
        int[] neighbours =
            Indices.of((int) count, j -> links.labels().add(Long.toString(whole.getAsLong())));
        double weight = 0;
        for (int j = 0; j < count; j++) {
          weight = j == 0 || !oneWeight ? bytes.getDouble() : weight;
          links.add(unit, neighbours[j], weight);
        }
        if (count > 0) {
          bytes.getDouble();
        }
      }
      if (units < 1 || bytes.hasRemaining()) {
        throw file.fault(
            "its length does not agree with the " + Text.count(units, "unit") + " in its header.");
      }
    } catch (BufferUnderflowException e) {
      throw file.fault("this is not an SWM file, or it is cut short.", e);
    }
    return finish();
  }

  private int begin(int unit) {
    if (recorded.get(unit)) {
      throw file.fault("unit " + Text.quote(links.labels().text(unit)) + " has two records.");
    }
    recorded.set(unit);
    order.add(unit);
    return unit;
  }

  private InputException cutShort(int record, int units) {
    return file.fault(
        "the header declares %s, but the file ends after %s. It may be cut short."
            .formatted(Text.count(units, "unit"), Text.whole(record)));
  }

  private static void requireEnd(Tokens tokens, int units) throws IOException {
    if (tokens.nextLine()) {
      throw tokens.fault(
          "the file goes on after the " + Text.count(units, "unit") + " that its header declares.");
    }
  }

  private Links finish() {
    if (recorded.cardinality() < links.labels().size()) {
      String absent = links.labels().examples(label -> !recorded.get(label));
      throw file.fault("some neighbours have no record of their own: " + absent + ".");
    }
    links.declareRecords(order.build().toArray());
    return links;
  }
}
