package dev.spscore.likelihood;

import dev.spscore.likelihood.determinant.PowerSeries;
import dev.spscore.numeric.Vectors;
import java.util.ArrayList;
import java.util.List;

/**
 * Z'(I + φK)⁻¹Z for any φ, from the cross-products Z'Tⱼ(K)Z of a Chebyshev series. The
 * cross-products are formed up to the degree that the largest φ so far has needed, and serve all
 * other φ.
 */
final class ResolventGram {
  private final PowerSeries series;
  private final double[][] columns;
  private final List<double[][]> products = new ArrayList<>();
  private double[][] previous;
  private double[][] current;

  ResolventGram(PowerSeries series, double[][] columns) {
    this.series = series;
    this.columns = columns;
    previous = columns;
    current = columns;
    products.add(Vectors.cross(columns, columns));
  }

  double[][] at(double ratio) {
    int terms = series.termsFor(-ratio) * 3 / 2;
    while (products.size() <= terms) {
      extend();
    }
    double t = series.ratio(-ratio);
    double coefficient = series.resolventScale(-ratio);
    double[][] gram = new double[columns.length][columns.length];
    for (int term = 0; term <= terms; term++) {
      for (int i = 0; i < gram.length; i++) {
        Vectors.addScaled(gram[i], coefficient, products.get(term)[i]);
      }
      coefficient *= term == 0 ? 2 * t : t;
    }
    return gram;
  }

  private void extend() {
    double[][] next =
        Vectors.columns(columns.length, j -> series.next(products.size(), current[j], previous[j]));
    products.add(Vectors.cross(columns, next));
    previous = current;
    current = next;
  }
}
