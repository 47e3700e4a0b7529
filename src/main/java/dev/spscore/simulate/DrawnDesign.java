package dev.spscore.simulate;

import dev.spscore.InputException;
import dev.spscore.absorb.EffectSet;
import dev.spscore.io.Limits;
import dev.spscore.model.Design;
import dev.spscore.model.Periods;
import dev.spscore.model.Regressors;
import dev.spscore.model.Specification;
import dev.spscore.numeric.RandomStream;
import dev.spscore.numeric.Vectors;
import dev.spscore.option.Effects;
import dev.spscore.request.Setting;
import dev.spscore.statistic.PreparedTests;
import dev.spscore.support.Heap;
import dev.spscore.support.Indices;
import dev.spscore.support.Lists;
import dev.spscore.support.Names;
import dev.spscore.support.Text;
import dev.spscore.weights.Weights;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;

/** Draws X and W, and any gaps and fixed effects, as a cell's settings describe them. */
final class DrawnDesign {
  private final Settings settings;
  private final int units;
  private final int periods;
  private final @Nullable Effects effects;
  private final RegressorScheme scheme;

  DrawnDesign(Settings settings) {
    this.settings = settings;
    if (!settings.has(Setting.LAYOUT) || !settings.has(Setting.N)) {
      throw new InputException(
          "A simulation needs a design: --layout and --n, or --data with --formula and weights, or a --study that has them.");
    }
    units = settings.whole(Setting.N, 0, 3, Limits.UNITS);
    periods = settings.whole(Setting.PERIODS, 1, 1, Limits.UNITS / units);
    if ((periods > 1) != settings.has(Setting.EFFECTS)) {
      throw new InputException(
          "A panel needs both --periods, of at least 2, and --effects random, fixed, two-way or pooled.");
    }
    Heap.require(
        500.0 * units * periods, "A design with " + Text.count((long) units * periods, "row"));
    effects =
        periods > 1
            ? Names.parse(Effects.class, "effects", settings.text(Setting.EFFECTS, ""))
            : null;
    scheme =
        Names.parse(RegressorScheme.class, "regressors", settings.text(Setting.REGRESSORS, "iid"));
    if (effects == Effects.RANDOM
        && (settings.number(Setting.GAPS, 0) != 0 || settings.has(Setting.SCHOOLS))) {
      throw new InputException(
          "Random effects go with neither gaps nor schools. Use --effects fixed, two-way or pooled.");
    }
  }

  FixedDesign draw() {
    String layout = settings.text(Setting.LAYOUT, "");
    int draw = settings.whole(Setting.DRAW, 1, 1, Integer.MAX_VALUE);
    String identity = layout + " " + units + " " + Names.of(scheme) + " " + periods + " " + draw;
    long key = RandomStream.key(settings.seed(), identity);
    Weights period = DrawnWeights.draw(layout, units, new RandomStream(RandomStream.key(key, 0)));
    int[] rows = presentRows(RandomStream.key(key, 2));
    int[] found = Indices.of(periods + 1, t -> Arrays.binarySearch(rows, t * units));
    int[] starts = Indices.of(found, at -> at < 0 ? -at - 1 : at);
    int[] drawnUnit = Indices.of(rows, row -> row % units);
    int[] present = Arrays.stream(drawnUnit).distinct().sorted().toArray();
    int[] unitOfRow = Indices.lookUp(Indices.inverse(present, units), drawnUnit);
    Periods panel = Periods.of(present.length, unitOfRow, starts);
    Weights weights =
        rows.length == units * periods ? period : period.stacked(drawnUnit, starts).rowScaled();
    double[][] drawn = scheme.draw(period, periods, new RandomStream(RandomStream.key(key, 1)));
    double[][] intercept = {Vectors.filled(rows.length, 1)};
    double[][] columns = Vectors.append(intercept, Vectors.map(drawn, x -> Vectors.pick(x, rows)));
    List<String> names = Lists.of(columns.length, j -> j == 0 ? Regressors.INTERCEPT : "x" + j);
    Specification specification =
        new Specification(
            new Regressors(names, columns),
            weights,
            weights,
            panel,
            effects,
            schools(period, drawnUnit),
            List.of("unit", "period"),
            new double[0][],
            null);
    Map<String, Object> labels = new LinkedHashMap<>();
    labels.put("layout", layout);
    labels.put("regressors", Names.of(scheme));
    FixedDesign.addSize(labels, units, periods, effects);
    if (settings.has(Setting.DRAW)) {
      labels.put("draw", draw);
    }
    String variant = "";
    for (Setting more : List.of(Setting.SCHOOLS, Setting.GAPS, Setting.DUMMIES)) {
      if (settings.has(more)) {
        String text = settings.text(more, "");
        labels.put(Names.of(more), more == Setting.DUMMIES ? text : settings.number(more, 0));
        variant += " " + Names.of(more) + " " + text;
      }
    }
    boolean dummies = settings.flag(Setting.DUMMIES);
    Design design = new Design(dummies ? specification.withDummies() : specification);
    return new FixedDesign(
        identity,
        variant,
        labels,
        new PreparedTests(design.requireFreedom()),
        columns,
        scheme.coefficients(),
        drawnEffects(specification, RandomStream.key(key, 3)),
        1,
        effects == Effects.POOLED ? 0 : 1,
        new double[0]);
  }

  private int[] presentRows(long key) {
    double gaps = settings.number(Setting.GAPS, 0);
    if (gaps != 0 && !(periods > 1 && gaps > 0 && gaps <= 0.8)) {
      throw new InputException(
          "gaps is a share of a panel's rows, from 0 to 0.8, and needs --periods.");
    }
    RandomStream random = new RandomStream(key);
    return Indices.where(units * periods, row -> random.nextDouble() >= gaps);
  }

  private List<EffectSet> schools(Weights period, int[] unitOfRow) {
    if (!settings.has(Setting.SCHOOLS)) {
      return List.of();
    }
    int size = settings.whole(Setting.SCHOOLS, 0, 1, units);
    if (period.groupOfUnit().isEmpty()) {
      throw new InputException("schools needs a layout of groups, such as group:0.7.");
    }
    int[] groups = period.groupOfUnit().get();
    return List.of(EffectSet.of("school", Indices.of(unitOfRow, unit -> groups[unit] / size)));
  }

  /**
   * Each row's sum of effects, drawn from N(0,1) for each school or period. Unit effects are
   * instead drawn anew in each replication.
   */
  private double[] drawnEffects(Specification specification, long key) {
    DoubleSupplier normal = ErrorLaw.NORMAL.sampler(new RandomStream(key));
    double[] sum = new double[specification.periods().rows()];
    for (EffectSet set : specification.effectSets()) {
      if (!set.name().equals("unit")) {
        double[] ofLevel = Vectors.of(set.levels(), level -> normal.getAsDouble());
        Vectors.addScaled(sum, 1, Vectors.pick(ofLevel, set.levelOfRow()));
      }
    }
    return sum;
  }
}
