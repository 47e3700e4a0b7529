package dev.spscore.report;

import dev.spscore.engine.Location;
import dev.spscore.option.Effects;
import dev.spscore.result.AbsorbedEffects;
import dev.spscore.result.EffectLevels;
import dev.spscore.result.Execution;
import dev.spscore.result.GroupSizes;
import dev.spscore.result.SampleSummary;
import dev.spscore.result.WeightsSummary;
import dev.spscore.support.Lists;
import dev.spscore.support.Names;
import dev.spscore.support.Text;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.StringJoiner;
import java.util.function.Function;

/** Wording and fields that several reports share. */
final class Phrases {
  private Phrases() {}

  static String number(OptionalDouble value, int decimals) {
    return value.isPresent() ? Text.fixed(value.getAsDouble(), decimals) : "";
  }

  static String digits(OptionalDouble value) {
    return value.isPresent() ? Text.significant(value.getAsDouble(), 6) : "";
  }

  /** The end of an interval. */
  static String end(OptionalDouble value) {
    return value.isPresent() ? Text.significant(value.getAsDouble(), 4) : "";
  }

  static String pValue(OptionalDouble value) {
    double p = value.orElse(1);
    return p >= 1e-4 ? number(value, 4) : p < 1e-300 ? "<1e-300" : Text.significant(p, 2);
  }

  static String quantile(Map<Double, OptionalDouble> byLevel, double level) {
    return number(byLevel.getOrDefault(level, OptionalDouble.empty()), 3);
  }

  static String percent(double share) {
    return Text.significant(100 * share, 4) + "%";
  }

  static String weights(WeightsSummary weights) {
    String scale =
        switch (weights.scale()) {
          case ROW -> "rows scaled to sum to one";
          case NONE -> "not scaled";
          case SPECTRAL -> "scaled by the largest eigenvalue";
        };
    String groups = weights.groups().map(Phrases::groups).orElse("");
    String links = Text.count(weights.links(), "link");
    String islands = Text.count(weights.islands(), "island");
    return "%s; %s%s, %s, %s".formatted(weights.source(), groups, links, islands, scale);
  }

  private static String groups(GroupSizes sizes) {
    String text = Text.count(sizes.count(), "group") + " of " + Text.whole(sizes.smallest());
    if (sizes.smallest() != sizes.largest()) {
      text += " to " + Text.whole(sizes.largest()) + " (median " + Text.whole(sizes.median()) + ")";
    }
    return text + ", ";
  }

  static String execution(Execution execution) {
    return execution.engine() + ", " + execution.kernel() + " kernel";
  }

  /** A document that starts with the model and the weights. */
  static Document about(String title, SampleSummary sample) {
    String regressors = Text.count(sample.rank(), "regressor");
    Document document = new Document(title);
    document.fact("Model", sample.formula() + "; " + size(sample) + ", " + regressors);
    sample.absorbed().ifPresent(absorbed -> document.fact("Effects", effects(absorbed)));
    if (sample.weights().links() > 0) {
      document.fact("Weights", weights(sample.weights()));
    }
    sample.errorWeights().ifPresent(weights -> document.fact("Error weights", weights(weights)));
    return document;
  }

  private static String size(SampleSummary sample) {
    String text = Text.count(sample.units(), "unit");
    if (sample.periods() == 1) {
      return text;
    }
    text += " over " + Text.count(sample.periods(), "period");
    if (sample.rows() < (long) sample.units() * sample.periods()) {
      text += " in " + Text.count(sample.rows(), "row");
    }
    Optional<String> kind =
        sample.effects().map(own -> Names.of(own) + (own == Effects.POOLED ? "" : " effects"));
    return kind.isPresent() ? text + " (" + kind.get() + ")" : text;
  }

  private static String effects(AbsorbedEffects absorbed) {
    StringJoiner sets = new StringJoiner(", ");
    for (EffectLevels set : absorbed.sets()) {
      String alone =
          set.rowsAlone() == 0
              ? ""
              : ", " + Text.count(set.rowsAlone(), "row") + " alone in a level";
      sets.add(set.name() + " (" + Text.count(set.levels(), "level") + alone + ")");
    }
    List<String> wiped = absorbed.wipedOut();
    return sets + (wiped.isEmpty() ? "" : "; they wipe out " + Text.examples(wiped));
  }

  private static Tree tree(AbsorbedEffects absorbed) {
    return new Tree()
        .with("sets", Lists.map(absorbed.sets(), Phrases::tree))
        .with("rank", absorbed.rank())
        .with("wiped_out", absorbed.wipedOut())
        .with("islands", absorbed.islands());
  }

  private static Tree tree(EffectLevels set) {
    return new Tree()
        .with("name", set.name())
        .with("levels", set.levels())
        .with("rows_alone", set.rowsAlone());
  }

  static Tree versioned() {
    return new Tree().with("format_version", Report.FORMAT_VERSION);
  }

  static Tree tree(SampleSummary sample) {
    return versioned()
        .with("formula", sample.formula())
        .with("n", sample.units())
        .with("periods", sample.periods())
        .with("rows", sample.rows())
        .withAny("effects", sample.effects())
        .withAny("family", sample.family())
        .withAny("absorbed", sample.absorbed().map(Phrases::tree))
        .with("rank", sample.rank())
        .with("weights", tree(sample.weights()))
        .withAny("error_weights", sample.errorWeights().map(Phrases::tree));
  }

  static Tree tree(WeightsSummary weights) {
    return new Tree()
        .with("source", weights.source())
        .with("links", weights.links())
        .with("islands", weights.islands())
        .with("scale", weights.scale())
        .withAny("groups", weights.groups().map(Phrases::tree));
  }

  private static Tree tree(GroupSizes sizes) {
    return new Tree()
        .with("count", sizes.count())
        .with("smallest", sizes.smallest())
        .with("median", sizes.median())
        .with("largest", sizes.largest());
  }

  static Tree tree(Optional<Execution> execution, Location location) {
    Tree tree =
        execution
            .map(Phrases::tree)
            .orElseGet(Tree::new)
            .with("data", location.sharded() ? "sharded" : "driver");
    return location.route().map(route -> tree.with("route", route)).orElse(tree);
  }

  static Tree tree(Execution execution) {
    Tree tree =
        new Tree()
            .with("engine", execution.engine())
            .with("kernel", execution.kernel())
            .with("broadcast_bytes", execution.broadcastBytes());
    return execution.route().map(route -> tree.with("route", route)).orElse(tree);
  }

  static <K, V> Map<K, Object> mapped(Map<K, V> map, Function<V, Object> change) {
    Map<K, Object> result = new LinkedHashMap<>();
    map.forEach((key, value) -> result.put(key, change.apply(value)));
    return result;
  }
}
