package dev.spscore.testing;

import static dev.spscore.testing.Dense.form;
import static dev.spscore.testing.Dense.powerSum;
import static dev.spscore.testing.Dense.t;

import dev.spscore.support.Indices;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;

/** The fe- and het- tests written as their formulas are, with a dummy for each level. */
public final class DenseAbsorbed {
  private final AbsorbedCase data;
  private final SimpleMatrix w;
  private final SimpleMatrix within;
  private final SimpleMatrix m;
  private final SimpleMatrix u;
  private final SimpleMatrix mean;
  private final Map<String, Double> values = new LinkedHashMap<>();

  private DenseAbsorbed(AbsorbedCase data, double[] response) {
    this.data = data;
    w = data.w();
    within = residualMaker(data.dummies());
    m = residualMaker(data.dummies().concatColumns(data.x()));
    SimpleMatrix y = Dense.column(response);
    u = m.mult(y);
    mean = m.mult(w).mult(y.minus(u));
  }

  /** An orthonormal basis of what is orthogonal to the columns. */
  public static SimpleMatrix complement(SimpleMatrix columns) {
    var svd = columns.mult(columns.transpose()).svd();
    int rank = (int) Arrays.stream(svd.getSingularValues()).filter(value -> value > 1e-8).count();
    return svd.getU().cols(rank, columns.getNumRows());
  }

  private static SimpleMatrix residualMaker(SimpleMatrix columns) {
    SimpleMatrix basis = complement(columns);
    return basis.mult(basis.transpose());
  }

  public static Map<String, Double> all(AbsorbedCase data, double[] response) {
    DenseAbsorbed dense = new DenseAbsorbed(data, response);
    if (data.dummies().getNumCols() > 1) {
      dense.fixedEffects();
    }
    dense.unequalVariances();
    return dense.values;
  }

  public static double[] residuals(AbsorbedCase data, boolean rescaled) {
    DenseAbsorbed dense = new DenseAbsorbed(data, data.sample().response());
    return IntStream.range(0, dense.u.getNumRows())
        .mapToDouble(
            i ->
                !rescaled
                    ? dense.u.get(i)
                    : dense.m.get(i, i) < 1e-9 ? 0 : dense.u.get(i) / Math.sqrt(dense.m.get(i, i)))
        .toArray();
  }

  private SimpleMatrix centred(SimpleMatrix maker) {
    return maker.mult(w).mult(maker).minus(maker.scale(maker.mult(w).trace() / maker.trace()));
  }

  private void fixedEffects() {
    double variance = u.dot(u) / within.trace();
    double trace = t(centred(within), centred(within));
    double de = form(u, centred(within), u) / variance;
    double dl = de + u.dot(mean) / variance;
    double j = mean.dot(mean) / variance + trace;
    double robustLag = u.dot(mean) / Math.sqrt(variance) / mean.normF();
    values.put("fe-lm-error", de / Math.sqrt(trace));
    values.put("fe-lm-wx", u.dot(context().mult(context().solve(u))) / variance);
    values.put("fe-lm-lag", dl / Math.sqrt(j));
    values.put("fe-robust-lm-error", (de - trace * dl / j) / Math.sqrt(trace - trace * trace / j));
    values.put("fe-robust-lm-lag", robustLag);
    values.put("fe-lm-sarma", de * de / trace + robustLag * robustLag);
    SimpleMatrix a = centred(m);
    values.put(
        "fe-moran", form(u, a, u) / u.dot(u) / Math.sqrt(t(a, a) / (m.trace() * (m.trace() + 2))));
    SimpleMatrix kept = within.diag();
    double kurtosis =
        Math.max(
            -2,
            (powerSum(u, 4) / (variance * variance) - 3 * powerSum(kept, 2))
                / (powerSum(kept, 4) + kept.negative().plus(1).elementPower(3).dot(kept)));
    double v = kurtosis * powerSum(a.diag(), 2) + t(a, a);
    values.put("fe-slm-error", form(u, a, u) / (variance * Math.sqrt(v)));
    values.put(
        "fe-slm-lag",
        (form(u, a, u) + u.dot(mean)) / (variance * Math.sqrt(v + mean.dot(mean) / variance)));
  }

  /** A basis of MWX. The cases do not call their constant the intercept, so it is lagged too. */
  private SimpleMatrix context() {
    var svd =
        m.mult(w)
            .mult(data.x().cols(data.dummies().getNumCols() > 1 ? 1 : 0, SimpleMatrix.END))
            .svd(true);
    return svd.getU()
        .cols(
            0, (int) Arrays.stream(svd.getSingularValues()).filter(value -> value > 1e-8).count());
  }

  private void unequalVariances() {
    var svd = m.elementMult(m).svd();
    SimpleMatrix inverse =
        Dense.column(
                Arrays.stream(svd.getSingularValues())
                    .map(value -> value > 1e-11 ? 1 / value : 0)
                    .toArray())
            .diag();
    SimpleMatrix weights =
        svd.getV().mult(inverse).mult(svd.getU().transpose()).mult(m.mult(w).mult(m).diag());
    SimpleMatrix h = m.mult(w.minus(weights.diag())).mult(m);
    int[] unit = data.unitOfRow();
    SimpleMatrix z = new SimpleMatrix(unit.length, Indices.range(unit));
    IntStream.range(0, unit.length).forEach(i -> z.set(i, unit[i], 1));
    boolean unitEffects = z.getNumCols() < unit.length && within.mult(z).normF() < 1e-8;
    for (int i = 0; i < unit.length; i++) {
      int own = unit[i];
      double linked =
          IntStream.range(0, unit.length)
              .filter(row -> unit[row] == own && w.getRow(row).elementSum() > 0)
              .count();
      z.set(
          i,
          own,
          m.get(i, i) < 1e-9
              ? 0
              : u.get(i) * Math.sqrt((unitEffects ? 1 - 1 / linked : 1) / m.get(i, i)));
    }
    SimpleMatrix pairs = z.transpose().mult(h.plus(h.transpose())).mult(z);
    double quadratic = (powerSum(pairs, 2) - powerSum(pairs.diag(), 2)) / 2;
    double linear = powerSum(z.transpose().mult(mean), 2);
    double error = t(h, h) < 1e-10 * t(w, w) ? Double.NaN : form(u, h, u) / Math.sqrt(quadratic);
    values.put("het-error", error);
    SimpleMatrix c = context();
    SimpleMatrix scores = z.transpose().mult(c);
    values.put(
        "het-wx",
        form(
            c.transpose().mult(u),
            scores.transpose().mult(scores).invert(),
            c.transpose().mult(u)));
    values.put("het-lag", (form(u, h, u) + u.dot(mean)) / Math.sqrt(quadratic + linear));
    values.put("het-robust-lag", u.dot(mean) / Math.sqrt(linear));
    values.put("het-sarma", error * error + u.dot(mean) * u.dot(mean) / linear);
  }
}
