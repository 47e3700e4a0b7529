package dev.spscore.report;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.spscore.testing.Cli;
import dev.spscore.testing.Page;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The map puts each residual where its unit is, and changes no number. */
class MapTest {
  private static final String[] CORNERS = {"0 0", "1 0", "0 1", "1 1", "2 0", "2 1"};

  @TempDir Path folder;

  /** Six unit squares, three across. Only the one in the north-east has a large residual. */
  private String squares(boolean reversed) {
    List<String> lines = new ArrayList<>();
    for (int i = 0; i < CORNERS.length; i++) {
      int x = CORNERS[i].charAt(0) - '0';
      int y = CORNERS[i].charAt(2) - '0';
      lines.add(
          "%d,%d,%d,%d,%d,\"POLYGON((%d %d,%d %d,%d %d,%d %d,%d %d))\""
              .formatted(
                  i + 1,
                  i == 5 ? 9 : 0,
                  i / 3,
                  x,
                  y,
                  x,
                  y,
                  x + 1,
                  y,
                  x + 1,
                  y + 1,
                  x,
                  y + 1,
                  x,
                  y));
    }
    if (reversed) {
      Collections.reverse(lines);
    }
    return "id,y,room,east,north,geometry\n" + String.join("\n", lines);
  }

  private Page page(String data, Object... flags) {
    return Page.of(
        folder,
        Stream.concat(
                Stream.of("--id id --tests moran --data", Cli.write(folder, "data.csv", data)),
                Arrays.stream(flags))
            .toArray());
  }

  private static String path(Page page, String classes) {
    return page.find("<path class=\"" + classes + "\"[^>]* d=\"([^\"]*)\"");
  }

  @Test
  void shapesAreDrawnWhereverTheyComeFrom() {
    Path apart = Cli.write(folder, "shapes.csv", squares(true));
    for (Page page :
        List.of(
            page(squares(false), "--formula y~1 --contiguity rook"),
            page(squares(false), "--formula y~1 --groups room --geometry geometry"),
            page(squares(false), "--formula y~1 --contiguity rook --weights", apart))) {
      assertEquals("M1333 667l0 -667 667 0 0 667z", path(page, "areas c5"));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"--knn 2 --metric planar", "--groups room"})
  void pointsAreDrawnWithNorthAtTheTop(String weights) {
    assertEquals(
        "M2000 0h0",
        path(page(squares(true), "--formula y~1 --coords east,north", weights), "dots c5"));
  }

  @Test
  void aRowWithoutAPlaceStaysInTheTestsAndIsCounted() {
    String data = squares(false).replace("1,0,0,0,0,", "1,0,0,,,");
    Page page = page(data, "--formula y~1 --groups room --coords east,north");
    JsonNode unmapped = page(data, "--formula y~1 --groups room").result();
    List.of("n", "tests", "regression")
        .forEach(part -> assertEquals(unmapped.get(part), page.result().get(part)));
    assertTrue(page.html().contains("for want of a place: 1 row."));
  }

  @Test
  void unreadableShapesCostOnlyTheMap() {
    Page page =
        page(
            squares(false).replace("POLYGON", "BLOB"),
            "--formula y~1 --groups room --geometry geometry");
    assertFalse(page.html().contains("<svg"));
    assertTrue(page.result().get("notes").toString().contains("The report has no map"));
  }

  @Test
  void coordinatesThatTheDataLackAreRefused() {
    Cli.run("diagnose", Cli.COLUMBUS, "--coords X,North --report", folder.resolve("r.html"))
        .assertRefused("no column 'North'");
  }

  @Test
  void placesAcrossTheDateLineLieSideBySide() {
    String data = "id,y,room,lat,lon\n1,0,a,0,178\n2,0,a,0,179\n3,0,b,0,-179\n4,9,b,0,-178\n";
    Page page = page(data, "--formula y~1 --groups room --coords lat,lon");
    assertEquals("M2000 0h0", path(page, "dots c5"));
    assertEquals("M0 0h0M500 0h0M1500 0h0", path(page, "dots c2"));
  }

