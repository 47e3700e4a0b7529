package dev.spscore.analysis;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.spscore.api.Data;
import dev.spscore.api.Fit;
import dev.spscore.api.Regression;
import dev.spscore.api.SpatialWeights;
import dev.spscore.api.Spscore;
import dev.spscore.numeric.ShiftedSolver;
import dev.spscore.numeric.Vectors;
import dev.spscore.option.Model;
import dev.spscore.result.Channels;
import dev.spscore.result.Conclusion;
import dev.spscore.result.Rival;
import dev.spscore.support.Lists;
import dev.spscore.support.Names;
import dev.spscore.testing.Cli;
import dev.spscore.testing.Slow;
import dev.spscore.weights.GroupWeights;
import dev.spscore.weights.Weights;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A lag against what else makes classmates alike, on data whose truth is known. */
@Slow
class RivalsTest {
  @TempDir Path folder;

  /** Pupils in classes of 5 to 24, four to a school. */
  private static final class Classes {
    final Random random = new Random(1);
    final int[] room;
    final Weights weights;
    final double[] x;

    Classes(int count) {
      room =
          IntStream.range(0, count)
              .flatMap(own -> IntStream.generate(() -> own).limit(5 + random.nextInt(20)))
              .toArray();
      weights = GroupWeights.of(room).rowScaled();
      x = Vectors.plus(byRow(), 0.7, byRoom());
    }

    double[] byRow() {
      return Vectors.of(room.length, row -> random.nextGaussian());
    }

    double[] byRoom() {
      return Vectors.pick(byRow(), room);
    }

    double[] outcome(double lag, double context, double shock) {
      double[] y =
          Vectors.plus(
              Vectors.plus(x, context, weights.times(x)),
              1,
              Vectors.plus(byRow(), shock, byRoom()));
      return new ShiftedSolver(weights::multiply, lag).solve(y);
    }

    Regression regression(String formula, double[] y) {
      Map<String, double[]> columns =
          Map.of(
              "y",
              y,
              "x",
              x,
              "room",
              Vectors.of(room, own -> own),
              "school",
              Vectors.of(room, own -> own / 4));
      return Regression.of(Data.fromColumns(columns), formula)
          .withWeights(SpatialWeights.fromGroups("room"));
    }

    Conclusion conclude(String formula, double[] y) {
      return Spscore.create().diagnose(regression(formula, y)).conclusion();
    }

    String notesOfFit(String formula, double[] y, Model model) {
      return Spscore.create().fit(regression(formula, y), model).notes().toString();
    }
  }

  @ParameterizedTest
  @CsvSource({
    "0.4, 0, 0, LAG",
    "0, 1, 0, SLX",
    "0, 0, 0.5, SHOCK",
    "0, 1, 0.5, SLX_SHOCK",
    "0.4, 0, 0.5, LAG_SHOCK",
    "0.4, 1, 0, DURBIN"
  })
  void eachTruthMostlyGetsItsOwnModel(double lag, double context, double shock, Model truth) {
    Classes classes = new Classes(1500);
    List<Conclusion> drawn =
        Lists.of(
            30, draw -> classes.conclude("y ~ x | school", classes.outcome(lag, context, shock)));
    List<Conclusion> right = Lists.filter(drawn, each -> each.model().orElseThrow() == truth);
    assertTrue(right.size() >= 21, Lists.map(drawn, Conclusion::model).toString());
    for (Conclusion conclusion : right) {
      assertEquals(Names.of(truth), conclusion.next().orElseThrow().split(" ")[3]);
      assertEquals(truth.hasContext(), conclusion.channels().context() == Channels.State.FOUND);
      assertEquals(truth.hasShock(), conclusion.channels().shared() == Channels.State.FOUND);
      assertEquals(12, conclusion.models().size());
      if (truth.hasLag()) {
        assertNotEquals(Channels.State.NOT_FOUND, conclusion.channels().lag());
      } else if (truth == Model.SLX) {
        assertEquals(Conclusion.Verdict.NONE, conclusion.verdict());
        assertEquals(Channels.State.NOT_FOUND, conclusion.channels().lag());
      }
    }
  }

  @Test
  void sortingIsNotTakenForALagThoughGroupSizesFavourOne() {
    Classes classes = new Classes(1500);
    double[] means = GroupWeights.of(classes.room).groupMeansOnRows(classes.x);
    List<Conclusion> sorted =
        Lists.of(
            10,
            draw ->
                classes.conclude(
                    "y ~ x | school", Vectors.plus(classes.outcome(0, 0, 0.5), 4, means)));
    assertTrue(Lists.filter(sorted, each -> each.model().orElseThrow().hasLag()).size() <= 1);
    assertTrue(
        sorted.stream()
            .flatMap(each -> each.models().stream())
            .anyMatch(rival -> rival.caution().orElse("").startsWith("Sorting")));
    assertEquals(
        Model.DURBIN_SHOCK,
        classes.conclude("y ~ x | school", classes.outcome(0.6, 4, 0.5)).model().orElseThrow());
  }

