package dev.spscore.resample;

import dev.spscore.engine.Block;
import dev.spscore.engine.Blocks;
import dev.spscore.engine.Field;
import dev.spscore.engine.Later;
import dev.spscore.engine.Scatter;
import dev.spscore.kernel.Kernel;
import dev.spscore.model.FittedRows;
import dev.spscore.model.Periods;
import dev.spscore.model.Projection;
import dev.spscore.numeric.Vectors;
import dev.spscore.resample.BlockSweep.Found;
import dev.spscore.resample.BlockSweep.Plan;
import dev.spscore.statistic.MergedTests;
import dev.spscore.statistic.Observed;
import dev.spscore.statistic.SpatialTest;
import dev.spscore.statistic.traces.RobustScores;
import dev.spscore.statistic.traces.RobustScoring;
import dev.spscore.support.Indices;
import dev.spscore.support.Lists;
import dev.spscore.support.Text;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.DoubleStream;

/** The wild bootstrap on shards, many replications in each pass. The data must have ids. */
public final class ShardBootstrap {
  private static final int MOST_IN_A_ROUND = 1024;

  /**
   * The most replications in a round that holds them as fields, where each takes about a dozen
   * columns of a shard.
   */
  private static final int MOST_AS_FIELDS = 16;

  /** The most sums that one round may send to every task. */
  private static final int MOST_SUMS = 1 << 18;

  private final FittedRows rows;
  private final Blocks blocks;
  private final long seed;
  private final int replications;
  private final Field shocks;
  private final Set<String> kernels = new TreeSet<>();

  public ShardBootstrap(FittedRows rows, long seed, int replications) {
    this.rows = rows;
    this.seed = seed;
    this.replications = replications;
    blocks = rows.blocks();
    shocks = shocks(rows);
  }

  /** The residuals whose signs are flipped. */
  static Field shocks(FittedRows rows) {
    return rows.facts().absorbs()
        ? rows.residuals().times(rows.design().maker().leverageScale())
        : rows.residuals();
  }

  /** The kernels that the replications so far have run on. */
  public String kernels() {
    return kernels.isEmpty() ? "plain" : String.join(" and ", kernels);
  }

  /**
   * A row of the het- tests' statistics for each replication. Each replication takes several
   * passes.
   */
  public double[] ofRobustTests(List<SpatialTest> tests, RobustScoring scoring) {
    Signs signs = new Signs(seed, 0, replications);
    Field fitted = rows.response().y().plus(-1, rows.residuals());
    return inRounds(
        1,
        round ->
            blocks.forgetting(
                () -> {
                  Field y = blocks.shared(fitted.plus(1, signs.on(shocks, round.first())));
                  RobustScores scores = scoring.scores(FittedRows.of(scoring.design(), y, 1).get());
                  return Vectors.of(tests, test -> MergedTests.evaluate(test, scores).value());
                }));
  }

  /** A row of statistics for each replication. */
  public double[] of(MergedTests tests) {
    if (blocks.scatter() == Scatter.GROUPS || !rows.design().hasExactLeverages()) {
      return inRounds(MOST_AS_FIELDS, signs -> blocks.forgetting(() -> asFields(signs, tests)));
    }
    Optional<GroupBootstrap> nested = GroupBootstrap.of(rows, tests);
    if (nested.isPresent()) {
      return inRounds(MOST_IN_A_ROUND, signs -> nested.get().onShards(blocks, signs));
    }
    Projection maker = rows.design().maker();
    List<Field> shared =
        rows.facts().absorbs()
            ? blocks.shared(List.of(shocks, maker.local(shocks)))
            : List.of(shocks, shocks);
    Field lagMean = tests.needsLagMean() ? rows.lagMean().get().rest().values() : null;
    double[] periodFactors =
        tests.needsUnitTotals() ? Periods.totalOfDeviations(rows.facts().periods()) : new double[0];
    boolean sharesLanes =
        blocks.haveGhosts() && blocks.now(Mixed.class, ShardBootstrap::mixed).blocks > 0;
    int fitting =
        Math.min(MOST_IN_A_ROUND, MOST_SUMS / (1 + maker.width() + 2 * blocks.wideGroups()));
    int round = sharesLanes ? Long.SIZE : Math.max(Long.SIZE, fitting / Long.SIZE * Long.SIZE);
    Function<Signs, Plan> plan =
        signs -> new Plan(maker, shared.get(0), shared.get(1), lagMean, periodFactors, signs);
    return inRounds(round, signs -> sweep(plan.apply(signs), sharesLanes, tests));
  }

