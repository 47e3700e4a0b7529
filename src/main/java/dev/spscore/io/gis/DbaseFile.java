package dev.spscore.io.gis;

import dev.spscore.io.InputFile;
import dev.spscore.io.Notes;
import dev.spscore.io.table.Column;
import dev.spscore.io.table.Table;
import dev.spscore.io.table.TextColumn;
import dev.spscore.io.table.UnmarkedText;
import dev.spscore.io.table.Wanted;
import dev.spscore.support.Indices;
import dev.spscore.support.Lists;
import dev.spscore.support.Text;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;

/** Reads a dBASE table, such as a shapefile's attributes. */
public final class DbaseFile {
  private static final int END_OF_FIELDS = 0x0d;

  private final InputFile file;
  private final byte[] bytes;
  private final ByteBuffer header;
  private final int count;
  private final int start;
  private final int length;

  /** The table, and for each row the number of its record, since records may be deleted. */
  public record Contents(Table table, int[] records, int recordCount) {}

  public DbaseFile(InputFile file) {
    this.file = file;
    bytes = file.readBytes(InputStream::readAllBytes);
    header = ByteBuffer.wrap(Arrays.copyOf(bytes, 32)).order(ByteOrder.LITTLE_ENDIAN);
    count = header.getInt(4);
    start = header.getChar(8);
    length = header.getChar(10);
    if (count <= 0 || length == 0 || start <= 32 || start + (long) length * count > bytes.length) {
      throw file.fault("this is not a dBASE table, or it is empty or cut short.");
    }
  }

  public Contents read(Wanted wanted, Notes notes) {
    int[] records = Indices.where(count, record -> bytes[start + record * length] != '*');
    if (records.length < count) {
      notes.add(
          "Skipped %s marked as deleted in %s."
              .formatted(Text.count(count - records.length, "record"), file.path()));
    }
    Charset charset =
        DbaseEncoding.of(file, Byte.toUnsignedInt(header.get(29)), this::inspectText, notes);
    List<DbaseField> fields = fields(charset);
    Map<Integer, Column> columns = new HashMap<>();
    for (int j = 0; j < fields.size(); j++) {
      if (wanted.includes(fields.get(j).name())) {
        TextColumn column = TextColumn.typed(file.options().markOr('.'));
        boolean isNumber = !fields.get(j).isText();
        for (int record : records) {
          column.add(fields.get(j).text(bytes, start + record * length, charset), isNumber);
        }
        columns.put(j, column);
      }
    }
    List<String> names = Lists.map(fields, DbaseField::name);
    IntFunction<String> place = row -> "record " + (records[row] + 1);
    Table table = new Table(file.path(), names, columns, records.length, place, true);
    return new Contents(table, records, count);
  }

  private UnmarkedText inspectText() {
    UnmarkedText text = new UnmarkedText();
    for (DbaseField field : fields(StandardCharsets.ISO_8859_1)) {
      text.inspect(field.name());
      for (int record = 0; field.isText() && record < count; record++) {
        text.inspect(bytes, start + record * length + field.offset(), field.length());
      }
    }
    return text;
  }

  private List<DbaseField> fields(Charset charset) {
    boolean seventh = (bytes[0] & 7) == 4;
    int size = seventh ? 48 : 32;
    int nameLength = seventh ? 32 : 11;
    int lengthAt = seventh ? 33 : 16;
    List<DbaseField> fields = new ArrayList<>();
    int offset = 1;
    for (int at = seventh ? 68 : 32; at + size <= start && bytes[at] != END_OF_FIELDS; at += size) {
      char type = (char) bytes[at + nameLength];
      int width = Byte.toUnsignedInt(bytes[at + lengthAt]);
      // Long text keeps the high byte of its length where numbers keep their decimals.
      int wide = width + 256 * Byte.toUnsignedInt(bytes[at + lengthAt + 1]);
      width = type == 'C' && offset + wide <= length ? wide : width;
      String name = new String(bytes, at, nameLength, charset).split("\0", -1)[0].strip();
      fields.add(new DbaseField(name, type, offset, width, seventh));
      offset += width;
    }
    if (fields.isEmpty() || offset > length) {
      throw file.fault("this is not a readable dBASE table: its fields do not fit its records.");
    }
    return fields;
  }
}
