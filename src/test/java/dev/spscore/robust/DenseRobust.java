package dev.spscore.robust;

import dev.spscore.numeric.Vectors;
import dev.spscore.support.Lists;
import dev.spscore.support.Text;
import dev.spscore.testing.Cli;
import dev.spscore.testing.Dense;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;

/**
 * Pupils with unequal variances, as files and as dense matrices, with the formulas of the robust
 * method taken literally.
 */
final class DenseRobust {
  private static final int UNITS = 90;

  final int rows;
  final String data;
  final Path links;
  final Map<String, double[]> columns = new LinkedHashMap<>();
  SimpleMatrix w1;
  SimpleMatrix w2;
  SimpleMatrix x;
  SimpleMatrix dummies;
  SimpleMatrix y;
  private double unitShare = 1;

  DenseRobust(Path folder, int periods, String lagWeights, String errorWeights) {
    Random random = new Random(periods);
    rows = UNITS * periods;
    int[] room =
        IntStream.range(0, 30)
            .flatMap(r -> IntStream.range(0, 2 + r * 5 % 7).map(i -> r))
            .limit(UNITS)
            .toArray();
    columns.put("id", Vectors.of(rows, row -> row % UNITS));
    columns.put("t", Vectors.of(rows, row -> row / UNITS));
    columns.put("room", Vectors.of(rows, row -> room[row % UNITS]));
    columns.put("school", Vectors.of(rows, row -> room[row % UNITS] / 3));
    double[] shared = random.doubles(30L * periods, -2, 2).toArray();
    columns.put(
        "x",
        Vectors.of(
            rows, row -> random.nextGaussian() + shared[room[row % UNITS] + row / UNITS * 30]));
    columns.put("z", Vectors.of(rows, row -> 3 * random.nextGaussian()));
    StringBuilder edges = new StringBuilder("src,dst,weight\n");
    double[][] listed = new double[UNITS][UNITS];
    for (int i = 0; i < UNITS; i++) {
      for (int j :
          List.of((i + 1) % UNITS, (i + UNITS - 1) % UNITS, (i + 2 + random.nextInt(20)) % UNITS)) {
        listed[i][j] = 1 + random.nextInt(3);
        edges.append(i + "," + j + "," + listed[i][j] + "\n");
      }
    }
    Function<String, SimpleMatrix> weights =
        kind ->
            rowScaled(
                pairs(
                    (a, b) ->
                        a / UNITS != b / UNITS || a.equals(b)
                            ? 0
                            : kind.equals("links")
                                ? listed[a % UNITS][b % UNITS]
                                : same("room", a, b)));
    w1 = weights.apply(lagWeights);
    w2 = weights.apply(errorWeights);
    SimpleMatrix errors =
        Dense.column(
            Vectors.of(rows, row -> random.nextGaussian() * Math.exp(0.3 * columns.get("x")[row])));
    y =
        Dense.filter(w1, 0.3)
            .solve(of("x").plus(of("z")).plus(4).plus(Dense.filter(w2, 0.4).solve(errors)));
    columns.put("y", Dense.array(y));
    String text =
        IntStream.range(0, rows)
            .mapToObj(row -> Lists.join(",", columns.values(), column -> Text.exact(column[row])))
            .collect(Collectors.joining("\n", String.join(",", columns.keySet()) + "\n", "\n"));
    data =
        "--data "
            + Cli.write(folder, "data.csv", text)
            + " --id id"
            + (periods > 1 ? " --time t" : "");
    links = Cli.write(folder, "links.csv", edges.toString());
    x = of("x").concatColumns(of("z"));
    dummies = SimpleMatrix.ones(rows, 1);
  }

  /** With those sets of effects, joined by a plus. */
  void absorb(String sets) {
    for (String set : sets.split("\\+")) {
      dummies = dummies.concatColumns(indicators(set));
      unitShare = set.equals("id") ? 1 - (double) UNITS / rows : unitShare;
    }
  }

