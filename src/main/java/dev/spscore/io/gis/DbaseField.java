package dev.spscore.io.gis;

import dev.spscore.io.Decimals;
import dev.spscore.io.table.TextColumn;
import dev.spscore.support.Text;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;

/**
 * One field of a dBASE record.
 *
 * @param offset where the field starts within the record
 * @param bigEndian whether binary numbers are laid out as in dBASE 7, and not as in FoxPro
 */
record DbaseField(String name, char type, int offset, int length, boolean bigEndian) {
  private static final long JULIAN_DAY_OF_1970 = 2_440_588;

  /** The cell as text; empty if it is missing, or of a type that holds no value of its own. */
  String text(byte[] bytes, int record, Charset charset) {
    ByteBuffer cell =
        ByteBuffer.wrap(bytes, record + offset, length)
            .slice()
            .order(bigEndian ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    if (isText()) {
      return TextColumn.strip(new String(bytes, record + offset, length, charset));
    }
    if ("NFDL".indexOf(type) >= 0) {
      String written =
          TextColumn.strip(new String(bytes, record + offset, length, StandardCharsets.ISO_8859_1));
      return type == 'D' ? date(written) : type == 'L' ? logical(written) : number(written);
    }
    if ((type == 'I' || type == '+') && length == Integer.BYTES) {
      return Integer.toString(bigEndian ? cell.getInt() ^ Integer.MIN_VALUE : cell.getInt());
    }
    return length == Long.BYTES ? wide(cell) : "";
  }

  boolean isText() {
    return type == 'C' || type == 'V';
  }

  private String wide(ByteBuffer cell) {
    if (type == 'Y') {
      return number(BigDecimal.valueOf(cell.getLong(), 4).toPlainString());
    }
    if (type == 'B') {
      return Text.exact(cell.getDouble());
    }
    if (type == 'O') {
      // This type of double is stored so that the bytes sort as the numbers do.
      long bits = cell.getLong();
      return bits == 0
          ? ""
          : Text.exact(Double.longBitsToDouble(bits < 0 ? bits ^ Long.MIN_VALUE : ~bits));
    }
    int day = type == 'T' || type == '@' ? cell.getInt() : 0;
    return day == 0 ? "" : java.time.LocalDate.ofEpochDay(day - JULIAN_DAY_OF_1970).toString();
  }

  /** A numeric cell's text, without the zeros that pad a whole number, which may be an id. */
  private static String number(String written) {
    if (written.startsWith("*") || written.startsWith("?") || written.equals(".")) {
      return "";
    }
    String pointed = written.replace(',', '.');
    double value = Decimals.plain(pointed);
    if (!Double.isFinite(value) || value == 0) {
      return value == 0 ? "0" : written;
    }
    BigDecimal number = new BigDecimal(pointed);
    return number.stripTrailingZeros().scale() <= 0 && Math.abs(value) < 1e39
        ? number.toBigInteger().toString()
        : number.toString();
  }

  private static String date(String written) {
    return written.matches("\\d{8}") && !written.equals("00000000")
        ? written.substring(0, 4) + "-" + written.substring(4, 6) + "-" + written.substring(6)
        : "";
  }

  private static String logical(String written) {
    return written.matches("[TtYy]") ? "true" : written.matches("[FfNn]") ? "false" : "";
  }
}
