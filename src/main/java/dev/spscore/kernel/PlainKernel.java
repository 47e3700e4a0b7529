package dev.spscore.kernel;

import dev.spscore.numeric.SparseRows;

/** The kernel with one lane. */
final class PlainKernel implements Kernel {
  @Override
  public int lanes() {
    return 1;
  }

  @Override
  public void project(double[][] columns, int from, int to, double[] block, int at, double[] sums) {
    for (int j = 0; j < columns.length; j++) {
      double[] column = columns[j];
      double sum = 0;
      for (int i = from; i < to; i++) {
        sum += block[at + i - from] * column[i];
      }
      sums[j] += sum;
    }
  }

  @Override
  public void combine(
      double[][] columns, int from, int to, double[] coefficients, double[] out, int at) {
    for (int j = 0; j < columns.length; j++) {
      double[] column = columns[j];
      double coefficient = coefficients[j];
      for (int i = from; i < to; i++) {
        out[at + i - from] += coefficient * column[i];
      }
    }
  }

  @Override
  public void multiply(SparseRows matrix, int from, int to, Ring x, double[] out, int at) {
    int[] start = matrix.start();
    int[] columns = matrix.columns();
    double[] values = matrix.values();
    double[] block = x.block();
    int base = x.base();
    int mask = x.mask();
    int p = start[from];
    for (int i = from; i < to; i++) {
      double sum = 0;
      for (int end = start[i + 1]; p < end; p++) {
        sum += block[base + (columns[p] & mask)] * values[p];
      }
      out[at + i - from] = sum;
    }
  }

  @Override
  public void addForm(SparseRows matrix, int from, int to, Ring x, double[] sums) {
    double form = 0;
    double squares = 0;
    for (int i = from; i < to; i++) {
      double own = x.block()[x.at(i)];
      form += own * rowTimes(matrix, i, x);
      squares += own * own;
    }
    sums[0] += form;
    sums[1] += squares;
  }

  @Override
  public void relax(SparseRows matrix, int from, int to, double[] b, double[] x) {
    Ring whole = Ring.whole(x, 0);
    for (int i = from; i < to; i++) {
      x[i] = rowTimes(matrix, i, whole) + b[i];
    }
  }

  private static double rowTimes(SparseRows matrix, int i, Ring x) {
    double sum = 0;
    for (int p = matrix.start()[i], end = matrix.start()[i + 1]; p < end; p++) {
      sum += x.block()[x.at(matrix.columns()[p])] * matrix.values()[p];
    }
    return sum;
  }

  @Override
  public void foldGroups(
      int[] membership,
      double[] factors,
      int from,
      int to,
      double[] block,
      int at,
      double[] running,
      double[] out) {
    for (int i = from; i < to; i++) {
      int group = membership[i];
      out[i - from] = running[group] * factors[group];
      running[group] += block[at + i - from];
    }
  }

  @Override
  public void subtractLowRank(
      double[] q,
      double[] p,
      int from,
      int to,
      double[] block,
      int at,
      double[] running,
      double[] out) {
    double alongP = running[0];
    double alongQ = running[1];
    for (int i = from; i < to; i++) {
      out[i - from] -= alongP * q[i] + alongQ * p[i];
      alongP += block[at + i - from] * p[i];
      alongQ += block[at + i - from] * q[i];
    }
    running[0] = alongP;
    running[1] = alongQ;
  }

  @Override
  public void scale(
      double[] column, int from, int to, double[] block, int at, double[] out, int outAt) {
    for (int i = from; i < to; i++) {
      out[outAt + i - from] = block[at + i - from] * column[i];
    }
  }

  @Override
  public void add(double[] block, int from, int count, double[] out, int at) {
    for (int i = 0; i < count; i++) {
      out[at + i] += block[from + i];
    }
  }

  @Override
  public void moments(double[] a, int aAt, double[] b, int bAt, int count, double[] sums) {
    double ab = 0;
    double bb = 0;
    double aabb = 0;
    double aab = 0;
    for (int i = 0; i < count; i++) {
      double x = a[aAt + i];
      double y = b[bAt + i];
      double product = x * y;
      ab += product;
      bb += y * y;
      aabb += product * product;
      aab += product * x;
    }
    sums[0] += ab;
    sums[1] += bb;
    sums[2] += aabb;
    sums[3] += aab;
  }

  @Override
  public void addByCode(int[] codes, int from, int to, double[] block, int at, double[] sums) {
    // Codes mostly come in runs, and a sum is quicker to add to in a register than in memory.
    for (int i = from; i < to; ) {
      int code = codes[i];
      double sum = sums[code];
      for (; i < to && codes[i] == code; i++) {
        sum += block[at + i - from];
      }
      sums[code] = sum;
    }
  }

  @Override
  public void subtractByCode(
      int[] codes, int from, int to, double[] values, double[] block, int at) {
    for (int i = from; i < to; i++) {
      block[at + i - from] -= values[codes[i]];
    }
  }

  @Override
  public void withSigns(
      long[] words, int[] codes, double[] column, int from, int to, double[] block, int at) {
    for (int i = from; i < to; i++) {
      block[at + i - from] =
          Double.longBitsToDouble(
              Double.doubleToRawLongBits(column[i]) ^ (words[0] >>> codes[i] << 63));
    }
  }
}
