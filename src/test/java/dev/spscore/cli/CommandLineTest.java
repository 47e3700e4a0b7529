package dev.spscore.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.spscore.InputException;
import dev.spscore.io.LocalStorage;
import dev.spscore.report.CallText;
import dev.spscore.report.DiagnosisReport;
import dev.spscore.testing.Cli;
import dev.spscore.testing.RandomCase;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CommandLineTest {
  @TempDir Path folder;

  @Test
  void theMainJobReadsAtAGlance() {
    Cli run = Cli.run("diagnose", Cli.COLUMBUS, "--bootstrap 999");
    assertEquals("", run.err());
    assertTrue(
        run.out()
            .startsWith(
                "Model: CRIME~INC+HOVAL; 49 units, 3 regressors\nWeights: data-samples/columbus.gal; 232 links"));
    for (String phrase :
        List.of(
            "it is unclear whether they affect each other",
            "rejects at 5%, by the bootstrap where there is one",
            "Next step spscore fit --data data-samples/columbus.csv",
            "heteroskedastic",
            "Are the errors spatially correlated?",
            "kernel",
            "not pivotal")) {
      assertTrue(run.out().replaceAll("\\s+", " ").contains(phrase), phrase);
    }
  }

  @Test
  void jsonAndCsvHoldTheSameNumbers() {
    String command =
        "diagnose " + Cli.COLUMBUS + " --tests lm-error,lm-sarma --bootstrap 19 --seed 7";
    JsonNode json = Cli.json(command);
    assertEquals(1, json.get("format_version").asInt());
    assertEquals(2, json.at("/tests/1/df").asInt());
    assertTrue(json.at("/tests/0/bootstrap/critical_values/0.99").isNull());
    List<List<String>> rows =
        Cli.run(command, "--format csv")
            .out()
            .lines()
            .map(line -> List.of(line.split(",", -1)))
            .toList();
    assertEquals(3, rows.size());
    Map.of(
            "statistic",
            "/statistic",
            "p_value",
            "/p_value",
            "bootstrap_p_value",
            "/bootstrap/p_value",
            "critical_0_95",
            "/bootstrap/critical_values/0.95")
        .forEach(
            (column, path) ->
                assertEquals(
                    json.at("/tests/0" + path).doubleValue(),
                    Double.parseDouble(rows.get(1).get(rows.get(0).indexOf(column)))));
  }

  @Test
  void textFromTheInputStaysText() throws IOException {
    String name = "=cmd()</script><b>";
    Path data =
        Cli.write(
            folder,
            "data.csv",
            Files.readString(Path.of("data-samples/columbus.csv")).replace("HOVAL", name));
    Path report = folder.resolve("report.html");
    String rest =
        "--formula CRIME~`" + name + "` --id NEIG --weights data-samples/columbus.gal --data";
    Cli.json("diagnose --bootstrap 99", rest, data, "--report", report);
    String html = Files.readString(report);
    assertFalse(html.contains(name));
    assertTrue(html.contains("=cmd()&lt;/script&gt;&lt;b&gt;"));
    assertEquals(19, html.split("<figure>", -1).length - 1);
    assertFalse(
        Pattern.compile("<[a-z]+[^<>]* (src|href)=").matcher(html).find(),
        "the page loads nothing");
    assertTrue(
        Cli.run("fit --model lag --format csv", rest, data).out().contains(",'" + name + ","));
  }

  @Test
  void aReportDoesNotGrowWithTheSample() {
    Function<Integer, Integer> length =
        side ->
            new DiagnosisReport(
                    RandomCase.lattice(side, 0, true).diagnose(null, 0, null, "moran"),
                    CallText.JAVA)
                .document()
                .toHtml()
                .length();
    assertEquals(length.apply(50), length.apply(200), 2000);
  }

  @Test
  void aStudyHasItsTablesAndCharts() throws IOException {
    Path report = folder.resolve("study.html");
    Cli run =
        Cli.run(
            "simulate --layout rook --n 16 --n 25 --lag 0 --lag 0.4 --tests lm-lag --replications 50 --format csv --report",
            report);
    assertEquals(
        4, run.out().lines().filter(line -> line.contains(",lm-lag,,rejection,0.05,")).count());
    assertEquals(3, Files.readString(report).split("<figure>", -1).length - 1);
  }

  @Test
  void badInputLeavesNoFileAndKeepsAnOldOne() throws IOException {
    Path old = Cli.write(folder, "old.json", "kept");
    Cli.run(
            "diagnose",
            Cli.COLUMBUS.replace("INC", "INK"),
            "--out",
            old,
            "--report",
            folder.resolve("new.html"))
        .assertRefused("'INK'", "Did you mean 'INC'");
    Cli.run("diagnose", Cli.COLUMBUS, "--out", old, "--report", folder.resolve("absent/new.html"))
        .assertRefused("Cannot write", "absent");
    assertThrows(
        InputException.class,
        () ->
            new LocalStorage()
                .write(
                    old.toString(),
                    out -> {
                      out.write(new byte[100_000]);
                      throw new IOException("the disk is full");
                    }));
    assertArrayEquals(new String[] {"old.json"}, folder.toFile().list());
    assertEquals("kept", Files.readString(old));
    assertEquals("", Cli.run("diagnose", Cli.COLUMBUS, "--out", old).out());
    assertEquals(49, Cli.parse(Files.readString(old)).get("n").asInt());
    Cli.run("weights --weights", old, "--out", old).assertRefused("would replace");
  }

  @Test
  void mistakenFlagsAreNamed() {
    Cli.run("diagnoze").assertRefused("Did you mean 'diagnose'");
    Map<String, String> mistakes = new LinkedHashMap<>();
    mistakes.put("--bootstrp 9", "Did you mean '--bootstrap'");
    mistakes.put("--bootstrap many", "--bootstrap");
    mistakes.put("--bootstrap -1", "from 0");
    mistakes.put("--tests lm-eror", "Did you mean 'lm-error'");
    mistakes.put("--tests lm-error-het", "--variance-by");
    mistakes.put("--tests moran --bootstrap 9 --bootstrap-tests lm-lag", "not among");
    mistakes.put("--scheme rr", "need --bootstrap");
    mistakes.put("--scale rows", "Did you mean 'row'");
    mistakes.put("--groups CP", "exactly one");
    mistakes.put("--decay 2", "does not apply");
    mistakes.put("--effects fixed", "--time");
    mistakes.put("--level 5", "between 0 and 1");
    mistakes.forEach(
        (flags, phrase) -> Cli.run("diagnose", Cli.COLUMBUS, flags).assertRefused(phrase));
    Cli.run("fit --model re", Cli.COLUMBUS).assertRefused("--time");
    assertTrue(Cli.run("simulate --help").out().contains("--variance-ratio"));
    assertTrue(
        Cli.json("diagnose --tests all", Cli.COLUMBUS)
            .get("notes")
            .toString()
            .contains("Left out lm-error-het"));
  }

  /**
   * Values from a dense evaluation that splm's spreml and slmtest confirm. slmtest counts NT rows,
   * not N(T − 1).
   */
  @Test
  void producAgreesWithSplm() {
    assertEquals(
        1401.904, Cli.json("fit --model re", Cli.PRODUC).get("log_likelihood").asDouble(), 1e-3);
    JsonNode kkp = Cli.json("fit --model re-kkp", Cli.PRODUC).get("parameters");
    assertEquals(0.52646, kkp.at("/error/estimate").asDouble(), 1e-5);
    assertEquals(kkp.get("error"), kkp.get("effect_error"));
    assertEquals(
        223.868,
        Cli.json("diagnose --effects fixed", Cli.PRODUC).at("/tests/0/chi2").asDouble() * 17 / 16,
        1e-3);
  }
}
