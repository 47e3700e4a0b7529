package dev.spscore.analysis;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.spscore.testing.Cli;
import dev.spscore.testing.Page;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The band of the groups' plot holds 95% of independent groups, whatever the model absorbs. */
class GroupMeansTest {
  private static final int ROOMS = 6000;

  @TempDir Path folder;

  /** Three rooms of 4 to 23 pupils in each school, and a regressor that a room shares. */
  private Path pupils(double sharedShock, int periods) {
    Random random = new Random(1);
    StringBuilder text = new StringBuilder("id,t,school,room,x,y\n");
    for (int t = 0; t < periods; t++) {
      for (int room = 0, id = 0; room < ROOMS; room++) {
        double x = random.nextGaussian();
        double shock = sharedShock * random.nextGaussian();
        for (int pupil = 0; pupil < 4 + room % 20; pupil++) {
          text.append(
              id++
                  + ","
                  + t
                  + ","
                  + room / 3
                  + ","
                  + room
                  + ","
                  + x
                  + ","
                  + 50 * (x + shock + random.nextGaussian())
                  + "\n");
        }
      }
    }
    return Cli.write(folder, "pupils.csv", text.toString());
  }

  private Page page(Path data, String flags) {
    return Page.of(folder, "--data", data, "--id id --groups room --tests het-error", flags);
  }

  private static double shareOutside(Page page) {
    return Double.parseDouble(page.find("groups \\(([\\d.]+)%\\) lie outside")) / 100;
  }

  @ParameterizedTest
  @CsvSource({
    "y~x, 1",
    "y~x|school, 1",
    "y~x|school --scale none, 1",
    "y~x --time t --effects fixed, 2",
    "y~x|id+t --time t, 2"
  })
  void independentGroupsFallOutsideOneTimeInTwenty(String flags, int periods) {
    // Three standard errors, allowing for rooms that mirror each other within a school.
    assertEquals(0.05, shareOutside(page(pupils(0, periods), "--formula " + flags)), 0.012);
  }

  @Test
  void sharedShocksPushGroupsOutsideAndManyGroupsAreMerged() {
    Page page = page(pupils(1, 1), "--formula y~x|school");
    assertTrue(shareOutside(page) > 0.3);
    double[] counts = page.numbers("Each group", "/series/0/counts");
    assertTrue(counts.length < ROOMS / 3);
    assertEquals(ROOMS, Arrays.stream(counts).sum());
  }

  @Test
  void aFewGroupsAreShownInTheOutcomesUnits() {
    Path data =
        Cli.write(
            folder, "few.csv", "id,room,y\n1,a,100\n2,a,300\n3,b,400\n4,b,600\n5,b,800\n6,c,200\n");
    Page page = page(data, "--formula y~1");
    assertArrayEquals(new double[] {2, 3}, page.numbers("Each group", "/series/0/x"));
    assertArrayEquals(new double[] {-200, 200}, page.numbers("Each group", "/series/0/y"));
  }

  @Test
  void groupsWithEffectsOfTheirOwnHaveNoPlot() {
    assertFalse(page(pupils(1, 1), "--formula y~1|room").html().contains("Each group's mean"));
  }
}
