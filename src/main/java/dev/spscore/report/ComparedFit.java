package dev.spscore.report;

import dev.spscore.InputException;
import dev.spscore.io.JsonObject;
import dev.spscore.io.Notes;
import dev.spscore.likelihood.Uncertainty;
import dev.spscore.option.FitMethod;
import dev.spscore.option.Model;
import dev.spscore.support.Lists;
import dev.spscore.support.Names;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.commons.statistics.distribution.NormalDistribution;

/**
 * One column of a comparison, read from the JSON of a fit or a diagnosis of any release.
 *
 * @param estimates by section, and then by name
 * @param facts what stands beneath the estimates, by label
 * @param usualTests the names of the tests that are shown unless others are chosen
 * @param weakLag whether the lag is so weakly identified that standard errors would mislead, so
 *     that only intervals may be shown
 */
record ComparedFit(
    Map<Section, Map<String, Figure>> estimates,
    Map<String, String> facts,
    List<String> effects,
    Map<String, Double> measures,
    Map<String, Test> tests,
    List<String> usualTests,
    double level,
    boolean weakLag,
    List<String> warnings) {
  private static final String WARNING = "Warning: ";

  /** The blocks of estimates, in their order. */
  enum Section {
    COEFFICIENTS,
    PARAMETERS,
    DIRECT,
    INDIRECT,
    TOTAL
  }

  /** An estimate, with NaN for what it lacks. */
  record Figure(double estimate, double standardError, double pValue, double low, double high) {}

  /** A test's figures. It is {@code doubtful} if the diagnosis marked it as not to be trusted. */
  record Test(double statistic, double pValue, boolean doubtful) {}

  /** A column for each result in the file. */
  static List<ComparedFit> all(JsonObject file, Notes notes) {
    file.requireVersion(Report.FORMAT_VERSION);
    if (!file.has("results")) {
      return List.of(of(file, "", notes));
    }
    List<ComparedFit> all = new ArrayList<>();
    for (JsonObject result : file.objects("results")) {
      String subsample =
          result.anyText("subsample").map(value -> file.text("by") + " = " + value).orElse("");
      if (result.has("error")) {
        notes.add(
            "Warning: %s has no result for %s."
                .formatted(file.source(), (result.text("outcome") + " " + subsample).strip()));
      } else {
        all.add(of(result, subsample, notes).withAdjusted(result, file.anyObjects("adjusted")));
      }
    }
    return all;
  }

  /**
   * A copy of this column with a line for the adjusted p-value of each usual test. {@code adjusted}
   * holds the adjusted p-values of all results in the file.
   */
  private ComparedFit withAdjusted(JsonObject result, List<JsonObject> adjusted) {
    Map<String, Test> all = new LinkedHashMap<>(tests);
    List<String> usual = new ArrayList<>(usualTests);
    for (JsonObject line : adjusted) {
      String test = line.anyText("name").or(() -> line.anyText("test")).orElse("");
      if (line.has("test")
          && usualTests.contains(test)
          && Stream.of("outcome", "subsample")
              .allMatch(key -> line.anyText(key).equals(result.anyText(key)))) {
        String name = test + ", Holm-adjusted";
        all.put(name, new Test(Double.NaN, line.anyNumber(BatchTable.ADJUSTED), false));
        usual.add(usual.indexOf(test) + 1, name);
      }
    }
    return new ComparedFit(
        estimates, facts, effects, measures, all, usual, level, weakLag, warnings);
  }

  private static ComparedFit of(JsonObject result, String subsample, Notes notes) {
    boolean diagnosis = result.has("regression");
    JsonObject fit = diagnosis ? result.object("regression") : result;
    if (!fit.has("coefficients")) {
      throw new InputException(
          result.source()
              + " holds neither a fit nor a diagnosis. Write one with --out NAME.json.");
    }
    double level = (diagnosis ? result.object("conclusion") : result).anyNumber("level");
    // Every release that writes a fit's intervals also writes its level.
    boolean dated =
        diagnosis
            ? fit.object("coefficients").names().stream()
                .anyMatch(
                    name -> !fit.object("coefficients").object(name).names().contains("conf_low"))
            : Double.isNaN(level);
    Function<JsonObject, Figure> figure =
        own -> dated ? completed(own, Double.isNaN(level) ? 0.05 : level) : figure(own);
    if (dated) {
      notes.add(
          "%s comes from an earlier release, so its intervals, and any p-values that it lacks, are taken from the normal law. For least squares on few rows or clusters, run it again."
              .formatted(result.source()));
    }
    Map<Section, Map<String, Figure>> estimates = new EnumMap<>(Section.class);
    estimates.put(Section.COEFFICIENTS, byName(fit.object("coefficients"), figure));
    estimates.put(Section.PARAMETERS, byName(fit.object("parameters"), figure));
    // Without a lag of the outcome, the impacts repeat the coefficients.
    JsonObject impacts =
        result.object(fit.object("parameters").has(Uncertainty.LAG) ? "impacts" : "");
    for (Section kind : List.of(Section.DIRECT, Section.INDIRECT, Section.TOTAL)) {
      estimates.put(kind, byName(impacts, own -> figure.apply(own.object(Names.of(kind)))));
    }
    Map<String, Test> tests = new LinkedHashMap<>();
    Stream.of(result.anyObjects("wald"), result.anyObjects("tests"), fit.anyObjects("tests"))
        .flatMap(List::stream)
        .forEach(test -> tests.putIfAbsent(nameOf(test), test(test)));
    List<String> deciding =
        Lists.filter(
            Lists.map(result.object("conclusion").anyObjects("tests"), ComparedFit::nameOf),
            tests::containsKey);
    List<String> usual =
        diagnosis && !deciding.isEmpty()
            ? deciding
            : Lists.map(
                Lists.concat(result.anyObjects("wald"), result.anyObjects("tests")),
                ComparedFit::nameOf);
    List<String> warnings =
        Lists.concat(
            Lists.map(
                Lists.filter(result.texts("notes"), note -> note.startsWith(WARNING)),
                note -> note.substring(WARNING.length())),
            fit.anyText("caution").stream().toList());
    return new ComparedFit(
        estimates,
        facts(result, subsample, diagnosis),
        effects(result),
        measures(result, fit),
        tests,
        usual,
        Double.isNaN(level) ? 0.05 : level,
        isWeak(result),
        warnings);
  }

  private static boolean isWeak(JsonObject result) {
    String model = result.anyText("model").orElse("");
    return model.equals(Names.of(Model.LAG_SHOCK))
        || model.equals(Names.of(Model.DURBIN_SHOCK))
        || (result.has("robust_lag_set")
            && result.anyText("method").equals(Optional.of(Names.of(FitMethod.ROBUST))));
  }

  private static Map<String, Figure> byName(JsonObject all, Function<JsonObject, Figure> figure) {
    return Lists.byName(all.names(), name -> figure.apply(all.object(name)));
  }

  private static Figure figure(JsonObject own) {
    return new Figure(
        own.anyNumber("estimate"),
        own.anyNumber("std_error"),
        own.anyNumber("p_value"),
        own.anyNumber("conf_low"),
        own.anyNumber("conf_high"));
  }

  /**
   * An estimate with the interval and p-value that an earlier release did not write, taken from the
   * normal law.
   */
  private static Figure completed(JsonObject own, double level) {
    Figure given = figure(own);
    NormalDistribution normal = NormalDistribution.of(0, 1);
    double reach = given.standardError * normal.inverseSurvivalProbability(level / 2);
    double z = Math.abs(given.estimate / given.standardError);
    return new Figure(
        given.estimate,
        given.standardError,
        own.has("p_value") || Double.isNaN(z) ? given.pValue : 2 * normal.survivalProbability(z),
        given.estimate - reach,
        given.estimate + reach);
  }

  private static String nameOf(JsonObject test) {
    return test.text(test.text("test").equals("wald") ? "hypothesis" : "test");
  }

  private static Test test(JsonObject test) {
    JsonObject bootstrap = test.object("bootstrap");
    return new Test(
        test.anyNumber("statistic"),
        (bootstrap.has("p_value") ? bootstrap : test).anyNumber("p_value"),
        test.has("reliable") && !test.flag("reliable"));
  }

  private static Map<String, String> facts(JsonObject result, String subsample, boolean diagnosis) {
    String formula = result.text("formula");
    boolean instrumented = formula.indexOf('~') != formula.lastIndexOf('~');
    String model = diagnosis ? Names.of(Model.OLS) : result.text("model");
    String method = result.anyText("method").orElse(instrumented ? "iv" : "ml");
    Map<String, String> facts = new LinkedHashMap<>();
    facts.put("Outcome", formula.replaceFirst("(?s)~.*", "").strip());
    facts.put("Subsample", subsample);
    if (diagnosis && result.number("rank") == 0) {
      // A balance check fits nothing but its effects.
      return facts;
    }
    facts.put("Model", result.anyText("family").orElse(model));
    facts.put("Method", method.equals("ml") && model.matches("ols|slx") ? "least squares" : method);
    facts.put("Standard errors", result.anyText("vcov").orElse("iid"));
    return facts;
  }

  private static List<String> effects(JsonObject result) {
    List<String> sets =
        Lists.map(result.object("absorbed").anyObjects("sets"), set -> set.text("name"));
    // The first release named a panel's unit effects only by their kind.
    return sets.isEmpty() && result.anyText("effects").equals(Optional.of("fixed"))
        ? List.of("unit")
        : sets;
  }

  private static Map<String, Double> measures(JsonObject result, JsonObject fit) {
    Map<String, Double> measures = new LinkedHashMap<>();
    boolean panel = result.number("periods") > 1;
    measures.put(
        ComparisonTable.ROWS,
        result.has("rows") ? result.number("rows") : result.number("n") * result.number("periods"));
    measures.put(ComparisonTable.UNITS, panel ? result.number("n") : Double.NaN);
    measures.put(
        ComparisonTable.GROUPS, result.object("weights").object("groups").anyNumber("count"));
    measures.put("R-squared", result.number("rank") == 0 ? Double.NaN : fit.anyNumber("r_squared"));
    measures.put("Log-likelihood", result.anyNumber("log_likelihood"));
    measures.put(ComparisonTable.AIC, result.anyNumber("aic"));
    measures.put("BIC", result.anyNumber("bic"));
    return measures;
  }
}
