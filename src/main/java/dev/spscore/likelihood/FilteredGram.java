package dev.spscore.likelihood;

import dev.spscore.numeric.LinearMap;
import dev.spscore.numeric.Vectors;
import java.io.Serializable;
import java.util.Arrays;

/**
 * The cross-products of the columns of (I − ρW)Z, as a quadratic in ρ. With them a likelihood is
 * evaluated without touching the rows again.
 *
 * @param products for each column, its products with itself and with the columns before it, as
 *     three coefficients each
 */
public record FilteredGram(
    LinearMap weights, double[][] columns, double[][] lagged, double[][] products)
    implements Serializable {
  public static FilteredGram of(LinearMap weights, double[][] columns) {
    return new FilteredGram(weights, new double[0][], new double[0][], new double[0][])
        .with(columns);
  }

  /** A copy with more columns. Only the new products are formed. */
  public FilteredGram with(double[]... more) {
    double[][] all = Vectors.append(columns, more);
    double[][] allLagged = Vectors.append(lagged, Vectors.map(more, weights::times));
    double[][] allProducts = Arrays.copyOf(products, all.length);
    for (int j = columns.length; j < all.length; j++) {
      allProducts[j] = new double[3 * (j + 1)];
      for (int i = 0; i <= j; i++) {
        allProducts[j][3 * i] = Vectors.dot(all[i], all[j]);
        allProducts[j][3 * i + 1] =
            Vectors.dot(all[i], allLagged[j]) + Vectors.dot(allLagged[i], all[j]);
        allProducts[j][3 * i + 2] = Vectors.dot(allLagged[i], allLagged[j]);
      }
    }
    return new FilteredGram(weights, all, allLagged, allProducts);
  }

  /** The columns of (I − ρW)Z. */
  public double[][] filtered(double rho) {
    return Vectors.columns(columns.length, j -> Vectors.plus(columns[j], -rho, lagged[j]));
  }

  /** The upper triangle of the cross-products at ρ. */
  public double[][] at(double rho) {
    return addTo(new double[columns.length][columns.length], 1, rho);
  }

  /** Adds a multiple of the cross-products at ρ to an upper triangle. */
  public double[][] addTo(double[][] gram, double factor, double rho) {
    for (int j = 0; j < products.length; j++) {
      double[] terms = products[j];
      for (int i = 0; i <= j; i++) {
        gram[i][j] += factor * (terms[3 * i] - rho * (terms[3 * i + 1] - rho * terms[3 * i + 2]));
      }
    }
    return gram;
  }
}
