package dev.spscore.report;

import dev.spscore.InputException;
import dev.spscore.io.JsonObject;
import dev.spscore.io.Notes;
import dev.spscore.support.Lists;
import dev.spscore.support.Names;
import dev.spscore.support.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The report of several results side by side. */
public final class ComparisonReport implements Report {
  private final ComparisonTable table;
  private final Notes notes = new Notes();

  public ComparisonReport(List<JsonObject> results, ComparisonStyle style) {
    if (results.isEmpty()) {
      throw new InputException(
          "compare needs the JSON of one fit or more, as in: spscore compare a.json b.json");
    }
    List<ComparedFit> fits =
        results.stream().flatMap(result -> ComparedFit.all(result, notes).stream()).toList();
    table = new ComparisonTable(fits, style);
    for (int at = 0; at < fits.size(); at++) {
      for (String warning : fits.get(at).warnings()) {
        notes.add("Warning: in column %s: %s".formatted(table.names.get(at), warning));
      }
    }
    List<ComparedFit> scored =
        Lists.filter(
            fits,
            fit -> Double.isFinite(fit.measures().getOrDefault(ComparisonTable.AIC, Double.NaN)));
    if (scored.stream()
            .map(
                fit ->
                    Arrays.asList(
                        fit.facts().get("Outcome"),
                        fit.facts().get("Subsample"),
                        fit.measures().get(ComparisonTable.ROWS),
                        Set.copyOf(fit.effects())))
            .distinct()
            .count()
        > 1) {
      notes.add(
          "The fits differ in their outcome, rows or absorbed effects. Compare likelihoods, AIC and BIC only between columns that agree in all three.");
    }
  }

  public List<String> notes() {
    return notes.list();
  }

  public String toLatex() {
    return Typeset.latex(table);
  }

  public String toMarkdown() {
    return Typeset.markdown(table);
  }

  @Override
  public Document document() {
    Document document = new Document("Fits compared");
    Document.Grid grid =
        new Document.Grid(Lists.concat(List.of(" "), table.names), new ArrayList<>(), 1);
    for (ComparisonTable.Block block : table.blocks()) {
      if (!grid.rows().isEmpty() || !block.title().isEmpty()) {
        grid.row(block.title());
      }
      block
          .lines()
          .forEach(
              line ->
                  grid.rows()
                      .add(
                          Lists.concat(
                              List.of(line.label()),
                              Lists.map(line.cells(), ComparisonTable.Cell::plain))));
    }
    return document
        .add(grid)
        .aside("", String.join(" ", table.footing()))
        .warnings(notes())
        .notes(notes());
  }

  @Override
  public Tree tree() {
    return Phrases.versioned()
        .with("notes", notes())
        .with("columns", table.names)
        .with("lines", table().trees());
  }

  /**
   * The comparison as a table, with every digit. A fit's column holds text, since some of its lines
   * are words.
   */
  @Override
  public FlatTable table() {
    List<String> columns =
        Lists.map(
            table.names,
            name -> name.matches("section|term|figure|format_version") ? name + "_" : name);
    FlatTable flat =
        new FlatTable()
            .column(FlatTable.Type.TEXT, "section", "term", "figure")
            .column(FlatTable.Type.TEXT, columns.toArray(String[]::new));
    BiConsumer<List<String>, List<String>> add =
        (keys, cells) -> {
          Tree row =
              new Tree()
                  .with("section", keys.get(0))
                  .with("term", keys.get(1))
                  .with("figure", keys.get(2));
          IntStream.range(0, cells.size())
              .filter(at -> !cells.get(at).isEmpty())
              .forEach(at -> row.with(columns.get(at), cells.get(at)));
          if (cells.stream().anyMatch(cell -> !cell.isEmpty())) {
            flat.add(row);
          }
        };
    for (ComparedFit.Section section : ComparedFit.Section.values()) {
      for (String term : table.terms(section)) {
        figures()
            .forEach(
                (name, part) ->
                    add.accept(
                        List.of(Names.of(section), term, name),
                        exact(
                            fit -> fit.estimates().getOrDefault(section, Map.of()).get(term),
                            part)));
      }
    }
    table
        .facts()
        .forEach(
            line ->
                add.accept(
                    List.of("fit", line.label(), "value"),
                    Lists.map(line.cells(), ComparisonTable.Cell::text)));
    table
        .union(fit -> fit.measures().keySet())
        .forEach(
            name ->
                add.accept(
                    List.of("fit", name, "value"),
                    exact(fit -> fit.measures().get(name), Double::doubleValue)));
    for (String name : table.tests()) {
      add.accept(
          List.of("tests", name, "statistic"),
          exact(fit -> fit.tests().get(name), ComparedFit.Test::statistic));
      add.accept(
          List.of("tests", name, "p_value"),
          exact(fit -> fit.tests().get(name), ComparedFit.Test::pValue));
    }
    return flat;
  }

  private static Map<String, ToDoubleFunction<ComparedFit.Figure>> figures() {
    Map<String, ToDoubleFunction<ComparedFit.Figure>> figures = new LinkedHashMap<>();
    figures.put("estimate", ComparedFit.Figure::estimate);
    figures.put("std_error", ComparedFit.Figure::standardError);
    figures.put("p_value", ComparedFit.Figure::pValue);
    figures.put("conf_low", ComparedFit.Figure::low);
    figures.put("conf_high", ComparedFit.Figure::high);
    return figures;
  }

  private <T> List<String> exact(Function<ComparedFit, @Nullable T> own, ToDoubleFunction<T> part) {
    return Lists.map(
        table.fits,
        fit -> {
          T found = own.apply(fit);
          return found == null || Double.isNaN(part.applyAsDouble(found))
              ? ""
              : Text.exact(part.applyAsDouble(found));
        });
  }
}
