package dev.spscore.analysis;

import dev.spscore.io.Notes;
import dev.spscore.io.weights.WeightsWriter;
import dev.spscore.option.Scale;
import dev.spscore.request.Inputs;
import dev.spscore.request.Request;
import dev.spscore.result.WeightsSummary;
import dev.spscore.sample.NamedWeights;
import dev.spscore.sample.SampleInputs;
import dev.spscore.sample.Samples;
import dev.spscore.sample.WeightsSource;
import dev.spscore.weights.LinkStructure;
import dev.spscore.weights.Scaling;
import dev.spscore.weights.Weights;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.stream.IntStream;

/**
 * A description of a weights matrix.
 *
 * @param components the connected parts, with direction ignored; an island is one
 * @param symmetricLinks whether every link has its reverse
 * @param symmetricWeights whether each link also has the same weight as its reverse
 * @param neighbourCounts how many units have each number of neighbours
 */
public record WeightsProfile(
    WeightsSummary summary,
    int units,
    int components,
    boolean symmetricLinks,
    boolean symmetricWeights,
    Map<Integer, Long> neighbourCounts,
    List<String> islandIds,
    List<String> notes) {
  private static final int MOST_ISLANDS_NAMED = 100;

  /** Describes the weights, and writes them if that is asked. */
  public static WeightsProfile describe(Request.Describe request, Inputs inputs) {
    SampleInputs.Scaled opened = request.weights().open(inputs, Scale.NONE);
    WeightsSource source = opened.source();
    Notes notes = new Notes();
    NamedWeights named =
        request.data() == null
            ? source.alone(notes)
            : Samples.weightsOn(request.data().open(inputs), request.id(), source, notes);
    Weights scaled = Scaling.apply(named.weights(), opened.scale());
    if (request.output() != null) {
      WeightsWriter.write(
          inputs.storage(request.output()), request.output(), scaled, named.ids(), notes);
    }
    return of(opened, scaled, named.ids(), notes.list());
  }

  private static WeightsProfile of(
      SampleInputs.Scaled source, Weights weights, List<String> ids, List<String> notes) {
    NavigableMap<Integer, Long> counts = weights.neighbourCounts();
    List<String> islands =
        IntStream.range(0, weights.size())
            .filter(unit -> weights.neighbourCount(unit) == 0)
            .limit(MOST_ISLANDS_NAMED)
            .mapToObj(ids::get)
            .toList();

    LinkStructure structure = weights.structure();
    return new WeightsProfile(
        source.summary(counts),
        weights.size(),
        structure.components(),
        structure.symmetricLinks(),
        structure.symmetricWeights(),
        Collections.unmodifiableMap(counts),
        islands,
        notes);
  }
}