  /**
   * Fits each response as the data were fitted, all in one round so that the fits share their
   * passes and their exchanges of sums.
   */
  private double[] asFields(Signs signs, MergedTests tests) {
    Field fitted = rows.response().y().plus(-1, rows.residuals());
    Later<FittedRows.LagSums> none = Later.of(new FittedRows.LagSums(0, 0));
    List<Field> responses =
        blocks.shared(Lists.of(signs.count(), r -> fitted.plus(1, signs.on(shocks, r))));
    List<Later<MergedTests.Moments>> all =
        Lists.map(
            responses,
            y ->
                FittedRows.of(rows.design(), y, 1)
                    .then(
                        own ->
                            MergedTests.Moments.of(
                                own, tests.needsLagMean() ? own.lagSums() : none)));
    return all.stream()
        .flatMap(moments -> tests.evaluate(moments.get()).stream())
        .mapToDouble(Observed::value)
        .toArray();
  }

  /**
   * The number of blocks with a level that covers several units. In such a block, a ghost's own
   * sign does not tell the signs in the rest of its level.
   */
  private record Mixed(double blocks) {}

  private static Mixed mixed(Block block) {
    int[] averaged = Indices.where(block.levels().length, row -> block.levels()[row] >= 0);
    int[] levels = Indices.lookUp(block.levels(), averaged);
    return new Mixed(Indices.nests(levels, Indices.lookUp(block.unitOfRow(), averaged)) ? 0 : 1);
  }

  private double[] inRounds(int size, Function<Signs, double[]> round) {
    DoubleStream.Builder values = DoubleStream.builder();
    for (int first = 0; first < replications; first += size) {
      int count = Math.min(size, replications - first);
      blocks.announce(
          "replications %s to %s of %s"
              .formatted(
                  Text.whole(first + 1L),
                  Text.whole((long) first + count),
                  Text.whole(replications)));
      Arrays.stream(round.apply(new Signs(seed, first, count))).forEach(values);
    }
    return values.build().toArray();
  }

  private double[] sweep(Plan plan, boolean sharesLanes, MergedTests tests) {
    Found first = blocks.now(Found.class, block -> new BlockSweep(plan, block).coordinates());
    Found wide =
        blocks.wideGroups() == 0
            ? first
            : blocks.now(Found.class, block -> new BlockSweep(plan, block).wideSums(first));
    Blocks.SharedPart<Found> part =
        (block, shared) -> new BlockSweep(plan, block).moments(first, wide, shared);
    Found last =
        sharesLanes
            ? blocks
                .askShared(Found.class, block -> new BlockSweep(plan, block).within(), part)
                .get()
            : blocks.now(Found.class, block -> part.on(block, new double[0][]));
    if (last.plainBlocks() > 0) {
      kernels.add("plain");
    }
    if (last.vectorBlocks() > 0) {
      kernels.add("vector");
    }
    DoubleStream.Builder values = DoubleStream.builder();
    for (int r = 0; r < plan.signs().count(); r++) {
      tests.evaluate(moments(r, first, last)).forEach(test -> values.add(test.value()));
    }
    return values.build().toArray();
  }

  private MergedTests.Moments moments(int replication, Found first, Found last) {
    double[] sums = new double[BlockSweep.UNIT_TOTALS + Kernel.MOMENTS];
    last.moments().sums().forEach((row, values) -> sums[row.intValue()] = values[replication]);
    double[] coordinates = rows.response().coordinates().clone();
    Arrays.setAll(
        coordinates, column -> coordinates[column] + first.along().at(column)[replication]);
    double explained =
        last.lagAlong().sums().values().stream()
            .mapToDouble(values -> values[replication] * values[replication])
            .sum();
    return new MergedTests.Moments(
        new FittedRows.ResidualSums(
            sums[BlockSweep.RESIDUAL],
            sums[BlockSweep.RESIDUAL + 3],
            sums[BlockSweep.RESIDUAL + 2],
            sums[BlockSweep.LAGGED]),
        new FittedRows.LagSums(
            sums[BlockSweep.LAG_MEAN], Math.max(0, sums[BlockSweep.LAG_MEAN + 1] - explained)),
        sums[BlockSweep.UNIT_TOTALS + 2],
        coordinates);
  }
}
