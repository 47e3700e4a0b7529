package dev.spscore.sample;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.spscore.io.Labels;
import dev.spscore.io.Notes;
import dev.spscore.io.table.LabelAudit;
import dev.spscore.io.table.NumberAudit;
import dev.spscore.io.table.TextColumn;
import dev.spscore.numeric.Totals;
import dev.spscore.support.Indices;
import java.util.Arrays;
import java.util.function.Consumer;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Which labels and numbers draw a warning, and which ordinary ones do not. */
class AuditTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "1 2 3 #REF!|'#REF!'",
        "a b -|'-'",
        "1 2 3 -1|'-1'",
        "1 2 12 99|'99'",
        "R7 R07|'R07' and 'R7'",
        "1.1 1.10|'1.1' and '1.10'",
        "2008-01-31 31/01/2008|two ways",
        "1.23e+08 1.24e+08|rounded",
        "-1 0 1|",
        "-9 -8 -7 0|",
        "98 99 100|",
        "1.1 1.01 10 100|",
        "2E10 2E11 1e+05|",
        "17031000 36061000 48201000|",
        "01 02 10|"
      })
  void labels(String labels, String expected) {
    Labels all = new Labels();
    Arrays.stream(labels.split(" ")).forEach(all::add);
    Totals found = new Totals();
    LabelAudit audit = new LabelAudit("room", found);
    audit.inspect(new TextColumn('.'), all);
    audit.compare(all);
    assertWarning(expected, notes -> LabelAudit.tell(found, notes));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "0 1 0 1 9 9|x=9'",
        "300 450 700 -99 -99|x=-99'",
        "1 2 3 997 998 998 999|x=997,x=998,x=999'",
        "0 0 1990 2000 2010|x=0'",
        "1 2 3 -99.9000015258789|x=-99.9'",
        "0 50 97 98 99 99|",
        "0 0 1 1|",
        "0 0 999 999|",
        "-9 -9 -5 0 4|",
        "1 2 3 5000|",
        "5 5 5|"
      })
  void numbers(String numbers, String expected) {
    double[] values = Arrays.stream(numbers.split(" ")).mapToDouble(Double::parseDouble).toArray();
    Totals found = new Totals();
    NumberAudit.inspect("x", values, Indices.upTo(values.length), found);
    assertWarning(expected, notes -> NumberAudit.tell(found, notes));
  }

  private static void assertWarning(String expected, Consumer<Notes> teller) {
    Notes notes = new Notes();
    teller.accept(notes);
    assertEquals(expected == null ? 0 : 1, notes.list().size(), notes.list().toString());
    assertTrue(expected == null || notes.list().get(0).contains(expected), notes.list().toString());
  }
}
