package dev.spscore.testing;

import com.linuxense.javadbf.DBFDataType;
import com.linuxense.javadbf.DBFField;
import com.linuxense.javadbf.DBFWriter;
import dev.spscore.io.Decimals;
import dev.spscore.numeric.Vectors;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Writes small files in the binary formats, from their specifications. */
public final class BinaryFixtures {
  private BinaryFixtures() {}

  /** A header and rows of numbers. */
  public static byte[] dbase(List<String[]> rows) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (DBFWriter writer = new DBFWriter(bytes)) {
      writer.setFields(
          Arrays.stream(rows.get(0))
              .map(name -> new DBFField(name, DBFDataType.NUMERIC, 18, 8))
              .toArray(DBFField[]::new));
      rows.stream()
          .skip(1)
          .forEach(row -> writer.addRecord(Arrays.stream(row).map(BigDecimal::new).toArray()));
    }
    return bytes.toByteArray();
  }

  /** One sheet, with a title above the header. A cell that could be a number is one. */
  public static byte[] workbook(List<String[]> rows) throws IOException {
    StringBuilder sheet =
        new StringBuilder(
            "<row r=\"1\"><c r=\"A1\" t=\"inlineStr\"><is><t>Title</t></is></c></row>");
    for (int r = 0; r < rows.size(); r++) {
      sheet.append("<row r=\"").append(r + 3).append("\">");
      for (int c = 0; c < rows.get(r).length; c++) {
        sheet
            .append("<c r=\"")
            .append(c < 26 ? "" : "A")
            .append((char) ('A' + c % 26))
            .append(r + 3)
            .append(
                Double.isNaN(Decimals.plain(rows.get(r)[c]))
                    ? "\" t=\"inlineStr\"><is><t>" + rows.get(r)[c] + "</t></is></c>"
                    : "\"><v>" + rows.get(r)[c] + "</v></c>");
      }
      sheet.append("</row>");
    }
    return workbook(List.of("name=\"data\""), List.of(sheet.toString()));
  }

  /** From each sheet's attributes, and the XML of its rows. */
  public static byte[] workbook(List<String> attributes, List<String> sheets) throws IOException {
    Map<String, String> parts = new TreeMap<>();
    StringBuilder list = new StringBuilder();
    StringBuilder links = new StringBuilder();
    for (int s = 0; s < sheets.size(); s++) {
      list.append(
          "<sheet " + attributes.get(s) + " sheetId=\"" + (s + 1) + "\" r:id=\"rId" + s + "\"/>");
      links.append("<Relationship Id=\"rId" + s + "\" Target=\"worksheets/sheet" + s + ".xml\"/>");
      parts.put(
          "xl/worksheets/sheet" + s + ".xml",
          "<worksheet><sheetData>" + sheets.get(s) + "</sheetData></worksheet>");
    }
    parts.put(
        "[Content_Types].xml",
        "<Types><Override PartName=\"/xl/workbook.xml\" ContentType=\"application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main+xml\"/></Types>");
    parts.put(
        "xl/workbook.xml",
        "<workbook xmlns:r=\"http://schemas.openxmlformats.org/officeDocument/2006/relationships\"><sheets>"
            + list
            + "</sheets></workbook>");
    parts.put("xl/_rels/workbook.xml.rels", "<Relationships>" + links + "</Relationships>");
    return zip(parts);
  }

  /** Text files by name. */
  public static byte[] zip(Map<String, String> parts) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (Map.Entry<String, String> part : parts.entrySet()) {
        zip.putNextEntry(new ZipEntry(part.getKey()));
        zip.write(part.getValue().getBytes(StandardCharsets.UTF_8));
      }
    }
    return bytes.toByteArray();
  }

  /** One polygon for each ring of x, y pairs. */
  public static byte[] shapefile(List<double[]> rings) {
    ByteBuffer bytes =
        ByteBuffer.allocate(100 + rings.stream().mapToInt(ring -> 56 + 8 * ring.length).sum());
    bytes.putInt(9994).position(100);
    for (double[] ring : rings) {
      bytes.order(ByteOrder.BIG_ENDIAN).putInt(0).putInt(24 + 4 * ring.length);
      bytes
          .order(ByteOrder.LITTLE_ENDIAN)
          .putInt(5)
          .put(new byte[32])
          .putInt(1)
          .putInt(ring.length / 2)
          .putInt(0);
      Arrays.stream(ring).forEach(bytes::putDouble);
    }
    return bytes.array();
  }

  /** ArcGIS's binary weights, for units numbered from one. */
  public static byte[] swm(double[][] matrix, boolean oneWeight) {
    ByteBuffer bytes = ByteBuffer.allocate(4096).order(ByteOrder.LITTLE_ENDIAN);
    bytes
        .put(
            (oneWeight ? "VERSION@10.1;UNIQUEID@ID;FIXEDWEIGHTS@True\n" : "ID;Unknown\n")
                .getBytes(StandardCharsets.US_ASCII))
        .putInt(matrix.length)
        .putInt(0);
    for (int i = 0; i < matrix.length; i++) {
      double[] row = matrix[i];
      int[] neighbours = IntStream.range(0, row.length).filter(j -> row[j] != 0).toArray();
      bytes.putInt(i + 1).putInt(neighbours.length);
      Arrays.stream(neighbours).forEach(j -> bytes.putInt(j + 1));
      Arrays.stream(neighbours)
          .limit(oneWeight ? 1 : row.length)
          .forEach(j -> bytes.putDouble(row[j]));
      if (neighbours.length > 0) {
        bytes.putDouble(Vectors.sum(row));
      }
    }
    return Arrays.copyOf(bytes.array(), bytes.position());
  }
}
