package dev.spscore.model;

import dev.spscore.absorb.LevelMeans;
import dev.spscore.absorb.UnitForm;
import dev.spscore.numeric.Basis;
import dev.spscore.numeric.RectangularRows;
import dev.spscore.numeric.Totals;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Indices;
import dev.spscore.weights.Weights;
import java.util.NavigableMap;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A design's rows as the one block that there is. Not for sharing between threads. */
public final class MemoryRows implements FittedRows, Block {
  private final Design design;
  private final double responseScale;
  private final Field response;
  private final Field within;
  private final Field residuals;
  private final Field lagMean;

  /** For a response on the design's rows, which has been multiplied by that scale. */
  public MemoryRows(Design design, double[] y, double responseScale) {
    this(design, y, responseScale, null);
  }

  /** With another fit's residuals in the place of those of least squares, if any are given. */
  public MemoryRows(Design design, double[] y, double responseScale, double @Nullable [] given) {
    this.design = design;
    this.responseScale = responseScale;
    response = Field.of(y);
    within = new Field(block -> design.residualMaker().effects().residual(y));
    residuals =
        new Field(block -> given != null ? given : design.basis().residual(within.on(block)));
    lagMean =
        new Field(
            block ->
                design
                    .residualMaker()
                    .residual(design.lagWeights().times(Vectors.plus(y, -1, residuals.on(block)))));
  }

  @Override
  public int number() {
    return 0;
  }

  @Override
  public int own() {
    return design.rows();
  }

  @Override
  public int rows() {
    return design.rows();
  }

  @Override
  public int[] unitOfRow() {
    return design.unitOfRow();
  }

  @Override
  public Optional<Groups> groups() {
    return design.errorWeights().groupOfUnit().map(this::inEachPeriod);
  }

  private Groups inEachPeriod(int[] groupOfUnit) {
    Weights period = design.errorWeights().crossSection();
    int count = Indices.range(groupOfUnit);
    int[] groupOfRow = new int[rows()];
    double[] linkWeights = new double[rows() / period.size() * count];
    double[] rowSums = period.rowSums();
    for (int row = 0; row < groupOfRow.length; row++) {
      int unit = row % period.size();
      groupOfRow[row] = row / period.size() * count + groupOfUnit[unit];
      linkWeights[groupOfRow[row]] = rowSums[unit] / Math.max(1, period.neighbourCount(unit));
    }
    return new Groups(groupOfRow, linkWeights, new int[0]);
  }

  @Override
  public Totals sum(Summand summand) {
    Totals totals = new Totals();
    summand.add(this, totals);
    return totals;
  }

  @Override
  public DesignFacts facts() {
    return design.facts();
  }

  @Override
  public double responseScale() {
    return responseScale;
  }

  @Override
  public Field response() {
    return response;
  }

  @Override
  public Field constant() {
    return Field.of(design.constant());
  }

  @Override
  public Field within() {
    return within;
  }

  @Override
  public Field residuals() {
    return residuals;
  }

  @Override
  public Field lagMean() {
    return lagMean;
  }

  @Override
  public Basis basis() {
    return design.basis();
  }

  @Override
  public double[] coordinates(Field field) {
    return design.basis().coordinates(field.on(this));
  }

  @Override
  public Field residual(Field field) {
    return Field.of(design.residualMaker().residual(field.on(this)));
  }

  @Override
  public Field errorLag(Field field, int power) {
    return Field.of(design.errorWeights().raisedTimes(power, field.on(this)));
  }

  @Override
  public Field shared(Field field) {
    return field;
  }

  @Override
  public Field leverageScale() {
    return Field.of(design.residualMaker().leverageScale());
  }

  @Override
  public double squaresBetweenUnits(Field field) {
    return new UnitForm.Prepared(LevelMeans.none(rows()), design.errorWeights(), new double[rows()])
        .over(RectangularRows.indicators(unitOfRow(), design.periods().units(), field.on(this)))
        .squaredNorm();
  }

  /** u, with any forward deviations undone. */
  public double[] residualsOnDataRows() {
    return design.usesForwardDeviations()
        ? design.periods().restore(residuals.on(this))
        : residuals.on(this);
  }

  @Override
  public SerialCorrelation serialCorrelation(boolean withinUnits) {
    Periods periods = design.periods();
    double[] u = residualsOnDataRows();
    return SerialCorrelation.of(
        SerialCorrelation.sums(
            u, periods.unitOfRow(), periods.periodOfRow(), u.length, withinUnits));
  }

  @Override
  public NavigableMap<Integer, Long> neighbourCounts() {
    return design.lagWeights().crossSection().neighbourCounts();
  }

  @Override
  public boolean absorbsUnits() {
    return design.absorbsUnits();
  }

  @Override
  public boolean effectsSpanPeriods() {
    Design absorbing = design.absorbing();
    int[] periodOfRow = design.periods().periodOfRow();
    return !absorbing.absorbsUnits()
        && absorbing.specification().effectSets().stream()
            .anyMatch(set -> set.byPeriod(set.name(), periodOfRow).levels() > set.levels());
  }

  @Override
  public boolean absorbsOwnGroups() {
    return design.absorbsOwnGroups();
  }

  @Override
  public boolean lagDependsOnOrigin() {
    return design.lagDependsOnOrigin();
  }
}
