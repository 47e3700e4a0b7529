package dev.spscore.numeric;

import dev.spscore.support.Cores;
import dev.spscore.support.Lists;
import java.util.Arrays;
import java.util.Collection;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;

/** Arithmetic on vectors, and on tall matrices held as arrays of columns. */
public final class Vectors {
  private static final int BLOCK = 1024;

  private Vectors() {}

  /** A vector with an entry for each index below the length. */
  public static double[] of(int length, IntToDoubleFunction entry) {
    double[] all = new double[length];
    Arrays.setAll(all, entry);
    return all;
  }

  /** A vector with an entry for each of the given indices. */
  public static double[] of(int[] indices, IntToDoubleFunction entry) {
    return of(indices.length, at -> entry.applyAsDouble(indices[at]));
  }

  public static <T> double[] of(Collection<T> items, ToDoubleFunction<? super T> entry) {
    return items.stream().mapToDouble(entry).toArray();
  }

  /** A vector with the function applied to each entry. */
  public static double[] each(double[] a, DoubleUnaryOperator change) {
    return of(a.length, i -> change.applyAsDouble(a[i]));
  }

  /** A matrix with a column for each index below the count. */
  public static double[][] columns(int count, IntFunction<double[]> column) {
    double[][] all = new double[count][];
    Arrays.setAll(all, column);
    return all;
  }

  public static double[][] columns(int[] indices, IntFunction<double[]> column) {
    return columns(indices.length, at -> column.apply(indices[at]));
  }

  public static <T> double[][] columns(Collection<T> items, Function<? super T, double[]> column) {
    return Lists.map(items, column).toArray(double[][]::new);
  }

  /** The dot product, summed in blocks so that rounding grows slowly with the length. */
  public static double dot(double[] a, double[] b) {
    return dot(a, b, a.length);
  }

  /** The dot product of the first {@code length} entries. */
  public static double dot(double[] a, double[] b, int length) {
    double total = 0;
    for (int from = 0; from < length; from += BLOCK) {
      int to = Math.min(length, from + BLOCK);
      double first = 0;
      double second = 0;
      double third = 0;
      double fourth = 0;
      int i = from;
      for (; i < to - 3; i += 4) {
        first += a[i] * b[i];
        second += a[i + 1] * b[i + 1];
        third += a[i + 2] * b[i + 2];
        fourth += a[i + 3] * b[i + 3];
      }
      for (; i < to; i++) {
        first += a[i] * b[i];
      }
      total += (first + second) + (third + fourth);
    }
    return total;
  }

  public static double squaredNorm(double[] a) {
    return dot(a, a);
  }

  public static double norm(double[] a) {
    return Math.sqrt(dot(a, a));
  }

  /** The norm of entries whose squares may overflow or vanish. */
  public static double safeNorm(double[] a) {
    double plain = norm(a);
    if (plain > 1e-100 && plain < 1e100) {
      return plain;
    }
    double scale = unitScale(a);
    return norm(times(scale, a)) / scale;
  }

  public static double sum(double[] a) {
    double total = 0;
    double lost = 0;
    for (double value : a) {
      double corrected = value - lost;
      double next = total + corrected;
      lost = (next - total) - corrected;
      total = next;
    }
    return total;
  }

  /**
   * The sum of the first {@code length} entries; quicker than {@link #sum(double[])}, and as exact
   * as {@link #dot}.
   */
  public static double sum(double[] a, int length) {
    double total = 0;
    for (int from = 0; from < length; from += BLOCK) {
      int to = Math.min(length, from + BLOCK);
      double even = (to - from) % 2 == 0 ? 0 : a[to - 1];
      double odd = 0;
      for (int i = from; i < to - 1; i += 2) {
        even += a[i];
        odd += a[i + 1];
      }
      total += even + odd;
    }
    return total;
  }

  /** The lower triangle of A'A, over the first {@code length} rows. */
  public static double[][] gram(double[][] columns, int length) {
    return columns(columns.length, i -> dots(Arrays.copyOf(columns, i + 1), columns[i], length));
  }

  public static double mean(double[] a) {
    return sum(a) / a.length;
  }

  public static double largestMagnitude(double[] a) {
    double largest = 0;
    for (double value : a) {
      if (Math.abs(value) > largest) {
        largest = Math.abs(value);
      }
    }
    return largest;
  }

