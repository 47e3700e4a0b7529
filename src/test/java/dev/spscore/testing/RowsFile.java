package dev.spscore.testing;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import dev.spscore.numeric.Vectors;
import dev.spscore.support.Lists;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A file of results for each row, by the keys in its first columns. */
public record RowsFile(List<String> columns, Map<String, double[]> rows) {
  public static RowsFile read(Path file, int keys) {
    try {
      List<String[]> lines = Lists.map(Files.readAllLines(file), line -> line.split(",", -1));
      Map<String, double[]> rows = new LinkedHashMap<>();
      for (String[] cells : lines.subList(1, lines.size())) {
        double[] values =
            Vectors.of(
                cells.length - keys,
                j -> cells[keys + j].isEmpty() ? Double.NaN : Double.parseDouble(cells[keys + j]));
        assertEquals(null, rows.put(String.join(",", Arrays.copyOf(cells, keys)), values));
      }
      return new RowsFile(List.of(lines.get(0)).subList(keys, lines.get(0).length), rows);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Runs a command with --rows. */
  public static RowsFile of(Path folder, int keys, Object... command) {
    Path file = folder.resolve("rows-written.csv");
    Cli.json(Stream.concat(Arrays.stream(command), Stream.of("--rows", file)).toArray());
    return read(file, keys);
  }

  public double value(String row, String column) {
    return rows.get(row)[columns.indexOf(column)];
  }

  public double[] column(String name) {
    return Vectors.of(rows.keySet(), row -> value(row, name));
  }

  /** Each of its rows, in those of its columns that the other has, of which there must be some. */
  public void assertWithin(RowsFile actual, double tolerance) {
    List<String> shared = Lists.filter(columns, actual.columns::contains);
    assertFalse(shared.isEmpty() || rows.isEmpty());
    for (String column : shared) {
      double size = Math.max(1, Vectors.largestMagnitude(column(column)));
      rows.keySet()
          .forEach(
              row ->
                  assertEquals(
                      value(row, column),
                      actual.value(row, column),
                      tolerance * size,
                      column + " of " + row));
    }
  }
}
