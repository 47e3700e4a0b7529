package dev.spscore.spark;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import com.fasterxml.jackson.databind.JsonNode;
import dev.spscore.testing.Cli;
import dev.spscore.testing.Formats;
import dev.spscore.testing.LocalSpark;
import dev.spscore.testing.Slow;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Parquet as other programs write it, and folders that only look like Parquet. */
@Slow
class SparkFilesTest {
  private static final String GROUPS = "--id id --groups town --data";

  @TempDir Path folder;

  @Test
  void geoParquetGivesItsShapesAndOddColumnsDoNoHarmUntilUsed() throws IOException {
    JsonNode rook = Formats.onRook(folder);
    assertEquals(
        rook,
        Formats.numbers("--id id --contiguity rook --data", Formats.FOLDER.resolve("geo.parquet")));
    for (String weights : List.of("edges.parquet", "matrix.parquet")) {
      assertEquals(
          rook,
          Formats.numbers(
              "--id id --data", Formats.PLAIN, "--weights", Formats.FOLDER.resolve(weights)));
    }
    Path times =
        Files.copy(
            Formats.FOLDER.resolve("times.parquet"),
            Files.createDirectory(folder.resolve("run [1] *{a}?")).resolve("d[0].parquet"));
    // A pattern would match this one instead.
    Cli.write(times.getParent().getParent(), "run 1 a", "");
    for (Path path : List.of(times, times.getParent())) {
      assertEquals(Formats.numbers(GROUPS, Formats.PLAIN), Formats.numbers(GROUPS, path));
    }
    Cli.run("weights --groups when --data", times).assertRefused("'when'", "coerce_timestamps");
  }

  @Test
  void geoParquetsPrimaryColumnNativeEncodingsAndUnitsAreHonoured() {
    SparkSession spark = LocalSpark.start();
    try {
      String data = "--id id --data " + Formats.FOLDER.resolve("native.parquet");
      assertEquals(Formats.onRook(folder), Formats.numbers("--contiguity rook", data));
      assertNotEquals(
          Formats.onRook(folder), Formats.numbers("--contiguity rook --geometry geometry", data));
      for (String shapes : List.of("cell", "geometry", "centre")) {
        String notes =
            Cli.json("weights --knn 2 --metric planar --geometry", shapes, data)
                .get("notes")
                .toString();
        assertEquals(!shapes.equals("cell"), notes.contains("are degrees"), notes);
      }
    } finally {
      spark.stop();
    }
  }

  @ParameterizedTest
  @CsvSource({
    "_delta_log/0.json, Delta",
    "metadata/v1.metadata.json, Iceberg",
    ".hoodie/hoodie.properties, Hudi"
  })
  void aTableWithALogIsNeverReadAsPlainParquet(String log, String kind) throws IOException {
    Path part = Files.createDirectories(folder.resolve("data/year=1"));
    Files.copy(Formats.FOLDER.resolve("geo.parquet"), part.resolve("part-0.parquet"));
    Files.createDirectories(folder.resolve(log).getParent());
    Files.createFile(folder.resolve(log));
    Cli.run("weights", GROUPS, folder).assertRefused(kind, "deleted rows");
    Cli.run("weights --weights", part).assertRefused("inside the " + kind);
  }

  @ParameterizedTest
  @CsvSource({
    "C:\\my data\\100%.parquet, \\, /C:/my data/100%.parquet",
    "/data/a\\b.parquet, /, /data/a\\b.parquet"
  })
  void localPathsOfEitherSystemAreHadoopPaths(String path, char separator, String expected) {
    java.net.URI address =
        new org.apache.hadoop.fs.Path(InputAccess.hadoopPath(path, separator)).toUri();
    assertEquals(List.of("file", expected), List.of(address.getScheme(), address.getPath()));
  }
}
