package dev.spscore.analysis;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.spscore.testing.Cli;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;

/** What other packages print on the sample data. The script beside the values made them. */
class PeersTest {
  @ParameterizedTest(name = "{5}: {2}")
  @CsvFileSource(resources = "/peers/values.csv", delimiter = ';', numLinesToSkip = 1)
  void weAgree(
      String data, String flags, String field, double value, double tolerance, String source) {
    assertEquals(
        value,
        Cli.json(flags, data.equals("produc") ? Cli.PRODUC : Cli.COLUMBUS)
            .at(field)
            .asDouble(Double.NaN),
        tolerance * Math.max(1, Math.abs(value)),
        source);
  }
}
