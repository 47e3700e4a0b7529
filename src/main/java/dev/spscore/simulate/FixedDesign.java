package dev.spscore.simulate;

import dev.spscore.InputException;
import dev.spscore.io.Limits;
import dev.spscore.likelihood.RandomEffects;
import dev.spscore.model.Design;
import dev.spscore.model.LeastSquares;
import dev.spscore.model.Sample;
import dev.spscore.numeric.RandomStream;
import dev.spscore.numeric.Vectors;
import dev.spscore.option.Effects;
import dev.spscore.request.Setting;
import dev.spscore.statistic.PreparedTests;
import dev.spscore.support.Heap;
import dev.spscore.support.Names;
import dev.spscore.support.NumericalFailure;
import dev.spscore.support.Text;
import dev.spscore.weights.Weights;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The X and W that a cell holds fixed, with what has been prepared from them. Cells that differ
 * only in their errors or dependence share one.
 *
 * @param identity says which X and W these are, and seeds the errors
 * @param labels the settings that describe it in the results
 * @param regressors on the data's rows, with the intercept
 * @param residuals the user's own, with variance one; empty for a drawn design
 */
record FixedDesign(
    String identity,
    Map<String, Object> labels,
    PreparedTests prepared,
    double[][] regressors,
    double[] coefficients,
    double sigma,
    double effectRatio,
    double[] residuals) {
  private static final List<Setting> DESIGN_KEYS =
      List.of(
          Setting.LAYOUT,
          Setting.N,
          Setting.REGRESSORS,
          Setting.PERIODS,
          Setting.EFFECTS,
          Setting.DRAW);

  /** The settings that choose X and W. */
  static Settings designOf(Settings all) {
    Map<Setting, String> design = new EnumMap<>(Setting.class);
    Stream.concat(DESIGN_KEYS.stream(), Stream.of(Setting.SEED))
        .filter(all::has)
        .forEach(key -> design.put(key, all.text(key, "")));
    return new Settings(design);
  }

  static FixedDesign draw(Settings settings) {
    if (!settings.has(Setting.LAYOUT) || !settings.has(Setting.N)) {
      throw new InputException(
          "A simulation needs a design: --layout and --n, or --data with --formula and weights, or a --study that has them.");
    }
    int n = settings.whole(Setting.N, 0, 3, Limits.UNITS);
    int periods = settings.whole(Setting.PERIODS, 1, 1, Limits.UNITS / n);
    if ((periods > 1) != settings.has(Setting.EFFECTS)) {
      throw new InputException(
          "A panel needs both --periods, of at least 2, and --effects random, fixed or pooled.");
    }
    Heap.require(500.0 * n * periods, "A design with " + Text.count((long) n * periods, "row"));
    Effects effects =
        periods > 1
            ? Names.parse(Effects.class, "effects", settings.text(Setting.EFFECTS, ""))
            : null;
    RegressorScheme scheme =
        Names.parse(RegressorScheme.class, "regressors", settings.text(Setting.REGRESSORS, "iid"));
    String layout = settings.text(Setting.LAYOUT, "");
    int draw = settings.whole(Setting.DRAW, 1, 1, Integer.MAX_VALUE);
    String identity =
        String.join(
            " ",
            layout,
            Integer.toString(n),
            Names.of(scheme),
            Integer.toString(periods),
            Integer.toString(draw));
    long key = RandomStream.key(settings.seed(), identity);
    Weights weights = DrawnWeights.draw(layout, n, new RandomStream(RandomStream.key(key, 0)));
    double[][] columns =
        Vectors.append(
            new double[][] {Vectors.filled(n * periods, 1)},
            scheme.draw(weights, periods, new RandomStream(RandomStream.key(key, 1))));
    List<String> names =
        IntStream.range(0, columns.length)
            .mapToObj(j -> j == 0 ? Design.INTERCEPT : "x" + j)
            .toList();
    Design design =
        new Design(
            new Design.Regressors(names, columns),
            weights,
            weights,
            periods,
            effects,
            new double[0][]);

    Map<String, Object> labels = new LinkedHashMap<>();
    labels.put("layout", layout);
    labels.put("regressors", Names.of(scheme));
    addSize(labels, design);
    if (settings.has(Setting.DRAW)) {
      labels.put("draw", draw);
    }
    return new FixedDesign(
        identity,
        labels,
        new PreparedTests(design),
        columns,
        scheme.coefficients(),
        1,
        effects == Effects.POOLED ? 0 : 1,
        new double[0]);
  }

  /** The user's X and W, with β and σ from least squares. */
  static FixedDesign of(Sample sample, Settings settings) {
    DESIGN_KEYS.stream()
        .filter(settings::has)
        .findFirst()
        .ifPresent(
            key -> {
              throw new InputException(
                  "The data give X and W, so " + Names.of(key) + " cannot be set as well.");
            });
    Design design = sample.design();
    PreparedTests prepared = new PreparedTests(design);
    double[] y = design.transform(sample.response());
    LeastSquares fit = LeastSquares.of(design.basis(), y);
    double ratio;
    try {
      fit.requireResiduals();
      ratio =
          design.effects() == Effects.RANDOM
              ? prepared.models().fitsTo(y).of(RandomEffects.RE).parameters().varianceRatio()
              : 0;
    } catch (NumericalFailure failure) {
      throw new InputException(
          "The data cannot serve as a design: " + failure.reason() + ".", failure);
    }
    double sigma =
        Math.sqrt(
            Vectors.squaredNorm(fit.residuals())
                / (design.rows() - design.basis().rank())
                / (1 + ratio));
    double[][] kept =
        Arrays.stream(design.basis().kept())
            .mapToObj(j -> sample.regressors().columns()[j])
            .toArray(double[][]::new);
    Map<String, Object> labels = new LinkedHashMap<>();
    labels.put("formula", sample.formula());
    labels.put("weights", sample.weights().source());
    addSize(labels, design);
    return new FixedDesign(
        "own",
        labels,
        prepared,
        kept,
        design.basis().coefficients(fit.coordinates()),
        sigma,
        ratio,
        Vectors.standardized(fit.residuals(), 1));
  }

  private static void addSize(Map<String, Object> labels, Design design) {
    labels.put("n", design.periods().units());
    Effects effects = design.effects();
    if (effects != null) {
      labels.put("periods", design.periods().count());
      labels.put("effects", Names.of(effects));
    }
  }

  Design design() {
    return prepared.design();
  }
}
