package dev.spscore.geometry;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LineSegment;
import org.locationtech.jts.geom.LineString;
import org.locationtech.jts.geom.util.LinearComponentExtracter;
import org.locationtech.jts.index.strtree.STRtree;

/** A polygon's outline, indexed to measure how others come near it. */
final class Border {
  private final STRtree segments = new STRtree();
  private final Envelope extent;

  Border(Geometry shape) {
    extent = shape.getEnvelopeInternal();
    segmentsOf(shape, extent).forEach(segment -> segments.insert(around(segment, 0), segment));
  }

  private static List<LineSegment> segmentsOf(Geometry shape, Envelope within) {
    List<LineSegment> found = new ArrayList<>();
    for (Object ring : LinearComponentExtracter.getLines(shape)) {
      Coordinate[] points = ((LineString) ring).getCoordinates();
      for (int i = 1; i < points.length; i++) {
        if (within.intersects(points[i - 1], points[i]) && !points[i - 1].equals2D(points[i])) {
          found.add(new LineSegment(points[i - 1], points[i]));
        }
      }
    }
    return found;
  }

  private static Envelope around(LineSegment segment, double margin) {
    return widened(new Envelope(segment.p0, segment.p1), margin);
  }

  static Envelope widened(Envelope envelope, double margin) {
    Envelope wider = envelope.copy();
    wider.expandBy(margin);
    return wider;
  }

  private List<LineSegment> near(LineSegment other, double distance) {
    List<LineSegment> found = new ArrayList<>();
    segments.query(around(other, distance), item -> found.add((LineSegment) item));
    return found;
  }

  /**
   * The least distance to the other shape's outline, or any value above {@code reach} if the
   * outline is out of reach.
   */
  double gap(Geometry other, double reach) {
    double least = Double.POSITIVE_INFINITY;
    for (LineSegment theirs : segmentsOf(other, widened(extent, reach))) {
      for (LineSegment own : near(theirs, Math.min(least, reach))) {
        least = Math.min(least, own.distance(theirs));
      }
    }
    return least;
  }

  /** Whether the outlines run together, within the tolerance, for longer than a corner could. */
  boolean runsAlong(Geometry other, double tolerance) {
    double shared = 0;
    for (LineSegment theirs : segmentsOf(other, widened(extent, tolerance))) {
      List<DoubleSummaryStatistics> stretches = new ArrayList<>();
      near(theirs, tolerance).forEach(own -> stretches.add(contacts(theirs, own, tolerance)));
      stretches.sort(Comparator.comparingDouble(DoubleSummaryStatistics::getMin));
      double covered = 0;
      for (DoubleSummaryStatistics stretch : stretches) {
        shared +=
            Math.max(0, stretch.getMax() - Math.max(covered, stretch.getMin()))
                * theirs.getLength();
        covered = Math.max(covered, stretch.getMax());
      }
      if (shared > 2 * tolerance) {
        return true;
      }
    }
    return false;
  }

  /**
   * The positions along the first segment, from 0 to 1, where an end of either segment lies near
   * the other segment.
   */
  private static DoubleSummaryStatistics contacts(
      LineSegment first, LineSegment second, double tolerance) {
    DoubleSummaryStatistics places = new DoubleSummaryStatistics();
    for (int end = 0; end < 2; end++) {
      if (second.distance(first.getCoordinate(end)) <= tolerance) {
        places.accept(end);
      }
      if (first.distance(second.getCoordinate(end)) <= tolerance) {
        places.accept(first.segmentFraction(second.getCoordinate(end)));
      }
    }
    return places;
  }
}
