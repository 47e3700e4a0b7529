package dev.spscore.release;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.spscore.testing.Cli;
import dev.spscore.testing.LocalSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;

/** What one release promised, as recorded in a folder of src/test/resources/releases. */
record Release(Path folder) {
  private static final Map<String, Double> TOLERANCES = Map.of("exact", 1e-9, "search", 1e-6);
  private static final String STAR =
      "--data data-samples/star-kindergarten.csv --id pupil --groups teacher --formula math~small+girl+free_lunch|school";

  /** A line of commands.txt. The name ends in the format of the output, or of the written file. */
  record Call(String name, double tolerance, String arguments) {
    boolean writesWeights() {
      return arguments.contains("--write");
    }

    boolean keepsCheckpoint() {
      return arguments.contains("--checkpoint");
    }

    /** Runs it with {stored} at that path, and returns what it printed or wrote. */
    String run(Path inputs, Path stored) throws IOException {
      String line =
          arguments
              .replace("{columbus}", Cli.COLUMBUS)
              .replace("{produc}", Cli.PRODUC)
              .replace("{star}", STAR)
              .replace("{pupils}", "--data {inputs}/pupils.csv --id id --groups room")
              .replace("{panel}", "--data {inputs}/panel.csv --id id --time year")
              .replace("{sharded}", "--distribute always --partitions 2")
              .replace("{inputs}", inputs.toString())
              .replace("{stored}", stored.toString());
      Cli run = Cli.run(line, "--quiet --format", name.endsWith(".csv") ? "csv" : "json");
      assertEquals(0, run.status(), run.err());
      return writesWeights()
          ? Files.readString(stored)
          : run.out().replace(inputs.toString(), "{inputs}");
    }
  }

  static List<Release> all() throws IOException {
    try (Stream<Path> folders = Files.list(Path.of("src/test/resources/releases"))) {
      return folders.sorted().map(Release::new).toList();
    }
  }

  List<String> lines(String name) throws IOException {
    return Files.readAllLines(folder.resolve(name)).stream()
        .filter(line -> !line.isBlank() && !line.startsWith("#"))
        .toList();
  }

  List<Call> calls() throws IOException {
    return lines("commands.txt").stream()
        .map(line -> line.split(" +", 3))
        .map(parts -> new Call(parts[0], TOLERANCES.get(parts[1]), parts[2]))
        .toList();
  }

  Path output(Call call) {
    return folder.resolve("outputs").resolve(call.name);
  }

  Path checkpoint(Call call) {
    return folder.resolve("checkpoints").resolve(call.name.replaceFirst("\\.\\w+$", ""));
  }

  /** The fields of a call's output that were wrong, with their right values as JSON. */
  Map<String, String> corrections(Call call) throws IOException {
    return lines("corrections.txt").stream()
        .map(Pattern.compile("(\\S+) +(\\S+) +(\"[^\"]*\"|\\S+) +\\S.*")::matcher)
        .filter(line -> line.matches() && line.group(1).equals(call.name))
        .collect(Collectors.toMap(line -> line.group(2), line -> line.group(3)));
  }

  /** Writes the inputs that are too large to keep. java.util.Random is the same on every JDK. */
  static Path writeInputs(Path folder) throws IOException {
    Random random = new Random(7);
    StringBuilder grid = new StringBuilder("id,row,column,village,y,x\n");
    for (int i = 0; i < 35 * 35; i++) {
      int x = random.nextInt(100);
      int wave = 9 * Math.abs(i / 35 % 8 - 4) + 7 * Math.abs(i % 35 % 6 - 3);
      int y = x + wave + random.nextInt(120);
      grid.append(
          i + 1 + "," + i / 35 + "," + i % 35 + "," + i * i % 41 + "," + y + "," + x + "\n");
    }
    Files.writeString(folder.resolve("grid.csv"), grid);
    writeSchools(folder);
    return folder;
  }

  /** Pupils in rooms of unequal size, four rooms to a school; and four years of them, with gaps. */
  private static void writeSchools(Path folder) throws IOException {
    Random random = new Random(11);
    String header = "id,name,year,school,room,team,firm,cohort,kind,weight,instrument,x,z,y\n";
    StringBuilder pupils = new StringBuilder(header);
    StringBuilder panel = new StringBuilder(header);
    int id = 0;
    for (int room = 0; room < 96; room++) {
      int[] shocks = IntStream.range(0, 4).map(year -> random.nextInt(30)).toArray();
      for (int left = room == 50 ? 1 : 3 + random.nextInt(10); left > 0; left--) {
        int ability = random.nextInt(60);
        id += 1 + random.nextInt(3);
        for (int year = 0; year < 4; year++) {
          int instrument = random.nextInt(40);
          int x = instrument + room % 7 * 4 + random.nextInt(30);
          int z = random.nextInt(50);
          String row =
              Stream.of(
                      id,
                      "p" + id,
                      2001 + year,
                      room / 4,
                      room,
                      random.nextInt(80),
                      random.nextInt(700),
                      id % 5,
                      "abc".charAt(random.nextInt(3)),
                      1 + random.nextInt(4),
                      instrument,
                      x,
                      z,
                      x - z + room / 4 + shocks[year] + ability + random.nextInt(40))
                  .map(String::valueOf)
                  .collect(Collectors.joining(",", "", "\n"));
          pupils.append(year == 0 ? row : "");
          panel.append(random.nextInt(9) > 0 ? row : "");
        }
      }
    }
    Files.writeString(folder.resolve("pupils.csv"), pupils);
    Files.writeString(folder.resolve("panel.csv"), panel);
  }

  /** Records the code as it stands in the folder given, which must hold commands.txt. */
  public static void main(String[] arguments) throws IOException {
    Release release = new Release(Path.of(arguments[0]));
    Path inputs = writeInputs(Files.createTempDirectory("release"));
    Files.write(release.folder.resolve("signatures.txt"), Signatures.current());
    Files.createDirectories(release.folder.resolve("outputs"));
    SparkSession spark = LocalSpark.start();
    for (Call call : release.calls()) {
      Path stored = call.keepsCheckpoint() ? release.checkpoint(call) : release.output(call);
      Files.writeString(release.output(call), call.run(inputs, stored));
    }
    spark.stop();
  }
}
