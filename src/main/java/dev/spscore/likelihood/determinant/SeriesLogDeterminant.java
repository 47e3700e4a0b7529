package dev.spscore.likelihood.determinant;

import dev.spscore.numeric.Probes;
import dev.spscore.numeric.Vectors;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleUnaryOperator;

/** The log-determinant from a series whose traces are estimated by probes, for the largest W. */
public final class SeriesLogDeterminant implements LogDeterminant {
  private static final double MOST_WORK = 1e11;

  private final PowerSeries series;
  private final Probes probes;
  private final int mostTerms;
  private final Map<Integer, double[][]> formsByTerms = new ConcurrentHashMap<>();

  public SeriesLogDeterminant(PowerSeries series, Probes probes, long productCost) {
    this.series = series;
    this.probes = probes;
    mostTerms =
        Integer.highestOneBit(
            (int) Math.max(64, Math.min(4096, MOST_WORK / productCost / probes.count())));
  }

  // The number of terms is a power of two, so that nearby points share their traces.
  private int terms(double a) {
    return Math.min(mostTerms, Math.max(8, 2 * Integer.highestOneBit(series.termsFor(a))));
  }

  private double[][] forms(int terms) {
    return formsByTerms.computeIfAbsent(
        terms, count -> probes.inBatches(series.batch(), batch -> series.forms(batch, count)));
  }

  @Override
  public double rough(double a) {
    return series.rough(a);
  }

  @Override
  public DoubleUnaryOperator near(double point) {
    double[] traces = series.corrected(probes.combine(forms(terms(point))).values());
    return a -> series.sum(a, traces);
  }

  @Override
  public Accuracy accuracy(double a) {
    int terms = terms(a);
    double step = 1e-7 * Math.abs(a);
    double[][] shares =
        Vectors.map(
            forms(terms),
            forms -> {
              double[] estimated = forms.clone();
              Arrays.fill(estimated, 0, 3, 0);
              double value = series.sum(a, estimated);
              return new double[] {
                value, a == 0 ? 0 : (series.sum(a + step, estimated) - value) / step
              };
            });
    double[] noise = probes.combine(shares).errors();
    // The terms left out are taken to be no larger than the last ones seen.
    double[] traces = probes.combine(forms(terms)).values();
    double ratio = Math.abs(series.ratio(a));
    double last = Vectors.largestMagnitude(Arrays.copyOfRange(traces, terms / 2, terms + 1));
    double rest = 2 * last * Math.pow(ratio, terms + 1) / (terms * (1 - ratio));
    double restSlope =
        a == 0
            ? 0
            : rest
                * (terms + 1 / (1 - ratio))
                * Math.abs(series.ratio(a + step) - series.ratio(a))
                / (step * ratio);
    return new Accuracy(noise[0] + rest, noise[1] + restSlope);
  }

  @Override
  public String method(double a) {
    return "a series with "
        + (probes.isExact() ? "exact traces" : probes.count() + " seeded probes");
  }
}
