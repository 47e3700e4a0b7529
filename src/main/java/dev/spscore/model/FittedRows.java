package dev.spscore.model;

import dev.spscore.engine.Blocks;
import dev.spscore.engine.Field;
import dev.spscore.engine.Later;
import dev.spscore.engine.MemoryBlocks;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Lazy;
import java.util.Arrays;
import java.util.List;

/** A response and its residuals over a design's blocks, with the sums that many questions share. */
public final class FittedRows {
  private final BlockDesign design;
  private final Response response;
  private final Lazy<Field> laggedResiduals;
  private final Lazy<Later<ResidualSums>> sums = new Lazy<>(this::askSums);
  private final Lazy<Later<LagMean>> lagMean = new Lazy<>(this::askLagMean);

  /**
   * A response with its residuals and their sums.
   *
   * @param y the response, right on ghosts too, as are the residuals
   * @param coordinates Q'y, for the orthonormal columns Q that M removes
   * @param scale what the outcome was multiplied by, to keep its powers in range
   */
  public record Response(
      Field y, Field residuals, double[] coordinates, double residualSquares, double scale) {}

  /** Σu², Σu³, Σu⁴ and u'W₂u, for the residuals u. */
  public record ResidualSums(double squares, double cubes, double fourths, double lagged) {}

  /**
   * The part of the outcome's lag that the regressors predict.
   *
   * @param lagged W₁ŷ
   * @param rest m = MW₁ŷ
   * @param sums u'm and m'm, which take one more pass
   */
  public record LagMean(Field lagged, Projection.Rest rest, Later<LagSums> sums) {}

  /** u'm and m'm, for the residuals u and m = MW₁ŷ. */
  public record LagSums(double alongResiduals, double squares) {}

  public FittedRows(BlockDesign design, Response response) {
    this.design = design;
    this.response = response;
    laggedResiduals = new Lazy<>(() -> design.blocks().lagged(response.residuals));
  }

  /**
   * The least-squares fit in one block, for a response on the design's rows that has been
   * multiplied by {@code scale}.
   */
  public static FittedRows whole(Design design, double[] y, double scale) {
    return of(BlockDesign.whole(design, design.errorWeights()), Field.of(y), scale).get();
  }

  /** The least-squares fit of a response that is right on ghosts. */
  public static Later<FittedRows> of(BlockDesign design, Field y, double scale) {
    Later<Projection.Rest> rest = design.maker().rest(design.blocks(), design.maker().centred(y));
    Later<Field> u = rest.map(own -> design.blocks().shared(own.values()));
    Later<double[]> coordinates =
        rest.map(own -> Arrays.copyOf(own.coordinates(), design.maker().q().size()));
    return u.then(own -> design.blocks().dot(own, own))
        .map(squares -> new Response(y, u.get(), coordinates.get(), squares, scale))
        .map(response -> new FittedRows(design, response));
  }

  /**
   * The least-squares fit with its residuals stored in the blocks, for a response that many passes
   * will read.
   */
  static FittedRows stored(BlockDesign design, Field y, double scale) {
    Blocks blocks = design.blocks();
    Projection maker = design.maker();
    // The mean is removed twice from a level that spans blocks, so that a large mean leaves no
    // rounding behind.
    Field centred =
        maker.wideSizes().length == 0
            ? maker.centred(y)
            : design.effects().rest(blocks, maker.centred(y)).get().values();
    Projection.Rest rest = maker.rest(blocks, centred).get();
    Field u = blocks.share(List.of(rest.values()), true).get(0);
    return new FittedRows(
        design,
        new Response(
            y,
            u,
            Arrays.copyOf(rest.coordinates(), maker.q().size()),
            blocks.dot(u, u).get(),
            scale));
  }

  /** A copy with another fit's residuals in the place of the least-squares residuals. */
  public FittedRows withResiduals(Field u) {
    return new FittedRows(
        design,
        new Response(
            response.y, u, response.coordinates, blocks().dot(u, u).get(), response.scale));
  }

  public BlockDesign design() {
    return design;
  }

  public Blocks blocks() {
    return design.blocks();
  }

  public DesignFacts facts() {
    return design.facts();
  }

  public Response response() {
    return response;
  }

