package dev.spscore.analysis;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.spscore.api.DiagnoseOptions;
import dev.spscore.api.Diagnosis;
import dev.spscore.api.RowFrame;
import dev.spscore.api.Spscore;
import dev.spscore.numeric.ProductLaw;
import dev.spscore.numeric.Vectors;
import dev.spscore.result.LeadingGroup;
import dev.spscore.support.Indices;
import dev.spscore.testing.Cli;
import dev.spscore.testing.Population;
import dev.spscore.testing.RowsFile;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.ChiSquaredDistribution;
import org.apache.commons.statistics.distribution.ContinuousDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Where the dependence is. */
class LocalMoranTest {
  private static final DiagnoseOptions ROWS = DiagnoseOptions.defaults().withRows();

  @TempDir Path folder;

  @Test
  void columbusAgreesWithSpdepsExactTest() {
    RowsFile.read(Path.of("src/test/resources/peers/local-moran.csv"), 1)
        .assertWithin(RowsFile.of(folder, 1, "diagnose", Cli.COLUMBUS), 1e-6);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void absorbedEffectsGiveWhatTheirDummiesGive(boolean grouped) {
    Population panel = new Population(12, grouped, 2);
    Random random = new Random(1);
    double[] y = panel.linear(row -> random.nextGaussian());
    for (String set : List.of("school", "east")) {
      RowFrame absorbed =
          Spscore.create()
              .diagnose(panel.regression("y ~ x1 | " + set + " + t", y), ROWS)
              .rowFrame();
      RowFrame dummies =
          Spscore.create()
              .diagnose(panel.regression("y ~ x1 + t + factor(" + set + ")", y), ROWS)
              .rowFrame();
      for (String column : List.of("local_moran", "local_exact_p_value")) {
        assertTrue(Double.isFinite(Vectors.sum(absorbed.numbers(column))));
        assertArrayEquals(dummies.numbers(column), absorbed.numbers(column), 1e-9);
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"2, 0.3, 0.2", "5, -0.6, 0.01", "40, 0.1, -0.02", "1000000, -0.5, 0.000002"})
  void theLawIsThatOfAProductOfNormals(int dimensions, double cosine, double ratio) {
    Random random = new Random(1);
    ContinuousDistribution.Sampler rest =
        ChiSquaredDistribution.of(Math.max(1e-9, dimensions - 2)).createSampler(random::nextLong);
    double share =
        IntStream.range(0, 200_000)
                .filter(
                    draw -> {
                      double a = random.nextGaussian();
                      double b = random.nextGaussian();
                      return a
                              * (cosine * a + Math.sqrt(1 - cosine * cosine) * b)
                              / (a * a + b * b + rest.sample())
                              / ratio
                          > 1;
                    })
                .count()
            / 2e5;
    assertEquals(
        share, new ProductLaw(dimensions).beyond(ratio, cosine), 4 * Math.sqrt(share / 2e5));
  }

  private static Diagnosis withPatch(Population units, IntPredicate patch) {
    Random random = new Random(2);
    return Spscore.create()
        .diagnose(
            units.regression(
                "y ~ x1 + x2",
                units.linear(row -> random.nextGaussian() + (patch.test(row) ? 4 : 0))),
            ROWS);
  }

  @Test
  void aRaisedPatchIsAHotSpotThatCarriesTheResult() {
    IntPredicate patch = row -> row % 30 < 4 && row / 30 < 4;
    Diagnosis found = withPatch(new Population(30, false, 1), patch);
    double[] spots = found.rowFrame().numbers("hot_spot");
    int[] high = Indices.where(900, row -> spots[row] == 1);
    assertEquals(high.length, found.hotSpots().orElseThrow().high());
    assertTrue(
        Arrays.stream(high).filter(patch).count() >= 12 && high.length <= 20,
        Arrays.toString(high));
    assertTrue(
        found
            .conclusion()
            .warnings()
            .get(0)
            .matches("The whole result rests on \\d+ of 900 units.*"),
        found.toText());
    assertTrue(found.toHtml().contains("class=\"spots\""));

    double[] p = found.rowFrame().numbers("local_p_value");
    double[] adjusted = found.rowFrame().numbers("local_adjusted_p_value");
    for (int row = 0; row < p.length; row += 7) {
      double own = p[row];
      double exact =
          Arrays.stream(p)
              .filter(other -> other >= own)
              .map(other -> other * 900 / Arrays.stream(p).filter(any -> any <= other).count())
              .min()
              .orElseThrow();
      assertEquals(exact, adjusted[row], 0.002 * exact);
    }
  }

  @Test
  void aRaisedGroupLeadsTheList() {
    Population groups = new Population(30, true, 1);
    Diagnosis found = withPatch(groups, row -> groups.group[row] == 7);
    LeadingGroup first = found.conclusion().leadingGroups().get(0);
    int[] members = Indices.where(900, row -> groups.group[row] == 7);
    assertEquals(Optional.of("room 7"), first.name());
    assertEquals(members.length, first.size());
    assertEquals(
        Vectors.mean(Vectors.pick(found.rowFrame().numbers("residual"), members)),
        first.meanResidual(),
        1e-9);
    double[] shares = found.rowFrame().numbers("group_share");
    assertEquals(shares[members[0]], first.share(), 1e-9);
    assertEquals(
        1,
        Vectors.sum(
            Vectors.pick(shares, Indices.inverse(groups.group, Indices.range(groups.group)))),
        1e-9);
    assertTrue(
        found.conclusion().warnings().get(0).startsWith("The whole result rests on 1 of"),
        found.toText());
  }

  @Test
  void teachersAllOverStarShareItsResult() {
    JsonNode found =
        Cli.json(
                "diagnose --data data-samples/star-kindergarten.csv --groups teacher --formula math~small+girl|school")
            .get("conclusion");
    assertEquals(5, found.get("leading_groups").size());
    assertFalse(found.get("warnings").toString().contains("The whole result"));
  }

  @Test
  void anOutlierIsNoHotSpot() {
    Population lattice = new Population(30, false, 1);
    Random random = new Random(3);
    Diagnosis found =
        Spscore.create()
            .diagnose(
                lattice.regression(
                    "y ~ x1 + x2",
                    lattice.linear(
                        row -> row == 100 ? 20 : row == 101 ? 6 : random.nextGaussian())),
                ROWS);
    assertTrue(found.rowFrame().numbers("local_exact_p_value")[101] < 1e-6);
    assertEquals(0, found.rowFrame().numbers("hot_spot")[101]);
  }

  @Test
  void whereTheLawIsUnknownTheStatisticsComeAlone() {
    String flags =
        "diagnose --data data-samples/columbus.csv --id NEIG --weights data-samples/columbus.gal --formula I(CRIME>40)~INC";
    RowsFile rows = RowsFile.of(folder, 1, flags);
    assertTrue(
        Double.isFinite(rows.value("1", "local_moran"))
            && Double.isNaN(rows.value("1", "local_p_value")));
    assertTrue(
        Cli.json(flags, "--rows", folder.resolve("rows.csv"))
            .get("notes")
            .toString()
            .contains("have no p-values"));
  }

  @Test
  void anOutcomeThatIsMostlyZeroHasNoHotSpots() {
    Population lattice = new Population(30, false, 1);
    Random random = new Random(4);
    double[] y =
        Vectors.of(900, row -> random.nextDouble() < 0.9 ? 0 : Math.exp(random.nextGaussian()));
    for (String formula : List.of("y ~ 1", "y ~ x2")) {
      Diagnosis found = Spscore.create().diagnose(lattice.regression(formula, y), ROWS);
      assertEquals(Optional.empty(), found.hotSpots());
      assertTrue(found.notes().toString().contains("share one value"));
    }
  }
}
