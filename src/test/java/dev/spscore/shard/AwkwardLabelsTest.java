package dev.spscore.shard;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;

/** Labels, ids and codes as real data have them, in memory and on shards. */
class AwkwardLabelsTest extends OnShards {
  private static final String PANEL =
      " --id id --time year --groups room --formula y~x|school+year --tests fe-lm-error";

  /** Forty pupils over three years. The function gives the id, year, room and school of a row. */
  private static String panel(String name, IntFunction<String> labels) {
    Random random = new Random(1);
    return "diagnose --data "
        + table(
            name,
            "id,year,room,school,x,y",
            120,
            row -> labels.apply(row) + "," + random.nextInt(50) + "," + random.nextInt(90))
        + PANEL;
  }

  private static String plain(int row) {
    return row / 3 + "," + (2008 + row % 3) + "," + row / 15 + "," + row / 30;
  }

  @Test
  void spellingsOfOneLabelAreOneLabel() {
    JsonNode expected = inMemory(panel("plain", AwkwardLabelsTest::plain));
    List<String> days = List.of("-01-01", "-01-01 00:00:00", "-01-01T00:00:00.000Z", "/1/1");
    String flags =
        panel(
            "spelled",
            row ->
                row / 3
                    + (row % 2 == 0 ? "" : ".0")
                    + ","
                    + (2008 + row % 3)
                    + days.get(row % 4)
                    + (row % 5 == 0 ? ",Room\u00a0" : ",Room ")
                    + row / 15
                    + (row % 7 == 0 ? ",E\u0301cole" : ",\u00c9cole\u200b")
                    + row / 30);
    for (JsonNode result : onBothRoutes(flags)) {
      assertSameTests(expected, result);
      assertEquals(expected.get("notes"), result.get("notes"));
    }
  }

  @Test
  void aFullRowIsDataThoughItStartsLikeAComment() {
    JsonNode expected = inMemory(panel("plain", AwkwardLabelsTest::plain));
    for (JsonNode result :
        onBothRoutes(
            panel(
                "hashes",
                row ->
                    (row == 7 ? "# one, two, three, four, five, six\n# 2" : "# " + row / 3)
                        + plain(row).replaceFirst("\\d+", "")))) {
      assertSameTests(expected, result);
      assertNoted(result, "Skipped as remarks", "'# one'");
    }
  }
}
