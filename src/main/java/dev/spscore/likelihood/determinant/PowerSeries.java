package dev.spscore.likelihood.determinant;

import dev.spscore.kernel.Kernel;
import dev.spscore.kernel.Kernels;
import dev.spscore.kernel.Ring;
import dev.spscore.numeric.Chebyshev;
import dev.spscore.numeric.Locality;
import dev.spscore.numeric.Operator;
import dev.spscore.numeric.Probes;
import dev.spscore.numeric.RandomStream;
import dev.spscore.numeric.SparseRows;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Background;
import dev.spscore.support.Lazy;
import dev.spscore.weights.SparseWeights;
import java.io.Serializable;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Expands log|I − aW| in traces of polynomials of W, which do not depend on a. The polynomials are
 * Chebyshev's when W is symmetric, and plain powers, which converge more slowly, when it is not.
 */
public final class PowerSeries implements Serializable {
  private static final int ROUGH_TERMS = 64;

  private final Operator operator;
  private final boolean symmetric;
  private final double centre;
  private final double radius;
  private final double[] firstTraces;
  private transient @Nullable SparseRows localStep;
  private final Lazy<double[]> roughTraces = new Lazy<>(this::estimateRoughly);

  /** The series for an operator whose eigenvalues lie within {@code radius} of {@code centre}. */
  public PowerSeries(Operator operator, boolean symmetric, double centre, double radius) {
    this.operator = operator;
    this.symmetric = symmetric;
    this.centre = centre;
    this.radius = radius;
    int n = operator.size();
    double trace = Vectors.sum(operator.diagonal());
    double square =
        (operator.traceOfSquare() - 2 * centre * trace + n * centre * centre) / (radius * radius);
    firstTraces =
        new double[] {n, (trace - n * centre) / radius, symmetric ? 2 * square - n : square};
  }

  int size() {
    return operator.size();
  }

  /** The ratio by which successive terms shrink, with its sign. */
  public double ratio(double a) {
    double scaled = a * radius / (1 - a * centre);
    return symmetric ? scaled / (1 + Math.sqrt(1 - scaled * scaled)) : scaled;
  }

  /** How many terms bring the series within rounding of its sum. */
  public int termsFor(double a) {
    if (!(Math.abs(ratio(a)) < 1)) {
      return 1 << 20;
    }
    return (int) Math.min(1 << 20, Math.ceil(Math.log(1e-10) / Math.log(Math.abs(ratio(a)))));
  }

  /** The most negative a at which the plain powers shrink by at least the given ratio. */
  public double lowestFor(double ratio) {
    double reach = radius / ratio - centre;
    return reach > 0 ? -1 / reach : Double.NEGATIVE_INFINITY;
  }

  /** The series at a, from the polynomials' traces or from one probe's share of them. */
  double sum(double a, double[] traces) {
    double t = ratio(a);
    double sum = 0;
    for (int k = traces.length - 1; k > 0; k--) {
      sum = (sum + traces[k] / k) * t;
    }
    return symmetric
        ? traces[0] * (Math.log1p(-a * centre) - Math.log1p(t * t)) - 2 * sum
        : traces[0] * Math.log1p(-a * centre) - sum;
  }

  /** Overwrites the first of the estimated traces by their known values, and returns the array. */
  double[] corrected(double[] traces) {
    System.arraycopy(firstTraces, 0, traces, 0, firstTraces.length);
    return traces;
  }

  /** How many probes {@link #forms} takes at once. */
  int batch() {
    return !symmetric && operator instanceof SparseWeights
        ? Kernels.forProbes(size(), 4).lanes()
        : 1;
  }

  /**
   * For each probe z, z'Pₖ(W)z, where Pₖ is the series' polynomial of degree k, for k up to {@code
   * terms}, which is even.
   */
  public double[][] forms(double[][] probes, int terms) {
    if (!(operator instanceof SparseWeights weights)) {
      return Vectors.map(probes, z -> chebyshevForms(operator::times, z, terms));
    }
    Locality local = weights.local(false);
    double[][] ordered = Vectors.map(probes, local::enter);
    return symmetric
        ? Vectors.map(
            ordered, z -> chebyshevForms(new SparseWeights(local.rows())::times, z, terms))
        : powerForms(local.rows(), ordered, terms);
  }

  /** (W − centre·I)/radius, made once for all threads. */
  private synchronized SparseRows step(SparseRows rows) {
    if (localStep == null) {
      SparseRows shifted =
          centre == 0
              ? rows
              : rows.plus(SparseRows.identity(size()).withValues(Vectors.filled(size(), -centre)));
      localStep =
          radius == 1 ? shifted : shifted.withValues(Vectors.times(1 / radius, shifted.values()));
    }
    return localStep;
  }

