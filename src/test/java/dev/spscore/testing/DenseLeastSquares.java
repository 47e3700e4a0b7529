package dev.spscore.testing;

import static dev.spscore.testing.Dense.eye;
import static dev.spscore.testing.Dense.fold;
import static dev.spscore.testing.Dense.form;
import static dev.spscore.testing.Dense.powerSum;
import static dev.spscore.testing.Dense.t;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.ejml.simple.SimpleMatrix;

/** The least-squares tests written as their formulas are, with every n × n matrix formed. */
public final class DenseLeastSquares {
  private final SimpleMatrix m;
  private final SimpleMatrix u;
  private final SimpleMatrix y;
  private final int n;
  private final int freedom;
  private final double variance;
  private final double kurtosis;
  private final Map<String, Double> values = new LinkedHashMap<>();

  private DenseLeastSquares(SimpleMatrix x, SimpleMatrix y) {
    this.y = y;
    m = Dense.residualMaker(x);
    u = m.mult(y);
    n = y.getNumRows();
    freedom = (int) Math.round(m.trace());
    variance = u.dot(u) / n;
    kurtosis = powerSum(u, 4) / n / (variance * variance) - 3;
  }

  public static Map<String, Double> all(
      SimpleMatrix x, SimpleMatrix y, SimpleMatrix w1, SimpleMatrix w2) {
    DenseLeastSquares dense = new DenseLeastSquares(x, y);
    dense.errorTests(w2);
    dense.lagTests(w1, w2);
    return dense.values;
  }

  private SimpleMatrix centred(SimpleMatrix w) {
    return m.mult(w).mult(m).minus(m.scale(m.mult(w).trace() / freedom));
  }

  private double standardized(SimpleMatrix w) {
    SimpleMatrix a = centred(w);
    return form(u, a, u) / (variance * Math.sqrt(kurtosis * powerSum(a.diag(), 2) + t(a, a)));
  }

  private double slope(SimpleMatrix xi, UnaryOperator<SimpleMatrix> spread) {
    SimpleMatrix e = u.minus(xi.scale(u.dot(xi) / xi.dot(xi)));
    return u.dot(xi) / (Math.sqrt(e.dot(e) / (n - 1)) * spread.apply(e).normF());
  }

  private void errorTests(SimpleMatrix w) {
    SimpleMatrix mw = m.mult(w);
    double r = form(u, w, u) / u.dot(u);
    double v =
        (mw.mult(m).mult(w.transpose()).trace()
                + mw.mult(mw).trace()
                - 2 * mw.trace() * mw.trace() / freedom)
            / (freedom * (freedom + 2.0));
    values.put("moran", (r - mw.trace() / freedom) / Math.sqrt(v));
    values.put("moran-uncentred", r / Math.sqrt(v));
    values.put("lm-error", n * r / Math.sqrt(t(w, w)));
    values.put("slm-error", standardized(w));
    SimpleMatrix xi = fold(w).mult(u);
    values.put("opg-error", u.dot(xi) / u.elementMult(xi).normF());
    SimpleMatrix a = centred(w);
    values.put(
        "slm-opg-error",
        form(u, a, u)
            / Math.sqrt(
                powerSum(u.elementMult(fold(a).mult(u)), 2)
                    + powerSum(a.diag().elementMult(u).elementMult(u), 2)));
    values.put("reg-error", slope(xi, e -> xi));
    values.put("reg-error-modified", slope(xi, e -> fold(w).mult(e)));
    SimpleMatrix gram = w.mult(w.transpose());
    SimpleMatrix h = gram.minus(eye(n).scale(gram.trace() / n));
    values.put("lm-sec", form(u, h, u) / (variance * Math.sqrt(2 * h.mult(h).trace())));
    values.put("slm-sec", standardized(gram));
  }

  private void lagTests(SimpleMatrix w1, SimpleMatrix w2) {
    SimpleMatrix mean = m.mult(w1).mult(y.minus(u));
    double de = form(u, w2, u) / variance;
    double dl = form(u, w1, y) / variance;
    double j = mean.dot(mean) / variance + t(w1, w1);
    double t12 = t(w1, w2);
    double t22 = t(w2, w2);
    values.put("lm-lag", dl / Math.sqrt(j));
    SimpleMatrix d = m.mult(w1.minus(eye(n).scale(m.mult(w1).trace() / freedom)));
    double skewness = powerSum(u, 3) / n / Math.pow(variance, 1.5);
    double spread =
        mean.dot(mean) / variance
            + t(d, d)
            + kurtosis * powerSum(d.diag(), 2)
            + 2 * skewness * mean.dot(d.diag()) / Math.sqrt(variance);
    values.put("slm-lag", form(y, d, y) / (variance * Math.sqrt(spread)));
    SimpleMatrix xi = fold(w1).mult(u).plus(mean);
    values.put("reg-lag", slope(xi, e -> xi));
    values.put("opg-lag", u.dot(xi) / u.elementMult(xi).normF());
    double robustLag = (dl - t12 * de / t22) / Math.sqrt(j - t12 * t12 / t22);
    values.put("robust-lm-error", (de - t12 * dl / j) / Math.sqrt(t22 - t12 * t12 / j));
    values.put("robust-lm-lag", robustLag);
    values.put("lm-sarma", de * de / t22 + robustLag * robustLag);
  }
}
