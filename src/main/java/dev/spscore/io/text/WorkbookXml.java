package dev.spscore.io.text;

import static java.util.Objects.requireNonNullElse;

import dev.spscore.io.Decimals;
import dev.spscore.io.InputFile;
import dev.spscore.io.Limits;
import dev.spscore.io.Spelling;
import dev.spscore.io.Storage;
import dev.spscore.io.ZipArchive;
import dev.spscore.support.Text;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/**
 * Reads the XML inside an xlsx workbook: its list of sheets, its shared texts, and a sheet's cells.
 */
final class WorkbookXml {
  private static final String JDK_LIMITS = "http://www.oracle.com/xml/jaxp/properties/";
  private static final int MOST_COLUMNS = 16_384;

  private final InputFile file;
  private final ZipArchive archive;
  private final List<Sheet> sheets = new ArrayList<>();
  private final List<String> sharedTexts = new ArrayList<>();

  /** A sheet of the workbook; {@code part} is its path in the archive. */
  record Sheet(String name, boolean hidden, String part) {}

  /**
   * A row, with its cells from the first column on.
   *
   * @param numbers the cells that are held as numbers
   * @param uncomputed the cells with a formula whose value the file does not hold
   */
  record Row(int number, String[] cells, BitSet numbers, BitSet uncomputed) {}

  /** Reads the element that has just started, and says whether to go on. */
  @FunctionalInterface
  private interface Element {
    boolean read(XMLStreamReader xml) throws XMLStreamException;
  }

  WorkbookXml(InputFile file, ZipArchive archive) {
    this.file = file;
    this.archive = archive;
    Map<String, String> partOfType = new HashMap<>();
    each(
        "/[Content_Types].xml",
        "Override",
        xml -> {
          String type = attribute(xml, "ContentType");
          partOfType.put(
              type.endsWith(".main+xml") ? "main" : type.replaceFirst(".*\\.", ""),
              attribute(xml, "PartName"));
          return true;
        });
    String main = partOfType.getOrDefault("main", "/xl/workbook.xml");
    String folder = main.substring(0, main.lastIndexOf('/') + 1);
    Map<String, String> partOfId = new HashMap<>();
    each(
        folder + "_rels/" + main.substring(folder.length()) + ".rels",
        "Relationship",
        xml -> {
          String target = attribute(xml, "Target");
          String part = target.startsWith("/") ? target : folder + target;
          partOfId.put(attribute(xml, "Id"), part);
          if (attribute(xml, "Type").endsWith("/sharedStrings")) {
            partOfType.put("sharedStrings+xml", part);
          }
          return true;
        });
    each(
        main,
        "sheet",
        xml ->
            sheets.add(
                new Sheet(
                    attribute(xml, "name"),
                    attribute(xml, "state").matches("hidden|veryHidden"),
                    partOfId.getOrDefault(attribute(xml, "id"), ""))));
    String shared = partOfType.getOrDefault("sharedStrings+xml", "/xl/sharedStrings.xml");
    if (archive.exists(file.path() + shared)) {
      each(shared, "si", xml -> sharedTexts.add(text(xml, false)));
    }
  }

  List<Sheet> sheets() {
    return sheets;
  }

  /** Gives the sheet's rows to the receiver, for as long as it returns true. */
  void rows(Sheet sheet, Predicate<Row> receiver) {
    int[] number = {0};
    each(
        sheet.part,
        "row",
        xml -> {
          // A row or a cell that does not say where it is follows the one before.
          String given = attribute(xml, "r");
          number[0] = given.isEmpty() ? number[0] + 1 : Integer.parseInt(given);
          return receiver.test(row(xml, number[0]));
        });
  }

