package dev.spscore.testing;

import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The report of a diagnosis, with the JSON of the same run. */
public record Page(String html, JsonNode result) {
  public static Page of(Path folder, Object... flags) {
    Path file = folder.resolve("report.html");
    JsonNode result =
        Cli.json(
            Stream.concat(Stream.of("diagnose --report", file), Arrays.stream(flags)).toArray());
    try {
      return new Page(Files.readString(file), result);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The first group of the first match. */
  public String find(String pattern) {
    Matcher match = Pattern.compile(pattern, Pattern.DOTALL).matcher(html);
    assertTrue(match.find(), pattern);
    return match.group(1);
  }

  /** From the chart whose title starts so. */
  public double[] numbers(String title, String pointer) {
    JsonNode list =
        Cli.parse(find("<figcaption>" + title + ".*?application/json\">(.*?)</script>"))
            .at(pointer);
    return IntStream.range(0, list.size()).mapToDouble(i -> list.get(i).asDouble()).toArray();
  }
}
