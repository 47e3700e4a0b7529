package dev.spscore.model;

import dev.spscore.absorb.LevelMeans;
import dev.spscore.absorb.LevelProjection;
import dev.spscore.engine.Block;
import dev.spscore.engine.Blocks;
import dev.spscore.engine.Field;
import dev.spscore.engine.Later;
import dev.spscore.engine.MemoryBlocks;
import dev.spscore.engine.PerBlock;
import dev.spscore.engine.Scatter;
import dev.spscore.numeric.Basis;
import dev.spscore.numeric.RandomStream;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Indices;
import dev.spscore.support.Lazy;
import dev.spscore.support.Lists;
import dev.spscore.support.Prepared;
import dev.spscore.weights.GroupWeights;
import dev.spscore.weights.Weights;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A regression without its response, over blocks of rows. Code that is written against this class
 * serves data in memory and on shards alike.
 */
public final class BlockDesign implements Serializable {
  private final Blocks blocks;
  private final Prepared prepared = new Prepared();
  private final DesignFacts facts;
  private final Projection maker;
  private final Projection effects;
  private final Basis basis;
  private final transient Varying varying;

  /** The square roots of the case weights; null without case weights. */
  private final @Nullable Field roots;

  private final transient Supplier<NavigableMap<Integer, Long>> neighbourCounts;

  /**
   * The design over all rows at once; null unless one block holds all rows. It is not serialized,
   * as replications need only what has been taken from it.
   */
  private final transient @Nullable Design whole;

  /**
   * The regressors whose lags are a unit's context: all but the intercept and the large factors.
   * Each is scaled so that what it adds to the regressors before it has a norm of one.
   *
   * @param columns the regressors' places in the basis
   * @param values the regressors less their origins; or with the effects removed, if W maps the
   *     span of the effects into itself
   * @param origins the regressors' means if the design holds a constant, and otherwise zero
   */
  public record Varying(int[] columns, List<Field> values, double[] origins) {}

  /**
   * {@code basis} describes the last columns of Q, the orthonormal columns that {@code maker}
   * removes. The basis's own columns need not equal those of Q.
   */
  BlockDesign(
      Blocks blocks,
      DesignFacts facts,
      Projection maker,
      Basis basis,
      Varying varying,
      @Nullable Field roots,
      Supplier<NavigableMap<Integer, Long>> neighbourCounts,
      @Nullable Design whole) {
    this.varying = varying;
    this.roots = roots;
    this.blocks = blocks;
    this.facts = facts;
    this.maker = maker;
    this.basis = basis;
    this.neighbourCounts = neighbourCounts;
    this.whole = whole;
    effects = maker.with(maker.q().subList(0, maker.q().size() - basis.rank()));
  }

  /**
   * A design as one block, whose neighbours come from {@code weights}, which is one of the design's
   * matrices.
   */
  public static BlockDesign whole(Design design, Weights weights) {
    boolean panel = design.periods().count() > 1;
    LevelProjection levels = design.residualMaker().effects().levels();
    int[] units = panel ? design.unitOfRow() : new int[0];
    int[] periods = panel ? design.periods().periodOfRow() : new int[0];
    List<Field> q = Lists.map(List.of(design.residualMaker().columns()), Field::of);
    Regressors given = design.specification().regressors();
    int[] kept = design.basis().kept();
    int[] varying = Dummies.varying(kept, design.names(), given.dummies(), given.roles());
    double[] scales = Vectors.of(varying, j -> 1 / design.basis().coordinatesOf(j)[j]);
    boolean centres =
        design.facts().spansConstant() && !given.isWeighted() && !design.usesForwardDeviations();
    double[] means =
        Vectors.of(
            varying,
            j ->
                centres ? Vectors.sum(given.columns()[kept[j]], design.rows()) / design.rows() : 0);
    List<Field> values =
        Lists.of(
            varying.length,
            at ->
                Field.cheap(
                    block ->
                        Vectors.each(
                            design.transform(given.columns()[kept[varying[at]]]),
                            value -> (value - means[at]) * scales[at])));
    return new BlockDesign(
        MemoryBlocks.whole(weights, units, periods),
        design.facts(),
        new Projection(new PerBlock<>(block -> levels), q, new double[0]),
        design.basis(),
        new Varying(varying, values, Vectors.product(means, scales)),
        given.isWeighted() ? Field.of(given.rootWeights()) : null,
        new Lazy<>(design.lagWeights().crossSection()::neighbourCounts)::get,
        design);
  }

  /**
   * A copy whose M removes the same effects and the given orthonormal columns, one for each
   * regressor.
   */
  public BlockDesign withRegressors(List<Field> q) {
    return new BlockDesign(
        blocks,
        facts,
        maker.with(Lists.concat(effects.q(), q)),
        basis,
        varying,
        roots,
        neighbourCounts,
        whole);
  }

