package dev.spscore.shard;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Shards give what memory does, under each way of dividing the rows. */
class AgreementTest extends OnShards {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "--data @section --groups room --formula y~x+z+I(2*x)+kind",
        "--data @section --id name --groups room --formula y~x*kind+z|school+room",
        "--data @section --id id --groups room --formula y~x+z|school",
        "--data @section --id id --groups room --formula y~x+z|team --scale none",
        "--data @panel --id id --time year --groups room --formula y~x+z+steady --effects fixed",
        "--data @gaps --id name --time year --groups room --formula y~x+z --effects two-way --balance",
      })
  void groupsGiveTheSameTestsAndConclusion(String flags) {
    JsonNode expected = inMemory("diagnose " + flags);
    JsonNode actual = sharded("diagnose " + flags);
    assertSameTests(expected, actual);
    // The likelihood's maximum is found to about eight digits.
    assertAgree(expected.get("conclusion"), actual.get("conclusion"), 1e-6, "conclusion");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--data @section --id id --weights @links --formula y~x+z",
        "--data @section --id id --weights @links --symmetrize --formula y~x+z|region+cohort",
        "--data @section --id name --coords px,py --metric planar --knn 3 --formula y~x|room",
        "--data @gaps --id id --time year --weights @links --formula y~x+z|room+year",
        "--data @gaps --id id --time year --weights @links --formula y~x+z --effects two-way --scale none",
        "--data @panel --id id --time year --weights @links --formula y~x+z --effects fixed",
        "--data @gaps --id id --time year --groups moving --formula y~x+z --effects fixed",
        "--data @gaps --id id --time year --groups room --formula y~x+z|school+year",
        "--data @section --id id --groups room --formula y~x+z|cohort",
      })
  void otherDesignsGiveTheSameTests(String flags) {
    assertSameTests(inMemory("diagnose " + flags), sharded("diagnose " + flags));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--model lag --data @section --groups room --formula y~x+z",
        "--model error --data @section --id id --groups room --formula y~x+z|school",
        "--model sarar --data @panel --id id --time year --groups room --formula y~x+z --effects two-way",
      })
  void groupsGiveTheSameFits(String flags) {
    JsonNode expected = inMemory("fit " + flags);
    JsonNode actual = sharded("fit " + flags);
    assertAgree(
        expected.get("log_likelihood"), actual.get("log_likelihood"), 1e-9, "log_likelihood");
    Stream.of("parameters", "coefficients", "variance")
        .forEach(name -> assertAgree(expected.get(name), actual.get(name), 1e-6, name));
  }
}