  @Test
  void theListedLikelihoodsAreThoseOfTheFits() {
    Classes classes = new Classes(60);
    double[] y = Vectors.times(1000, classes.outcome(0.3, 0.5, 0.4));
    for (String formula : List.of("y ~ x | school", "y ~ x")) {
      for (Rival rival : classes.conclude(formula, y).models()) {
        assertEquals(
            Spscore.create().fit(classes.regression(formula, y), rival.model()).logLikelihood(),
            rival.logLikelihood(),
            1e-6,
            rival.model() + " of " + formula);
      }
    }
  }

  @Test
  void aLagComesWithWhatWouldLookTheSameAndWithItsSize() {
    Classes classes = new Classes(8000);
    String text = classes.conclude("y ~ x | school", classes.outcome(0.03, 0, 0)).text();
    for (String phrase :
        List.of(
            "consistent with a peer effect",
            "too small to matter",
            "What identifies the lag",
            "Sorting into groups")) {
      assertTrue(text.contains(phrase), phrase + " in " + text);
    }
  }

  @Test
  void aFitOfALagWarnsOfAShockOnlyWhereThereIsOne() {
    Classes classes = new Classes(400);
    assertTrue(
        classes
            .notesOfFit("y ~ x | school", classes.outcome(0, 0, 0.5), Model.DURBIN)
            .contains("--model durbin-shock"));
    assertTrue(
        classes
            .notesOfFit("y ~ x", classes.outcome(0.3, 0, 0.8), Model.LAG)
            .contains("--model lag-shock"));
    assertFalse(
        classes
            .notesOfFit("y ~ x | school", classes.outcome(0.4, 0, 0), Model.LAG)
            .contains("shock"));
  }

  @Test
  void varianceThatGoesWithGroupSizeIsNotTakenForALagOfTheOtherSign() {
    Classes classes = new Classes(1500);
    double[] deviations =
        Vectors.of(
            classes.room.length, row -> 3 / Math.sqrt(classes.weights.neighbourCount(row) + 1));
    double[] y =
        new ShiftedSolver(classes.weights::multiply, 0.5)
            .solve(Vectors.plus(classes.x, 1, Vectors.product(deviations, classes.byRow())));
    Fit fit = Spscore.create().fit(classes.regression("y ~ x | room", y), Model.LAG);
    assertTrue(fit.parameters().get("lag").value() < 0);
    assertTrue(fit.notes().toString().contains("points to the opposite sign"));
    Conclusion conclusion = classes.conclude("y ~ x | room", y);
    assertEquals(Conclusion.Verdict.UNDECIDED, conclusion.verdict());
    assertEquals(Channels.State.UNCLEAR, conclusion.channels().context());
    assertTrue(conclusion.text().contains("points to a positive one"), conclusion.text());
    assertTrue(
        conclusion.text().contains("variances that differ with group size"), conclusion.text());
  }

  @Test
  void oneStatisticGetsTheWholeLevel() {
    Classes classes = new Classes(40);
    assertTrue(classes.conclude("y ~ 1", classes.byRow()).rule().contains("rejects at 5%."));
  }

  @Test
  void classmatesWithoutAnOutcomeCanStayInTheLags() {
    String rows =
        "room,x,y,mean\n1,1,3,3\n1,2,1,2.5\n1,4,NA,1.5\n2,0,2,4\n2,5,7,1.5\n2,3,1,2.5\n2,NA,1,NA\n3,2,2,7\n3,6,9,5\n3,8,NA,4\n";
    String data = "--groups room --data " + Cli.write(folder, "rooms.csv", rows);
    assertTrue(
        Cli.json("fit --model slx --formula y~x", data)
            .get("notes")
            .toString()
            .contains("--all-neighbours"));
    JsonNode all = Cli.json("fit --model slx --formula y~x --all-neighbours", data);
    JsonNode byHand = Cli.json("fit --model ols --formula y~x+mean", data);
    assertEquals(
        byHand.at("/coefficients/mean/estimate").asDouble(),
        all.at("/coefficients/lag(x)/estimate").asDouble(),
        1e-12);
    assertTrue(all.get("notes").toString().contains("take in 2 rows beyond"));
  }

  @Test
  void aRareBinaryOutcomeMarksTheVerdictAndNamesTheWildBootstrap() {
    Classes classes = new Classes(4000);
    double[] latent = classes.outcome(0, 0, 0);
    Conclusion rare = classes.conclude("y ~ x | school", Vectors.each(latent, y -> y > 2 ? 1 : 0));
    // Nothing is shared but x, whose effect on the probability is not linear.
    assertTrue(rare.next().isPresent());
    assertTrue(
        rare.warnings()
            .toString()
            .matches(".*false alarm: the outcome is 0 or 1, with 1[01]% ones.*--scheme wild.*"),
        rare.warnings().toString());
    assertFalse(
        classes
            .conclude("y ~ x | school", classes.outcome(0.4, 0, 0))
            .warnings()
            .toString()
            .contains("0 or 1"));
  }
}
