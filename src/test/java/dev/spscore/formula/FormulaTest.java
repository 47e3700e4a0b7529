package dev.spscore.formula;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.spscore.InputException;
import dev.spscore.io.Notes;
import dev.spscore.io.table.ArrayTable;
import dev.spscore.io.table.Table;
import dev.spscore.model.Regressors;
import dev.spscore.support.Indices;
import dev.spscore.testing.Cli;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FormulaTest {
  private static final Table TABLE =
      ArrayTable.of(
              Map.of(
                  "y",
                  new double[] {1, 2, 3, 4},
                  "a",
                  new double[] {1, 4, 9, 16},
                  "b",
                  new double[] {2, 0, -1, 3},
                  "f",
                  new String[] {"q", "p", "r", "p"},
                  "two words",
                  new int[] {10, 9, 10, 2}))
          .table();

  private static Regressors regressors(String formula) {
    return Formula.parse(formula)
        .on(TABLE, List.of("f"), new Notes())
        .regressors(Indices.upTo(4), null);
  }

  /** The names are those of R's model.matrix. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "y ~ 1 | (Intercept)",
        "y ~ a * b | (Intercept), a, b, a:b",
        "y ~ a:b + b - 1 | b, a:b",
        "y ~ -1 + a | a",
        "y ~ 0 + f + a | fp, fq, fr, a",
        "y ~ f | (Intercept), fq, fr",
        "y ~ a:f | (Intercept), a:fp, a:fq, a:fr",
        "y ~ a * f | (Intercept), a, fq, fr, a:fq, a:fr",
        "y ~ f/a | (Intercept), fq, fr, fp:a, fq:a, fr:a",
        "y ~ (a + b + log(a))^2 - a:b | (Intercept), a, b, log(a), a:log(a), b:log(a)",
        "y ~ . - B | (Intercept), a, two words",
        "y ~ i(f) | (Intercept), f::q, f::r",
        "y ~ 0 + i(f, ref = 'q') | f::p, f::r",
        "y ~ i(f, a, ref='r') | (Intercept), f::p:a, f::q:a",
        "y ~ i(`two words`, 10) | (Intercept), two words::2, two words::9",
        "y ~ relevel(factor(f), ref = 'r') | (Intercept), relevel(f, ref = \"r\")p, relevel(f, ref = \"r\")q",
        "y ~ C(f, Treatment('r')) | (Intercept), relevel(f, ref = \"r\")p, relevel(f, ref = \"r\")q",
        "y ~ poly(a, 3) + poly(b + 1, 2):a | (Intercept), a, I(a^2), I(a^3), I(b + 1):a, I((b + 1)^2):a",
        "y ~ A + a + I(a^2) | (Intercept), a, I(a^2)",
        "y ~ factor(`two words`) | (Intercept), factor(two words)9, factor(two words)10"
      })
  void termsExpandAsInR(String formula, String names) {
    assertEquals(names, String.join(", ", regressors(formula).names()));
  }

  @Test
  void expressionsAreEvaluatedWithRsPrecedence() {
    double[][] columns =
        regressors(
                "y ~ 0 + sqrt(a) + I(-b^2 + a / 2 * 3) + I(2^-1 * b) + I(b > 0) + I(f == 'p') + log(exp(b)) + a:b")
            .columns();
    double[][] expected = {
      {1, 2, 3, 4},
      {-2.5, 6, 12.5, 15},
      {1, 0, -0.5, 1.5},
      {1, 0, 0, 1},
      {0, 1, 0, 1},
      {2, 0, -1, 3},
      {2, 0, -9, 48}
    };
    IntStream.range(0, expected.length)
        .forEach(j -> assertArrayEquals(expected[j], columns[j], 1e-15));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "a + b | needs a response",
        "y ~ a + | at its end",
        "y ~ two words | backticks",
        "y ~ lg(a) | Did you mean 'log'",
        "y ~ log(b) | index 1: log(b) has no finite value: b is 0",
        "y ~ I(a / b) | divides by zero",
        "y ~ a^2 | I(x^2)",
        "y ~ 2 * a | I()",
        "y ~ y + a | among the regressors",
        "y ~ sqrt(f) | 'q' is not a finite number"
      })
  void faultsAreNamed(String formula, String phrase) {
    String message = assertThrows(InputException.class, () -> regressors(formula)).getMessage();
    assertTrue(message.contains(phrase), message);
  }

  @Test
  void limitsAreRefused() {
    assertTrue(
        assertThrows(InputException.class, () -> regressors("y ~ " + "(".repeat(10_000) + "a"))
            .getMessage()
            .contains("limit of 50"));
    String product =
        IntStream.range(0, 40).mapToObj(i -> "I(a + " + i + ")").collect(Collectors.joining(" * "));
    assertTrue(
        assertThrows(InputException.class, () -> regressors("y ~ " + product))
            .getMessage()
            .contains("limit of 2,000"));
    assertEquals(2, regressors("y ~ a" + " + a".repeat(10_000)).names().size());
    Table wide = ArrayTable.of(Map.of("y", new double[1500], "g", Indices.upTo(1500))).table();
    ModelFrame frame = Formula.parse("y ~ factor(g)").on(wide, List.of(), new Notes());
    assertTrue(
        assertThrows(InputException.class, () -> frame.regressors(Indices.upTo(1500), null))
            .getMessage()
            .contains("limit of 1,000 levels"));
  }

  @Test
  void pythonsFunctionsAndAsinhHaveTheirValues() {
    double[][] columns =
        regressors("y ~ 0 + np.log(a) + asinh(b) + np.arcsinh(1e200 * a) + asinh(1e-200 * a)")
            .columns();
    assertEquals(Math.log(16), columns[0][3], 1e-15);
    assertArrayEquals(
        new double[] {
          Math.log(2 + Math.sqrt(5)), 0, Math.log(Math.sqrt(2) - 1), Math.log(3 + Math.sqrt(10))
        },
        columns[1],
        1e-15);
    assertEquals(Math.log(2e200), columns[2][0], 1e-13);
    assertEquals(1e-200, columns[3][0], 1e-215);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '#',
      value = {
        "y ~ a | f[b]; i(f, b)",
        "y ~ f[b]; slopes by level",
        "y ~ i(f, ref = 'z'); 'z' is not among the values of f",
        "y ~ lag(y); --model lag",
        "y ~ lag(a, 1); earlier period",
        "y ~ lag(a):b; a term of its own",
        "y ~ log(lag(a)); a term of its own",
        "y ~ poly(a); poly(x, 2)",
        "y ~ log(a, 2); one argument",
        "y ~ relevel(f); ref = 'a'"
      })
  void whatCannotBeDoneIsRefusedByName(String formula, String phrase) {
    String message = assertThrows(InputException.class, () -> regressors(formula)).getMessage();
    assertTrue(message.contains(phrase), message);
  }

  @Test
  void aDecimalTimesAFactorDoesNotBecomeCells() {
    Cli.run("diagnose", Cli.COLUMBUS.replace("INC+HOVAL", "INC|HOVAL:factor(CP)"))
        .assertRefused("decimal numbers", "HOVAL:factor(CP) before the bar");
  }

  @Test
  void aSumOfOutcomesIsNoted() {
    Notes notes = new Notes();
    Formula.parse("y + a ~ b").on(TABLE, List.of(), notes);
    assertEquals(
        List.of(
            "The outcome is the sum y + a. For one result for each part, write c(y, a) before the tilde."),
        notes.list());
  }

  @ParameterizedTest
  @CsvSource({
    "ols, slx",
    "lag, durbin",
    "lag --method iv, durbin --method iv",
    "error, durbin-error"
  })
  void aLagInTheFormulaIsThatOfAModelWithContext(String plain, String withContext) {
    JsonNode typed =
        Cli.json("fit", Cli.COLUMBUS.replace("INC+HOVAL", "INC+HOVAL+lag(INC)"), "--model", plain);
    JsonNode named = Cli.json("fit", Cli.COLUMBUS, "--durbin INC --model", withContext);
    for (String part : List.of("/coefficients", "/impacts", "/tests/0")) {
      assertEquals(named.at(part), typed.at(part));
    }
  }
}
