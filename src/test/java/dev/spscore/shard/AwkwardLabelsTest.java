package dev.spscore.shard;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.spscore.InputException;
import dev.spscore.api.Fit;
import dev.spscore.api.Regression;
import dev.spscore.api.Spscore;
import dev.spscore.option.Distribute;
import dev.spscore.option.Model;
import dev.spscore.testing.Cli;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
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

  @Test
  void namedCodesAreMissingValues() {
    IntFunction<String> rest = row -> "," + row * row % 23 + "," + row * 7 % 31;
    String flags = " --groups room --formula y~x+z --tests lm-error";
    JsonNode expected =
        inMemory(
            "diagnose --data "
                + table(
                    "blank",
                    "room,x,z,y",
                    120,
                    row ->
                        (row % 17 == 0 ? "" : row / 6)
                            + ","
                            + (row % 9 == 0 ? "" : row % 13)
                            + rest.apply(row))
                + flags);
    String coded =
        "diagnose --data "
            + table(
                "coded",
                "room,x,z,y",
                120,
                row ->
                    (row % 17 == 0 ? "None" : row / 6)
                        + ","
                        + (row % 18 == 0 ? "-999.0" : row % 9 == 0 ? 16 : row % 13)
                        + rest.apply(row))
            + flags;
    for (JsonNode result : onBothRoutes(coded + " --missing -999,None,X=16")) {
      assertSameTests(expected, result);
      assertNoted(result, "Dropped 21 rows", "x: 14");
    }
    Cli.run(data.flags(coded), "--missing age=99").assertRefused("no column 'age'");
  }

  @Test
  void inATypedSourceTheTextNaIsAValueUnlessItStandsAmongNumbers() {
    // The last partition holds nothing but Namibia.
    Dataset<Row> frame =
        spark
            .range(0, 120, 1, 3)
            .selectExpr(
                "id",
                "if(id < 80, concat('C', id % 8), 'NA') as iso",
                "if(id = 5, 'NA', string(id * id % 17 / 2)) as x",
                "id * 7 % 31 as y");
    for (Distribute route : List.of(Distribute.NEVER, Distribute.ALWAYS)) {
      Fit fit =
          Spscore.on(spark)
              .withDistribute(route)
              .fit(Regression.of(frame, "y ~ x | iso"), Model.OLS);
      assertEquals(119, Cli.parse(fit.toJson()).get("rows").asInt());
    }
  }

  @Test
  void periodsThatAreWordsGetAWarningAboutTheirOrder() {
    List<String> months = List.of("Jan", "Feb", "Mar");
    for (JsonNode result :
        onBothRoutes(
            panel(
                "months",
                row -> plain(row).replace("," + (2008 + row % 3), "," + months.get(row % 3))))) {
      assertNoted(result, "'year' were put in alphabetical order: 'Feb', 'Jan', 'Mar'");
    }
  }

  @Test
  void labelsThatProbablyMisleadAreNamedWithTheRemedy() {
    String flags =
        panel(
            "suspect",
            row ->
                String.join(
                    ",",
                    (row == 4 ? "P" : "p") + row / 3,
                    "" + (2008 + row % 3),
                    row < 15
                        ? "None"
                        : row % 30 == 16 ? "0" + row / 15 : row == 100 ? "6.00" : "" + row / 15,
                    row < 30 ? "-999" : "3.6000" + row / 30 + "E+11"));
    for (JsonNode result : onBothRoutes(flags)) {
      assertNoted(
          result,
          "'id' has labels that differ only",
          "'P1' and 'p1'",
          "'01' and '1'",
          "'6' and '6.00'",
          "'room' holds 'None'",
          "--missing 'room=None'",
          "--missing 'school=-999'",
          "such as '3.60001E+11'");
    }
    assertTrue(Cli.run(data.flags(flags)).out().contains("- The column 'room' holds 'None'"));
  }

  @Test
  void roundedIdsAreNamedAsTheCauseOfRepeats() {
    for (Distribute route : List.of(Distribute.NEVER, Distribute.ALWAYS)) {
      for (String id :
          List.of(
              "float(id + 16777216)",
              "double(id + 9007199254740992)",
              "id div 3 * 32 + 360000000")) {
        Regression regression =
            Regression.of(
                    spark
                        .range(0, 120, 1, 2)
                        .selectExpr(id + " as id", "id % 7 as x", "id % 5 as y"),
                    "y ~ x")
                .withId("id");
        String message =
            assertThrows(
                    InputException.class,
                    () -> Spscore.on(spark).withDistribute(route).fit(regression, Model.OLS),
                    route + " " + id)
                .getMessage();
        assertTrue(
            message.contains("repeated ids") && message.contains("seem to have been rounded"),
            message);
      }
    }
  }

  @Test
  void codesFarOutsideAColumnAndDigitsStoredAsTextAreNoted() {
    Dataset<Row> frame =
        spark
            .range(0, 300, 1, 3)
            .selectExpr(
                "if(id % 50 = 0, -999, if(id = 7, 999, id % 13)) as x",
                "string(id % 4 * 10) as region", "id % 100 as age", "id * id % 17 as y");
    for (Distribute route : List.of(Distribute.NEVER, Distribute.ALWAYS)) {
      JsonNode fit =
          Cli.parse(
              Spscore.on(spark)
                  .withDistribute(route)
                  .fit(Regression.of(frame, "y ~ x + region + age"), Model.OLS)
                  .toJson());
      assertNoted(
          fit,
          "-999 in 6 rows and 999 in 1 row",
          "from 0 to 12",
          "--missing 'x=-999,x=999'",
          "factor(region)");
      assertEquals(2, fit.get("notes").size());
    }
  }

  @Test
  void theHeaderCountsTheGroupsAndGivesTheirSizes() {
    String flags =
        "diagnose --groups room --formula y~x --tests lm-error --data "
            + table(
                "sizes",
                "room,x,y",
                100,
                row -> (int) Math.sqrt(row) + "," + row % 7 + "," + row % 11);
    for (JsonNode result : onBothRoutes(flags)) {
      assertEquals(
          Cli.parse("{\"count\":10,\"smallest\":1,\"median\":9,\"largest\":19}"),
          result.at("/weights/groups"));
    }
    assertTrue(
        Cli.run(data.flags(flags))
            .out()
            .contains("groups by room; 10 groups of 1 to 19 (median 9),"));
  }
}
