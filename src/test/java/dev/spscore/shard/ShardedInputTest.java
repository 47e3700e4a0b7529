package dev.spscore.shard;

import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.spscore.api.DiagnoseOptions;
import dev.spscore.api.Diagnosis;
import dev.spscore.api.Regression;
import dev.spscore.api.SpatialWeights;
import dev.spscore.api.Spscore;
import dev.spscore.io.InputFile;
import dev.spscore.option.Distribute;
import dev.spscore.testing.Cli;
import dev.spscore.testing.Formats;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;

/** The rules for input hold when the executors read it. */
class ShardedInputTest extends OnShards {
  private static final String GROUPS =
      " --id id --groups room --formula y~x --tests lm-error,lm-lag";

  private static List<String> lines(String name) throws IOException {
    return new ArrayList<>(Files.readAllLines(data.folder().resolve(name + ".csv")));
  }

  private static void write(String name, List<String> lines) throws IOException {
    Files.write(data.folder().resolve(name + ".csv"), lines);
  }

  private static Cli run(String flags) {
    return Cli.run(data.flags(flags), "--distribute always --partitions 2 --quiet");
  }

  private static String withCell(String line, int column, String cell) {
    String[] cells = line.split(",");
    cells[column] = cell;
    return String.join(",", cells);
  }

  @Test
  void strayWordsAndRepeatedIdsAreCountedAndNamed() throws IOException {
    List<String> lines = lines("section");
    IntStream.of(9, 200, 400)
        .forEach(row -> lines.set(row, withCell(lines.get(row), 10, row == 9 ? "1;5" : "absent")));
    write("words", lines);
    run("diagnose --data @words" + GROUPS)
        .assertRefused("column 'x': 3 cells are not finite numbers", "'1;5', 'absent'");
    run("diagnose --data @panel --id name --groups room --formula y~x")
        .assertRefused("repeated ids: 'p", "and 835 more", "--time");
    lines.set(9, "1,2,3");
    write("short", lines.subList(0, 100));
    write("cut", List.of(lines.get(0), lines.get(1), "A1234", lines.get(2)));
    run("diagnose --data @cut" + GROUPS).assertRefused("the line 'A1234' has 1 field");
    run("diagnose --data @short" + GROUPS).assertRefused("the line '1,2,3' has 3 fields");
    run("diagnose --data @section --id id --groups room --formula log(x)~z")
        .assertRefused("id '", "a logarithm needs a positive value");
  }

  @Test
  void missingRowsIslandsAndUnknownIdsAreReported() throws IOException {
    List<String> links = lines("links");
    links.addAll(List.of("7,nowhere,1", "0010,9000,1", "13,13,5"));
    write("more", links);
    String flags = "diagnose --data @section --id id --formula y~x --tests lm-error --weights ";
    assertNoted(
        sharded(flags + "@more"),
        "Dropped 7 rows with missing values (y: 7): id '",
        "Cut 2 units of",
        "'9000', 'nowhere'",
        "Dropped ",
        "self-link",
        "(islands) stay in the sample with a row of zeros: '22', '181'");
    write("others", links.stream().filter(link -> !link.matches("(.*,)?(16|19),.*")).toList());
    run(flags + "@others").assertRefused("2 ids of the 413", "'16', '19'", "'nowhere'");
    write("swapped", List.of("src_id,nbr_id", "7,10", "10,7"));
    run("diagnose --data @section --id px --formula y~x --link-columns src_id,nbr_id --weights @swapped")
        .assertRefused("--id");
    links.add("7,10,2");
    write("twice", links);
    run(flags + "@twice").assertRefused("1 link repeated, from '7'");
    links.add("7,400,-2");
    write("negative", links);
    run(flags + "@negative").assertRefused("the link from '7' to '400'", "negative");
  }

