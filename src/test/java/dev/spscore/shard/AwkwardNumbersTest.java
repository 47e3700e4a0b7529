package dev.spscore.shard;

import com.fasterxml.jackson.databind.JsonNode;
import dev.spscore.testing.Cli;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Columns whose size, precision or role once gave a wrong number, in memory and on shards. */
class AwkwardNumbersTest extends OnShards {
  private static final String OLS = "fit --model ols --data ";

  /** Writes a file with a line for each of that many rows, and returns its name in flags. */
  private static String table(String name, String header, int rows, IntFunction<String> line) {
    Cli.write(
        data.folder(),
        name + ".csv",
        IntStream.range(0, rows)
            .mapToObj(line)
            .collect(Collectors.joining("\n", header + "\n", "\n")));
    return "@" + name;
  }

  private static List<JsonNode> onBothRoutes(String flags) {
    return List.of(inMemory(flags), sharded(flags));
  }

  @Test
  void aRegressorFarFromZeroHasTheSlopeOfItsDeviations() {
    Random random = new Random(1);
    String file =
        table(
            "origin",
            "worker,firm,near,far,y",
            4000,
            row -> {
              int near = random.nextInt(9);
              return row / 4
                  + ","
                  + random.nextInt(600)
                  + ","
                  + near
                  + ","
                  + (1_700_000_000 + near)
                  + ","
                  + (near + random.nextGaussian());
            });
    for (String effects : List.of("|worker+firm", "|worker", "")) {
      JsonNode expected =
          inMemory(OLS + file + " --formula y~near" + effects).at("/coefficients/near");
      String flags = OLS + file + " --formula y~far" + effects;
      assertAgree(expected, inMemory(flags).at("/coefficients/far"), 1e-6, effects);
    }
  }
}
