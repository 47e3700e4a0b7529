package dev.spscore.statistic;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.spscore.numeric.Vectors;
import dev.spscore.result.TestResult;
import dev.spscore.testing.AbsorbedCase;
import dev.spscore.testing.Cli;
import dev.spscore.testing.Dense;
import dev.spscore.testing.DenseAbsorbed;
import dev.spscore.testing.RandomCase;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AssignmentTest {
  private static final String STAR =
      "diagnose --tests random-assignment --data data-samples/star-kindergarten.csv --groups teacher --formula ";

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void itEqualsItsDenseVersion(int seed) {
    AbsorbedCase data = AbsorbedCase.of(AbsorbedCase.Kind.NESTED, RandomCase.Kind.GROUPS, seed);
    SimpleMatrix f = DenseAbsorbed.complement(data.dummies().concatColumns(data.x()));
    SimpleMatrix y = Dense.column(data.sample().response());
    SimpleMatrix a = f.mult(f.transpose().mult(y));
    SimpleMatrix b = f.mult(f.transpose().mult(data.w().mult(y)));
    SimpleMatrix within = DenseAbsorbed.complement(data.dummies());
    // A row of this holds 1/size for each member of the row's urn.
    SimpleMatrix means = Dense.eye(a.getNumRows()).minus(within.mult(within.transpose()));
    Map<Integer, Double> byUrn = new HashMap<>();
    for (int i = 0; i < a.getNumRows(); i++) {
      double size = 1 / means.get(i, i);
      int row = i;
      int first =
          IntStream.rangeClosed(0, i)
              .filter(other -> means.get(row, other) > 1e-6)
              .findFirst()
              .orElseThrow();
      byUrn.merge(
          first, size > 2.5 ? a.get(i) * (b.get(i) + a.get(i) / (size - 1)) : 0, Double::sum);
    }
    double[] q = Vectors.of(byUrn.values(), value -> value);
    TestResult test =
        AbsorbedCase.diagnose(data.sample(), 0, List.of(), "random-assignment").tests().get(0);
    assertEquals(Vectors.sum(q) / Vectors.norm(q), test.statistic().orElseThrow(), 1e-9);
    assertEquals("few urns", test.cautions().get(0).cause());
  }

  @Test
  void theConclusionSpeaksOfSorting() {
    assertTrue(
        Cli.json(STAR + "girl~1|school")
            .at("/conclusion/text")
            .asText()
            .startsWith("No sign of sorting"));
    assertTrue(
        Cli.json(STAR + "experience~1|school")
            .at("/conclusion/text")
            .asText()
            .contains("more alike than chance"));
  }

  @ParameterizedTest
  @CsvSource({
    "girl~1|teacher, several groups",
    "girl~1|free_lunch, share an urn",
    "girl~1|school --scale none, sum to one"
  })
  void withoutUrnsThatHoldGroupsItIsUndefined(String flags, String phrase) {
    assertTrue(Cli.json(STAR + flags).at("/tests/0/reason").asText().contains(phrase));
  }
}
