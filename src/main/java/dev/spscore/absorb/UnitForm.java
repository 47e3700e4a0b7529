package dev.spscore.absorb;

import dev.spscore.numeric.RectangularRows;
import dev.spscore.numeric.SparseProducts;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Indices;
import dev.spscore.support.Lazy;
import dev.spscore.support.Lists;
import dev.spscore.weights.SymmetricParts;
import dev.spscore.weights.Weights;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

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

  /** ‖C‖², which is tr(CC), and the diagonal of C. Each is computed when it is asked for. */
  public record Sizes(Lazy<Double> squaredNorm, Lazy<double[]> diagonal) {}

  /** The parts of C that do not depend on Z. */
  public interface Prepared extends Serializable {
    /**
     * The sizes of C for the Z that holds the given values. If {@code unitOfRow} is empty, each row
     * is a unit.
     */
    Sizes over(int[] unitOfRow, double[] values);
  }

  public static Prepared of(LevelMeans means, Weights weights, double[] delta) {
    Lazy<Prepared> general = new Lazy<>(() -> of(means.basis(), weights.symmetricParts(delta)));
    Optional<Prepared> nested =
        weights.groupsOfRows().flatMap(groups -> NestedForm.of(means, groups, delta, general));
    return nested.orElse(
        (units, v) ->
            units.length > 0 || means.rank() > 0
                ? general.get().over(units, v)
                : new Sizes(
                    new Lazy<>(
                        () -> squaredNormWithoutLevels(weights, delta, Vectors.product(v, v))),
                    new Lazy<>(() -> Vectors.product(delta, Vectors.product(v, v)))));
  }

  /** Prepares C from the levels' basis D, which is made of indicators or has no columns. */
  public static Prepared of(RectangularRows levels, SymmetricParts parts) {
    Fixed fixed =
        new Fixed(
            levels,
            parts,
            levels.transposed().times(parts.links(), levels).knownSymmetric(),
            levels.transposed().times(parts.factor()));
    return (unitOfRow, values) -> {
      int[] units = unitOfRow.length == 0 ? Indices.upTo(values.length) : unitOfRow;
      UnitForm form =
          new UnitForm(fixed, RectangularRows.indicators(units, Indices.range(units), values));
      return new Sizes(new Lazy<>(() -> form.squaredNorm()), new Lazy<>(() -> form.diagonal()));
    };
  }

  /** Σsᵢsⱼ(wᵢⱼ + wⱼᵢ)² + Σsᵢ²Δᵢ². */
  private static double squaredNormWithoutLevels(Weights weights, double[] delta, double[] s) {
    return 2 * (Vectors.dot(s, weights.raisedTimes(2, s)) + weights.mutualForm(s))
        + Vectors.squaredNorm(Vectors.product(s, delta));
  }

  private record Fixed(
      RectangularRows levels, SymmetricParts parts, RectangularRows b, RectangularRows c)
      implements Serializable {}

  private UnitForm(Fixed prepared, RectangularRows z) {
    RectangularRows byUnit = z.transposed();
    RectangularRows links = prepared.parts.links();
    RectangularRows f = byUnit.times(prepared.parts.factor());
    RectangularRows u = byUnit.times(prepared.levels);
    units = u.height();
    add(1, false, byUnit.times(links, z).knownSymmetric());
    if (f.width() > 0) {
      add(1, false, f, f.transposed());
    }
    if (u.width() > 0) {
      add(-1, true, u, byUnit.times(links, prepared.levels).transposed());
      add(1, false, u, prepared.b, u.transposed());
      if (f.width() > 0) {
        RectangularRows c = prepared.c;
        add(-1, true, u, c, f.transposed());
        add(1, false, u, c, c.transposed(), u.transposed());
      }
    }
  }

  private void add(int sign, boolean withTranspose, RectangularRows... factors) {
    terms.add(new Term(sign, withTranspose, List.of(factors)));
  }

  private double squaredNorm() {
    double sum = 0;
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
    return products.trace(Lists.concat(first, second));
  }

  private double[] diagonal() {
    double[] diagonal = new double[units];
    terms.forEach(
        term -> Vectors.addScaled(diagonal, term.weight(), products.diagonal(term.factors)));
    return diagonal;
  }
}
