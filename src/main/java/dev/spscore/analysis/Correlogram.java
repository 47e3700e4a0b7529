package dev.spscore.analysis;

import dev.spscore.analysis.fit.ConleyMeat;
import dev.spscore.geometry.PointNeighbours;
import dev.spscore.io.Notes;
import dev.spscore.io.weights.Links;
import dev.spscore.kernel.Kernels;
import dev.spscore.model.Design;
import dev.spscore.model.Periods;
import dev.spscore.model.Sample;
import dev.spscore.numeric.SparseRows;
import dev.spscore.option.Alternative;
import dev.spscore.result.Band;
import dev.spscore.statistic.Catalogue;
import dev.spscore.statistic.Outcomes;
import dev.spscore.statistic.PreparedTests;
import dev.spscore.statistic.Responses;
import dev.spscore.statistic.SpatialTest;
import dev.spscore.support.Indices;
import dev.spscore.support.Lists;
import dev.spscore.support.Numbers;
import dev.spscore.support.Text;
import dev.spscore.weights.SparseWeights;
import dev.spscore.weights.Weights;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/** Tests the errors band by band of distance, each with equal weights scaled by row. */
final class Correlogram {
  private Correlogram() {}

  /** One result for each band, given the bands' upper bounds. */
  static List<Band> of(
      Sample sample, List<Double> bounds, Alternative side, double level, Notes notes) {
    List<Band> bands =
        Lists.of(
            bounds.size(),
            band ->
                band(sample, band == 0 ? 0 : bounds.get(band - 1), bounds.get(band), side, notes));
    if (!bands.isEmpty()) {
      notes.add(reach(bands, level));
      int[] places =
          Indices.pairs(
              sample.design().periods().periodOfRow(),
              ConleyMeat.places(sample.locations().x(), sample.locations().y()));
      int shared = Arrays.stream(Indices.counts(places)).filter(rows -> rows > 1).sum();
      if (shared > 0) {
        notes.add(
            Text.count(shared, "row")
                + " share a place with another. Such pairs are in no band of the correlogram: test them with --groups. Conley's standard errors allow for them at any cutoff.");
      }
    }
    return bands;
  }

  private static String reach(List<Band> bands, double level) {
    List<Band> tested = Lists.filter(bands, band -> band.pValue().isPresent());
    List<Band> near =
        tested.stream()
            .takeWhile(
                band -> band.statistic().orElseThrow() > 0 && band.pValue().orElseThrow() <= level)
            .toList();
    if (tested.isEmpty()) {
      return "The correlogram could test no band.";
    }
    if (near.isEmpty()) {
      return "The correlogram shows no positive dependence in its nearest band.";
    }
    String distance = Text.exact(near.get(near.size() - 1).to());
    return near.size() == tested.size()
        ? "The correlogram shows positive dependence in every band, up to "
            + distance
            + ". Add wider ones to see where it ends."
        : "The correlogram shows positive dependence up to a distance of "
            + distance
            + ". For --vcov conley:CUTOFF take at least that with --kernel uniform, and more with the default, which counts distant pairs for less.";
  }

  private static Band band(Sample sample, double from, double to, Alternative side, Notes notes) {
    Weights weights = weights(sample, from, to);
    OptionalDouble none = OptionalDouble.empty();
    String name = "the band from " + Text.exact(from) + " to " + Text.exact(to);
    if (weights.links() == 0) {
      notes.add("No two units lie in " + name + ".");
      return new Band(from, to, 0, none, none, none);
    }
    Sample own = sample.on(new Design(sample.design().specification().under(weights.rowScaled())));
    if (own.design().facts().freedom() < 2) {
      notes.add("Too few units have neighbours in " + name + " to test it.");
      return new Band(from, to, weights.links(), none, none, none);
    }
    String prefix = own.design().hasFixedEffects() ? "fe-" : "";
    List<SpatialTest> tests =
        List.of(Catalogue.named(prefix + "slm-error"), Catalogue.named(prefix + "moran"));
    PreparedTests prepared = new PreparedTests(own.design());
    Outcomes found =
        prepared
            .forData(tests)
            .get(0)
            .newEvaluator(Kernels.PLAIN)
            .evaluate(Responses.of(own.scaledResponse()));
    notes.addAll(prepared.notes());
    double statistic = found.value(0, 0);
    if (Double.isNaN(statistic)) {
      notes.add("There is no test for " + name + ": " + found.reason(0, 0) + ".");
    }
    return new Band(
        from,
        to,
        weights.links(),
        Numbers.ifFinite(
            tests
                .get(1)
                .detailsOn(prepared.traces(), found.value(1, 0))
                .getOrDefault("moran_i", Double.NaN)),
        Numbers.ifFinite(statistic),
        Double.isNaN(statistic)
            ? none
            : OptionalDouble.of(prepared.law(tests.get(0)).pValue(statistic, side)));
  }

  /**
   * A band's weights: over one period's units if all periods have the same places, and otherwise
   * over all rows.
   */
  private static Weights weights(Sample sample, double from, double to) {
    Periods periods = sample.design().periods();
    double[] x = sample.locations().x();
    double[] y = sample.locations().y();
    int units = periods.units();
    boolean steady =
        periods.isBalanced()
            && IntStream.range(0, x.length)
                .allMatch(row -> x[row] == x[row % units] && y[row] == y[row % units]);
    Links links = new Links("The correlogram's band up to " + Text.exact(to));
    for (int t = 0; t < (steady ? 1 : periods.count()); t++) {
      int first = periods.starts()[t];
      int end = periods.starts()[t + 1];
      new PointNeighbours(
              Arrays.copyOfRange(x, first, end),
              Arrays.copyOfRange(y, first, end),
              sample.locations().metric())
          .between(from, to, (row, other, distance) -> links.add(first + row, first + other, 1));
    }
    return new SparseWeights(
        SparseRows.of(steady ? units : x.length, links.from(), links.to(), null, links.count()));
  }
}
