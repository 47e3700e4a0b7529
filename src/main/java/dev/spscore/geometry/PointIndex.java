package dev.spscore.geometry;

import dev.spscore.numeric.RandomStream;
import dev.spscore.support.Indices;
import java.util.Arrays;

/** A k-d tree over points in two or three dimensions, for one thread's queries at a time. */
final class PointIndex {
  private static final int LEAF = 12;

  private final int dimensions;
  // Points in tree order: each range's middle point splits it along that range's axis.
  private final double[] points;
  private final int[] original;
  private final byte[] axes;

  /** Receives the points within its reach, and may narrow that reach during the search. */
  abstract static class Visitor {
    double squaredReach;

    abstract void visit(int point, double squaredDistance);
  }

  PointIndex(double[][] coordinates) {
    dimensions = coordinates.length;
    int count = coordinates[0].length;
    points = new double[count * dimensions];
    Arrays.setAll(points, at -> coordinates[at % dimensions][at / dimensions]);
    original = Indices.upTo(count);
    axes = new byte[count];
    build(0, count, new RandomStream(0));
  }

  /** The points in an order that keeps neighbours together, and so queries in cache. */
  int[] order() {
    return original;
  }

  private double at(int position, int axis) {
    return points[position * dimensions + axis];
  }

  private void build(int from, int to, RandomStream pivots) {
    if (to - from <= LEAF) {
      return;
    }
    int middle = (from + to) >>> 1;
    int axis = widestAxis(from, to);
    axes[middle] = (byte) axis;
    for (int low = from, high = to - 1; low < high; ) {
      double pivot = at(pivots.nextInt(low, high + 1), axis);
      int left = low;
      int right = high;
      while (left <= right) {
        while (at(left, axis) < pivot) {
          left++;
        }
        while (at(right, axis) > pivot) {
          right--;
        }
        if (left <= right) {
          swap(left++, right--);
        }
      }
      low = middle > right ? left : low;
      high = middle < left ? right : high;
    }
    build(from, middle, pivots);
    build(middle + 1, to, pivots);
  }

  private int widestAxis(int from, int to) {
    int widest = 0;
    double width = 0;
    for (int axis = 0; axis < dimensions; axis++) {
      double least = Double.POSITIVE_INFINITY;
      double most = Double.NEGATIVE_INFINITY;
      for (int position = from; position < to; position++) {
        least = Math.min(least, at(position, axis));
        most = Math.max(most, at(position, axis));
      }
      if (most - least > width) {
        width = most - least;
        widest = axis;
      }
    }
    return widest;
  }

  private void swap(int a, int b) {
    int point = original[a];
    original[a] = original[b];
    original[b] = point;
    for (int axis = 0; axis < dimensions; axis++) {
      double value = at(a, axis);
      points[a * dimensions + axis] = at(b, axis);
      points[b * dimensions + axis] = value;
    }
  }

  /** Visits the other points within reach of the point at {@code position} in {@link #order}. */
  void around(int position, Visitor visitor) {
    search(0, original.length, position, visitor);
  }

  private void search(int from, int to, int centre, Visitor visitor) {
    if (to - from <= LEAF) {
      for (int position = from; position < to; position++) {
        offer(position, centre, visitor);
      }
      return;
    }
    int middle = (from + to) >>> 1;
    double gap = at(centre, axes[middle]) - at(middle, axes[middle]);
    search(gap < 0 ? from : middle + 1, gap < 0 ? middle : to, centre, visitor);
    if (gap * gap <= visitor.squaredReach) {
      offer(middle, centre, visitor);
      search(gap < 0 ? middle + 1 : from, gap < 0 ? to : middle, centre, visitor);
    }
  }

  private void offer(int position, int centre, Visitor visitor) {
    double squared = 0;
    for (int axis = 0; axis < dimensions; axis++) {
      double gap = at(position, axis) - at(centre, axis);
      squared += gap * gap;
    }
    if (position != centre && squared <= visitor.squaredReach) {
      visitor.visit(original[position], squared);
    }
  }
}
