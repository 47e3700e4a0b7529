package dev.spscore.io.table;

import com.linuxense.javadbf.DBFReader;
import dev.spscore.InputException;
import dev.spscore.io.InputFile;
import dev.spscore.io.Notes;
import dev.spscore.support.Text;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads a dBASE table, such as a shapefile's attributes. */
final class DbaseFile {
  private DbaseFile() {}

  /** The table, and for each row the number of its record, since records may be deleted. */
  record Contents(Table table, int[] records, int recordCount) {}

  static Contents read(InputFile file, Wanted wanted, Notes notes) {
    Optional<Charset> charset =
        Optional.ofNullable(file.options().encoding())
            .map(InputFile::named)
            .or(() -> file.sibling("cpg").map(DbaseFile::codePage));
    byte[] bytes = file.readBytes(InputStream::readAllBytes);
    int[] records = liveRecords(file, bytes);
    if (records.length < count(bytes)) {
      notes.add(
          "Skipped "
              + Text.count(count(bytes) - records.length, "record")
              + " marked as deleted in "
              + file.path()
              + ".");
    }
    try (DBFReader reader = new DBFReader(new ByteArrayInputStream(bytes), charset.orElse(null))) {
      List<String> names =
          IntStream.range(0, reader.getFieldCount())
              .mapToObj(j -> reader.getField(j).getName())
              .toList();
      Map<Integer, TextColumn> columns = new HashMap<>();
      IntStream.range(0, names.size())
          .filter(j -> wanted.includes(names.get(j)))
          .forEach(j -> columns.put(j, new TextColumn('.')));
      for (int row = 0; row < records.length; row++) {
        Object[] values = reader.nextRecord();
        columns.forEach((j, column) -> column.add(text(values[j])));
      }
      Table table =
          new Table(
              file.path(),
              names,
              new HashMap<>(columns),
              records.length,
              row -> "record " + (records[row] + 1),
              true);
      return new Contents(table, records, count(bytes));
    } catch (RuntimeException e) {
      throw new InputException(file.path() + ": this is not a readable dBASE table.", e);
    }
  }

  private static int count(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).getInt(4);
  }

  // The library takes a file that stops early for a shorter table, so the length is checked here.
  private static int[] liveRecords(InputFile file, byte[] bytes) {
    if (bytes.length > 32) {
      ByteBuffer header = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
      int start = header.getChar(8);
      int length = header.getChar(10);
      if (count(bytes) > 0 && length > 0 && start + (long) length * count(bytes) <= bytes.length) {
        return IntStream.range(0, count(bytes))
            .filter(record -> bytes[start + record * length] != '*')
            .toArray();
      }
    }
    throw file.fault("this is not a dBASE table, or it is empty or cut short.");
  }

  private static Charset codePage(InputFile file) {
    String name = file.signature().strip().replaceFirst("(?i)^(ANSI|OEM) ", "");
    return InputFile.named(
        name.equals("65001")
            ? "UTF-8"
            : name.matches("8859-?\\d+")
                ? "ISO-8859-" + name.replaceFirst("8859-?", "")
                : name.matches("\\d+") ? "cp" + name : name);
  }

  private static String text(@Nullable Object value) {
    if (value instanceof BigDecimal number) {
      return number.stripTrailingZeros().scale() <= 0 && number.precision() - number.scale() < 40
          ? number.toBigInteger().toString()
          : number.toString();
    }
    if (value instanceof java.util.Date date) {
      return date.toInstant().atZone(java.time.ZoneId.systemDefault()).toLocalDate().toString();
    }
    return value == null ? "" : value.toString();
  }
}
