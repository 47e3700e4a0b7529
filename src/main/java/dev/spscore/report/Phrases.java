package dev.spscore.report;

import dev.spscore.option.Effects;
import dev.spscore.result.AbsorbedEffects;
import dev.spscore.result.Execution;
import dev.spscore.result.GroupSizes;
import dev.spscore.result.SampleSummary;
import dev.spscore.result.WeightsSummary;
import dev.spscore.support.Lists;
import dev.spscore.support.Names;
import dev.spscore.support.Text;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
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

  static String pValue(OptionalDouble value) {
    double p = value.orElse(1);
    return p >= 1e-4 ? number(value, 4) : p < 1e-300 ? "<1e-300" : Text.significant(p, 2);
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
    return weights.source()
        + "; "
        + weights.groups().map(Phrases::groups).orElse("")
        + Text.count(weights.links(), "link")
        + ", "
        + Text.count(weights.islands(), "island")
        + ", "
        + scale;
  }

  private static String groups(GroupSizes sizes) {
    String range =
        sizes.smallest() == sizes.largest()
            ? ""
            : " to " + Text.whole(sizes.largest()) + " (median " + Text.whole(sizes.median()) + ")";
    return Text.count(sizes.count(), "group")
        + " of "
        + Text.whole(sizes.smallest())
        + range
        + ", ";
  }

  static String execution(Execution execution) {
    return execution.engine() + ", " + execution.kernel() + " kernel";
  }

  /** A document that starts with the model and the weights. */
  static Document about(String title, SampleSummary sample) {
    String kind =
        sample
            .effects()
            .map(
                effects ->
                    " (" + Names.of(effects) + (effects == Effects.POOLED ? ")" : " effects)"))
            .orElse("");
    String gaps =
        sample.rows() < (long) sample.units() * sample.periods()
            ? " in " + Text.count(sample.rows(), "row")
            : "";
    String panel =
        sample.periods() == 1
            ? ""
            : " over " + Text.count(sample.periods(), "period") + gaps + kind;
    Document document =
        new Document(title)
            .say(
                "Model",
                sample.formula()
                    + "; "
                    + Text.count(sample.units(), "unit")
                    + panel
                    + ", "
                    + Text.count(sample.rank(), "regressor"),
                Document.Tone.FACT);
    sample
        .absorbed()
        .ifPresent(absorbed -> document.say("Effects", effects(absorbed), Document.Tone.FACT));
    if (sample.weights().links() > 0) {
      document.say("Weights", weights(sample.weights()), Document.Tone.FACT);
    }
    sample
        .errorWeights()
        .ifPresent(weights -> document.say("Error weights", weights(weights), Document.Tone.FACT));
    return document;
  }

  private static String effects(AbsorbedEffects absorbed) {
    return Lists.join(
            ", ",
            absorbed.sets(),
            set ->
                set.name()
                    + " ("
                    + Text.count(set.levels(), "level")
                    + (set.rowsAlone() == 0
                        ? ""
                        : ", " + Text.count(set.rowsAlone(), "row") + " alone in a level")
                    + ")")
        + (absorbed.wipedOut().isEmpty()
            ? ""
            : "; they wipe out " + Text.examples(absorbed.wipedOut()));
  }

  private static Tree tree(AbsorbedEffects absorbed) {
    return new Tree()
        .with(
            "sets",
            Lists.map(
                absorbed.sets(),
                set ->
                    new Tree()
                        .with("name", set.name())
                        .with("levels", set.levels())
                        .with("rows_alone", set.rowsAlone())))
        .with("rank", absorbed.rank())
        .with("wiped_out", absorbed.wipedOut())
        .with("islands", absorbed.islands());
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
        .withAny(
            "groups",
            weights
                .groups()
                .map(
                    sizes ->
                        new Tree()
                            .with("count", sizes.count())
                            .with("smallest", sizes.smallest())
                            .with("median", sizes.median())
                            .with("largest", sizes.largest())));
  }

  /** Where the data were held, after where any replications ran. */
  static Tree tree(Optional<Execution> execution, boolean sharded) {
    return execution
        .map(Phrases::tree)
        .orElseGet(Tree::new)
        .with("data", sharded ? "sharded" : "driver");
  }

  static Tree tree(Execution execution) {
    return new Tree()
        .with("engine", execution.engine())
        .with("kernel", execution.kernel())
        .with("broadcast_bytes", execution.broadcastBytes());
  }

  static <K, V> Map<K, Object> mapped(Map<K, V> map, Function<V, Object> change) {
    Map<K, Object> result = new LinkedHashMap<>();
    map.forEach((key, value) -> result.put(key, change.apply(value)));
    return result;
  }
}
