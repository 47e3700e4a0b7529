package dev.spscore.likelihood;

import dev.spscore.model.LeastSquares;
import dev.spscore.numeric.Matrices;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Names;
import java.util.List;
import java.util.Map;

/** Least squares: the model with no spatial parameter. */
public enum Ordinary implements Estimator {
  OLS;

  @Override
  public String id() {
    return Names.of(this);
  }

  @Override
  public ModelFit fit(Fits fits) {
    Models models = fits.models();
    LeastSquares fit = LeastSquares.of(models.basis(), fits.within()).requireResiduals();
    int rows = models.residualMaker().effects().rowsLeft();
    double variance = Vectors.squaredNorm(fit.residuals()) / rows;
    return new ModelFit(
        this,
        new ModelFit.Parameters(0, 0, 0, 0),
        fit.coordinates(),
        variance,
        ModelFit.concentrated(variance * rows, rows),
        fit.residuals(),
        List.of(),
        false);
  }

  @Override
  public Map<String, Double> parameters(ModelFit fit) {
    return Map.of();
  }

  @Override
  public Uncertainty uncertainty(Models models, ModelFit fit) {
    int rank = models.basis().rank();
    double[][] rest = {{0.5 * models.residualMaker().effects().rowsLeft()}};
    return Uncertainty.of(
        Uncertainty.blocks(Matrices.identity(rank), rank, rest), fit.variance(), List.of(), 0);
  }

  @Override
  public List<Determinant> determinants(Models models, ModelFit fit) {
    return List.of();
  }

  @Override
  public boolean hasErrorStructure() {
    return false;
  }

  @Override
  public boolean allowsFixedEffects() {
    return true;
  }
}
