package dev.spscore.sample;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.spscore.geometry.Centroids;
import dev.spscore.testing.BinaryFixtures;
import dev.spscore.testing.Cli;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.locationtech.jts.io.WKBWriter;
import org.locationtech.jts.io.WKTReader;

/** Maps as they come: rounded, cut at the date line, in degrees, and in binary. */
class MapFlawsTest {
  private static final int SIDE = 5;
  private static final int ROOK = 80;
  private static final int QUEEN = 144;

  @TempDir Path folder;

  /** Unit squares far from the origin, each shrunk, and with each corner moved at random. */
  private Path grid(double origin, double shrink, double jitter) {
    Random random = new Random(1);
    StringBuilder csv = new StringBuilder("id;geometry\n");
    for (int i = 0; i < SIDE * SIDE; i++) {
      List<String> corners = new ArrayList<>();
      for (int[] corner : new int[][] {{0, 0}, {0, 1}, {1, 1}, {1, 0}}) {
        int[] cell = {i % SIDE, i / SIDE};
        corners.add(
            IntStream.range(0, 2)
                .mapToObj(
                    axis ->
                        ""
                            + (origin
                                + cell[axis]
                                + (corner[axis] == 0 ? shrink : 1 - shrink)
                                + jitter * (random.nextDouble() - 0.5)))
                .collect(Collectors.joining(" ")));
      }
      csv.append(i + ";POLYGON((" + String.join(",", corners) + "," + corners.get(0) + "))\n");
    }
    return Cli.write(folder, "map.csv", csv.toString());
  }

  private static JsonNode weights(Path data, String flags) {
    return Cli.json("weights --id id --data", data, flags);
  }

  @ParameterizedTest
  @CsvSource({"0, 1e-15", "100, 1e-6", "5000000, 5e-4"})
  void roundingNeitherLosesEdgesNorTurnsCornersIntoThem(double origin, double jitter) {
    Path map = grid(origin, 0, jitter);
    assertEquals(ROOK, weights(map, "--contiguity rook").get("links").asInt());
    JsonNode queen = weights(map, "--contiguity queen");
    assertEquals(QUEEN, queen.get("links").asInt());
    assertTrue(queen.get("notes").toString().contains("do not quite touch"));
    assertTrue(weights(map, "--contiguity queen --snap 0").get("links").asInt() < QUEEN);
  }

