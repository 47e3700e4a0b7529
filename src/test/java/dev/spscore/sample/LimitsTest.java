package dev.spscore.sample;

import dev.spscore.testing.Cli;
import dev.spscore.testing.Slow;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Damaged files of hundreds of megabytes are refused by name, in a heap of 256 MB. */
@Slow
class LimitsTest {
  private static final String ROWS = "g,x,y\n" + "1,2,3\n".repeat(2000);
  @TempDir Path folder;

  /** A gzip of the start, and then of 400 MB of the filling. */
  private Path write(String name, String start, String filling) throws IOException {
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    file.writeBytes(gzip(start));
    byte[] megabyte = gzip(filling.repeat((1 << 20) / filling.length()));
    IntStream.range(0, 400).forEach(i -> file.writeBytes(megabyte));
    return Cli.write(folder, name + ".gz", file.toByteArray());
  }

  private static byte[] gzip(String text) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(bytes)) {
      out.write(text.getBytes(StandardCharsets.UTF_8));
    }
    return bytes.toByteArray();
  }

  private void assertRefused(Path file, String phrase) throws Exception {
    Cli.inOwnProcess(folder, "-Xmx256m", "diagnose --groups g --formula y~x --data", file)
        .assertRefused(phrase);
  }

  @Test
  void blankLinesAnOpenQuoteAndAnEndlessCellEachHaveALimit() throws Exception {
    assertRefused(write("blank.csv", ROWS, "\n"), "more blank lines than the limit of 2,000,000");
    assertRefused(write("first.csv", "\n", ",,\n\n"), "more blank lines than the limit");
    assertRefused(
        write("quote.csv", ROWS + "1,\"2,3\n", "1,2,3\n"), "line 2002: a quote is not closed");
    assertRefused(
        write("cell.csv", ROWS + "1,", "a"), "line 2002: the line is longer than the limit");
    assertRefused(
        write("cell.geojson", "{\"features\": [{\"properties\": {\"g\": \"", "a"),
        "a cell is longer than the limit");
  }

  @ParameterizedTest
  @ValueSource(strings = {",", "\t"})
  void tooManyColumnsAreCalledThat(String separator) {
    Cli.run(
            "diagnose --groups g --formula y~x --data",
            Cli.write(
                folder,
                "wide.csv",
                ROWS.substring(0, 18)
                    .replace("\n", ",1".repeat(60_000) + "\n")
                    .replace(",", separator)))
        .assertRefused("more than the limit of 50,000 columns");
  }

  @Test
  void runningOutOfMemoryOnShardsGetsTheUsualAdvice() throws Exception {
    // Spark holds a whole line before we can measure it.
    Cli.inOwnProcess(
            folder,
            "-Xmx500m",
            "diagnose --groups g --formula y~x --quiet --distribute always --data",
            write("cell.csv", ROWS + "1,", "a"))
        .assertRefused("ran out of memory", "SPSCORE_MEMORY");
  }
}
