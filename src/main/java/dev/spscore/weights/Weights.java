package dev.spscore.weights;

import dev.spscore.kernel.BlockProduct;
import dev.spscore.kernel.Fold;
import dev.spscore.kernel.SquareForm;
import dev.spscore.numeric.Operator;
import dev.spscore.numeric.SparseRows;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Indices;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** Who neighbours whom: a non-negative operator with an empty diagonal. */
public sealed interface Weights extends Operator permits SparseWeights, GroupWeights, PanelWeights {

  int neighbourCount(int unit);

  /** The multiplications in one product, which for groups is far below the number of links. */
  long productCost();

  /** WW'. */
  Operator gram();

  /** These links with each weight changed by the function. */
  Weights mapped(DoubleUnaryOperator change);

  Weights rowScaled();

  /** t(W,V) = tr(WV + W'V), for weights over the same units. */
  double symmetricTrace(Weights other);

  /** For each unit, the total weight of its links that stay within its own part. */
  double[] weightWithin(int[] partOfUnit);

  /** tr(W'V), where V is the given matrix. */
  double overlap(SparseRows other);

  /**
   * fold(W), the lower triangle of W + W', for one period and in the form that the kernels apply.
   */
  Fold fold();

  /** u'WW'u for one period, as the kernels add it up. */
  SquareForm squareForm();

  /** W over all periods, as the kernels apply it. */
  BlockProduct blockProduct();

  /** W + W' over all periods, with the given diagonal. */
  SymmetricParts symmetricParts(double[] diagonal);

  /**
   * The links among the units that are present in each period, as one matrix over a panel's rows.
   *
   * @param periodStart the first row of each period, and then the number of rows
   */
  Weights stacked(int[] unitOfRow, int[] periodStart);

  /** These weights with every link listed, which can take far more memory. */
  SparseWeights listed();

  /** The number of entries that {@link #listed} would have to form. */
  default long unlistedLinks() {
    return 0;
  }

  /** One period's eigenvalues and eigenvectors, where they have a closed form. */
  Optional<Spectrum> spectrum();

  /** Each unit's group in one period, if the weights were given as groups. */
  Optional<int[]> groupOfUnit();

  /** The groups of all periods' rows, if the weights were given as groups. */
  default Optional<GroupWeights> groupsOfRows() {
    return groupOfUnit().map(groups -> (GroupWeights) stacked());
  }

  /** These weights as one matrix over the rows of all periods. */
  default Weights stacked() {
    return this;
  }

  SpectralRadius spectralRadius();

  /** The structure of one period's links. */
  LinkStructure structure();

  default long links() {
    return IntStream.range(0, size()).mapToLong(this::neighbourCount).sum();
  }

  default int islands() {
    return (int) IntStream.range(0, size()).filter(unit -> neighbourCount(unit) == 0).count();
  }

  default double[] rowSums() {
    return raisedRowSums(1);
  }

  /** The row sums of {@link #raised}. */
  default double[] raisedRowSums(int power) {
    return raisedTimes(power, Vectors.filled(size(), 1));
  }

  @Override
  default double[] diagonal() {
    return new double[size()];
  }

  /** The weights within one period. */
  default Weights crossSection() {
    return this;
  }

  /** I⊗W. */
  default Weights repeated(int periods) {
    return periods == 1 ? this : new PanelWeights(this, periods);
  }

  /** The product of {@link #raised} with x. */
  default double[] raisedTimes(int power, double[] x) {
    return raised(power).times(x);
  }

  /** Σwᵢⱼwⱼᵢxᵢxⱼ. */
  default double mutualForm(double[] x) {
    return isSymmetric() ? Vectors.dot(x, raisedTimes(2, x)) : listed().mutualForm(x);
  }

  /** These links with each weight raised to the given power. */
  default Weights raised(int power) {
    return power == 1 ? this : mapped(weight -> raise(weight, power));
  }

  /** A weight to a whole power. Math.pow takes many times as long for a small one. */
  static double raise(double weight, int power) {
    // A loop here would run once for each link of a product.
    return switch (power) {
      case 0 -> 1;
      case 1 -> weight;
      case 2 -> weight * weight;
      case 4 -> weight * weight * weight * weight;
      default -> Math.pow(weight, power);
    };
  }

  /** How many units have each number of neighbours. */
  default NavigableMap<Integer, Long> neighbourCounts() {
    return tally(Indices.of(size(), this::neighbourCount));
  }

  /** How often each of the given numbers occurs. */
  static NavigableMap<Integer, Long> tally(int[] numbers) {
    int[] often = Indices.counts(numbers);
    NavigableMap<Integer, Long> counts = new TreeMap<>();
    for (int number : Indices.where(often.length, number -> often[number] > 0)) {
      counts.put(number, (long) often[number]);
    }
    return counts;
  }
}