  @Test
  void partsMayDifferAsTheyMayInMemory() throws IOException {
    List<String> lines = lines("section");
    Path parts = Files.createDirectories(data.folder().resolve("parts.csv"));
    Function<List<String>, String> text = some -> String.join("\r\n", some) + "\r\n";
    Cli.write(
        Files.createDirectories(parts.resolve("wave=a b")),
        "part-0.csv",
        "\ufeffA title\r\n" + text.apply(lines.subList(0, 100)) + "# a remark\r\n");
    Cli.write(parts.resolve("wave=a b"), "part-1.csv", text.apply(lines.subList(100, 200)));
    List<String> reversed =
        Stream.concat(lines.stream().limit(1), lines.stream().skip(200))
            .map(
                line -> {
                  List<String> cells = Arrays.asList(line.replace("p", "é").split(","));
                  Collections.reverse(cells);
                  return String.join(";", cells).replace("éy;éx", "py;px");
                })
            .toList();
    try (OutputStream out =
        new java.util.zip.GZIPOutputStream(
            Files.newOutputStream(
                Files.createDirectories(parts.resolve("wave=c")).resolve("part-0.csv.gz")))) {
      out.write(text.apply(reversed).getBytes(InputFile.WESTERN));
    }
    String flags =
        "diagnose --data @parts --id name --groups room --formula y~x+wave --tests lm-error,lm-lag";
    JsonNode actual = sharded(flags);
    assertSameTests(inMemory(flags), actual);
    assertNoted(
        actual,
        "Read 3 files",
        "Windows-1252",
        "'# a remark'",
        "Skipped 1 line above the header",
        "have no header");
  }

  @Test
  void framesTablesParquetAndFilesOfTheDriverAreSharded() {
    JsonNode expected =
        inMemory(
            "diagnose --data @section --id id --weights @links --formula y~x+z --tests slm-lag");
    Dataset<Row> frame =
        spark
            .read()
            .option("header", true)
            .option("inferSchema", true)
            .option("nullValue", "NA")
            .csv(data.flags("@section"))
            .repartition(3);
    Dataset<Row> edges = spark.read().option("header", true).csv(data.flags("@links"));
    Diagnosis diagnosis =
        Spscore.on(spark)
            .withDistribute(Distribute.ALWAYS)
            .withPartitions(2)
            .diagnose(
                Regression.of(
                        frame.selectExpr("id", "y", "array(x, z) as features"), "y ~ features")
                    .withId("id")
                    .withWeights(SpatialWeights.fromEdges(edges)),
                DiagnoseOptions.defaults().withTests("slm-lag"));
    assertTrue(diagnosis.isSharded());
    assertAgree(expected.get("tests"), Cli.parse(diagnosis.toJson()).get("tests"), 1e-9, "frames");
    frame.write().parquet(data.flags("@parquet"));
    edges.createOrReplaceTempView("edges");
    assertAgree(
        expected.get("tests"),
        sharded(
                "diagnose --data @parquet --id id --weights table:edges --formula y~x+z --tests slm-lag")
            .get("tests"),
        1e-9,
        "Parquet");
    String shapes =
        "diagnose --data "
            + Formats.FOLDER
            + "/shapefile.zip --id id --contiguity rook --formula y~x --tests slm-lag";
    assertSameTests(inMemory(shapes), sharded(shapes));
  }

  @Test
  void whatCannotRunOnShardsIsNamedWithTheReason() {
    String rooms = "diagnose --data @section --groups room --formula y~x ";
    run(rooms + "--tests opg-error")
        .assertRefused("opg-error", "no order of the units", "--distribute never");
    run(rooms + "--bootstrap 99").assertRefused("needs --id");
    run(rooms + "--id id --bootstrap 99 --scheme rr")
        .assertRefused("the only scheme there is wild");
    run("diagnose --data @panel --id id --time year --effects random --groups room --formula y~x")
        .assertRefused("only under fixed effects");
    run("diagnose --data @section --weights @links --formula y~x").assertRefused("need --id");
    run("fit --model lag --data @section --id id --weights @links --formula y~x")
        .assertRefused("--groups");
    run("fit --model lag --data @section --id id --groups room --formula y~x|cohort")
        .assertRefused("biased by the number of effects");
    run("diagnose --data @panel --id id --time year --groups room --formula y~x|id+steady:year")
        .assertRefused("no variation");
    run("diagnose --data @panel --id id --time year --groups room --formula y~x|id+moving:kind:year --tests het-lag")
        .assertRefused("two large sets of effects cross");
  }

  @Test
  void negativeCaseWeightsAreCountedOverAllPieces() {
    String file =
        table(
            "negative",
            "id,room,w,y",
            60,
            row -> row + "," + row / 6 + "," + (row % 20 == 3 ? -1 : 2) + "," + Math.sin(row));
    run("diagnose --id id --groups room --formula y~1 --case-weights w --data " + file)
        .assertRefused("negative in 3 rows", "43");
  }
}
