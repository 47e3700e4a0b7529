package dev.spscore.sample;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.spscore.geometry.PointNeighbours;
import dev.spscore.option.Metric;
import dev.spscore.testing.BinaryFixtures;
import dev.spscore.testing.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GeometryTest {
  /** 1 lies under 2 and 3, which meet it part-way along its edge. 4 touches 3 at a corner. */
  static final List<double[]> RINGS =
      List.of(box(0, 0, 2, 1), box(0, 1, 1, 2), box(1, 1, 2, 2), box(2, 2, 3, 3));

  @TempDir Path folder;

  private static double[] box(double left, double bottom, double right, double top) {
    return new double[] {left, bottom, left, top, right, top, right, bottom, left, bottom};
  }

  private static String points(int ring, String format) {
    return IntStream.range(0, 5)
        .mapToObj(
            i ->
                format
                    .replace("x", "" + RINGS.get(ring)[2 * i])
                    .replace("y", "" + RINGS.get(ring)[2 * i + 1]))
        .collect(Collectors.joining(","));
  }

  static String wkt() {
    return "id,geometry\n"
        + IntStream.range(0, 4)
            .mapToObj(i -> i + 1 + ",\"POLYGON ((" + points(i, "x y") + "))\"\n")
            .collect(Collectors.joining());
  }

  static String geoJson() {
    return IntStream.range(0, 4)
        .mapToObj(
            i ->
                "{\"type\":\"Feature\",\"properties\":{\"id\":"
                    + (i + 1)
                    + ",\"gap\":NaN},\"geometry\":{\"type\":\"Polygon\",\"coordinates\":[["
                    + points(i, "[x,y]")
                    + "]]}}")
        .collect(Collectors.joining(",", "{\"type\":\"FeatureCollection\",\"features\":[", "]}"));
  }

  private String links(Object... arguments) throws IOException {
    Path out = folder.resolve("out.csv");
    Cli.json(
        Stream.concat(Stream.of("weights --id id --write", out), Arrays.stream(arguments))
            .toArray());
    return Files.readAllLines(out).stream()
        .skip(1)
        .filter(line -> !line.endsWith(",0"))
        .map(line -> line.replaceAll(",1$", ""))
        .collect(Collectors.joining(" "));
  }

  @Test
  void polygonsTouchAlikeInEveryFormat() throws IOException {
    Cli.write(
        folder,
        "map.dbf",
        BinaryFixtures.dbase(
            Stream.of("id", "1", "2", "3", "4").map(cell -> new String[] {cell}).toList()));
    Path plain = Cli.write(folder, "plain.csv", "id\n4\n3\n2\n1\n");
    for (Path file :
        List.of(
            Cli.write(folder, "map.shp", BinaryFixtures.shapefile(RINGS)),
            Cli.write(folder, "map.geojson", geoJson()),
            Cli.write(folder, "map.csv", wkt()))) {
      assertEquals("1,2 1,3 2,1 2,3 3,1 3,2", links("--contiguity rook --data", file));
      assertEquals("1,2 1,3 2,1 2,3 3,1 3,2 3,4 4,3", links("--contiguity queen --data", file));
      assertEquals(
          "1,2 1,3 2,1 2,3 3,1 3,2", links("--contiguity rook --weights", file, "--data", plain));
    }
  }

  @Property(tries = 40, seed = "6")
  void theIndexFindsWhatAFullSearchFinds(
      @ForAll long seed, @ForAll Metric metric, @ForAll @IntRange(min = 1, max = 9) int k) {
    Random random = new Random(seed);
    int n = 150;
    // A coarse planar grid is full of ties and duplicates.
    double[] x =
        random
            .doubles(n, -180, 180)
            .map(value -> metric == Metric.PLANAR ? Math.rint(value / 30) : value)
            .toArray();
    double[] y =
        random
            .doubles(n, -90, 90)
            .map(value -> metric == Metric.PLANAR ? Math.rint(value / 15) : value)
            .toArray();
    BiFunction<Integer, Integer, Double> distance =
        (i, j) -> {
          double haversine =
              Math.pow(Math.sin(Math.toRadians(y[i] - y[j]) / 2), 2)
                  + Math.cos(Math.toRadians(y[i]))
                      * Math.cos(Math.toRadians(y[j]))
                      * Math.pow(Math.sin(Math.toRadians(x[i] - x[j]) / 2), 2);
          return metric == Metric.PLANAR
              ? Math.sqrt(Math.pow(x[i] - x[j], 2) + Math.pow(y[i] - y[j], 2))
              : 2 * 6371.0088 * Math.asin(Math.sqrt(haversine));
        };
    double band = metric == Metric.PLANAR ? k / 2.0 : 400.0 * k;
    Set<List<Integer>> nearest = new HashSet<>();
    Set<List<Integer>> within = new HashSet<>();
    PointNeighbours points = new PointNeighbours(x, y, metric);
    points.nearest(k, (i, j, length) -> nearest.add(List.of(i, j)));
    points.within(
        band,
        (i, j, length) -> {
          within.add(List.of(i, j));
          assertEquals(distance.apply(i, j), length, 1e-8);
        });
    IntFunction<Stream<List<Integer>>> others =
        i ->
            IntStream.range(0, n)
                .filter(j -> j != i)
                .boxed()
                .sorted(Comparator.comparing(j -> distance.apply(i, j)))
                .map(j -> List.of(i, j));
    assertEquals(
        IntStream.range(0, n)
            .boxed()
            .flatMap(i -> others.apply(i).limit(k))
            .collect(Collectors.toSet()),
        nearest);
    assertEquals(
        IntStream.range(0, n)
            .boxed()
            .flatMap(others::apply)
            .filter(pair -> distance.apply(pair.get(0), pair.get(1)) <= band)
            .collect(Collectors.toSet()),
        within);
  }

  @Test
  void tiesGoToTheEarlierIdDespiteRounding() throws IOException {
    Path file = Cli.write(folder, "line.csv", "id,x,y\n3,0.3,0\n2,0.2,0\n1,0.1,0\n");
    assertEquals("1,2 2,1 3,2", links("--coords x,y --metric planar --knn 1 --data", file));
    assertTrue(
        Cli.json("weights --id id --coords x,y --metric planar --knn 1 --data", file)
            .get("notes")
            .toString()
            .contains("1 unit had ties"));
    assertEquals(
        "1,2,0.25 2,1,0.25",
        links(
            "--coords x,y --metric planar --distance-band 2 --decay 2 --data",
            Cli.write(folder, "two.csv", "id,x,y\n1,0,0\n2,2,0\n3,9,9\n")));
  }

  @Test
  void faultsAreNamed() {
    Path file = Cli.write(folder, "points.csv", "id,x,y\na,10,95\nb,3,4\nc,3,4\n");
    String start = "weights --id id --coords x,y --knn 1 --data";
    Cli.run(start, file, "--metric great-circle").assertRefused("line 2", "latitude 95");
    Cli.run(start, file, "--metric planar --decay 1")
        .assertRefused("'b'", "'c'", "duplicate points");
    Cli.run(start, file).assertRefused("--metric");
    Cli.run(start.replace("1", "3"), file, "--metric planar").assertRefused("--knn 3");
    assertTrue(
        Cli.json(start, file, "--metric planar")
            .get("notes")
            .toString()
            .contains("duplicate points"));
    Cli.run(
            "weights --contiguity queen --data",
            Cli.write(folder, "bad.csv", "id,geometry\n1,POLYGON ((0 0\n"))
        .assertRefused("line 2", "well-known text");
    Cli.run(
            "weights --contiguity queen --data",
            Cli.write(folder, "dots.csv", "id,geometry\n1,POINT (0 0)\n"))
        .assertRefused("--knn");
  }
}
