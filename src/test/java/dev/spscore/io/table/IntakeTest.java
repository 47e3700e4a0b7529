package dev.spscore.io.table;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.spscore.io.Decimals;
import dev.spscore.io.Labels;
import dev.spscore.io.text.Delimited;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The quick ways in give what the general ones do. */
class IntakeTest {
  private static String drawn(Random random, String alphabet, int most) {
    return random
        .ints(random.nextInt(most + 1), 0, alphabet.length())
        .mapToObj(at -> alphabet.substring(at, at + 1))
        .collect(Collectors.joining());
  }

  @Test
  void cellsKeepTheirTextAndTheirValue() {
    Random random = new Random(1);
    List<String> texts =
        new ArrayList<>(
            List.of(
                "-0",
                "-0.000",
                "0,50",
                "007",
                "1.",
                ".5",
                "9007199254740993",
                "900719925474099.3",
                "999999999999999999"));
    for (int i = 0; i < 50_000; i++) {
      texts.add(
          drawn(random, "-", 1)
              + drawn(random, "0123456789", 19)
              + drawn(random, "...,e", 1)
              + drawn(random, "00123456789", 12));
    }
    List<PackedCells> parts = List.of(new PackedCells(), new PackedCells());
    for (int row = 0; row < texts.size(); row++) {
      parts
          .get(2 * row / texts.size())
          .add(texts.get(row).toCharArray(), 0, texts.get(row).length());
    }
    PackedCells cells = PackedCells.joined(parts);
    for (int row = 0; row < texts.size(); row++) {
      String text = texts.get(row);
      assertEquals(text, cells.text(row));
      assertEquals(Labels.plainInteger(text), cells.wholeNumber(row), text);
      for (char mark : ".,".toCharArray()) {
        assertEquals(
            Decimals.plain(text.toCharArray(), 0, text.length(), mark),
            cells.value(row, mark),
            text);
      }
    }
  }

  private static List<List<String>> rows(String text, char separator) {
    List<List<String>> rows = new ArrayList<>();
    Delimited.parseLines(text, separator, Delimited.Shortcut.NONE, row -> rows.add(List.of(row)));
    return rows;
  }

  @ParameterizedTest
  @ValueSource(chars = {',', ';', '\t', '|'})
  void plainLinesAreSplitAsTheFullParserSplitsThem(char separator) {
    Random random = new Random(separator);
    Supplier<String> cell =
        () ->
            switch (random.nextInt(12)) {
              case 0 -> drawn(random, "a\" \n", 4);
              case 1, 2, 3 -> '"' + drawn(random, "a1 " + separator, 3) + '"';
              default -> drawn(random, "a1 \t.", 3);
            };
    for (int trial = 0; trial < 1000; trial++) {
      String text =
          Stream.generate(
                  () ->
                      Stream.generate(cell)
                              .limit(1 + random.nextInt(3))
                              .collect(Collectors.joining(String.valueOf(separator)))
                          + "\n")
              .limit(4)
              .collect(Collectors.joining());
      // A doubled quote in the first line sends all the others to the full parser.
      List<List<String>> expected = rows("\"a\"\"b\"\n" + text, separator);
      assertEquals(expected.subList(1, expected.size()), rows(text, separator), text);
    }
  }

  @Test
  void noLineIsLostWhereTheBufferEndsOrTheFullParserTakesOver() {
    IntFunction<String> name = row -> row == 25_000 ? "two\nlines" : "pupil " + row;
    String text =
        IntStream.range(0, 30_000)
            .mapToObj(row -> row + ",\"" + name.apply(row) + "\"")
            .collect(Collectors.joining("\n"));
    assertEquals(
        IntStream.range(0, 30_000)
            .mapToObj(row -> List.of(String.valueOf(row), name.apply(row)))
            .toList(),
        rows(text, ','));
  }
}
