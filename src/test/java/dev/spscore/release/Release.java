package dev.spscore.release;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.spscore.testing.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What one release promised, as recorded in a folder of src/test/resources/releases. */
record Release(Path folder) {
  private static final Map<String, Double> TOLERANCES = Map.of("exact", 1e-9, "search", 1e-6);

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
        .map(line -> line.split(" +", 4))
        .filter(parts -> parts[0].equals(call.name))
        .collect(Collectors.toMap(parts -> parts[1], parts -> parts[2]));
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
    return folder;
  }

  /** Records the code as it stands in the folder given, which must hold commands.txt. */
  public static void main(String[] arguments) throws IOException {
    Release release = new Release(Path.of(arguments[0]));
    Path inputs = writeInputs(Files.createTempDirectory("release"));
    Files.write(release.folder.resolve("signatures.txt"), Signatures.current());
    Files.createDirectories(release.folder.resolve("outputs"));
    for (Call call : release.calls()) {
      Path stored = call.keepsCheckpoint() ? release.checkpoint(call) : release.output(call);
      Files.writeString(release.output(call), call.run(inputs, stored));
    }
  }
}