  private void each(String part, String name, Element element) {
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    // Lift these limits, since later JDKs would count each &amp; against them.
    factory.setProperty(JDK_LIMITS + "totalEntitySizeLimit", 0);
    factory.setProperty(JDK_LIMITS + "maxGeneralEntitySizeLimit", 0);
    try (InputStream in = archive.open(file.path() + part)) {
      XMLStreamReader xml =
          factory.createXMLStreamReader(
              org.apache.commons.io.input.XmlStreamReader.builder().setInputStream(in).get());
      for (boolean more = true; more && xml.hasNext(); ) {
        more =
            xml.next() != XMLStreamConstants.START_ELEMENT
                || !xml.getLocalName().equals(name)
                || element.read(xml);
      }
    } catch (IOException
        | XMLStreamException
        | IllegalArgumentException
        | IndexOutOfBoundsException e) {
      throw Storage.failure(
          "read", file.path(), new IOException("it is not a readable xlsx workbook", e));
    }
  }

  private static String attribute(XMLStreamReader xml, String name) {
    return requireNonNullElse(xml.getAttributeValue(null, name), "");
  }

  /** Moves to the next child of the current element. False at that element's end. */
  private static boolean nextChild(XMLStreamReader xml) throws XMLStreamException {
    while (xml.next() != XMLStreamConstants.END_ELEMENT) {
      if (xml.isStartElement()) {
        return true;
      }
    }
    return false;
  }

  /**
   * The text of an element's runs, and its own text if {@code own}, without any guide to
   * pronunciation.
   */
  private String text(XMLStreamReader xml, boolean own) throws XMLStreamException {
    StringBuilder text = new StringBuilder();
    boolean counts = own;
    boolean inGuide = false;
    for (int depth = 1; depth > 0; ) {
      int event = xml.next();
      if (event == XMLStreamConstants.START_ELEMENT || event == XMLStreamConstants.END_ELEMENT) {
        depth += xml.isStartElement() ? 1 : -1;
        inGuide ^= xml.getLocalName().equals("rPh");
        counts = xml.isStartElement() && xml.getLocalName().equals("t") && !inGuide;
      } else if (counts && xml.hasText() && event != XMLStreamConstants.COMMENT) {
        text.append(xml.getTextCharacters(), xml.getTextStart(), xml.getTextLength());
        if (text.length() > Limits.LINE_LENGTH) {
          throw file.fault(Limits.longCell());
        }
      }
    }
    return text.toString();
  }

  private Row row(XMLStreamReader xml, int number) throws XMLStreamException {
    List<String> cells = new ArrayList<>();
    BitSet numbers = new BitSet();
    BitSet uncomputed = new BitSet();
    for (int column = 0; nextChild(xml); column++) {
      column = column(attribute(xml, "r"), column);
      String type = attribute(xml, "t");
      String value = "";
      boolean formula = false;
      while (nextChild(xml)) {
        String child = xml.getLocalName();
        String content = text(xml, child.equals("v"));
        value = content.isEmpty() ? value : content;
        formula |= child.equals("f");
      }
      double held = type.isEmpty() || type.equals("n") ? Decimals.plain(value.strip()) : Double.NaN;
      numbers.set(column, Double.isFinite(held));
      // The empty text is a value that a formula can have.
      uncomputed.set(column, formula && value.isEmpty() && !type.equals("str"));
      cells.addAll(Collections.nCopies(Math.max(0, column + 1 - cells.size()), ""));
      cells.set(
          column,
          Double.isFinite(held) ? Text.exact(held) : value.isEmpty() ? "" : written(type, value));
    }
    return new Row(number, cells.toArray(String[]::new), numbers, uncomputed);
  }

  private String written(String type, String value) {
    return switch (type) {
      case "s" -> sharedTexts.get(Integer.parseInt(value.strip()));
      case "b" -> value.strip().matches("1|true") ? "TRUE" : "FALSE";
      case "d" -> Spelling.standard(value.strip());
      default -> value;
    };
  }

  /**
   * The column of a cell reference such as AB12, counted from zero; {@code next} if the reference
   * is empty.
   */
  private static int column(String reference, int next) {
    int column = reference.isEmpty() ? next + 1 : 0;
    for (int at = 0;
        at < Math.min(4, reference.length()) && Character.isLetter(reference.charAt(at));
        at++) {
      column = 26 * column + Character.toUpperCase(reference.charAt(at)) - 'A' + 1;
    }
    return Objects.checkIndex(column - 1, MOST_COLUMNS);
  }
}