  /** The residuals u. */
  public Field residuals() {
    return response.residuals;
  }

  /** W₂u, the residuals' lag under the error weights. */
  public Field laggedResiduals() {
    return laggedResiduals.get();
  }

  /** The regressors' part of Q'y. */
  public double[] coordinates() {
    return design.ofRegressors(response.coordinates);
  }

  /** M_D y, the response with the fixed effects removed. */
  public Field within() {
    return response.residuals.plus(1, design.combination(coordinates()));
  }

  /** ‖M_D y‖², the response's sum of squares after the fixed effects are removed. */
  public double withinSquares() {
    return response.residualSquares + Vectors.squaredNorm(coordinates());
  }

  /** Whether the residuals are rounding error. */
  public boolean isPerfect() {
    return LeastSquares.isPerfect(response.residualSquares, withinSquares());
  }

  public Later<ResidualSums> sums() {
    return sums.get();
  }

  private Later<ResidualSums> askSums() {
    Field u = residuals();
    Field squares = u.squared();
    Field lagged = laggedResiduals();
    return blocks()
        .ask(
            ResidualSums.class,
            block ->
                new ResidualSums(
                    block.squares(u),
                    block.dot(squares, u),
                    block.squares(squares),
                    block.dot(u, lagged)));
  }

  /** The slope of the neighbours' residuals on a row's own, u'W₂u/u'u. */
  public Later<Double> slope() {
    return sums().map(found -> found.lagged / found.squares);
  }

  public Later<LagMean> lagMean() {
    return lagMean.get();
  }

  public Later<LagSums> lagSums() {
    return lagMean().then(LagMean::sums);
  }

  /** Whether m = MW₁ŷ is only rounding, as with an intercept alone. */
  public boolean lacksLagMean() {
    return lagSums().get().squares <= 1e-12 * response.residualSquares + 1e-24 * withinSquares();
  }

  private Later<LagMean> askLagMean() {
    Field lagged = design.lagged(response.y.plus(-1, residuals()));
    return design
        .maker()
        .rest(blocks(), lagged)
        .map(rest -> new LagMean(lagged, rest, askLagSums(residuals(), rest.values())));
  }

  private Later<LagSums> askLagSums(Field u, Field m) {
    return blocks().ask(LagSums.class, block -> new LagSums(block.dot(u, m), block.squares(m)));
  }

  /**
   * The residuals on the data's rows, with any forward deviations undone. The rows must be in
   * memory.
   */
  public double[] residualsOnDataRows() {
    double[] u = ((MemoryBlocks) blocks()).collect(residuals());
    return design
        .whole()
        .filter(Design::usesForwardDeviations)
        .map(whole -> whole.periods().restore(u))
        .orElse(u);
  }

  /**
   * The residuals' correlation over time; if {@code withinUnits}, after each unit's mean is
   * removed.
   */
  public Later<SerialCorrelation> serialCorrelation(boolean withinUnits) {
    return SerialCorrelation.of(
        design,
        design.whole().isPresent() ? Field.of(residualsOnDataRows()) : residuals(),
        withinUnits);
  }

  /**
   * Whether a panel has effects or large factors whose levels span periods, and none for its units.
   */
  public Later<Boolean> effectsSpanPeriods() {
    return design
        .spansUnits()
        .then(spansUnits -> spansUnits ? Later.of(false) : levelsSpanPeriods());
  }

  private Later<Boolean> levelsSpanPeriods() {
    if (design.whole().isPresent()) {
      return Later.of(design.whole().orElseThrow().specification().hasLevelsAcrossPeriods());
    }
    // Blocks do not keep a factor's levels apart from the other regressors.
    if (facts().hasLargeFactors()) {
      return Later.of(true);
    }
    // Effects within periods leave residuals as they are, even when each period's are rescaled.
    Field rescaled = residuals().times(new Field(block -> Vectors.of(block.rows(), block::period)));
    Projection effects = design.effects();
    return effects
        .rest(blocks(), rescaled)
        .map(rest -> rescaled.plus(-1, rest.values()))
        .then(change -> effects.isNegligible(blocks(), change, rescaled.times(10)))
        .map(unchanged -> !unchanged);
  }
}
