package dev.spscore.analysis.rows;

import dev.spscore.InputException;
import dev.spscore.formula.Expansion;
import dev.spscore.formula.RegressorPlan;
import dev.spscore.io.Json;
import dev.spscore.io.JsonObject;
import dev.spscore.io.Labels;
import dev.spscore.numeric.Vectors;
import dev.spscore.option.Model;
import dev.spscore.option.OutcomeFamily;
import dev.spscore.option.Scale;
import dev.spscore.support.Lists;
import dev.spscore.support.Names;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A {@link SavedModel} as JSON. docs/results.md describes the format. */
public final class ModelFile {
  private static final String FORMAT = "spscore-model";
  private static final int VERSION = 1;

  private ModelFile() {}

  /** A JSON object from alternating names and values. A null value is left out. */
  private static Map<String, Object> object(@Nullable Object... members) {
    Map<String, Object> object = new LinkedHashMap<>();
    for (int at = 0; at < members.length; at += 2) {
      Object value = members[at + 1];
      if (value != null) {
        object.put(String.valueOf(members[at]), value);
      }
    }
    return object;
  }

  public static String write(SavedModel saved) {
    SavedModel.Layout layout = saved.layout();
    List<Expansion.Piece> pieces = saved.plan().pieces();
    return Json.write(
            object(
                "format",
                FORMAT,
                "format_version",
                VERSION,
                "model",
                Names.of(saved.model()),
                "formula",
                saved.formula(),
                "family",
                layout.family() == null ? null : Names.of(layout.family()),
                "offsets",
                saved.plan().offsets(),
                "id",
                layout.id(),
                "time",
                layout.time(),
                "balance",
                layout.balance(),
                "case_weights",
                layout.caseWeights(),
                "all_neighbours",
                layout.allNeighbours(),
                "groups",
                layout.groups(),
                "scale",
                Names.of(layout.scale()),
                "links",
                layout.links(),
                "rows",
                layout.rows(),
                "outcome",
                layout.outcome(),
                "lag",
                saved.lag(),
                "dropped",
                saved.dropped(),
                "variables",
                Lists.map(
                    saved.plan().variables(),
                    each ->
                        object(
                            "written",
                            each.written(),
                            "levels",
                            each.levels(),
                            "width",
                            each.width())),
                "regressors",
                Lists.of(
                    pieces.size(),
                    j ->
                        object(
                            "name",
                            pieces.get(j).name(),
                            "parts",
                            Lists.map(
                                pieces.get(j).parts(),
                                part -> List.of(part.variable(), part.index())),
                            "own",
                            saved.own()[j],
                            "of_neighbours",
                            saved.ofNeighbours()[j])),
                "effects",
                Lists.map(saved.effects(), ModelFile::write),
                "shocks",
                Lists.map(saved.shocks(), ModelFile::write)))
        + "\n";
  }

  private static Map<String, Object> write(LevelTable table) {
    return object(
        "parts",
        table.parts(),
        "keys",
        Arrays.stream(table.keys()).boxed().toList(),
        "values",
        Arrays.stream(table.values()).boxed().toList(),
        "slack",
        Arrays.stream(table.slack()).boxed().toList());
  }

  public static SavedModel read(JsonObject file) {
    if (!file.anyText("format").equals(Optional.of(FORMAT))) {
      throw new InputException(
          file.source()
              + " is not a saved model."
              + (file.has("coefficients")
                  ? " It is a fit's result, which lacks the effects and levels."
                  : "")
              + " Save one with fit --save FILE.");
    }
    file.requireVersion(VERSION);
    SavedModel.Layout layout =
        new SavedModel.Layout(
            file.anyText("id").orElse(null),
            file.anyText("time").orElse(null),
            file.flag("balance"),
            file.anyText("case_weights").orElse(null),
            file.flag("all_neighbours"),
            file.texts("groups"),
            Names.parse(Scale.class, "scale", file.text("scale")),
            (long) file.number("links"),
            (long) file.number("rows"),
            file.texts("outcome"),
            file.anyText("family")
                .map(name -> Names.parse(OutcomeFamily.class, "family", name))
                .orElse(null));
    List<RegressorPlan.Variable> variables =
        Lists.map(
            file.objects("variables"),
            each ->
                new RegressorPlan.Variable(
                    each.text("written"), each.texts("levels"), (int) each.number("width")));
    List<JsonObject> regressors = file.objects("regressors");
    List<Expansion.Piece> pieces =
        Lists.map(
            regressors,
            each ->
                new Expansion.Piece(
                    each.text("name"),
                    Lists.map(
                        each.list("parts", Object.class), pair -> part(file, pair, variables))));
    return new SavedModel(
        Names.parse(Model.class, "model", file.text("model")),
        file.text("formula"),
        layout,
        new RegressorPlan(
            variables, pieces, file.has("offsets") ? file.texts("offsets") : List.of()),
        Vectors.of(regressors, each -> each.number("own")),
        Vectors.of(regressors, each -> each.number("of_neighbours")),
        file.number("lag"),
        Lists.map(file.objects("effects"), ModelFile::table),
        Lists.map(file.objects("shocks"), ModelFile::table),
        file.texts("dropped"));
  }

  private static Expansion.Part part(
      JsonObject file, Object given, List<RegressorPlan.Variable> variables) {
    if (given instanceof List<?> pair
        && pair.size() == 2
        && pair.get(0) instanceof Integer variable
        && pair.get(1) instanceof Integer index
        && variable >= 0
        && variable < variables.size()
        && index >= 0
        && index
            < Math.max(variables.get(variable).width(), variables.get(variable).levels().size())) {
      return new Expansion.Part(variable, index);
    }
    throw file.damaged("parts");
  }

  private static LevelTable table(JsonObject own) {
    List<Number> keys = own.list("keys", Number.class);
    LevelTable table =
        new LevelTable(
            own.texts("parts"),
            keys.stream().mapToLong(Number::longValue).toArray(),
            own.numbers("values"),
            own.numbers("slack"));
    // A program that reads all numbers as doubles has rounded the keys.
    if (keys.stream().anyMatch(Double.class::isInstance)
        || Labels.ofDistinct(table.keys()).isEmpty()
        || table.values().length != keys.size()
        || (table.slack().length > 0 && table.slack().length != keys.size())) {
      throw own.damaged("keys");
    }
    return table;
  }
}