  SimpleMatrix of(String name) {
    return Dense.column(columns.get(name));
  }

  SimpleMatrix indicators(String name) {
    double[] codes = columns.get(name);
    return new SimpleMatrix(
        Vectors.columns(
            rows,
            row ->
                Vectors.of(
                    1 + (int) Vectors.largestMagnitude(codes),
                    level -> codes[row] == level ? 1 : 0)));
  }

  private double same(String name, int a, int b) {
    return columns.get(name)[a] == columns.get(name)[b] ? 1 : 0;
  }

  private SimpleMatrix pairs(ToDoubleBiFunction<Integer, Integer> entry) {
    return new SimpleMatrix(
        Vectors.columns(rows, a -> Vectors.of(rows, b -> entry.applyAsDouble(a, b))));
  }

  private SimpleMatrix rowScaled(SimpleMatrix raw) {
    SimpleMatrix sums = raw.mult(SimpleMatrix.ones(rows, 1));
    return pairs((a, b) -> raw.get(a, b) / sums.get(a));
  }

  /** Everything at one λ and ρ. */
  final class Point {
    final SimpleMatrix u;
    final SimpleMatrix m;
    final SimpleMatrix v;

    /** β is this times the filtered outcome. */
    final SimpleMatrix estimator;

    final SimpleMatrix beta;
    private final SimpleMatrix maker;
    private final SimpleMatrix lagMultiplier;
    private final SimpleMatrix errorMultiplier;

    Point(double lambda, double rho) {
      SimpleMatrix b = Dense.filter(w2, rho);
      SimpleMatrix effects = Dense.residualMaker(b.mult(dummies));
      SimpleMatrix regressors = effects.mult(b).mult(x);
      estimator = regressors.pseudoInverse();
      maker = effects.minus(regressors.mult(estimator));
      SimpleMatrix outcome = b.mult(Dense.filter(w1, lambda).mult(y));
      beta = estimator.mult(outcome);
      u = maker.mult(outcome);
      lagMultiplier = b.mult(w1).mult(Dense.filter(w1, lambda).invert()).mult(b.invert());
      errorMultiplier = w2.mult(b.invert());
      m = maker.mult(lagMultiplier.mult(outcome.minus(u)));
      v = u.elementMult(maker.diag().elementPower(-0.5)).scale(Math.sqrt(unitShare));
    }

    private SimpleMatrix hollow(boolean lag) {
      SimpleMatrix g = lag ? lagMultiplier : errorMultiplier;
      SimpleMatrix weights = maker.elementMult(maker).solve(maker.mult(g).mult(maker).diag());
      return maker.mult(g.minus(weights.diag())).mult(maker);
    }

    double score(boolean lag) {
      return Dense.form(u, hollow(lag), u) + (lag ? u.dot(m) : 0);
    }

    /** Of the estimator's errors at this point, and then of those scores. */
    SimpleMatrix covariance(List<Boolean> scores) {
      SimpleMatrix byUnit = v.diag().mult(indicators("id"));
      SimpleMatrix linear = estimator.transpose();
      for (boolean lag : scores) {
        linear = linear.concatColumns(m.scale(lag ? 1 : 0));
      }
      SimpleMatrix totals = byUnit.transpose().mult(linear);
      SimpleMatrix covariance = totals.transpose().mult(totals);
      List<SimpleMatrix> forms =
          Lists.map(
              Lists.map(scores, this::hollow),
              h -> byUnit.transpose().mult(h.plus(h.transpose())).mult(byUnit));
      int k = x.getNumCols();
      for (int i = 0; i < forms.size(); i++) {
        for (int j = 0; j < forms.size(); j++) {
          double offDiagonal =
              forms.get(i).elementMult(forms.get(j)).elementSum()
                  - forms.get(i).diag().dot(forms.get(j).diag());
          covariance.set(k + i, k + j, covariance.get(k + i, k + j) + offDiagonal / 2);
        }
      }
      return covariance;
    }
  }
}