  /** A power of two that brings the entries near one: fourth powers stay finite, digits intact. */
  public static double unitScale(double[] a) {
    return Math.scalb(1.0, -Math.max(-1000, Math.getExponent(largestMagnitude(a))));
  }

  /** target += factor · source. */
  public static void addScaled(double[] target, double factor, double[] source) {
    for (int i = 0; i < target.length; i++) {
      target[i] += factor * source[i];
    }
  }

  /** a + factor · b. */
  public static double[] plus(double[] a, double factor, double[] b) {
    double[] result = new double[a.length];
    for (int i = 0; i < a.length; i++) {
      result[i] = a[i] + factor * b[i];
    }
    return result;
  }

  public static double[] times(double factor, double[] a) {
    double[] result = new double[a.length];
    for (int i = 0; i < a.length; i++) {
      result[i] = factor * a[i];
    }
    return result;
  }

  /** The product, entry by entry. */
  public static double[] product(double[] a, double[] b) {
    double[] result = new double[a.length];
    for (int i = 0; i < a.length; i++) {
      result[i] = a[i] * b[i];
    }
    return result;
  }

  public static double[] filled(int length, double value) {
    double[] result = new double[length];
    Arrays.fill(result, value);
    return result;
  }

  public static double[] centred(double[] a) {
    return plus(a, -mean(a), filled(a.length, 1));
  }

  /** The vector centred, and scaled so that its mean square is {@code variance}. */
  public static double[] standardized(double[] a, double variance) {
    double[] centred = centred(a);
    double squares = squaredNorm(centred);
    return times(squares > 0 ? Math.sqrt(variance * a.length / squares) : 0, centred);
  }

  public static boolean isConstant(double[] a) {
    for (double value : a) {
      if (value != a[0]) {
        return false;
      }
    }
    return true;
  }

  public static double[] pick(double[] a, int[] indices) {
    double[] result = new double[indices.length];
    Cores.inRanges(
        indices.length,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            result[i] = a[indices[i]];
          }
        });
    return result;
  }

  /**
   * For each of {@code count} codes, the sum of a·b over the rows that have the code. Rows beyond
   * the end of {@code codes} are ignored.
   */
  public static double[] dotsByCode(int[] codes, int count, double[] a, double[] b) {
    double[] sums = new double[count];
    // Codes mostly come in runs, and a sum is quicker to add to in a register than in memory.
    for (int row = 0; row < codes.length; ) {
      int code = codes[row];
      double sum = 0;
      for (; row < codes.length && codes[row] == code; row++) {
        sum += a[row] * b[row];
      }
      sums[code] += sum;
    }
    return sums;
  }

  /** Each column's entry in the given row. */
  public static double[] row(double[][] columns, int row) {
    return of(columns.length, j -> columns[j][row]);
  }

  /** A'v over the first {@code length} rows. */
  public static double[] dots(double[][] columns, double[] v, int length) {
    return of(columns.length, j -> dot(columns[j], v, length));
  }

  /** A'v. */
  public static double[] dots(double[][] columns, double[] v) {
    return of(columns.length, j -> dot(columns[j], v));
  }

  /** A'B, indexed by A's column and then B's. */
  public static double[][] cross(double[][] a, double[][] b) {
    return map(a, column -> dots(b, column));
  }

  /** Ac, for the columns A of the given length and the coefficients c. */
  public static double[] combine(double[][] columns, double[] coefficients, int length) {
    double[] result = new double[length];
    for (int j = 0; j < columns.length; j++) {
      addScaled(result, coefficients[j], columns[j]);
    }
    return result;
  }

  /** tr(A'B). */
  public static double traceOfCross(double[][] a, double[][] b) {
    double total = 0;
    for (int j = 0; j < a.length; j++) {
      total += dot(a[j], b[j]);
    }
    return total;
  }

  public static double[][] map(double[][] columns, UnaryOperator<double[]> change) {
    return columns(columns.length, j -> change.apply(columns[j]));
  }

  public static double[][] append(double[][] columns, double[]... more) {
    double[][] result = Arrays.copyOf(columns, columns.length + more.length);
    System.arraycopy(more, 0, result, columns.length, more.length);
    return result;
  }

  /** Each entry of {@code a}, less the squares of the columns' entries in the same row. */
  public static double[] lessSquares(double[] a, double[][] columns) {
    double[] result = a.clone();
    for (double[] column : columns) {
      for (int i = 0; i < result.length; i++) {
        result[i] -= column[i] * column[i];
      }
    }
    return result;
  }
}
