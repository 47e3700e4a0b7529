package dev.spscore.analysis.rows;

import static java.util.Objects.requireNonNull;

import dev.spscore.InputException;
import dev.spscore.engine.Blocks;
import dev.spscore.engine.Field;
import dev.spscore.engine.Later;
import dev.spscore.engine.Location;
import dev.spscore.engine.MemoryBlocks;
import dev.spscore.io.Notes;
import dev.spscore.likelihood.SpatialFilter;
import dev.spscore.model.Glm;
import dev.spscore.numeric.Vectors;
import dev.spscore.option.Effects;
import dev.spscore.option.OutcomeFamily;
import dev.spscore.request.DataPlacement;
import dev.spscore.request.DataRequest;
import dev.spscore.request.Inputs;
import dev.spscore.request.Placement;
import dev.spscore.request.RegressionRequest;
import dev.spscore.request.WeightsOrigin;
import dev.spscore.request.WeightsSpecification;
import dev.spscore.result.WeightsSummary;
import dev.spscore.sample.Arranged;
import dev.spscore.sample.RowTable;
import dev.spscore.sample.Samples;
import dev.spscore.sample.Uses;
import dev.spscore.shard.ClusterJobs;
import dev.spscore.shard.LargeTable;
import dev.spscore.shard.ShardedSamples;
import dev.spscore.support.Lists;
import dev.spscore.support.Names;
import dev.spscore.support.Text;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Predicts the outcomes of some data from a saved model, in memory or on shards. */
public record Predictor(SavedModel saved, RegressionRequest regression) {
  public static final String PREDICTION = "prediction";
  public static final String TREND = "trend";
  public static final String WITH_SHOCK = "prediction_with_shock";

  /**
   * The predictions, with their notes.
   *
   * @param means the mean of each column
   */
  public record Predicted(
      SavedModel saved,
      int count,
      WeightsSummary weights,
      Map<String, Double> means,
      RowTable rows,
      List<String> notes,
      Location location) {}

  /** A predictor with the id and the groups of the fit, unless others are given. */
  public static Predictor of(
      SavedModel saved,
      DataRequest data,
      @Nullable String id,
      @Nullable WeightsSpecification given) {
    SavedModel.Layout layout = saved.layout();
    if (saved.model().hasLag() && layout.allNeighbours()) {
      throw new InputException(
          "A fit with --all-neighbours and a lag has two sets of neighbours, and a prediction takes only one. Fit it without that flag.");
    }
    RegressionRequest regression =
        new RegressionRequest(
            new DataRequest(data.source(), data.options(), data.missing(), new OwnParts(saved)),
            OwnParts.FORMULA,
            saved.usesWeights() ? weights(saved, given) : null,
            null,
            id != null ? id : layout.id(),
            layout.time(),
            layout.time() == null ? null : Effects.POOLED,
            layout.balance() && saved.model().hasLag(),
            List.of(),
            new Uses(
                saved.usesWeights() ? layout.caseWeights() : null,
                null,
                List.of(),
                null,
                false,
                null,
                null,
                Set.of(Uses.Trace.IDS, Uses.Trace.NEW),
                null));
    regression.check(false);
    return new Predictor(saved, regression);
  }

  private static WeightsSpecification weights(
      SavedModel saved, @Nullable WeightsSpecification given) {
    SavedModel.Layout layout = saved.layout();
    if (given == null && layout.groups().isEmpty()) {
      throw new InputException(
          "The %s model predicts from each unit's neighbours, and a saved model does not hold them. Give the weights as you did to the fit."
              .formatted(Names.of(saved.model())));
    }
    if (given != null && given.scale() != null && given.scale() != layout.scale()) {
      throw new InputException(
          "The fit's weights had --scale %s, and its estimates hold only for that. Leave --scale out."
              .formatted(Names.of(layout.scale())));
    }
    return (given != null ? given : WeightsSpecification.ofGroups(layout.groups()))
        .scaled(layout.scale());
  }

  public Predicted run(Inputs inputs, Placement placement, Consumer<String> progress) {
    WeightsSpecification weights = regression.weights();
    boolean solvesLinks =
        saved.model().hasLag()
            && weights != null
            && !(weights.origin() instanceof WeightsOrigin.Groups);
    Optional<String> obstacle =
        Optional.of("spillovers through a lag are solved there only for --groups")
            .filter(any -> solvesLinks);
    return new DataPlacement(regression, inputs, placement, obstacle, progress)
        .run(
            asked -> predict(Samples.arrange(asked)),
            route -> {
              Notes told = new Notes();
              LargeTable table = route.table(told);
              try (ClusterJobs cluster = route.cluster(table)) {
                return predict(
                    ShardedSamples.arrange(cluster, route.asked(), table, route.edges(), told));
              }
            });
  }

