package dev.spscore.geometry;

import dev.spscore.numeric.Vectors;
import dev.spscore.option.Metric;
import dev.spscore.support.Background;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Finds neighbours among points, which are numbered in unit order. */
public final class PointNeighbours {
  /** The Earth's mean radius in kilometres. */
  private static final double RADIUS = 6371.0088;

  private final Metric metric;
  private final PointIndex index;
  // The coordinates' own rounding error. Distances that differ by no more than this count as equal.
  private final double blur;

  /** Receives a link with the distance along it. */
  @FunctionalInterface
  public interface LinkConsumer {
    void accept(int unit, int neighbour, double distance);
  }

  public PointNeighbours(double[] x, double[] y, Metric metric) {
    this.metric = metric;
    double[][] space = metric == Metric.PLANAR ? new double[][] {x, y} : onSphere(x, y);
    index = new PointIndex(space);
    blur = 4e-15 * Arrays.stream(space).mapToDouble(Vectors::largestMagnitude).max().orElse(0);
  }

  // Places the points in three dimensions. Straight chords between them rank distances as arcs do,
  // and need no special case for the date line or the poles.
  private static double[][] onSphere(double[] longitude, double[] latitude) {
    double[][] space = new double[3][longitude.length];
    for (int i = 0; i < longitude.length; i++) {
      double across = RADIUS * Math.cos(Math.toRadians(latitude[i]));
      space[0][i] = across * Math.cos(Math.toRadians(longitude[i]));
      space[1][i] = across * Math.sin(Math.toRadians(longitude[i]));
      space[2][i] = RADIUS * Math.sin(Math.toRadians(latitude[i]));
    }
    return space;
  }

  private double distance(double chord) {
    return chord <= blur
        ? 0
        : metric == Metric.PLANAR
            ? chord
            : 2 * RADIUS * Math.asin(Math.min(1, chord / (2 * RADIUS)));
  }

  /** Links every pair of points that are at most {@code band} apart. */
  public void within(double band, LinkConsumer links) {
    search(-1, chord(band) + blur, links);
  }

  /** Links every pair that {@link #within} takes in at the upper distance, and not at the lower. */
  public void between(double lower, double upper, LinkConsumer links) {
    search(chord(lower) + blur, chord(upper) + blur, links);
  }

  private double chord(double distance) {
    return metric == Metric.PLANAR
        ? distance
        : 2 * RADIUS * Math.sin(Math.min(Math.PI, distance / RADIUS) / 2);
  }

  private void search(double beyond, double reach, LinkConsumer links) {
    Gathered near = new Gathered();
    int[] order = index.order();
    for (int position = 0; position < order.length; position++) {
      Background.stopIfInterrupted();
      near.gather(position, reach);
      for (int at = 0; at < near.count; at++) {
        if (near.chords[at] > beyond) {
          links.accept(order[position], near.points[at], distance(near.chords[at]));
        }
      }
    }
  }

  /** Links each point to its k nearest others; returns how many points had a tie for last place. */
  public int nearest(int k, LinkConsumer links) {
    Closest closest = new Closest(k);
    Gathered near = new Gathered();
    int[] order = index.order();
    int ties = 0;
    for (int position = 0; position < order.length; position++) {
      double last = closest.chordOfLast(position);
      near.gather(position, last + blur);
      int lastAdmitted = Integer.MAX_VALUE;
      if (near.count > k) {
        ties++;
        int[] tied =
            IntStream.range(0, near.count)
                .filter(at -> near.chords[at] >= last - blur)
                .map(at -> near.points[at])
                .sorted()
                .toArray();
        lastAdmitted = tied[k - (near.count - tied.length) - 1];
      }
      for (int at = 0; at < near.count; at++) {
        if (near.chords[at] < last - blur || near.points[at] <= lastAdmitted) {
          links.accept(order[position], near.points[at], distance(near.chords[at]));
        }
      }
    }
    return ties;
  }

  /**
   * Keeps the k smallest squared chords (straight-line distances) from a point, in a heap with the
   * largest on top.
   */
  private final class Closest extends PointIndex.Visitor {
    private final double[] heap;

    Closest(int k) {
      heap = new double[k];
    }

    double chordOfLast(int position) {
      squaredReach = Double.POSITIVE_INFINITY;
      Arrays.fill(heap, squaredReach);
      index.around(position, this);
      return Math.sqrt(heap[0]);
    }

    @Override
    void visit(int point, double squared) {
      int at = 0;
      for (int child = 1; child < heap.length; child = 2 * at + 1) {
        child += child + 1 < heap.length && heap[child + 1] > heap[child] ? 1 : 0;
        if (heap[child] <= squared) {
          break;
        }
        heap[at] = heap[child];
        at = child;
      }
      heap[at] = squared;
      squaredReach = heap[0];
    }
  }

  /** Gathers the points within a given chord (straight-line distance) of a point. */
  private final class Gathered extends PointIndex.Visitor {
    private int[] points = new int[16];
    private double[] chords = new double[16];
    private int count;

    void gather(int position, double chord) {
      count = 0;
      squaredReach = chord * chord;
      index.around(position, this);
    }

    @Override
    void visit(int point, double squared) {
      if (count == points.length) {
        points = Arrays.copyOf(points, 2 * count);
        chords = Arrays.copyOf(chords, 2 * count);
      }
      points[count] = point;
      chords[count++] = Math.sqrt(squared);
    }
  }
}
