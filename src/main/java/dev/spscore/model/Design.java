package dev.spscore.model;

import dev.spscore.InputException;
import dev.spscore.numeric.Basis;
import dev.spscore.numeric.Vectors;
import dev.spscore.option.Effects;
import dev.spscore.support.Text;
import dev.spscore.weights.Weights;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Everything about a regression but its response. Rows are in unit order, period by period. Under
 * fixed effects the design is that of the forward deviations: a cross-section with I⊗W.
 */
public final class Design implements Serializable {
  public static final String INTERCEPT = "(Intercept)";
  private static final long serialVersionUID = 1;

  private final Periods periods;
  private final @Nullable Effects effects;
  private final Basis basis;
  private final double[][] regressors;
  private final List<String> names;
  private final Weights lagWeights;
  private final Weights errorWeights;
  private final double[][] varianceColumns;
  private final List<String> notes = new ArrayList<>();

  /** Regressors as columns, with their names. */
  public record Regressors(List<String> names, double[][] columns) {}

  /**
   * Prepares a design.
   *
   * @param lagWeights W₁, over the units of one period
   * @param errorWeights W₂; the same object as W₁ when there is one matrix
   * @param effects null for a cross-section
   * @param varianceColumns what the error variance depends on, for the test that allows it
   */
  public Design(
      Regressors given,
      Weights lagWeights,
      Weights errorWeights,
      int periodCount,
      @Nullable Effects effects,
      double[][] varianceColumns) {
    this.periods = new Periods(lagWeights.size(), periodCount);
    this.effects = effects;
    this.varianceColumns = varianceColumns;
    int copies = effects == Effects.FIXED ? periodCount - 1 : periodCount;
    this.lagWeights = lagWeights.repeated(copies);
    this.errorWeights =
        errorWeights == lagWeights ? this.lagWeights : errorWeights.repeated(copies);
    double[][] columns = Vectors.map(given.columns(), this::transform);
    basis = Basis.of(this.lagWeights.size(), columns);
    regressors = Arrays.stream(basis.kept()).mapToObj(j -> columns[j]).toArray(double[][]::new);
    names = Arrays.stream(basis.kept()).mapToObj(given.names()::get).toList();
    if (basis.rows() < basis.rank() + 2) {
      throw new InputException(
          "The regression has "
              + Text.count(basis.rows(), "usable row")
              + " and "
              + Text.count(basis.rank(), "independent regressor")
              + ". Testing needs at least two more rows than regressors.");
    }
    noteDropped(given.names(), columns);
  }

  private void noteDropped(List<String> all, double[][] columns) {
    List<String> constant = new ArrayList<>();
    List<String> aliased = new ArrayList<>();
    for (int j = 0; j < columns.length; j++) {
      if (effects == Effects.FIXED && Vectors.largestMagnitude(columns[j]) == 0) {
        constant.add(all.get(j));
      } else if (Arrays.binarySearch(basis.kept(), j) < 0) {
        aliased.add(all.get(j));
      }
    }
    constant.remove(INTERCEPT);
    if (!constant.isEmpty()) {
      notes.add(
          "Dropped because they do not vary over time, so that the fixed effects absorb them: "
              + String.join(", ", constant)
              + ".");
    }
    if (!aliased.isEmpty()) {
      notes.add(
          "Dropped as aliased (combinations of earlier regressors): "
              + String.join(", ", aliased)
              + ".");
    }
  }

  /** A column of the data, on this design's rows. */
  public double[] transform(double[] column) {
    return effects == Effects.FIXED ? periods.forwardDeviations(column) : column;
  }

  public int rows() {
    return basis.rows();
  }

  public Periods periods() {
    return periods;
  }

  public @Nullable Effects effects() {
    return effects;
  }

  public Basis basis() {
    return basis;
  }

  public List<String> names() {
    return names;
  }

  /** The kept regressors other than the constant. */
  public double[][] varyingRegressors() {
    return Arrays.stream(regressors)
        .filter(column -> !Vectors.isConstant(column))
        .toArray(double[][]::new);
  }

  public Weights lagWeights() {
    return lagWeights;
  }

  public Weights errorWeights() {
    return errorWeights;
  }

  /** Whether a constant added to y changes MW₁y, although the regressors absorb it in y itself. */
  public boolean lagDependsOnOrigin() {
    double[] sums = lagWeights.rowSums();
    double[] ones = Vectors.filled(rows(), 1);
    return effects != Effects.FIXED
        && Vectors.largestMagnitude(Vectors.centred(sums)) > 1e-9 * sums[0]
        && basis.spans(ones)
        && !basis.spans(sums);
  }

  public static String originWarning(String subject) {
    return subject
        + " depend on the origin of the outcome: the rows of W have unequal sums, as with islands or unscaled weights, so adding a constant to the outcome would change them.";
  }

  public boolean hasOneMatrix() {
    return lagWeights == errorWeights;
  }

  public double[][] varianceColumns() {
    return varianceColumns;
  }

  public List<String> notes() {
    return notes;
  }
}
