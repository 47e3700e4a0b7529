package dev.spscore.sample;

import dev.spscore.InputException;
import dev.spscore.geometry.PointNeighbours;
import dev.spscore.io.Limits;
import dev.spscore.io.Notes;
import dev.spscore.io.table.Table;
import dev.spscore.io.weights.Links;
import dev.spscore.numeric.RandomStream;
import dev.spscore.numeric.Vectors;
import dev.spscore.option.Metric;
import dev.spscore.support.Heap;
import dev.spscore.support.Indices;
import dev.spscore.support.Names;
import dev.spscore.support.Text;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Neighbours by distance between points.
 *
 * @param columns two columns of coordinates, or one of shapes whose centroids are used
 * @param nearest how many neighbours each unit has; zero for a distance band
 * @param decay a link's weight is its distance to the minus this power
 */
public record PointWeights(
    List<String> columns, Metric metric, int nearest, double band, double decay, boolean symmetrize)
    implements WeightsSource {

  @Override
  public String describe() {
    String within =
        "neighbours within " + Text.exact(band) + (metric == Metric.GREAT_CIRCLE ? " km" : "");
    String rule = nearest > 0 ? Text.count(nearest, "nearest neighbour") : within;
    String power = decay > 0 ? ", distance to the power -" + Text.exact(decay) : "";
    return "%s by %s (%s%s)".formatted(rule, String.join(", ", columns), Names.of(metric), power);
  }

  @Override
  public Optional<String> covariance() {
    return nearest > 0 ? Optional.empty() : Optional.of("conley:" + Text.exact(band));
  }

  @Override
  public Cut build(Units units, int[] kept, Notes notes) {
    Table table = units.table();
    Coordinates all = Coordinates.of(table, columns, metric, notes);
    units.requireSteady(
        all::hasPlace, row -> List.of(all.x()[row], all.y()[row]), "coordinates", "");
    // Units dropped for a missing value still take part, and are cut afterwards like any others.
    int[] rowOfUnit = units.firstRows(all::hasPlace);
    int[] located = Indices.where(units.order(), unit -> rowOfUnit[unit] >= 0);
    int[] rows = Indices.lookUp(rowOfUnit, located);
    double[] x = Vectors.pick(all.x(), rows);
    double[] y = Vectors.pick(all.y(), rows);
    all.checkRange(table, rows, metric);
    checkDuplicates(units, located, x, y, notes);
    if (nearest >= located.length) {
      throw new InputException(
          "--knn %s needs more than %s units, but there are %s."
              .formatted(nearest, nearest, Text.whole(located.length)));
    }
    Heap.require(50.0 * nearest * located.length, "Finding " + describe());

    Links links = new Links("The " + describe());
    PointNeighbours.LinkConsumer consumer =
        (unit, neighbour, distance) -> {
          if (decay > 0 && distance == 0) {
            throw new InputException(
                "%s: %s and %s are duplicate points, and a distance of zero has no inverse. Merge or move them, or use no decay."
                    .formatted(
                        table.source(), units.name(located[unit]), units.name(located[neighbour])));
          }
          links.add(unit, neighbour, decay == 0 ? 1 : StrictMath.pow(distance, -decay));
        };
    Arrays.stream(located).forEach(unit -> links.labels().add(units.labels().text(unit)));
    PointNeighbours points = new PointNeighbours(x, y, metric);
    if (nearest == 0) {
      points.within(band, consumer);
    } else {
      int ties = points.nearest(nearest, consumer);
      if (ties > 0) {
        notes.add(
            "%s had ties for the last of the %s nearest neighbours; they went to the earlier id."
                .formatted(Text.count(ties, "unit"), nearest));
      }
    }
    int[] place = Indices.lookUp(Indices.inverse(kept, units.count()), located);
    return ListedWeights.cut(
        links, new LinkOptions(null, null, symmetrize), place, kept.length, notes);
  }

  private static void checkDuplicates(
      Units units, int[] located, double[] x, double[] y, Notes notes) {
    // Equal points have equal hashes; the few unequal ones that share a hash are told apart below.
    long[] keyed =
        Indices.longs(
            x.length,
            i ->
                (RandomStream.key(
                            Double.doubleToLongBits(x[i] + 0.0),
                            Double.doubleToLongBits(y[i] + 0.0))
                        << 28)
                    | i);
    Arrays.sort(keyed);
    IntStream.Builder duplicates = IntStream.builder();
    int run = 1;
    for (int at = 1; at < keyed.length; at++) {
      int i = (int) (keyed[at] & 0xfffffff);
      int before = (int) (keyed[at - 1] & 0xfffffff);
      run = x[i] == x[before] && y[i] == y[before] ? run + 1 : 1;
      if (run == 2) {
        duplicates.add(located[before]);
      }
      if (run >= 2) {
        duplicates.add(located[i]);
      }
      if (run > Limits.COINCIDENT_POINTS) {
        throw new InputException(
            "%s: more than the limit of %s units are duplicate points at (%s, %s). If that stands for an unknown place, leave it empty; for units that share places, use --groups."
                .formatted(
                    units.source(),
                    Text.whole(Limits.COINCIDENT_POINTS),
                    Text.exact(x[i]),
                    Text.exact(y[i])));
      }
    }
    int[] found = duplicates.build().sorted().toArray();
    if (found.length > 0) {
      notes.add(
          "%s are duplicate points, sharing their coordinates with another: %s."
              .formatted(Text.count(found.length, "unit"), units.names(found)));
    }
  }
}
