package dev.spscore.likelihood;

import dev.spscore.numeric.Interval;
import dev.spscore.numeric.Probes;
import dev.spscore.numeric.SparseRows;
import dev.spscore.weights.Eigenvalues;
import dev.spscore.weights.GroupWeights;
import dev.spscore.weights.Weights;

/** The filter for groups, in closed form. */
final class GroupFilter extends SpatialFilter {
  private static final long serialVersionUID = 1;

  private final GroupWeights groups;
  private final LogDeterminant logDeterminant;
  private final Interval admissible;

  GroupFilter(Weights weights, GroupWeights groups) {
    super(weights);
    this.groups = groups;
    Eigenvalues eigenvalues = Eigenvalues.of(groups);
    logDeterminant = new LogDeterminant.Spectral(eigenvalues, "closed form");
    admissible = admissibleFor(eigenvalues, eigenvalues.radius());
  }

  GroupWeights groups() {
    return groups;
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
    return groups.apply(w -> 1 / (1 - a * w), b);
  }

  @Override
  public Probes.Traces multiplierTraces(double a) {
    double square = groups.traceOf(w -> w * w / ((1 - a * w) * (1 - a * w)));
    return Probes.Traces.exact(groups.traceOf(w -> w / (1 - a * w)), square, square);
  }

  @Override
  double[] multiplierDiagonal(double a) {
    return groups.diagonalOf(w -> w / (1 - a * w));
  }

  @Override
  Probes probes() {
    return Probes.suitedTo(SparseRows.identity(groups.size()));
  }
}
