package dev.spscore.analysis;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.fasterxml.jackson.databind.JsonNode;
import dev.spscore.testing.Cli;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TwoMatricesTest {
  /**
   * The lag's groups change over time and the errors' links do not. Each row as a unit of its own
   * is the same model.
   */
  @Test
  void aPooledPanelIsTheCrossSectionOfItsRows(@TempDir Path folder) {
    int units = 40;
    int periods = 3;
    Random random = new Random(3);
    StringBuilder table = new StringBuilder("row,id,t,team,x,y\n");
    StringBuilder ofUnits = new StringBuilder("src,dst\n");
    StringBuilder ofRows = new StringBuilder("src,dst\n");
    double previous = 0;
    for (int row = 0; row < units * periods; row++) {
      double x = random.nextGaussian();
      previous = 0.6 * previous + random.nextGaussian();
      table.append(
          "%s,%s,%s,%s,%s,%s\n"
              .formatted(
                  row,
                  row % units,
                  row / units,
                  10 * (row / units) + random.nextInt(6),
                  x,
                  x + previous));
      for (int step : new int[] {1, units - 1}) {
        String link = row + "," + (row - row % units + (row + step) % units) + "\n";
        ofRows.append(link);
        ofUnits.append(row < units ? link : "");
      }
    }
    String common =
        "--formula y~x --groups team --data " + Cli.write(folder, "data.csv", table.toString());
    String panel =
        "--id id --time t --effects pooled --error-weights "
            + Cli.write(folder, "units.csv", ofUnits.toString());
    String rows = "--id row --error-weights " + Cli.write(folder, "rows.csv", ofRows.toString());
    JsonNode expected = Cli.json("fit --model sarar", common, rows);
    JsonNode actual = Cli.json("fit --model sarar", common, panel);
    for (String field :
        List.of("/log_likelihood", "/parameters/error/estimate", "/parameters/lag/std_error")) {
      assertEquals(expected.at(field).doubleValue(), actual.at(field).doubleValue(), 1e-6, field);
    }
    String estimate = "/conclusion/estimates/error";
    assertEquals(
        Cli.json("fit --model error", common, rows).at("/parameters/error/estimate").doubleValue(),
        Cli.json("diagnose", common, panel).at(estimate).doubleValue(),
        1e-6);
  }
}
