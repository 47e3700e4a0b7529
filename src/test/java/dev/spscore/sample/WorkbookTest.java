package dev.spscore.sample;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.spscore.testing.BinaryFixtures;
import dev.spscore.testing.Cli;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Workbooks as programs other than Excel write them. No row or cell here says where it is. */
class WorkbookTest {
  private static final String FIT = "fit --model ols --formula y~x|day --data";
  @TempDir Path folder;

  /** In which y is x times that slope, but for a disturbance that has nothing to do with x. */
  private static String sheet(int slope, IntFunction<String> x) {
    return Stream.of("day", "x", "y")
            .map(
                name ->
                    "<c t=\"inlineStr\"><is><r><t>"
                        + name
                        + "</t></r><rPh><t>guide</t></rPh></is></c>")
            .collect(Collectors.joining("", "<row>", "</row>"))
        + IntStream.range(0, 8)
            .mapToObj(
                row ->
                    "<row><c t=\"d\"><v>2020-01-0"
                        + (1 + row / 4)
                        + (row % 2 == 0 ? "" : "T00:00:00")
                        + "</v></c><c>"
                        + x.apply(row % 4)
                        + "</c><c><v>"
                        + (slope * (row % 4) + (row % 4 % 3 == 0 ? 1 : 0))
                        + "</v></c></row>")
            .collect(Collectors.joining());
  }

  @Test
  void theVisibleSheetIsReadUnlessAHiddenOneIsNamed() throws IOException {
    IntFunction<String> stored = x -> "<f>A1</f><v>" + x + "</v>";
    Path file =
        Cli.write(
            folder,
            "d.xlsx",
            BinaryFixtures.workbook(
                List.of("name=\"old\" state=\"hidden\"", "name=\"new\""),
                List.of(sheet(2, stored), sheet(3, stored))));
    assertEquals(3, Cli.json(FIT, file).at("/coefficients/x/estimate").asDouble(), 1e-12);
    assertEquals(2, Cli.json(FIT, file).at("/absorbed/rank").asInt());
    assertEquals(
        2, Cli.json(FIT, file, "--sheet old").at("/coefficients/x/estimate").asDouble(), 1e-12);
  }

  @Test
  void formulasWithoutValuesAreNamed() throws IOException {
    Path file =
        Cli.write(
            folder,
            "d.xlsx",
            BinaryFixtures.workbook(
                List.of("name=\"data\""), List.of(sheet(2, x -> "<f>A1</f><v/>"))));
    Cli.run(FIT, file)
        .assertRefused("column 2 has 8 formulas without a stored value, from row 2 on", "save it");
    assertEquals(8, Cli.json("fit --model ols --formula y~1|day --data", file).get("rows").asInt());
  }
}
