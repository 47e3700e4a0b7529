package dev.spscore.absorb;

import dev.spscore.numeric.RectangularRows;
import dev.spscore.numeric.SparseProducts;
import dev.spscore.numeric.SparseRows;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Indices;
import dev.spscore.support.Lazy;
import dev.spscore.weights.SymmetricParts;
import dev.spscore.weights.Weights;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * C = Z'N(W + W' + Δ)NZ, where Δ is diagonal, and Z has a column for each unit that holds a value
 * on each of its rows. With D the levels' basis and W + W' + Δ = E + FF',
 *
 * <pre>C = e − Uy' − yU' + UbU' + (f − Uc)(f − Uc)'</pre>
 *
 * for the sparse U = Z'D, e = Z'EZ, y = Z'ED, b = D'ED, f = Z'F and c = D'F. C itself may be dense,
 * and is never formed.
 */
public final class UnitForm {
  private final int units;
  private final double offAxes;
  private final List<Term> terms = new ArrayList<>();
  private final SparseProducts products = new SparseProducts();

  /** A product with its sign, and if it is not symmetric, its transpose beside it. */
  private record Term(int sign, boolean withTranspose, List<RectangularRows> factors) {
    List<RectangularRows> transposed() {
      List<RectangularRows> reversed = new ArrayList<>();
      factors.forEach(factor -> reversed.add(0, factor.transposed()));
      return reversed;
    }

    int weight() {
      return withTranspose ? 2 * sign : sign;
    }
  }

  /** The matrices that depend on Z, and any part of ‖e‖² that a shortcut left out of e. */
  record Pieces(
      RectangularRows e, RectangularRows f, RectangularRows u, RectangularRows y, double rest) {}

  /** What does not depend on Z. */
  public static final class Prepared implements Serializable {
    private static final long serialVersionUID = 1;

    private final RectangularRows levels;
    private final SymmetricParts parts;
    private final @Nullable Cells cells;
    private final RectangularRows b;
    private final RectangularRows c;

    public Prepared(LevelMeans means, Weights weights, double[] diagonal) {
      this(means.basis(), weights.symmetricParts(diagonal));
    }

    /** From D, which is made of indicators or has no columns. */
    public Prepared(RectangularRows levels, SymmetricParts parts) {
      this.levels = levels;
      this.parts = parts;
      cells = Cells.of(levels, parts).orElse(null);
      if (cells == null) {
        b = levels.transposed().times(parts.links(), levels).knownSymmetric();
        c = levels.transposed().times(parts.factor());
      } else {
        Pieces axes = cells.axes(Vectors.filled(levels.height(), 1));
        b = axes.u().transposed().times(axes.y()).knownSymmetric();
        c = axes.u().transposed().times(axes.f());
      }
    }

    /** With Z the identity, and Δ zero. */
    ProjectedWeights projected(LevelMeans means, Weights weights) {
      UnitForm form =
          new UnitForm(
              this,
              cells != null
                  ? cells.axes(Vectors.filled(levels.height(), 1))
                  : new Pieces(
                      parts.links(), parts.factor(), levels, parts.links().times(levels), 0));
      double[] diagonal = cells != null ? cells.rowDiagonal(form.diagonal()) : form.diagonal();
      return new ProjectedWeights(
          means,
          weights,
          Vectors.times(0.5, diagonal),
          new Lazy<>(() -> form.squaredNorm() / 4),
          ProjectedWeights.EXACT);
    }

    /** For that Z, which is made of {@link RectangularRows#indicators}. */
    public UnitForm over(RectangularRows z) {
      if (cells != null && z.width() == z.height()) {
        return new UnitForm(this, cells.axes(z.rows().values()));
      }
      if (levels.width() == 0 && parts.factor().width() == 0 && z.isDiagonal()) {
        return new UnitForm(this, scaledLinks(z.rows().values()));
      }
      RectangularRows byUnit = z.transposed();
      return new UnitForm(
          this,
          new Pieces(
              byUnit.times(parts.links(), z).knownSymmetric(),
              byUnit.times(parts.factor()),
              byUnit.times(levels),
              byUnit.times(parts.links(), levels),
              0));
    }

    /** C is e alone, so nothing multiplies its entries off the diagonal, and none is kept. */
    private Pieces scaledLinks(double[] scale) {
      SparseRows links = parts.links().rows();
      int n = scale.length;
      double[] diagonal = new double[n];
      double[] squares = new double[n];
      for (int i = 0; i < n; i++) {
        for (int p = links.start()[i]; p < links.start()[i + 1]; p++) {
          int j = links.columns()[p];
          double entry = scale[i] * links.values()[p] * scale[j];
          if (j == i) {
            diagonal[i] += entry;
          } else {
            squares[i] += entry * entry;
          }
        }
      }
      RectangularRows none = parts.factor();
      return new Pieces(
          RectangularRows.indicators(Indices.upTo(n), n, diagonal).knownSymmetric(),
          none,
          none,
          none,
          Vectors.sum(squares));
    }
  }

  private UnitForm(Prepared prepared, Pieces matrices) {
    RectangularRows f = matrices.f();
    RectangularRows u = matrices.u();
    RectangularRows y = matrices.y();
    units = u.height();
    offAxes = matrices.rest();
    add(1, false, matrices.e());
    if (f.width() > 0) {
      add(1, false, f, f.transposed());
    }
    if (u.width() > 0) {
      add(-1, true, u, y.transposed());
      add(1, false, u, prepared.b, u.transposed());
      if (f.width() > 0) {
        add(-1, true, u, prepared.c, f.transposed());
        add(1, false, u, prepared.c, prepared.c.transposed(), u.transposed());
      }
    }
  }

  private void add(int sign, boolean withTranspose, RectangularRows... factors) {
    terms.add(new Term(sign, withTranspose, List.of(factors)));
  }

  /** tr(CC). */
  public double squaredNorm() {
    double sum = offAxes;
    for (int s = 0; s < terms.size(); s++) {
      for (int t = 0; t <= s; t++) {
        Term first = terms.get(s);
        Term second = terms.get(t);
        double trace = trace(first.factors, second.factors);
        if (first.withTranspose && second.withTranspose) {
          trace = (trace + trace(first.factors, second.transposed())) / 2;
        }
        sum += (s == t ? 1 : 2) * first.weight() * second.weight() * trace;
      }
    }
    return sum;
  }

  private double trace(List<RectangularRows> first, List<RectangularRows> second) {
    return products.trace(Stream.concat(first.stream(), second.stream()).toList());
  }

  /** For units of several rows. */
  public double[] diagonal() {
    double[] diagonal = new double[units];
    terms.forEach(
        term -> Vectors.addScaled(diagonal, term.weight(), products.diagonal(term.factors)));
    return diagonal;
  }
}