  private Predicted predict(Arranged data) {
    requireSameUnits(data);
    Blocks blocks = data.blocks();
    Field roots = data.columns().get(0);
    UnaryOperator<Field> plain =
        weighted -> weighted.times(roots.map(root -> root == 0 ? 0 : 1 / root));
    Field own = data.columns().get(3);
    Field trend =
        saved.hasContext()
            ? own.plus(
                1, blocks.lagged(blocks.shared(plain.apply(data.columns().get(1)))).times(roots))
            : own;
    Map<String, Field> columns = new LinkedHashMap<>();
    OutcomeFamily family = saved.layout().family();
    Field index = plain.apply(afterSpillovers(data, trend));
    columns.put(PREDICTION, family == null ? index : index.map(value -> Glm.mean(family, value)));
    if (saved.model().hasLag()) {
      columns.put(TREND, plain.apply(trend));
    }
    if (saved.model().hasShock()) {
      columns.put(
          WITH_SHOCK, plain.apply(afterSpillovers(data, trend.plus(1, data.columns().get(2)))));
    }
    Map<String, Later<Double>> sums =
        Lists.byName(
            columns.keySet(), name -> blocks.dot(requireNonNull(columns.get(name)), Field.ones()));
    return new Predicted(
        saved,
        data.rows(),
        data.weights(),
        Lists.byName(sums.keySet(), name -> requireNonNull(sums.get(name)).get() / data.rows()),
        data.provenance().rows(blocks, columns),
        Lists.concat(data.notes(), notes()),
        blocks.location());
  }

  private List<String> notes() {
    List<String> notes = new ArrayList<>();
    if (!saved.dropped().isEmpty()) {
      notes.add(
          "Warning: the fit has no coefficient for %s, which it could not tell from the other regressors or the effects. The predictions hold only for changes that leave that tie as it was."
              .formatted(Text.examples(saved.dropped())));
    }
    if (saved.hasContext() && !saved.model().hasLag()) {
      notes.add(
          "The neighbours' regressors are taken among the rows that were given, so give each unit with all of its neighbours.");
    }
    return notes;
  }

  /**
   * Refuses other rows or links than the fit's if there is a lag. Each outcome then depends on all
   * others, so fewer units would silently give other numbers.
   */
  private void requireSameUnits(Arranged data) {
    SavedModel.Layout fitted = saved.layout();
    if (saved.model().hasLag() && data.rows() != fitted.rows()) {
      throw new InputException(
          "With a lag, each outcome depends on all the others, so a prediction needs the %s of the fit, and these data have %s that are complete. Change their regressors, but neither add nor drop a row. Keep the outcome's column too, so that the rows without an outcome stay out."
              .formatted(Text.count(fitted.rows(), "row"), Text.whole(data.rows())));
    }
    if (saved.model().hasLag()
        && data.weights().groups().isEmpty()
        && data.weights().links() != fitted.links()) {
      throw new InputException(
          "These weights have %s, and the fit's had %s. Give the weights as you did to the fit."
              .formatted(Text.count(data.weights().links(), "link"), Text.whole(fitted.links())));
    }
  }

  /** (I − λW)⁻¹ times the field. */
  private Field afterSpillovers(Arranged data, Field field) {
    double lambda = saved.lag();
    Blocks blocks = data.blocks();
    if (lambda == 0) {
      return field;
    }
    if (data.weights().groups().isEmpty()) {
      double[] values = ((MemoryBlocks) blocks).collect(field);
      return Field.of(
          Vectors.plus(
              values,
              lambda,
              SpatialFilter.of(data.whole().orElseThrow())
                  .covering(lambda)
                  .orElseThrow(this::explosive)
                  .multiplierTimes(lambda, values)));
    }
    // W multiplies a group's mean by its row sum, and the deviations by minus the weight of a link.
    Field ofMean = blocks.rowSums(1).map(sum -> 1 - lambda * sum);
    Field ofRest =
        blocks
            .rowSums(1)
            .times(blocks.rowSums(0).map(others -> 1 / Math.max(1, others)))
            .map(weight -> 1 + lambda * weight);
    if (blocks
            .dot(
                ofMean
                    .map(factor -> factor > 0 ? 0 : 1)
                    .plus(1, ofRest.map(factor -> factor > 0 ? 0 : 1)),
                Field.ones())
            .get()
        > 0) {
      throw explosive();
    }
    Field mean = blocks.groupMeans(List.of(field)).get(0);
    return mean.times(ofMean.map(factor -> 1 / factor))
        .plus(1, field.plus(-1, mean).times(ofRest.map(factor -> 1 / factor)));
  }

  private InputException explosive() {
    return new InputException(
        "With a lag of %s, spillovers among these neighbours do not die out, so there is no prediction."
            .formatted(Text.significant(saved.lag(), 3)));
  }
}