  /** The regressors' part of Q, the orthonormal columns that M removes. */
  public List<Field> regressors() {
    return List.copyOf(maker.q().subList(effects.q().size(), maker.q().size()));
  }

  /** The blocks of rows. Their neighbours are those of the error weights W₂. */
  public Blocks blocks() {
    return blocks;
  }

  public DesignFacts facts() {
    return facts;
  }

  /** The residual maker M, which removes the effects and the regressors. */
  public Projection maker() {
    return maker;
  }

  /** M_D, which removes the fixed effects alone. */
  public Projection effects() {
    return effects;
  }

  /** The regressors' basis, which turns their coordinates into coefficients. */
  public Basis basis() {
    return basis;
  }

  /** The places in the basis of the regressors whose lags are a unit's context. */
  public int[] varying() {
    return varying.columns;
  }

  /**
   * The regressors whose lags are a unit's context, each centred and scaled. On shards, they may
   * have had the effects removed.
   */
  public List<Field> varyingRegressors() {
    return varying.values;
  }

  /**
   * W₁ times each of the {@link #varyingRegressors} before centring, up to a constant. A large mean
   * is lagged separately, so that it leaves no rounding in the lags.
   */
  public List<Field> laggedRegressors() {
    List<Field> lags = lagged(blocks.shared(varying.values));
    Field excess = lagRowSums().map(sum -> Math.abs(sum - 1) < 1e-12 ? 0 : sum - 1);
    return Lists.of(
        lags.size(),
        j -> varying.origins[j] == 0 ? lags.get(j) : lags.get(j).plus(varying.origins[j], excess));
  }

  /** The row sums of the lag weights W₁. */
  public Field lagRowSums() {
    return whole == null || facts.hasOneMatrix() ? blocks.rowSums(1) : lagged(Field.ones());
  }

  public boolean hasCaseWeights() {
    return roots != null;
  }

  /** Whether the design has neither case weights nor large sets of effects that cross. */
  public boolean isPlain() {
    return hasExactLeverages() && !hasCaseWeights();
  }

  /** Whether M's diagonal is exact. It is only estimated where large sets of effects cross. */
  public boolean hasExactLeverages() {
    return whole == null ? maker.crossed().isEmpty() : whole.residualMaker().effects().isExact();
  }

  /** How many units have each number of neighbours. */
  public NavigableMap<Integer, Long> neighbourCounts() {
    return neighbourCounts.get();
  }

  /** The generalized linear model, whose rows are always in one block; empty for a linear model. */
  public Optional<Glm> generalized() {
    return whole().flatMap(design -> design.specification().generalized());
  }

  Optional<Design> whole() {
    return Optional.ofNullable(whole);
  }

  /** The regressors' part of coordinates along Q. */
  public double[] ofRegressors(double[] coordinates) {
    return Arrays.copyOfRange(coordinates, effects.q().size(), maker.q().size());
  }

  /** The regressors' columns of Q times the given coordinates. */
  public Field combination(double[] coordinates) {
    return Field.combination(regressors(), coordinates);
  }

  /** What a constant is on these rows: ones, or the roots of the case weights. */
  public Field constant() {
    return roots == null ? Field.ones() : roots;
  }

  /** W₁ times each field. The fields must be right on ghosts. */
  public List<Field> lagged(List<Field> fields) {
    if (whole == null) {
      return blocks.lagged(fields, 1);
    }
    Weights weights = whole.lagWeights();
    return Lists.map(fields, field -> new Field(block -> weights.times(field.on(block))));
  }

  public Field lagged(Field field) {
    return lagged(List.of(field)).get(0);
  }

  /** One for each row that has a neighbour under either matrix, and zero for the others. */
  public Field hasNeighbours() {
    return lagRowSums().plus(1, blocks.rowSums(1)).map(Math::signum);
  }

  /**
   * One for each row that the effects leave something of, and zero for those that they fit exactly.
   */
  public Field hasResidual() {
    if (hasExactLeverages()) {
      return effects.leverageScale().map(Math::signum);
    }
    // Where large sets cross, the diagonal is only estimated, so the effects are removed from
    // noise. By chance, one row in ten million is left below the threshold.
    return effects
        .rest(blocks, Field.noise(3))
        .get()
        .values()
        .map(left -> Math.abs(left) > 1e-7 ? 1 : 0);
  }

  /**
   * t(W₂,W₂) = tr(W₂W₂ + W₂'W₂): exact for a symmetric W₂, and otherwise possibly a little too
   * large.
   */
  public Later<Double> weightsSize() {
    return whole != null
        ? Later.of(whole.errorWeights().symmetricTrace())
        : blocks.dot(blocks.rowSums(2), Field.ones()).map(squares -> 2 * squares);
  }

