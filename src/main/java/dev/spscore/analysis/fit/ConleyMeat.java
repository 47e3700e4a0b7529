package dev.spscore.analysis.fit;

import dev.spscore.engine.Field;
import dev.spscore.engine.Keyed;
import dev.spscore.engine.MemoryBlocks;
import dev.spscore.geometry.PointNeighbours;
import dev.spscore.io.Labels;
import dev.spscore.io.Notes;
import dev.spscore.model.Equation;
import dev.spscore.model.Periods;
import dev.spscore.model.Sample;
import dev.spscore.moments.Meat;
import dev.spscore.numeric.Vectors;
import dev.spscore.option.ConleyKernel;
import dev.spscore.request.Estimation;
import dev.spscore.support.Indices;
import dev.spscore.support.Text;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Conley's (1999) sum over the pairs of rows within a cutoff. The pairs come from the spatial
 * index, and are never stored. In a panel they are the pairs of one period, and all of a unit's own
 * rows.
 */
public record ConleyMeat(Sample sample, double cutoff, ConleyKernel kernel, Notes notes)
    implements Meat {
  /** The number of ordered pairs of rows within the cutoff, and of rows that are in no pair. */
  private static final class Reach {
    double pairs;
    long alone;
  }

  @Override
  public double[][] of(Equation equation, List<Field> fields) {
    double[][] scores = ((MemoryBlocks) equation.rows().blocks()).collect(fields);
    Periods periods = sample.specification().periods();
    double[][] meat = new double[scores.length][scores.length];
    Reach reach = new Reach();
    for (int t = 0; t < periods.count(); t++) {
      add(
          meat,
          1,
          ofPeriod(
              scores,
              IntStream.range(periods.starts()[t], periods.starts()[t + 1]).toArray(),
              reach));
    }
    if (periods.count() > 1) {
      double[][] byUnit = Keyed.totals(periods.unitOfRow(), scores);
      add(meat, 1, Vectors.cross(byUnit, byUnit));
      add(meat, -1, Vectors.cross(scores, scores));
    }
    double neighbours = reach.pairs / periods.rows();
    notes.add(
        "The cutoff of %s is in %s. A row has %s others within the cutoff, on average."
            .formatted(
                Text.exact(cutoff),
                sample.locations().distanceUnit(),
                Text.significant(neighbours, 3)));
    if (reach.alone > 0) {
      notes.add(
          "%s%s of the %s%s no other within the cutoff, so the standard errors allow for no spatial dependence there. Check the cutoff's unit, and widen it if it is too short."
              .formatted(
                  reach.alone > 0.1 * periods.rows() ? "Warning: " : "",
                  Text.whole(reach.alone),
                  Text.count(periods.rows(), "row"),
                  reach.alone == 1 ? " has" : " have"));
    }
    if (neighbours > 0.1 * periods.rows() / periods.count()) {
      notes.add(
          "Warning: the cutoff takes in more than a tenth of the sample, and Conley's standard errors are then too small.");
    }
    if (kernel == ConleyKernel.BARTLETT) {
      notes.add(
          "Bartlett's kernel counts dependent pairs for less than they are, so these intervals are somewhat too short: in simulations, 95% intervals covered 91%. --kernel uniform, with the cutoff where dependence ends, does not have that fault.");
    }
    return meat;
  }

  private static void add(double[][] meat, double factor, double[][] more) {
    IntStream.range(0, meat.length).forEach(i -> Vectors.addScaled(meat[i], factor, more[i]));
  }

  /**
   * One period's sum. Rows at one place count as one, so that a school's thousand pupils do not
   * make a million pairs.
   */
  private double[][] ofPeriod(double[][] scores, int[] rows, Reach reach) {
    double[] x = Vectors.pick(sample.locations().x(), rows);
    double[] y = Vectors.pick(sample.locations().y(), rows);
    int[] placeOfRow = places(x, y);
    int[] sizes = Indices.counts(placeOfRow);
    int[] someRow = Indices.inverse(placeOfRow, sizes.length);
    double[][] totals =
        Keyed.totals(placeOfRow, Vectors.map(scores, column -> Vectors.pick(column, rows)));
    int width = totals.length;
    double[] own =
        Vectors.of(Math.multiplyExact(width, sizes.length), at -> totals[at % width][at / width]);
    double[] around = own.clone();
    reach.pairs += Arrays.stream(sizes).mapToDouble(size -> size * (size - 1.0)).sum();
    BitSet reached = new BitSet();
    double slope = kernel == ConleyKernel.BARTLETT ? 1 / cutoff : 0;
    new PointNeighbours(
            Vectors.pick(x, someRow), Vectors.pick(y, someRow), sample.locations().metric())
        .within(
            cutoff,
            (place, other, distance) -> {
              double weight = 1 - slope * distance;
              for (int j = 0; j < width; j++) {
                around[place * width + j] += weight * own[other * width + j];
              }
              reach.pairs += (double) sizes[place] * sizes[other];
              reached.set(place);
            });
    reach.alone +=
        IntStream.range(0, sizes.length)
            .filter(place -> sizes[place] == 1 && !reached.get(place))
            .count();
    double[][] near =
        Vectors.columns(width, j -> Vectors.of(sizes.length, at -> around[at * width + j]));
    return Vectors.cross(totals, near);
  }

  /** A number for each distinct point. */
  public static int[] places(double[] x, double[] y) {
    return Indices.pairs(codes(x), codes(y));
  }

  /** A code for each number, which numbers that differ only in their last bit share. */
  private static int[] codes(double[] values) {
    return Labels.codes(
        Indices.longs(values.length, i -> Double.doubleToLongBits(values[i]) >>> 1));
  }

  static ConleyMeat of(Sample sample, Estimation asked, Notes notes) {
    return new ConleyMeat(
        sample,
        asked.covariance().cutoff(),
        asked.conleyKernel().orElse(ConleyKernel.BARTLETT),
        notes);
  }
}
