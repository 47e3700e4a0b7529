package dev.spscore.likelihood;

import dev.spscore.likelihood.determinant.LogDeterminant;
import dev.spscore.numeric.Interval;
import dev.spscore.numeric.Probes;
import dev.spscore.numeric.SparseRows;
import dev.spscore.weights.Eigenvalues;
import dev.spscore.weights.Spectrum;
import dev.spscore.weights.Weights;
import java.util.Optional;

/** The filter for weights whose spectrum is known, as that of groups is. */
final class ClosedFormFilter extends SpatialFilter {
  private final Spectrum spectrum;
  private final LogDeterminant logDeterminant;
  private final Interval admissible;

  ClosedFormFilter(Weights weights, Spectrum spectrum) {
    super(weights);
    this.spectrum = spectrum;
    Eigenvalues eigenvalues = spectrum.eigenvalues();
    logDeterminant = new LogDeterminant.Spectral(eigenvalues, "closed form");
    admissible = admissibleFor(eigenvalues, eigenvalues.radius());
  }

  @Override
  public Interval admissible() {
    return admissible;
  }

  @Override
  public LogDeterminant logDeterminant() {
    return logDeterminant;
  }

  @Override
  double[] solvePeriod(double a, double[] b, boolean transposed, boolean precisely) {
    return spectrum.apply(w -> 1 / (1 - a * w), b);
  }

  @Override
  public Probes.Traces multiplierTraces(double a) {
    double square = spectrum.traceOf(w -> w * w / ((1 - a * w) * (1 - a * w)));
    return Probes.Traces.exact(spectrum.traceOf(w -> w / (1 - a * w)), square, square);
  }

  @Override
  double[] multiplierDiagonal(double a) {
    return spectrum.diagonalOf(w -> w / (1 - a * w));
  }

  @Override
  public Probes probes() {
    return Probes.suitedTo(SparseRows.identity(weights().crossSection().size()));
  }

  @Override
  boolean probesFollowLinks() {
    return false;
  }

  @Override
  public double solveNanosPerRow() {
    return 5;
  }

  @Override
  Optional<Trace> exactTrace() {
    return Optional.of(spectrum::traceOf);
  }

  @Override
  Optional<Coupling> coupling() {
    return Optional.of(new Coupling.ClosedForm(spectrum, weights().crossSection().size()));
  }

  @Override
  ComponentsCovariance componentsCovariance() {
    Eigenvalues squares = spectrum.eigenvalues().squared();
    return new ComponentsCovariance.ClosedForm(
        spectrum, new LogDeterminant.Spectral(squares, "closed form"), squares.radius());
  }
}
