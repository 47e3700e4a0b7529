package dev.spscore.kernel;

import dev.spscore.numeric.Vectors;
import dev.spscore.support.Indices;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Sums of e, a column of shocks under 64 sets of signs, where groups lie within absorbed levels. A
 * word holds a row's signs in the 64 replications. The rows of e are never formed: the signed sum
 * of four rows has one of 16 values, and is looked up.
 */
public final class GroupFlips implements Serializable {
  public static final int LANES = Long.SIZE;
  private static final long EVERY_FOURTH = 0x1111111111111111L;

  /** The rows, sorted by level and group. All other arrays are in this order. */
  private final int[] order;

  private final int[] levelOfRow;
  private final int[] groupStarts;
  private final double[] linkWeights;
  private final double[] shocks;
  private final double[][] basis;

  /**
   * The shocks times each column. {@link #magnitudes} bounds the sum of each product's magnitudes.
   */
  private final double[][] amounts;

  private final double[] magnitudes;

  /**
   * The sums for one set of signs, each as an array over the replications. N removes the levels'
   * means.
   *
   * @param along e's product with each column
   * @param form e'NWNe
   * @param squares e'Ne
   * @param means for each replication, the levels' means of e
   */
  public record Sums(double[][] along, double[] form, double[] squares, double[][] means) {}

  /** The first {@code rank} of the columns are the orthonormal basis. */
  public GroupFlips(
      int[] levels,
      int[] groups,
      double[] weightOfGroup,
      double[] column,
      double[][] columns,
      int rank) {
    int[] byGroup = Indices.sortedBy(groups);
    order = Indices.lookUp(byGroup, Indices.sortedBy(Indices.lookUp(levels, byGroup)));
    levelOfRow = Indices.lookUp(levels, order);
    groupStarts =
        IntStream.rangeClosed(0, order.length)
            .filter(
                at -> at == 0 || at == order.length || groups[order[at]] != groups[order[at - 1]])
            .toArray();
    linkWeights =
        Arrays.stream(groupStarts, 0, groupStarts.length - 1)
            .mapToDouble(at -> weightOfGroup[groups[order[at]]])
            .toArray();
    shocks = Vectors.pick(column, order);
    basis = Vectors.map(Arrays.copyOf(columns, rank), q -> Vectors.pick(q, order));
    amounts = Vectors.map(columns, other -> Vectors.product(shocks, Vectors.pick(other, order)));
    magnitudes =
        Arrays.stream(columns)
            .mapToDouble(other -> Vectors.norm(column) * Vectors.norm(other))
            .toArray();
  }

  /** The rows, in the order in which the other methods take their words of signs. */
  public int[] order() {
    return order;
  }

  public Sums sums(long[] signs) {
    double[][] along = new double[amounts.length][LANES];
    for (int j = 0; j < along.length; j++) {
      SignTally tally = new SignTally(magnitudes[j]);
      tally.add(signs, amounts[j], signs.length);
      tally.drain(along[j], 0);
    }
    return byGroup(signs, along);
  }

  private Sums byGroup(long[] signs, double[][] along) {
    double[][] means = new double[LANES][levelOfRow[levelOfRow.length - 1] + 1];
    double[] form = new double[LANES];
    double[] squares = Vectors.filled(LANES, Vectors.squaredNorm(shocks));
    double[] ofGroup = new double[LANES];
    double[] ofLevel = new double[LANES];
    double[] lagged = new double[LANES];
    double[] table = new double[16];
    int levelStart = 0;
    double levelWeights = 0;
    for (int group = 0; group < linkWeights.length; group++) {
      int end = groupStarts[group + 1];
      int size = end - groupStarts[group];
      double ownSquares = addSigned(signs, groupStarts[group], end, table, ofGroup);
      double weight = linkWeights[group];
      double rowSum = weight * (size - 1);
      levelWeights += rowSum * size;
      for (int lane = 0; lane < LANES; lane++) {
        double sum = ofGroup[lane];
        form[lane] += weight * (sum * sum - ownSquares);
        ofLevel[lane] += sum;
        lagged[lane] += rowSum * sum;
        ofGroup[lane] = 0;
      }
      if (end == order.length || levelOfRow[end] != levelOfRow[levelStart]) {
        double share = 1.0 / (end - levelStart);
        for (int lane = 0; lane < LANES; lane++) {
          double mean = ofLevel[lane] * share;
          means[lane][levelOfRow[levelStart]] = mean;
          form[lane] -= mean * (2 * lagged[lane] - mean * levelWeights);
          squares[lane] -= mean * ofLevel[lane];
          ofLevel[lane] = 0;
          lagged[lane] = 0;
        }
        levelStart = end;
        levelWeights = 0;
      }
    }
    return new Sums(along, form, squares, means);
  }

  /**
   * Adds the rows of e from {@code from} to before {@code to} to each replication's sum, and
   * returns the sum of their squares.
   */
  private double addSigned(long[] signs, int from, int to, double[] table, double[] sums) {
    double squares = 0;
    for (int first = from; first < to; first += 4) {
      table[0] = 0;
      long lanes0 = 0;
      long lanes1 = 0;
      long lanes2 = 0;
      long lanes3 = 0;
      for (int bit = 0; bit < Math.min(4, to - first); bit++) {
        double shock = shocks[first + bit];
        squares += shock * shock;
        for (int entry = 0; entry < 1 << bit; entry++) {
          table[entry + (1 << bit)] = table[entry] - shock;
          table[entry] += shock;
        }
        long word = signs[first + bit];
        lanes0 |= (word & EVERY_FOURTH) << bit;
        lanes1 |= (word >>> 1 & EVERY_FOURTH) << bit;
        lanes2 |= (word >>> 2 & EVERY_FOURTH) << bit;
        lanes3 |= (word >>> 3 & EVERY_FOURTH) << bit;
      }
      for (int lane = 0; lane < LANES; lane += 4) {
        sums[lane] += table[(int) (lanes0 >>> lane) & 15];
        sums[lane + 1] += table[(int) (lanes1 >>> lane) & 15];
        sums[lane + 2] += table[(int) (lanes2 >>> lane) & 15];
        sums[lane + 3] += table[(int) (lanes3 >>> lane) & 15];
      }
    }
    return squares;
  }

  /**
   * Each replication's Σu⁴ for u = Ne − Qc, where N removes the levels' means and Q is the basis.
   * The coordinates c have an array for each column of Q.
   */
  public double[] fourths(long[] signs, double[][] coordinates) {
    double[][] means = byGroup(signs, new double[0][]).means;
    double[] fourths = new double[LANES];
    double[] fitted = new double[shocks.length];
    for (int lane = 0; lane < LANES; lane++) {
      for (int j = 0; j < basis.length; j++) {
        Vectors.addScaled(fitted, coordinates[j][lane], basis[j]);
      }
      fourths[lane] = fourths(signs, LANES - 1 - lane, means[lane], fitted);
    }
    return fourths;
  }

  /** One replication's Σu⁴. It leaves zeros in {@code fitted}, for the next replication. */
  private double fourths(long[] signs, int shift, double[] means, double[] fitted) {
    double sum = 0;
    for (int row = 0; row < fitted.length; row++) {
      double u =
          Double.longBitsToDouble(
                  Double.doubleToRawLongBits(shocks[row]) ^ (signs[row] << shift & Long.MIN_VALUE))
              - means[levelOfRow[row]]
              - fitted[row];
      fitted[row] = 0;
      sum += u * u * (u * u);
    }
    return sum;
  }
}
