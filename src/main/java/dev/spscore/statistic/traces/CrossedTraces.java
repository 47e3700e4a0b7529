package dev.spscore.statistic.traces;

import dev.spscore.absorb.ProbedTraces;
import dev.spscore.absorb.ProjectedWeights;
import dev.spscore.engine.Blocks;
import dev.spscore.engine.Field;
import dev.spscore.engine.Later;
import dev.spscore.model.BlockDesign;
import dev.spscore.model.CrossedSets;
import dev.spscore.support.Lists;
import java.util.ArrayList;
import java.util.List;

/**
 * How large crossed sets of effects change NSN, for S = (W + W')/2, as {@link ProbedTraces}
 * estimates it over blocks.
 *
 * @param trace the change in the trace of NSN
 * @param squares the change in its squared norm
 * @param diagonal the change in its diagonal
 */
record CrossedTraces(
    double trace, double squares, Field diagonal, ProjectedWeights.ProbeError error) {
  /**
   * No change, for a design without crossed sets. It is not a constant, since a field remembers its
   * values on a whole sample and so each design needs its own.
   */
  static CrossedTraces none() {
    return new CrossedTraces(0, 0, Field.zeros(), ProjectedWeights.EXACT);
  }

  /** The limit on probes, since each batch of them takes several passes. */
  private static final int MOST_PROBES = 128;

  /** Estimates the changes by probes, given the norms with only the largest set removed. */
  static CrossedTraces of(BlockDesign design, CrossedSets sets, BlockForm.Norms largest) {
    Blocks blocks = design.blocks();
    int left = design.facts().rowsLeft() + design.effects().q().size();
    ProbedTraces.Forms known =
        new ProbedTraces.Forms(
            left + sets.rank().value(), largest.trace(0) / 2, largest.squaredNorm(0) / 4);
    ProbedTraces probes = new ProbedTraces(known, left, sets.rank().error());
    List<Field> halves = List.of(Field.zeros(), Field.zeros());
    while (probes.count() < ProbedTraces.FEWEST
        || (probes.count() < MOST_PROBES && !probes.found().isCloseEnough())) {
      blocks.announce("probing the crossed effects, after " + probes.count() + " probes");
      List<Field> before = halves;
      halves =
          blocks.keepingOnly(
              List.of("even probes", "odd probes"), () -> addBatch(blocks, sets, probes, before));
    }
    blocks.announce("testing");
    ProbedTraces.Found found = probes.found();
    Field change = halves.get(0).plus(1, halves.get(1)).times(1.0 / probes.count());
    Field noise = halves.get(0).plus(-1, halves.get(1)).times(1.0 / probes.count());
    Later<Double> total = blocks.dot(change, Field.ones());
    double noiseSquares = blocks.dot(noise, noise).get();
    double trace = found.trace() - known.product();
    return new CrossedTraces(
        trace,
        found.squares() - known.laggedSquares(),
        change.plus((trace - total.get()) / known.squares(), sets.largest().diagonal()),
        new ProjectedWeights.ProbeError(
            probes.count(), found.shift(), found.scale(), noiseSquares));
  }

  /**
   * Runs one more batch of probes, and returns the running sums of the even and of the odd probes'
   * estimates of the diagonal's change.
   */
  private static List<Field> addBatch(
      Blocks blocks, CrossedSets sets, ProbedTraces probes, List<Field> before) {
    List<Field> a = sets.probes(probes.count());
    List<Field> y = sets.residuals(a, ProbedTraces.TOLERANCE).get();
    List<Field> lags = Lists.map(symmetricLags(blocks, Lists.concat(a, y)), sets.largest()::local);
    int size = a.size();
    List<Later<double[][]>> grams =
        Lists.of(
            size, j -> blocks.gram(List.of(a.get(j), y.get(j), lags.get(j), lags.get(size + j))));
    List<Field> ofY =
        sets.residuals(List.copyOf(lags.subList(size, 2 * size)), ProbedTraces.TOLERANCE).get();
    List<Later<Double>> squares = Lists.map(ofY, lag -> blocks.dot(lag, lag));
    List<Field> halves = new ArrayList<>(before);
    for (int j = 0; j < size; j++) {
      probes.add(ProbedTraces.Probe.of(grams.get(j).get(), squares.get(j).get()));
      halves.set(
          j % 2,
          halves
              .get(j % 2)
              .plus(1, y.get(j).times(ofY.get(j)).plus(-1, a.get(j).times(lags.get(j)))));
    }
    return halves;
  }

  private static List<Field> symmetricLags(Blocks blocks, List<Field> fields) {
    // Only listed links can differ from their transpose: the W of groups is symmetric.
    return blocks.haveGhosts()
        ? Lists.map(
            blocks.shared(fields),
            x -> new Field(block -> block.neighbours().localTimes(x.on(block))).times(0.5))
        : blocks.lagged(fields, 1);
  }
}
