package dev.spscore.likelihood;

import dev.spscore.model.LeastSquares;
import dev.spscore.numeric.Basis;
import dev.spscore.numeric.Matrices;
import dev.spscore.numeric.Vectors;
import dev.spscore.option.Model;
import java.util.List;
import java.util.Map;

/**
 * The least-squares estimator. {@code rows} is the number of rows less that of any absorbed
 * effects.
 */
record Ordinary(Basis basis, int rows) implements Estimator {
  @Override
  public ModelFit fit(Model model, Fits fits) {
    LeastSquares fit = LeastSquares.of(basis, fits.within()).requireResiduals();
    double variance = Vectors.squaredNorm(fit.residuals()) / rows;
    return new ModelFit(
        model,
        Map.of(),
        fit.coordinates(),
        variance,
        ModelFit.concentrated(variance * rows, rows),
        fit.residuals(),
        List.of(),
        false);
  }

  @Override
  public Uncertainty uncertainty(ModelFit fit) {
    double[][] rest = {{0.5 * rows}};
    return Uncertainty.of(fit, Matrices.identity(basis.rank()), rest, List.of(), 0);
  }

  @Override
  public List<Determinant> determinants(ModelFit fit) {
    return List.of();
  }
}
