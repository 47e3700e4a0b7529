package dev.spscore.sample;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.spscore.testing.BinaryFixtures;
import dev.spscore.testing.Cli;
import dev.spscore.testing.Formats;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Whatever a binary file holds, it is read or refused, in a small heap and in good time. */
class FuzzTest {
  private static final int DRAWS = Integer.getInteger("fuzz.draws", 400);

  @TempDir Path folder;

  @Test
  void damagedFilesAreReadOrRefused() throws Exception {
    Path log = folder.resolve("log");
    Process child =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx96m",
                "-XX:TieredStopAtLevel=1",
                "-Dfuzz.draws=" + DRAWS,
                "-cp",
                System.getProperty("java.class.path"),
                FuzzTest.class.getName(),
                folder.toString())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      assertTrue(child.waitFor(DRAWS / 2, TimeUnit.SECONDS), "A file was still being read.");
      assertEquals(0, child.exitValue(), Files.readString(log));
    } finally {
      child.destroyForcibly();
    }
  }

  public static void main(String[] arguments) throws IOException {
    Map<String, byte[]> seeds = new TreeMap<>();
    for (String name :
        List.of(
            "v114.dta",
            "v117.dta",
            "v118-big-endian.dta",
            "v119.dta",
            "shapefile.zip",
            "deflate64.xlsx")) {
      seeds.put(name, Files.readAllBytes(Formats.FOLDER.resolve(name)));
    }
    try (InputStream in =
        new GZIPInputStream(Files.newInputStream(Formats.FOLDER.resolve("map.gpkg.gz")))) {
      seeds.put("map.gpkg", in.readAllBytes());
    }
    try (java.util.zip.ZipFile zip =
        new java.util.zip.ZipFile(Formats.FOLDER.resolve("shapefile.zip").toFile())) {
      for (String name : List.of("cells.dbf", "cells.shp")) {
        seeds.put(name, zip.getInputStream(zip.getEntry("map/" + name)).readAllBytes());
      }
    }
    seeds.put("w.swm", BinaryFixtures.swm(new double[][] {{0, 1, 2}, {1, 0, 0}, {0, 3, 0}}, false));
    Random random = new Random(1);
    for (Map.Entry<String, byte[]> seed : seeds.entrySet()) {
      String name = seed.getKey();
      String flags =
          name.endsWith("swm")
              ? "--weights"
              : name.matches(".*(shp|gpkg|zip)")
                  ? "--id id --contiguity rook --data"
                  : name.endsWith("dta")
                      ? "--id id --groups size,note,x --data"
                      : "--id id --groups town --data";
      Set<Integer> outcomes = new HashSet<>();
      // The last draw leaves the file whole, as a shapefile needs its dbf.
      for (int draw = DRAWS; draw >= 0; draw--) {
        Cli run =
            Cli.run(
                "weights",
                flags,
                Cli.write(
                    Path.of(arguments[0]),
                    name,
                    draw == 0 ? seed.getValue() : damaged(seed.getValue(), random)));
        assertTrue(
            run.status() == 0 || (run.status() == 2 && !run.err().contains("memory")),
            name + ", draw " + draw + ": " + run.err());
        outcomes.add(run.status());
      }
      assertEquals(Set.of(0, 2), outcomes, name);
    }
  }

  private static byte[] damaged(byte[] whole, Random random) {
    byte[] bytes =
        Arrays.copyOf(
            whole, random.nextInt(8) == 0 ? 1 + random.nextInt(whole.length) : whole.length);
    for (int change = random.nextInt(4); change >= 0; change--) {
      // Headers and padding make up most of a file, so aim near its start, or at what is not zero.
      int at = random.nextInt(random.nextInt(3) == 0 ? Math.min(bytes.length, 200) : bytes.length);
      for (int tries = 0; bytes[at] == 0 && at >= 200 && tries < 9; tries++) {
        at = random.nextInt(bytes.length);
      }
      Arrays.fill(
          bytes,
          at,
          Math.min(bytes.length, at + 1 + random.nextInt(4)),
          (byte) new int[] {0, 0x7f, 0xff, random.nextInt()}[random.nextInt(4)]);
    }
    return bytes;
  }
}
