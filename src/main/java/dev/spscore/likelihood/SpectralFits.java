package dev.spscore.likelihood;

import dev.spscore.numeric.Basis;
import dev.spscore.numeric.Interval;
import dev.spscore.numeric.Matrices;
import dev.spscore.numeric.Vectors;
import dev.spscore.option.Model;
import dev.spscore.support.NumericalFailure;
import dev.spscore.weights.Eigenvalues;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;

/**
 * Fits the lag, error and sarar models where W is symmetric and has few distinct eigenvalues. The
 * likelihood then sees only the data's cross-products within each eigenspace, so a few rows with
 * the same cross-products stand for any number.
 */
public final class SpectralFits implements Fitter {
  private final AutoregressiveSearch search;
  private final double[] response;

  /**
   * What lies in one eigenspace.
   *
   * @param count its dimension
   * @param within its dimension after the effects
   * @param gram the cross-products there of Q's columns and, last, of u/‖u‖
   */
  public record Eigenspace(double value, double count, double within, double[][] gram) {
    /**
     * With another part of the same one. Only the whole has a whole number of dimensions after the
     * effects.
     */
    public Eigenspace and(Eigenspace more) {
      return new Eigenspace(
          value,
          count + more.count,
          within + more.within,
          Vectors.columns(gram.length, i -> Vectors.plus(gram[i], 1, more.gram[i])));
    }
  }

  /** For the response Qc + u, with one space for each eigenvalue. */
  public SpectralFits(List<Eigenspace> spaces, double[] coordinates, double residualNorm) {
    List<double[]> rows = new ArrayList<>();
    DoubleStream.Builder diagonal = DoubleStream.builder();
    Map<Double, Double> all = new TreeMap<>();
    Map<Double, Double> within = new TreeMap<>();
    for (Eigenspace space : spaces) {
      all.put(space.value, space.count);
      if (space.within > 0.5) {
        within.put(space.value, Math.rint(space.within));
        for (double[] row : Matrices.rowsWithGram(space.gram)) {
          rows.add(row);
          diagonal.add(space.value);
        }
      }
    }
    if (within.size() < 2) {
      throw new NumericalFailure(
          "each group has its own effect and all are of one size, so that no spatial parameter is identified");
    }
    IntFunction<double[]> column = j -> Vectors.of(rows, row -> row[j]);
    Basis basis = Basis.of(rows.size(), Vectors.columns(coordinates.length, column));
    response =
        Vectors.plus(basis.combine(coordinates), residualNorm, column.apply(coordinates.length));
    Eigenvalues whole = Eigenvalues.counted(all);
    DiagonalFilter filter =
        new DiagonalFilter(
            diagonal.build().toArray(),
            Eigenvalues.counted(within),
            SpatialFilter.admissibleFor(whole, whole.radius()));
    search =
        new AutoregressiveSearch(
            basis, within.values().stream().mapToInt(Double::intValue).sum(), filter, filter);
  }

  /** Its residuals are those of the few rows, not of the data's. */
  @Override
  public ModelFit of(Model model) {
    return search.fit(model, response);
  }

  @Override
  public Uncertainty uncertainty(ModelFit fit) {
    return search.uncertainty(fit);
  }

  @Override
  public List<Determinant> determinants(ModelFit fit) {
    return search.determinants(fit);
  }

  @Override
  public List<String> notes(ModelFit fit) {
    return fit.boundaries();
  }

  @Override
  public Interval admissible(boolean lag) {
    return search.lagFilter.admissible();
  }
}