  @Test
  void widerGapsAreCountedWithASnapThatClosesThem() {
    Path map = grid(0, 0.002, 0);
    for (Map.Entry<String, Integer> rule : Map.of("rook", ROOK, "queen", QUEEN).entrySet()) {
      JsonNode open = weights(map, "--contiguity " + rule.getKey());
      assertEquals(0, open.get("links").asInt());
      String note = open.at("/notes/0").asText();
      assertTrue(note.contains(rule.getValue() / 2 + " pairs of polygons that nearly touch"), note);
      String advice = note.substring(note.indexOf("--snap"), note.length() - 1);
      assertEquals(
          rule.getValue(),
          weights(map, advice + " --contiguity " + rule.getKey()).get("links").asInt());
    }
    Cli.run("weights --data", map, "--contiguity rook --snap -1").assertRefused("--snap");
    Cli.run("weights --data", map, "--groups id --snap 1").assertRefused("--snap does not apply");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "MULTIPOLYGON(((179 0,180 0,180 1,179 1,179 0)),((-180 0,-177 0,-177 1,-180 1,-180 0))) | -179",
        "POLYGON((176 0,-178 0,-178 1,176 1,176 0)) | 179",
        "POLYGON((358 0,4 0,4 1,358 1,358 0)) | 1",
        "POLYGON((-180 0,180 0,180 1,-180 1,-180 0)) | 0",
        "POLYGON((-90 0,10 0,110 0,110 1,10 1,-90 1,-90 0)) | 10"
      })
  void aShapeAcrossTheDateLineKeepsItsCentre(String shape, double longitude) throws Exception {
    double[][] centre = Centroids.of(List.of(new WKTReader().read(shape)), true);
    assertEquals(longitude, centre[0][0], 1e-9);
    assertEquals(0.5, centre[1][0], 1e-9);
  }

  @ParameterizedTest
  @CsvSource({
    "lat,lon",
    "Latitude,Longitude",
    "home_lat,home_lng",
    "INTPTLAT10,INTPTLON10",
    "homeLat,b",
    "a,LONG"
  })
  void latitudeFirstIsRefusedAndDegreesOnAPlaneAreNoted(String latitude, String longitude) {
    Path data =
        Cli.write(
            folder, "d.csv", "id," + latitude + "," + longitude + "\n1,50,1\n2,51,3\n3,55,9\n");
    Cli.run(
            "weights --data",
            data,
            "--knn 1 --metric great-circle --coords " + latitude + "," + longitude)
        .assertRefused("--coords " + longitude + "," + latitude);
    String right = "--knn 1 --coords " + longitude + "," + latitude;
    assertEquals(0, weights(data, right + " --metric great-circle").get("notes").size());
    assertEquals(
        latitude.length() > 1 && longitude.length() > 1,
        weights(data, right + " --metric planar").get("notes").toString().contains("great-circle"));
  }

  @Test
  void namesThatOnlyContainLatOrLonAreNotTakenForThem() {
    Path data = Cli.write(folder, "d.csv", "id,platform,colony\n1,50,1\n2,51,3\n3,55,9\n");
    assertEquals(
        3,
        weights(data, "--knn 1 --metric great-circle --coords platform,colony")
            .get("links")
            .asInt());
  }

  @Test
  void aProjectionFileOrGeoJsonShowsDegrees() {
    Path shapes =
        Cli.write(
            folder,
            "m.shp",
            BinaryFixtures.shapefile(
                List.of(
                    new double[] {0, 0, 0, 1, 1, 1, 0, 0}, new double[] {2, 0, 2, 1, 3, 1, 2, 0})));
    Cli.write(
        folder,
        "m.dbf",
        BinaryFixtures.dbase(List.of(new String[] {"id"}, new String[] {"1"}, new String[] {"2"})));
    Predicate<Path> noted =
        file ->
            weights(file, "--knn 1 --metric planar")
                .get("notes")
                .toString()
                .contains("great-circle");
    assertFalse(noted.test(shapes));
    Cli.write(folder, "m.prj", "PROJCS[\"UTM\",GEOGCS[\"WGS 84\"]]");
    assertFalse(noted.test(shapes));
    Cli.write(folder, "m.prj", "GEOGCS[\"WGS 84\"]");
    assertTrue(noted.test(shapes));
    String points =
        "{'features':[{'id':1,'geometry':{'type':'Point','coordinates':[1,2]}},{'id':2,'geometry':{'type':'Point','coordinates':[1,Y]}}]}"
            .replace('\'', '"');
    assertTrue(noted.test(Cli.write(folder, "p.geojson", points.replace("Y", "3"))));
    assertFalse(noted.test(Cli.write(folder, "p.geojson", points.replace("Y", "300"))));
  }

  @Test
  void wellKnownBinaryInHexadecimalIsReadAsShapes() throws Exception {
    StringBuilder csv = new StringBuilder("id,geometry\n");
    for (String line : Files.readAllLines(grid(0, 0, 0)).subList(1, SIDE * SIDE + 1)) {
      String[] cells = line.split(";");
      csv.append(
          cells[0]
              + ","
              + (cells[0].length() == 1 ? "\\x" : "")
              + WKBWriter.toHex(new WKBWriter().write(new WKTReader().read(cells[1])))
              + "\n");
    }
    assertEquals(
        ROOK,
        weights(Cli.write(folder, "hex.csv", csv.toString()), "--contiguity rook")
            .get("links")
            .asInt());
  }
}
