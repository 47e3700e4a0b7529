package dev.spscore.sample;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.linuxense.javadbf.DBFDataType;
import com.linuxense.javadbf.DBFField;
import com.linuxense.javadbf.DBFWriter;
import dev.spscore.io.InputFile;
import dev.spscore.io.LocalStorage;
import dev.spscore.io.Notes;
import dev.spscore.io.ReadOptions;
import dev.spscore.io.table.Table;
import dev.spscore.io.table.Wanted;
import dev.spscore.io.text.Tables;
import dev.spscore.testing.Cli;
import java.io.ByteArrayOutputStream;
import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Reads what another library wrote. */
class DbaseTest {
  @TempDir Path folder;

  @Test
  void everyCommonTypeReadsAsItWasWritten() {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (DBFWriter writer = new DBFWriter(bytes, Charset.forName("windows-1251"))) {
      writer.setFields(
          new DBFField[] {
            new DBFField("name", DBFDataType.CHARACTER, 12),
            new DBFField("code", DBFDataType.NUMERIC, 24, 3),
            new DBFField("share", DBFDataType.FLOATING_POINT, 10, 3),
            new DBFField("day", DBFDataType.DATE),
            new DBFField("flag", DBFDataType.LOGICAL)
          });
      writer.addRecord(
          new Object[] {
            "Тверь",
            new BigDecimal("12345678901234567"),
            -0.125,
            java.sql.Date.valueOf("1999-02-03"),
            true
          });
      writer.addRecord(new Object[5]);
    }
    Path file = Cli.write(folder, "d.dbf", bytes.toByteArray());
    Table table =
        Tables.read(
            new InputFile(new LocalStorage(), file.toString(), ReadOptions.DETECT),
            Wanted.ALL,
            new Notes());
    assertEquals(
        List.of("Тверь", "12345678901234567", "-0.125", "1999-02-03", "true"),
        table.names().stream().map(name -> table.column(name).text(0)).toList());
    assertTrue(table.names().stream().allMatch(name -> table.column(name).isMissing(1)));
  }
}
