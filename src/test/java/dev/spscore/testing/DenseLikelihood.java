package dev.spscore.testing;

import static dev.spscore.testing.Dense.assertClose;
import static dev.spscore.testing.Dense.t;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.spscore.analysis.fit.FitResult;
import dev.spscore.numeric.Matrices;
import dev.spscore.result.Estimate;
import java.util.Collection;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.simple.SimpleMatrix;

/** The likelihood and information of the autoregressive models, with every matrix formed. */
public final class DenseLikelihood {
  private DenseLikelihood() {}

  public static double value(RandomCase data, double lambda, double rho) {
    SimpleMatrix a = Dense.filter(data.w1(), lambda);
    SimpleMatrix b = Dense.filter(data.w2(), rho);
    return Dense.profile(data.x(), b.transpose().mult(b).invert(), a.mult(Dense.column(data.y())))
        + Dense.logDeterminant(a);
  }

  /** Over β, σ², λ and ρ. */
  public static SimpleMatrix information(RandomCase data, FitResult fit) {
    int n = data.y().length;
    double variance = fit.variance().value();
    SimpleMatrix b = Dense.filter(data.w2(), parameter(fit, "error"));
    SimpleMatrix f = data.w1().mult(Dense.filter(data.w1(), parameter(fit, "lag")).invert());
    SimpleMatrix g = data.w2().mult(b.invert());
    SimpleMatrix bar = b.mult(f).mult(b.invert());
    SimpleMatrix eta = b.mult(f).mult(data.x()).mult(beta(fit));
    SimpleMatrix columns =
        b.mult(data.x()).concatColumns(new SimpleMatrix(n, 1), eta, new SimpleMatrix(n, 1));
    SimpleMatrix traces = new SimpleMatrix(columns.getNumCols(), columns.getNumCols());
    int k = data.columns().length;
    traces.insertIntoThis(
        k,
        k,
        new SimpleMatrix(
            new double[][] {
              {n / (2 * variance * variance), f.trace() / variance, g.trace() / variance},
              {f.trace() / variance, t(bar, bar), t(bar, g)},
              {g.trace() / variance, t(bar, g), t(g, g)}
            }));
    return columns.transpose().mult(columns).divide(variance).plus(traces);
  }

  public static double parameter(FitResult fit, String name) {
    return fit.parameters().containsKey(name) ? fit.parameters().get(name).value() : 0;
  }

  public static SimpleMatrix beta(FitResult fit) {
    return Dense.column(
        fit.coefficients().values().stream().mapToDouble(Estimate::value).toArray());
  }

  /** Checks the likelihood, and off the boundary also the scores and the standard errors. */
  public static void assertFits(RandomCase data, FitResult fit, boolean interior) {
    int k = data.columns().length;
    double[] at = {parameter(fit, "lag"), parameter(fit, "error")};
    assertClose(value(data, at[0], at[1]), fit.logLikelihood(), 1e-10, fit.model() + " likelihood");
    int[] own =
        IntStream.range(0, interior ? k + 3 : 0)
            .filter(i -> i <= k || fit.parameters().containsKey(i == k + 1 ? "lag" : "error"))
            .toArray();
    double[][] covariance =
        Matrices.inverse(Matrices.select(information(data, fit).toArray2(), own));
    List<Estimate> estimates =
        Stream.of(fit.coefficients().values(), List.of(fit.variance()), fit.parameters().values())
            .flatMap(Collection::stream)
            .toList();
    for (int i = 0; i < own.length; i++) {
      assertClose(
          Math.sqrt(covariance[i][i]),
          estimates.get(i).standardError().orElseThrow(),
          1e-8,
          fit.model() + " error " + i);
      if (own[i] > k) {
        assertEquals(
            0,
            Dense.derivative(
                    p -> SimpleMatrix.filled(1, 1, value(data, p[0], p[1])), at, own[i] - k - 1)
                .get(0),
            1e-5,
            fit.model() + " score");
      }
    }
  }
}