  /** Whether each unit of a panel has an effect or a dummy. */
  public Later<Boolean> spansUnits() {
    boolean byId = blocks.scatter() == Scatter.UNITS;
    Field noise =
        new Field(
            block ->
                byId
                    ? Vectors.of(
                        block.rows(), row -> 0x1p-63 * RandomStream.word(17, block.ids()[row]))
                    : Vectors.pick(
                        RandomStream.uniform(RandomStream.key(17, block.number()), block.rows()),
                        block.unitOfRow()));
    return facts.periods() == 1
        ? Later.of(false)
        : (facts.hasLargeFactors() ? maker : effects).removes(blocks, noise.times(constant()));
  }

  public Later<Boolean> absorbsUnits() {
    return facts.absorbs() ? spansUnits() : Later.of(false);
  }

  /** Whether W₂ is made of groups that each have an effect or a dummy of their own. */
  public Later<Boolean> absorbsOwnGroups() {
    double groups =
        neighbourCounts().tailMap(1).entrySet().stream()
            .mapToDouble(units -> units.getValue() / (units.getKey() + 1.0))
            .sum();
    // Each group would take a dimension of the design.
    if (facts.hasOneMatrix() && !facts.forward() && groups > facts.rows() - facts.freedom() + 0.5) {
      return Later.of(false);
    }
    Field x = Field.noise(11);
    Field lagged = blocks.lagged(x);
    return maker.removes(
        blocks, new Field(block -> ofGroups(block, x.on(block), lagged.on(block))));
  }

  /**
   * A vector that is constant within groups: Wx plus the link's weight times x is the same for all
   * members of a group.
   */
  private static double[] ofGroups(Block block, double[] x, double[] lagged) {
    double[] rowSums = block.neighbours().weights().rowSums();
    double[] shared = lagged.clone();
    for (int row = 0; row < shared.length; row++) {
      shared[row] += x[row] * rowSums[row] / Math.max(1, block.neighbours().count(row));
    }
    return shared;
  }

  /** Whether a constant added to y changes MW₁y, although M removes it from y itself. */
  public Later<Boolean> lagDependsOnOrigin() {
    if (facts.forward()) {
      return Later.of(false);
    }
    Field constant = constant();
    Field lagged = lagged(constant);
    return Projection.identity()
        .isNegligible(blocks, lagged.plus(-1, constant), constant)
        .then(
            unchanged ->
                unchanged
                    ? Later.of(false)
                    : maker
                        .removes(blocks, constant)
                        .and(maker.removes(blocks, lagged), (before, after) -> before && !after));
  }

  /**
   * How groups lie within absorbed levels, as counts of blocks.
   *
   * @param crossing the blocks with a group that has rows in several levels, or with only a part of
   *     a group or a level
   * @param uneven the blocks with a level whose rows of W differ in their sums
   */
  public record Nesting(double crossing, double uneven) {}

  /**
   * Asks how the groups lie within the levels. The weights must be groups, and there must be
   * absorbed levels.
   */
  public Later<Nesting> nesting() {
    Projection levels = maker;
    return blocks.ask(Nesting.class, block -> nesting(block, levels.means(block)));
  }

  private static Nesting nesting(Block block, LevelMeans means) {
    GroupWeights groups = block.neighbours().groups();
    int[] levelOfGroup =
        Indices.coarseOf(groups.membership(), groups.groups(), means.levelOfRow())
            .orElse(new int[0]);
    double[] rowSums = Vectors.filled(means.rank(), Double.NaN);
    boolean uneven = false;
    for (int group = 0; group < levelOfGroup.length; group++) {
      double sum = groups.linkWeights()[group] * (groups.sizes()[group] - 1);
      uneven |= Math.abs(sum - rowSums[levelOfGroup[group]]) > 1e-12 * sum;
      rowSums[levelOfGroup[group]] = sum;
    }
    boolean nested =
        !block.neighbours().areWide() && means.removesEveryLevel() && levelOfGroup.length > 0;
    return new Nesting(nested ? 0 : 1, uneven ? 1 : 0);
  }

  /** Whether W, which must be groups, maps the span of the effects into itself. */
  public Later<Boolean> keepsEffects() {
    if (!facts.absorbs() && (whole != null || !facts.forward())) {
      return Later.of(true);
    }
    Field z = Field.noise(7);
    Later<Boolean> evident =
        effects.width() > 0
            ? Later.of(false)
            : nesting().map(blocks -> blocks.crossing + blocks.uneven == 0);
    Function<Projection.Rest, Later<Boolean>> tried =
        rest -> effects.removes(blocks, blocks.lagged(z.plus(-1, rest.values())));
    return evident.then(known -> known ? Later.of(true) : effects.rest(blocks, z).then(tried));
  }

  /**
   * The result of {@code preparation} on this design. It is computed once, however many outcomes
   * are tested.
   */
  public <T> T prepared(Class<T> type, Function<BlockDesign, T> preparation) {
    return prepared.get(type, () -> preparation.apply(this));
  }
}