  private double[][] powerForms(SparseRows rows, double[][] probes, int terms) {
    Kernel kernel = probes.length > 1 ? Kernels.fastest() : Kernels.PLAIN;
    SparseRows step = step(rows);
    double[] z = kernel.pack(probes);
    double[][] powers = {z.clone(), new double[z.length]};
    double[][] forms = new double[probes.length][terms + 1];
    for (int k = 0; k <= terms; k++) {
      Background.stopIfInterrupted();
      double[] sums = new double[Kernel.MOMENTS * kernel.lanes()];
      for (int from = 0; from < size(); from += Kernel.TILE) {
        int to = Math.min(size(), from + Kernel.TILE);
        if (k > 0) {
          kernel.multiply(step, from, to, Ring.whole(powers[1 - k % 2], 0), powers[k % 2], from);
        }
        kernel.moments(z, from, powers[k % 2], from, to - from, sums);
      }
      for (int lane = 0; lane < probes.length; lane++) {
        forms[lane][k] = sums[lane];
      }
    }
    return forms;
  }

  private double[] chebyshevForms(UnaryOperator<double[]> product, double[] z, int terms) {
    double[] forms = new double[terms + 1];
    forms[0] = Vectors.squaredNorm(z);
    double[] previous = z;
    double[] current = next(product, 1, z, z);
    forms[1] = Vectors.dot(z, current);
    // Products of Chebyshev polynomials give two terms for each multiplication.
    forms[2] = 2 * Vectors.squaredNorm(current) - forms[0];
    for (int k = 2; 2 * k <= terms; k++) {
      double[] next = next(product, k, current, previous);
      forms[2 * k - 1] = 2 * Vectors.dot(next, current) - forms[1];
      forms[2 * k] = 2 * Vectors.squaredNorm(next) - forms[0];
      previous = current;
      current = next;
    }
    return forms;
  }

  /** f(W)x for a symmetric W, where f is smooth but for a singularity at 1/a. */
  public double[] apply(DoubleUnaryOperator function, double a, double[] x) {
    int degree = Math.max(2, termsFor(a) * 5 / 4);
    double[] values =
        Vectors.of(
            degree + 1, j -> function.applyAsDouble(centre + radius * Chebyshev.node(j, degree)));
    double[] coefficients = Chebyshev.coefficients(values);
    double[] result = Vectors.times(coefficients[0], x);
    double[] previous = x;
    double[] current = x;
    for (int k = 1; k <= degree; k++) {
      double[] next = next(k, current, previous);
      Vectors.addScaled(result, coefficients[k], next);
      previous = current;
      current = next;
    }
    return result;
  }

  /** The factor before 1 + 2ΣtʲTⱼ in the series for (I − aW)⁻¹. */
  public double resolventScale(double a) {
    double t = ratio(a);
    return (1 + t * t) / ((1 - t * t) * (1 - a * centre));
  }

  /**
   * The polynomial of the given degree times a vector, from the products for the two degrees before
   * it.
   */
  public double[] next(int degree, double[] current, double[] previous) {
    return next(operator::times, degree, current, previous);
  }

  private double[] next(
      UnaryOperator<double[]> product, int degree, double[] current, double[] previous) {
    boolean recurs = symmetric && degree > 1;
    double scale = (recurs ? 2 : 1) / radius;
    double back = recurs ? 1 : 0;
    double[] next = product.apply(current);
    for (int i = 0; i < next.length; i++) {
      next[i] = scale * (next[i] - centre * current[i]) - back * previous[i];
    }
    return next;
  }

  public double rough(double a) {
    return sum(a, roughTraces.get());
  }

  /**
   * A bound on the rough value's error: three standard errors of each estimated trace, plus what
   * the series leaves out.
   */
  double roughError(double a) {
    double t = Math.abs(ratio(a));
    double[] traces = roughTraces.get();
    double squares =
        symmetric
            ? size()
            : operator.squaredNorm() / (radius * radius) + size() * Math.pow(centre / radius, 2);
    double weights = 0;
    for (int k = firstTraces.length; k <= ROUGH_TERMS; k++) {
      weights += Math.pow(t, k) / k;
    }
    double last =
        Vectors.largestMagnitude(Arrays.copyOfRange(traces, ROUGH_TERMS / 2, traces.length));
    double rest =
        t < 1
            ? last * Math.pow(t, ROUGH_TERMS + 1) / (ROUGH_TERMS * (1 - t))
            : Double.POSITIVE_INFINITY;
    return (symmetric ? 2 : 1)
        * (Probes.BOUND * Math.sqrt(2 * squares / roughProbes()) * weights + rest);
  }

  private int roughProbes() {
    return Math.max(1, Math.min(64, 200_000 / size()));
  }

  private double[] estimateRoughly() {
    int probes = roughProbes();
    double[] traces = new double[ROUGH_TERMS + 1];
    for (int probe = 0; probe < probes; probe++) {
      Background.stopIfInterrupted();
      RandomStream signs = new RandomStream(RandomStream.key(0, probe));
      double[] z = Vectors.of(size(), i -> signs.nextLong() < 0 ? -1 : 1);
      Vectors.addScaled(traces, 1.0 / probes, forms(new double[][] {z}, ROUGH_TERMS)[0]);
    }
    return corrected(traces);
  }
}