  @Test
  void aPanelShowsItsLastFullPeriod() {
    String data =
        "id,t,y,room,east\n1,1,0,a,0\n2,1,0,a,1\n3,1,0,b,2\n4,1,0,b,3\n1,2,8,a,0\n2,2,0,a,1\n3,2,0,b,2\n4,2,0,b,3\n";
    Page page =
        Page.of(
            folder,
            "--data",
            Cli.write(folder, "panel.csv", data),
            "--id id --time t --effects fixed --formula y~1 --groups room --coords east,id");
    assertEquals("M0 2000h0", path(page, "dots c5"));
    assertTrue(page.html().contains("period 2 of 2"));
  }

  @Test
  void manyPointsAreBinnedInCellsThatShowAPatch() {
    Random random = new Random(1);
    StringBuilder data = new StringBuilder("id,y,room,east,north\n");
    for (int id = 0; id < 100_000; id++) {
      double east = random.nextDouble();
      double north = random.nextDouble();
      data.append(
          id
              + ","
              + (random.nextGaussian() + (east > 0.9 && north > 0.9 ? 2 : 0))
              + ","
              + id / 10
              + ","
              + east
              + ","
              + north
              + "\n");
    }
    Page page = page(data.toString(), "--formula y~1 --groups room --coords east,north");
    assertTrue(page.html().length() < 1_000_000);
    assertEquals(
        64,
        Pattern.compile("M(18|19)\\d\\d (\\d?\\d|1[0-7]\\d)h")
            .matcher(path(page, "cells c6"))
            .results()
            .count());
  }

  @Test
  void intricateShapesAreThinnedToKeepThePageSmall() {
    Random random = new Random(1);
    StringBuilder data = new StringBuilder("id,y,room,geometry\n");
    for (int id = 0; id < 2500; id++) {
      data.append(id + "," + random.nextGaussian() + "," + id / 10 + ",\"POLYGON((");
      for (int corner = 0; corner <= 400; corner++) {
        double reach = corner % 2 == 0 ? 490 : 300;
        double angle = corner % 400 * Math.PI / 200;
        data.append(corner == 0 ? "" : ",")
            .append(Math.round(id % 50 * 1000 + reach * Math.cos(angle)))
            .append(' ')
            .append(Math.round(id / 50 * 1000 + reach * Math.sin(angle)));
      }
      data.append("))\"\n");
    }
    String html = page(data.toString(), "--formula y~1 --groups room --geometry geometry").html();
    assertTrue(
        html.length() < 3_000_000 && html.contains("areas c3") && !html.contains("\"dots c"));
  }

  @Test
  void aZippedShapefileIsMappedUnasked() {
    assertTrue(
        Page.of(
                folder,
                "--data src/test/resources/formats/shapefile.zip --formula y~x --groups town")
            .html()
            .contains("\"areas c3"));
  }

  @Test
  void theMapHasNoSayInWhichLayerIsTested() throws Exception {
    Path file = folder.resolve("layers.gpkg");
    try (var connection = java.sql.DriverManager.getConnection("jdbc:sqlite:" + file);
        var sql = connection.createStatement()) {
      sql.executeUpdate(
          """
   create table gpkg_spatial_ref_sys (srs_id, definition);
   create table gpkg_geometry_columns (table_name, column_name, srs_id);
   insert into gpkg_spatial_ref_sys values (0, '');
   insert into gpkg_geometry_columns values ('outline', 'geom', 0);
   create table figures (y, room);
   insert into figures values (1, 'a'), (2, 'a'), (4, 'b'), (8, 'b'), (9, 'b');
   create table outline (y, room, geom);
   insert into outline select y, room, null from figures limit 4;
   """);
    }
    String flags = "--formula y~1 --groups room --data";
    assertEquals(
        Cli.json("diagnose", flags, file).get("tests"),
        Page.of(folder, flags, file).result().get("tests"));
  }
}
