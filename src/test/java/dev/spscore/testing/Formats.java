package dev.spscore.testing;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** One table on a 5 by 5 grid, as other programs save it. The folder's make.py wrote the files. */
public final class Formats {
  public static final Path FOLDER = Path.of("src/test/resources/formats");
  public static final Path PLAIN = FOLDER.resolve("plain.csv");

  private Formats() {}

  public static boolean touch(int a, int b) {
    return Math.abs(a % 5 - b % 5) + Math.abs(a / 5 - b / 5) == 1;
  }

  /** A row for each of the 80 rook links, with FROM, TO and ROW replaced. Ids count from 101. */
  public static List<String> links(String header, String pattern) {
    List<String> lines = new ArrayList<>();
    for (int link = 0; link < 625; link++) {
      if (touch(link / 25, link % 25)) {
        lines.add(
            pattern
                .replace("FROM", "" + (101 + link / 25))
                .replace("TO", "" + (101 + link % 25))
                .replace("ROW", "" + (lines.size() + 1)));
      }
    }
    if (!header.isEmpty()) {
      lines.add(0, header);
    }
    return lines;
  }

  /** What a diagnosis computed, without what it says of its files. */
  public static JsonNode numbers(Object... arguments) {
    return ((com.fasterxml.jackson.databind.node.ObjectNode)
            Cli.json(
                Stream.concat(
                        Stream.of(
                            "diagnose --formula y~x+count --tests moran,lm-lag,slm-opg-error"),
                        Stream.of(arguments))
                    .toArray()))
        .retain("n", "tests", "regression");
  }

  public static JsonNode onRook(Path folder) {
    return numbers(
        "--id id --data",
        PLAIN,
        "--weights",
        Cli.write(folder, "rook.csv", String.join("\n", links("src,dst", "FROM,TO"))));
  }
}
