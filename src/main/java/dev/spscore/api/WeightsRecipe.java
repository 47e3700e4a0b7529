package dev.spscore.api;

import dev.spscore.InputException;
import dev.spscore.io.Notes;
import dev.spscore.io.ReadOptions;
import dev.spscore.io.table.Wanted;
import dev.spscore.io.weights.EdgeList;
import dev.spscore.io.weights.Links;
import dev.spscore.io.weights.WeightsFiles;
import dev.spscore.io.weights.WeightsFormat;
import dev.spscore.option.Contiguity;
import dev.spscore.option.Match;
import dev.spscore.option.Metric;
import dev.spscore.option.Scale;
import dev.spscore.option.WeightValues;
import dev.spscore.sample.GroupedWeights;
import dev.spscore.sample.LinkOptions;
import dev.spscore.sample.ListedWeights;
import dev.spscore.sample.PointWeights;
import dev.spscore.sample.PolygonWeights;
import dev.spscore.sample.WeightsSource;
import dev.spscore.spark.Platform;
import dev.spscore.support.Names;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a {@link SpatialWeights} stands for, turned into a source once the platform is known.
 *
 * @param kind in words, for messages
 * @param usable the options that apply to this kind, beside the scale
 */
record WeightsRecipe(
    String kind,
    Set<Option> usable,
    Map<Option, Object> options,
    BiFunction<WeightsRecipe, Platform, WeightsSource> maker) {
  private static final Set<Option> FOR_LINKS =
      EnumSet.of(Option.WEIGHT_VALUES, Option.MATCH, Option.SYMMETRIZE);

  /** Named as on the command line. */
  enum Option {
    SCALE,
    WEIGHT_VALUES,
    MATCH,
    SYMMETRIZE,
    DECAY,
    WEIGHTS_FORMAT,
    ENCODING,
    DECIMAL
  }

  static WeightsRecipe file(String path) {
    return new WeightsRecipe(
        "a weights file",
        EnumSet.complementOf(EnumSet.of(Option.DECAY)),
        Map.of(),
        (recipe, platform) -> recipe.listed(path, notes -> recipe.read(platform, path, notes)));
  }

  static WeightsRecipe edges(Data edges) {
    return new WeightsRecipe(
        "an edge list",
        FOR_LINKS,
        Map.of(),
        (recipe, platform) ->
            recipe.listed(
                "an edge list",
                notes ->
                    EdgeList.read(
                        edges.on(platform).read(Wanted.ALL, notes).renamed("the edge list"),
                        notes)));
  }

  static WeightsRecipe matrix(String kind, Supplier<Links> links) {
    return new WeightsRecipe(
        kind, FOR_LINKS, Map.of(), (recipe, platform) -> recipe.listed(kind, notes -> links.get()));
  }

  static WeightsRecipe groups(String column) {
    return new WeightsRecipe(
        "groups", Set.of(), Map.of(), (recipe, platform) -> new GroupedWeights(column));
  }

  static WeightsRecipe points(List<String> columns, Metric metric, int nearest, double band) {
    if (columns.isEmpty() || columns.size() > 2 || Set.copyOf(columns).size() < columns.size()) {
      throw new InputException(
          "--coords needs two different columns, x and then y, or one column of shapes.");
    }
    return new WeightsRecipe(
        "coordinates",
        EnumSet.of(Option.DECAY, Option.SYMMETRIZE),
        Map.of(),
        (recipe, platform) ->
            new PointWeights(
                columns,
                metric,
                nearest,
                band,
                (Double) recipe.options.getOrDefault(Option.DECAY, 0.0),
                recipe.options.containsKey(Option.SYMMETRIZE)));
  }

  static WeightsRecipe polygons(Contiguity rule, String column) {
    return new WeightsRecipe(
        "contiguity", Set.of(), Map.of(), (recipe, platform) -> new PolygonWeights(column, rule));
  }

  static WeightsRecipe polygonTable(
      Data shapes, @Nullable String id, Contiguity rule, String column) {
    PolygonWeights polygons = new PolygonWeights(column, rule);
    Wanted wanted = Wanted.of(Stream.of(column, id).filter(Objects::nonNull).toList(), false);
    return new WeightsRecipe(
        "contiguity",
        EnumSet.of(Option.MATCH),
        Map.of(),
        (recipe, platform) ->
            recipe.listed(
                polygons.describe(),
                notes -> polygons.linksOf(shapes.on(platform).read(wanted, notes), id)));
  }

  WeightsRecipe with(Option option, Object value) {
    Map<Option, Object> more = new HashMap<>(options);
    more.put(option, value);
    return new WeightsRecipe(kind, usable, Map.copyOf(more), maker);
  }

  WeightsSource source(Platform platform) {
    for (Option option : Option.values()) {
      if (option != Option.SCALE && options.containsKey(option) && !usable.contains(option)) {
        throw new InputException(
            "--" + Names.of(option) + " does not apply to weights from " + kind + ".");
      }
    }
    return maker.apply(this, platform);
  }

  Scale scaleOr(Scale usual) {
    return (Scale) options.getOrDefault(Option.SCALE, usual);
  }

  private WeightsSource listed(String description, Function<Notes, Links> reader) {
    return new ListedWeights(
        description,
        reader,
        new LinkOptions(
            (WeightValues) options.get(Option.WEIGHT_VALUES),
            (Match) options.get(Option.MATCH),
            options.containsKey(Option.SYMMETRIZE)));
  }

  private Links read(Platform platform, String path, Notes notes) {
    ReadOptions reading = new ReadOptions((String) options.get(Option.ENCODING), null, null);
    if (options.get(Option.DECIMAL) instanceof Character mark) {
      reading = reading.withDecimalMark(mark);
    }
    return platform.isSparkSource(path)
        ? EdgeList.read(platform.readTable(path, reading, Wanted.ALL, notes), notes)
        : WeightsFiles.read(
            platform.file(path, reading),
            (WeightsFormat) options.get(Option.WEIGHTS_FORMAT),
            notes);
  }
}
