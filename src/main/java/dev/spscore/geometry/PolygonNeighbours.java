package dev.spscore.geometry;

import dev.spscore.option.Contiguity;
import dev.spscore.support.Lazy;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Dimension;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.IntersectionMatrix;
import org.locationtech.jts.geom.Location;
import org.locationtech.jts.geom.TopologyException;
import org.locationtech.jts.index.strtree.STRtree;
import org.locationtech.jts.operation.overlayng.OverlayNG;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;
import org.locationtech.jts.operation.relateng.RelateNG;
import org.locationtech.jts.operation.relateng.RelatePredicate;

/** Finds which polygons touch. They need not share vertices, and those that overlap count too. */
public final class PolygonNeighbours {
  /** The rounding error of single precision, as a share of the largest coordinate. */
  private static final double ROUNDING = 1.2e-7;

  /**
   * The widest gap that is snapped by default, as a share of a typical polygon's diameter. {@link
   * #NEAR} is the share up to which a gap is a near miss.
   */
  private static final double SLIVER = 1e-3;

  private static final double NEAR = 1e-2;

  private final List<Geometry> shapes;
  private final Contiguity rule;
  private final double snap;
  private final double reach;
  private int snapped;
  private final DoubleSummaryStatistics misses = new DoubleSummaryStatistics();

  /**
   * What became of the pairs that do not quite touch.
   *
   * @param snapped how many were linked, as they are within {@code snap}
   * @param misses the gaps of the pairs that are a little further apart
   */
  public record Gaps(double snap, int snapped, DoubleSummaryStatistics misses) {}

  private PolygonNeighbours(List<Geometry> shapes, Contiguity rule, @Nullable Double asked) {
    this.shapes = shapes;
    this.rule = rule;
    Envelope all = new Envelope();
    shapes.forEach(shape -> all.expandToInclude(shape.getEnvelopeInternal()));
    double largest =
        DoubleStream.of(all.getMinX(), all.getMaxX(), all.getMinY(), all.getMaxY())
            .map(Math::abs)
            .max()
            .orElseThrow();
    double typical =
        shapes.stream()
            .mapToDouble(shape -> shape.getEnvelopeInternal().getDiameter())
            .sorted()
            .skip(shapes.size() / 2)
            .findFirst()
            .orElse(0);
    snap = asked != null ? asked : Math.min(ROUNDING * largest, SLIVER * typical);
    reach = Math.max(2 * snap, NEAR * typical);
  }

  /**
   * Passes each pair of neighbours to {@code links}, in both directions. A null {@code snap} is
   * chosen from the coordinates.
   */
  public static Gaps find(
      List<Geometry> shapes,
      Contiguity rule,
      @Nullable Double snap,
      BiConsumer<Integer, Integer> links) {
    return new PolygonNeighbours(shapes, rule, snap).find(links);
  }

  private Gaps find(BiConsumer<Integer, Integer> links) {
    STRtree index = new STRtree();
    for (int i = 0; i < shapes.size(); i++) {
      index.insert(shapes.get(i).getEnvelopeInternal(), i);
    }
    for (int i = 0; i < shapes.size(); i++) {
      int unit = i;
      Prepared prepared = new Prepared(shapes.get(unit));
      index.query(
          Border.widened(shapes.get(unit).getEnvelopeInternal(), reach),
          item -> {
            int other = (Integer) item;
            if (other > unit && prepared.neighbours(shapes.get(other))) {
              links.accept(unit, other);
              links.accept(other, unit);
            }
          });
    }
    return new Gaps(snap, snapped, misses);
  }

  /** One polygon, ready to be compared with many. */
  private final class Prepared {
    private final Geometry shape;
    private final RelateNG relations;
    private final Lazy<Border> border;

    Prepared(Geometry shape) {
      this.shape = shape;
      relations = RelateNG.prepare(shape);
      border = new Lazy<>(() -> new Border(shape));
    }

    boolean neighbours(Geometry other) {
      if (relations.evaluate(other, RelatePredicate.intersects())) {
        return rule == Contiguity.QUEEN || sharesMoreThanCorners(other);
      }
      double gap = border.get().gap(other, reach);
      if (gap > snap
          && gap <= reach
          && (rule == Contiguity.QUEEN || border.get().runsAlong(other, reach))) {
        misses.accept(gap);
      }
      boolean linked =
          gap <= snap && (rule == Contiguity.QUEEN || border.get().runsAlong(other, snap));
      snapped += linked ? 1 : 0;
      return linked;
    }

    // Rounding also turns a shared corner into a tiny edge or overlap, which must not count.
    private boolean sharesMoreThanCorners(Geometry other) {
      if (snap > 0 && border.get().runsAlong(other, snap)) {
        return true;
      }
      IntersectionMatrix matrix = relations.evaluate(other);
      return matrix.get(Location.INTERIOR, Location.INTERIOR) == Dimension.FALSE
          ? snap == 0 && matrix.get(Location.BOUNDARY, Location.BOUNDARY) >= Dimension.L
          : snap == 0 || overlapsWidely(other);
    }

    private boolean overlapsWidely(Geometry other) {
      try {
        return OverlayNGRobust.overlay(shape, other, OverlayNG.INTERSECTION).getArea()
            > 4 * snap * snap;
      } catch (TopologyException invalid) {
        // A ring that crosses itself has no area to measure, and the overlap stands.
        return true;
      }
    }
  }
}
