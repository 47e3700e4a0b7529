package dev.spscore.weights;

import dev.spscore.kernel.BlockProduct;
import dev.spscore.kernel.Fold;
import dev.spscore.kernel.SquareForm;
import dev.spscore.numeric.BlockDiagonal;
import dev.spscore.numeric.Operator;
import dev.spscore.numeric.SparseRows;
import dev.spscore.support.Indices;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;

/** I⊗W, holding W once. */
final class PanelWeights extends BlockDiagonal implements Weights {
  private final Weights period;

  PanelWeights(Weights period, int periods) {
    super(period, periods);
    this.period = period;
  }

  @Override
  public Weights crossSection() {
    return period;
  }

  @Override
  public int neighbourCount(int unit) {
    return period.neighbourCount(unit % period.size());
  }

  @Override
  public long productCost() {
    return copies() * period.productCost();
  }

  @Override
  public Operator gram() {
    return new BlockDiagonal(period.gram(), copies());
  }

  @Override
  public Weights mapped(DoubleUnaryOperator change) {
    return period.mapped(change).repeated(copies());
  }

  @Override
  public Weights rowScaled() {
    return period.rowScaled().repeated(copies());
  }

  @Override
  public double symmetricTrace(Weights other) {
    return copies() * period.symmetricTrace(other.crossSection());
  }

  @Override
  public double[] weightWithin(int[] partOfUnit) {
    double[] within = new double[size()];
    for (int from = 0; from < within.length; from += period.size()) {
      System.arraycopy(
          period.weightWithin(Arrays.copyOfRange(partOfUnit, from, from + period.size())),
          0,
          within,
          from,
          period.size());
    }
    return within;
  }

  @Override
  public double overlap(SparseRows other) {
    return listed().overlap(other);
  }

  @Override
  public Fold fold() {
    return period.fold();
  }

  @Override
  public SquareForm squareForm() {
    return period.squareForm();
  }

  @Override
  public SparseWeights listed() {
    return stacked().listed();
  }

  @Override
  public long unlistedLinks() {
    return links();
  }

  @Override
  public Optional<Spectrum> spectrum() {
    return period.spectrum();
  }

  @Override
  public Optional<int[]> groupOfUnit() {
    return period.groupOfUnit();
  }

  @Override
  public SpectralRadius spectralRadius() {
    return period.spectralRadius();
  }

  @Override
  public LinkStructure structure() {
    return period.structure();
  }

  @Override
  public Weights stacked() {
    int units = period.size();
    return period.stacked(
        Indices.of(size(), row -> row % units), Indices.of(copies() + 1, t -> t * units));
  }

  @Override
  public Weights stacked(int[] unitOfRow, int[] periodStart) {
    return period.stacked(unitOfRow, periodStart);
  }

  @Override
  public BlockProduct blockProduct() {
    return period.unlistedLinks() > 0 ? stacked().blockProduct() : period.blockProduct();
  }

  @Override
  public SymmetricParts symmetricParts(double[] diagonal) {
    return stacked().symmetricParts(diagonal);
  }
}
