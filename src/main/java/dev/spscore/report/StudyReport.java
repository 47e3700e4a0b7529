package dev.spscore.report;

import dev.spscore.result.BootstrapPerformance;
import dev.spscore.result.CellResult;
import dev.spscore.result.Rate;
import dev.spscore.result.Rejections;
import dev.spscore.result.TestPerformance;
import dev.spscore.simulate.StudyResult;
import dev.spscore.support.Lists;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.OptionalDouble;

/** The report of a Monte Carlo study's results. */
public record StudyReport(StudyResult study) implements Report {
  @Override
  public Document document() {
    return new StudyPage(study).document();
  }

  @Override
  public Tree tree() {
    return Phrases.versioned()
        .with("title", study.title())
        .with("notes", study.notes())
        .with("cells", Lists.map(study.cells(), StudyReport::tree))
        .withAny("execution", study.execution().map(Phrases::tree));
  }

  private static Tree tree(CellResult cell) {
    return new Tree()
        .with("design", cell.design())
        .with("replications", cell.replications())
        .with("tests", Lists.map(cell.tests(), StudyReport::tree));
  }

  private static Tree tree(TestPerformance test) {
    Tree tree =
        new Tree()
            .with("test", test.test())
            .with("null_holds", test.nullHolds())
            .with("failed", test.failed())
            .with("mean", test.mean())
            .with("sd", test.standardDeviation());
    named(test.rejections()).forEach((name, rates) -> addRates(tree, name, rates));
    tree.with("critical_values", test.criticalValues());
    addRates(tree, "size_adjusted_power", test.sizeAdjustedPower());
    if (!test.bootstraps().isEmpty()) {
      addRates(tree, "bootstrap_rejection", test.bootstraps().get(0).rejections().overall());
      tree.with("bootstraps", Lists.map(test.bootstraps(), StudyReport::tree));
    }
    return tree;
  }

  private static Tree tree(BootstrapPerformance bootstrap) {
    Tree tree =
        new Tree()
            .with("scheme", bootstrap.scheme())
            .with("draws", bootstrap.draws())
            .with("failed", bootstrap.failed())
            .with("failed_draws", bootstrap.failedDraws())
            .with("fell_back", bootstrap.fellBack());
    named(bootstrap.rejections()).forEach((name, rates) -> addRates(tree, name, rates));
    return tree.with("critical_value_mean", bootstrap.criticalValueMeans())
        .with("critical_value_sd", bootstrap.criticalValueDeviations());
  }

  private static Map<String, Map<Double, Rate>> named(Rejections rejections) {
    Map<String, Map<Double, Rate>> named = new LinkedHashMap<>();
    named.put("rejection", rejections.overall());
    named.put("rejection_lower", rejections.lower());
    named.put("rejection_upper", rejections.upper());
    return named;
  }

  private static void addRates(Tree tree, String name, Map<Double, Rate> rates) {
    tree.with(name, Phrases.mapped(rates, Rate::value))
        .with(name + "_std_error", Phrases.mapped(rates, Rate::standardError));
  }

  /** The results as a tidy table, with one row for each figure. */
  @Override
  public FlatTable table() {
    FlatTable table = new FlatTable().column(FlatTable.Type.WHOLE, "cell");
    for (CellResult cell : study.cells()) {
      cell.design().forEach((name, value) -> table.column(typeOf(value), name));
    }
    table
        .column(FlatTable.Type.WHOLE, "replications")
        .column(FlatTable.Type.TEXT, "test", "scheme", "measure")
        .column(FlatTable.Type.NUMBER, "level", "value", "std_error");
    for (int index = 0; index < study.cells().size(); index++) {
      CellResult cell = study.cells().get(index);
      Tree key =
          new Tree()
              .with("cell", index)
              .withAll(cell.design())
              .with("replications", cell.replications());
      for (TestPerformance test : cell.tests()) {
        new Figures(table, key).with("test", test.test()).addTest(test, cell.replications());
      }
    }
    return table;
  }

  private static FlatTable.Type typeOf(Object value) {
    if (value instanceof Double) {
      return FlatTable.Type.NUMBER;
    }
    return value instanceof Number ? FlatTable.Type.WHOLE : FlatTable.Type.TEXT;
  }

  /** Adds rows that share the key's fields, such as their cell, test and scheme. */
  private record Figures(FlatTable table, Tree key) {
    Figures with(String name, Object value) {
      return new Figures(table, new Tree().withAll(key.members()).with(name, value));
    }

    void add(String measure, Object value) {
      table.add(new Tree().withAll(key.members()).with("measure", measure).with("value", value));
    }

    void addRates(String measure, Map<Double, Rate> rates) {
      rates.forEach(
          (level, rate) ->
              with("level", level)
                  .with("std_error", rate.standardError())
                  .add(measure, rate.value()));
    }

    void addValues(String measure, Map<Double, OptionalDouble> values) {
      values.forEach((level, value) -> with("level", level).add(measure, value));
    }

    void addTest(TestPerformance test, double replications) {
      double spread = test.standardDeviation().orElse(Double.NaN);
      with("std_error", spread / Math.sqrt(replications - test.failed())).add("mean", test.mean());
      add("sd", spread);
      add("failed", test.failed());
      named(test.rejections()).forEach(this::addRates);
      addValues("critical_value", test.criticalValues());
      addRates("size_adjusted_power", test.sizeAdjustedPower());
      test.bootstraps().forEach(own -> with("scheme", own.scheme()).addBootstrap(own));
    }

    void addBootstrap(BootstrapPerformance bootstrap) {
      add("failed", bootstrap.failed());
      add("failed_draws", bootstrap.failedDraws());
      add("fell_back", bootstrap.fellBack());
      named(bootstrap.rejections()).forEach(this::addRates);
      addValues("critical_value_mean", bootstrap.criticalValueMeans());
      addValues("critical_value_sd", bootstrap.criticalValueDeviations());
    }
  }
}
