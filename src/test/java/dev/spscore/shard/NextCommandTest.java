package dev.spscore.shard;

import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.spscore.testing.Cli;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The command that a conclusion names runs as it stands. */
class NextCommandTest {
  static SchoolData data;

  @BeforeAll
  static void write(@TempDir Path folder) {
    data = new SchoolData(folder).write(1);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--data @section --groups room --formula y~x+z",
        "--data @section --groups room --formula y~1",
        "--data @section --groups room --formula y~1|school",
        "--data @section --groups room --formula y~z|room",
        "--data @section --groups room --formula y~z|school --scale none",
        "--data @section --groups room --formula y~z+factor(school)",
        "--data @section --groups school,cohort --formula y~z|kind",
        "--data @section --groups room --formula y~z --case-weights px",
        "--data @section --groups room --formula y~z|school --case-weights px",
        "--data @section --groups room --formula y~z|x~px+steady",
        "--data @section --id id --weights @links --formula y~z|cohort",
        "--data @section --id id --weights @links --formula y~1|cohort",
        "--data @section --id id --weights @links --formula y~z --tests moran",
        "--data @section --id id --weights @links --formula y~z|cohort --tests het-error",
        "--data @panel --id id --time year --groups room --formula y~x+z --effects two-way",
        "--data @panel --id id --time year --groups room --formula y~z --effects pooled",
        "--data @panel --id id --time year --groups room --formula y~z --effects random",
        "--data @gaps --id id --time year --weights @links --formula y~z --effects two-way",
      })
  void inMemory(String flags) {
    // At this level nearly anything counts as dependence.
    JsonNode conclusion = Cli.json("diagnose --level 0.999", data.flags(flags)).get("conclusion");
    String next = conclusion.get("next").asText();
    assertTrue(next.startsWith("spscore fit"), conclusion.get("text").asText());
    String given = flags.replaceAll(" --tests \\S+", "");
    for (String replaced : List.of("--formula", "--effects")) {
      given = next.contains(replaced) ? given.replaceAll(" " + replaced + " \\S+", "") : given;
    }

    String command =
        Pattern.compile("'(.*)'")
            .matcher(next)
            .replaceAll(quoted -> quoted.group(1).replace(" ", ""));
    assertTrue(Cli.json(command.replace("spscore ", ""), data.flags(given)).has("coefficients"));
  }
}
