package dev.spscore.testing;

import dev.spscore.absorb.EffectSet;
import dev.spscore.analysis.Diagnoser;
import dev.spscore.analysis.DiagnosisResult;
import dev.spscore.model.Design;
import dev.spscore.model.Periods;
import dev.spscore.model.Regressors;
import dev.spscore.model.Sample;
import dev.spscore.model.Specification;
import dev.spscore.numeric.Vectors;
import dev.spscore.option.Alternative;
import dev.spscore.option.Effects;
import dev.spscore.option.Scheme;
import dev.spscore.request.Request;
import dev.spscore.request.TestRequest;
import dev.spscore.resample.LocalRunner;
import dev.spscore.result.TestResult;
import dev.spscore.weights.Weights;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;

/** A seeded regression with fixed effects, as a sample and with every matrix formed. */
public record AbsorbedCase(
    Sample sample, SimpleMatrix w, SimpleMatrix dummies, SimpleMatrix x, int[] unitOfRow) {
  public enum Kind {
    /** Classes within schools within districts. */
    NESTED,
    /** Two sets that cross each other and W. */
    CROSSED,
    /** An effect for each of W's groups, where it has groups. */
    OWN_GROUPS,
    BALANCED_TWO_WAY,
    UNBALANCED_UNITS,
    UNBALANCED_TWO_WAY,
    /** A panel whose units move between levels, and have no effects of their own. */
    MOVERS,
    /** A pooled panel with gaps. */
    NO_EFFECTS
  }

  public static AbsorbedCase of(Kind kind, RandomCase.Kind links, long seed) {
    Random random = new Random(seed);
    int count =
        List.of(Kind.NESTED, Kind.CROSSED, Kind.OWN_GROUPS).contains(kind)
            ? 1
            : 2 + random.nextInt(3);
    int units = count == 1 ? 70 : 30;
    RandomCase base = RandomCase.of(links, units, count, seed);
    int[] rows =
        IntStream.range(0, units * count)
            .filter(
                row ->
                    count == 1
                        || kind == Kind.BALANCED_TWO_WAY
                        || row % units % count == row / units
                        || random.nextDouble() < 0.75)
            .toArray();
    int[] unit = Arrays.stream(rows).map(row -> row % units).toArray();
    int[] period = Arrays.stream(rows).map(row -> row / units).toArray();
    int[] starts =
        IntStream.rangeClosed(0, count)
            .map(t -> (int) Arrays.stream(period).filter(own -> own < t).count())
            .toArray();
    Periods periods = Periods.of(units, unit, starts);
    Weights weights = periods.isBalanced() ? base.lag() : base.lag().stacked(unit, starts);
    SimpleMatrix w = new SimpleMatrix(rows.length, rows.length);
    for (int at = 0; at < rows.length * rows.length; at++) {
      int i = at / rows.length;
      int j = at % rows.length;
      w.set(at, period[i] == period[j] ? base.w1().get(unit[i], unit[j]) : 0);
    }
    int[] groups = base.lag().groupOfUnit().orElseGet(() -> random.ints(units, 0, 12).toArray());
    List<int[]> sets =
        switch (kind) {
          case NESTED ->
              List.of(
                  Arrays.stream(groups).map(g -> g / 6).toArray(),
                  Arrays.stream(groups).map(g -> g / 3).toArray());
          case CROSSED ->
              List.of(
                  random.ints(units, 0, 14).toArray(),
                  random.ints(units, 0, 6).toArray(),
                  random.ints(units, 0, 2).toArray());
          case OWN_GROUPS -> List.of(groups);
          case BALANCED_TWO_WAY, UNBALANCED_TWO_WAY -> List.of(period, unit);
          case UNBALANCED_UNITS -> List.of(unit);
          case MOVERS -> List.of(random.ints(rows.length, 0, 9).toArray(), period);
          case NO_EFFECTS -> List.of();
        };
    double[][] columns = Vectors.map(base.columns(), column -> Vectors.pick(column, rows));
    double[] y = Vectors.pick(base.y(), rows);
    sets.forEach(
        set -> Vectors.addScaled(y, 3, Vectors.pick(random.doubles(rows.length).toArray(), set)));
    return new AbsorbedCase(
        sample(columns, y, weights, periods, sets),
        w,
        dummies(sets, w),
        new SimpleMatrix(columns).transpose(),
        unit);
  }

  public static Sample sample(
      double[][] columns, double[] y, Weights weights, Periods periods, List<int[]> sets) {
    Regressors regressors =
        new Regressors(IntStream.range(0, columns.length).mapToObj(j -> "x" + j).toList(), columns);
    List<EffectSet> absorbed =
        IntStream.range(0, sets.size())
            .mapToObj(s -> EffectSet.of("set" + s, sets.get(s)))
            .toList();
    Design design =
        new Design(
            new Specification(
                regressors,
                weights,
                weights,
                periods,
                periods.count() > 1 ? Effects.POOLED : null,
                absorbed,
                List.of("unit", "period"),
                new double[0][],
                null));
    return RandomCase.sample(design, y, weights);
  }

  /** One for each level, and where there are effects, for each row without neighbours. */
  private static SimpleMatrix dummies(List<int[]> sets, SimpleMatrix w) {
    int n = w.getNumRows();
    List<double[]> columns = new ArrayList<>(List.of(new double[][] {new double[n]}));
    for (int[] set : sets) {
      Arrays.stream(set)
          .distinct()
          .forEach(
              level ->
                  columns.add(
                      Arrays.stream(set).mapToDouble(own -> own == level ? 1 : 0).toArray()));
    }
    IntStream.range(0, sets.isEmpty() ? 0 : n)
        .filter(i -> w.getRow(i).elementSum() == 0)
        .forEach(i -> columns.add(Dense.array(Dense.eye(n).getColumn(i))));
    return new SimpleMatrix(columns.toArray(double[][]::new)).transpose();
  }

  public static DiagnosisResult diagnose(
      Sample sample, int replications, List<Scheme> schemes, String... tests) {
    TestRequest request =
        new TestRequest(
            List.of(tests),
            Alternative.TWO_SIDED,
            replications,
            replications == 0 ? List.of() : List.of(tests),
            schemes);
    return Diagnoser.diagnose(
        sample,
        Optional.empty(),
        new Request.Testing(request, 5, 0.05, List.of(), true),
        new LocalRunner(0),
        line -> {});
  }

  /** Each default test's statistic, or NaN. */
  public static Map<String, Double> statistics(Sample sample) {
    return diagnose(sample, 0, List.of()).tests().stream()
        .collect(Collectors.toMap(TestResult::test, test -> test.statistic().orElse(Double.NaN)));
  }
}
