package dev.spscore.numeric;

import dev.spscore.support.Indices;
import java.io.Serializable;
import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Estimates traces as sums of z'Az over seeded sign vectors z. The units are coloured so that those
 * of one colour lie far apart, and each vector covers one colour; only entries of A between distant
 * units then add noise. With a colour for every unit the traces are exact.
 */
public record Probes(int[] colour, int colours) implements Serializable {
  public static final int MOST_EXACT_UNITS = 1000;
  private static final long SEED = 0x70726f6265L;

  /**
   * The number of standard errors in an error bound. With the fewest colours, 16, the error is
   * Student's t(16).
   */
  public static final double BOUND = 3;

  /** Traces, each with a bound on its error that holds about 99 times in 100. */
  public record Traces(double[] values, double[] errors) implements Serializable {
    public static Traces exact(double... values) {
      return new Traces(values, new double[values.length]);
    }

    /** The largest bound, as a share of the largest trace. */
    public double relativeError() {
      double error = Vectors.largestMagnitude(errors);
      return error == 0 ? 0 : error / Vectors.largestMagnitude(values);
    }
  }

  /**
   * Probes for functions of a matrix with the given symmetric pattern; fewer as products cost more.
   */
  public static Probes suitedTo(SparseRows graph) {
    return within(graph, 1.4e7);
  }

  /**
   * More probes than {@link #suitedTo} gives, for a determinant: its probes need no solves, and it
   * decides the estimate.
   */
  public static Probes generous(SparseRows graph) {
    return within(graph, 3.5e7);
  }

  private static Probes within(SparseRows graph, double budget) {
    int n = graph.size();
    return of(
        graph,
        n <= MOST_EXACT_UNITS
            ? n
            : (int) Math.max(16, Math.min(256, budget / (graph.entries() + n))));
  }

  public static Probes of(SparseRows graph, int colours) {
    int n = graph.size();
    if (colours >= n) {
      return new Probes(Indices.upTo(n), n);
    }
    int[] colour = new int[n];
    int[] takenFor = new int[colours];
    GraphWalk walk = new GraphWalk(graph);
    for (int unit = 0; unit < n; unit++) {
      int near = walk.from(unit, node -> true, 3 * colours);
      int free = colours;
      for (int at = 1; at < near && free > 1; at++) {
        int other = walk.visited(at);
        if (other < unit && takenFor[colour[other]] != unit + 1) {
          takenFor[colour[other]] = unit + 1;
          free--;
        }
      }
      int chosen = unit % colours;
      while (takenFor[chosen] == unit + 1) {
        chosen = (chosen + 1) % colours;
      }
      colour[unit] = chosen;
    }
    return new Probes(colour, colours);
  }

  public boolean isExact() {
    return colours == colour.length;
  }

  /**
   * The number of probes. Inexact probes come in pairs with independent signs, whose differences
   * measure the error.
   */
  public int count() {
    return isExact() ? colours : 2 * colours;
  }

  public double[] vector(int probe) {
    long key = RandomStream.key(SEED, probe / colours);
    int wanted = probe % colours;
    double[] z = new double[colour.length];
    for (int i = 0; i < z.length; i++) {
      if (colour[i] == wanted) {
        z[i] = RandomStream.word(key, i) < 0 ? -1 : 1;
      }
    }
    return z;
  }

  /** Applies the function to every probe, on all processors when that repays the threads. */
  public double[][] each(UnaryOperator<double[]> forms) {
    return inBatches(1, batch -> Vectors.map(batch, forms));
  }

  /**
   * Like {@link #each}, for a function that takes {@code size} probes at once, or a single one. A
   * few probes that are left over go one by one.
   */
  public double[][] inBatches(int size, UnaryOperator<double[][]> forms) {
    return batches(size)
        .map(probes -> forms.apply(Vectors.columns(probes, this::vector)))
        .flatMap(Arrays::stream)
        .toArray(double[][]::new);
  }

  private Stream<int[]> batches(int size) {
    int batched = count() % size > size / 3 ? count() : count() - count() % size;
    IntStream firsts =
        Arrays.stream(Indices.where(count(), probe -> probe % size == 0 || probe >= batched));
    return (colour.length > MOST_EXACT_UNITS ? firsts.parallel() : firsts)
        .mapToObj(
            first ->
                IntStream.range(
                        first, first >= batched ? first + 1 : Math.min(first + size, batched))
                    .toArray());
  }

  /** Estimates traces from a function that gives z'Az for a probe z, for each matrix A wanted. */
  public Traces traces(UnaryOperator<double[]> forms) {
    return combine(each(forms));
  }

  /** Estimates traces from each probe's values of z'Az. */
  public Traces combine(double[][] byProbe) {
    double[] values = new double[byProbe[0].length];
    double[] variances = new double[values.length];
    for (int c = 0; c < colours; c++) {
      double[] twin = byProbe[isExact() ? c : c + colours];
      for (int i = 0; i < values.length; i++) {
        double half = (byProbe[c][i] - twin[i]) / 2;
        values[i] += twin[i] + half;
        variances[i] += half * half;
      }
    }
    return new Traces(values, Vectors.each(variances, variance -> BOUND * Math.sqrt(variance)));
  }

  /** A matrix's diagonal, and for each entry a draw from the law of its error. */
  public record Diagonal(double[] values, double[] noise) {}

  /**
   * Estimates the diagonal of a matrix from its {@code product}, which takes {@code size} vectors
   * at once.
   */
  public Diagonal diagonal(int size, UnaryOperator<double[][]> product) {
    double[][] twins = new double[count() / colours][colour.length];
    batches(size)
        .forEach(
            probes -> {
              double[][] z = Vectors.columns(probes, this::vector);
              double[][] images = product.apply(z);
              for (int at = 0; at < probes.length; at++) {
                double[] own = twins[probes[at] / colours];
                for (int i = 0; i < own.length; i++) {
                  if (z[at][i] != 0) {
                    own[i] = z[at][i] * images[at][i];
                  }
                }
              }
            });
    double[] last = twins[twins.length - 1];
    return new Diagonal(
        Vectors.times(0.5, Vectors.plus(twins[0], 1, last)),
        Vectors.times(0.5, Vectors.plus(twins[0], -1, last)));
  }
}
