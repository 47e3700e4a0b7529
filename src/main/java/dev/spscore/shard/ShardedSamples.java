package dev.spscore.shard;

import dev.spscore.InputException;
import dev.spscore.engine.Block;
import dev.spscore.engine.ByIndex;
import dev.spscore.engine.Field;
import dev.spscore.engine.Later;
import dev.spscore.engine.Neighbours;
import dev.spscore.engine.Scatter;
import dev.spscore.engine.WideGroups;
import dev.spscore.io.Notes;
import dev.spscore.io.table.Table;
import dev.spscore.model.BlockFit;
import dev.spscore.model.FittedSample;
import dev.spscore.numeric.SparseRows;
import dev.spscore.numeric.Totals;
import dev.spscore.numeric.Vectors;
import dev.spscore.option.Effects;
import dev.spscore.option.Scale;
import dev.spscore.result.EffectLevels;
import dev.spscore.sample.Arranged;
import dev.spscore.sample.GroupedWeights;
import dev.spscore.sample.NoWeights;
import dev.spscore.sample.OutcomeSamples;
import dev.spscore.sample.SampleChecks;
import dev.spscore.sample.SampleInputs;
import dev.spscore.sample.Uses;
import dev.spscore.sample.WeightsSource;
import dev.spscore.support.Indices;
import dev.spscore.support.Lists;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;

/** Reads data and weights into shards, joins them, and fits the regression. */
public final class ShardedSamples {

  private final SampleInputs request;
  private final Notes notes;
  private final ScannedTable scanned;
  private final UnitCounts units;
  private final boolean hasWeights;

  private ShardedSamples(SampleInputs request, ScannedTable scanned, Notes notes) {
    this.request = request;
    this.scanned = scanned;
    this.notes = notes;
    hasWeights = !(request.weights().source() instanceof NoWeights);
    units = UnitCounts.of(scanned, request, notes);
  }

  /** Thrown where outcomes are known for different rows, and so cannot share shards. */
  public static final class RowsDiffer extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  /** The error for a request that cannot run on shards. */
  public static InputException refusal(String reason) {
    return new InputException(
        "This cannot run on shards: "
            + reason
            + ". Give --distribute never, and the driver enough memory, by SPSCORE_MEMORY or spark.driver.memory.",
        new UnsupportedOperationException(reason));
  }

  public static boolean isRefusal(InputException failure) {
    return failure.getCause() instanceof UnsupportedOperationException;
  }

  /** Why a regression cannot run on shards, as far as that shows before anything is read. */
  public static Optional<String> obstacle(SampleInputs request) {
    if (request.errorWeights() != null) {
      return Optional.of("they hold one matrix, and so take no --error-weights");
    }
    boolean fitted = !request.uses().traces().contains(Uses.Trace.NEW);
    if (request.effects() == Effects.RANDOM
        || (request.effects() == Effects.POOLED && fitted && !request.formula().absorbs())) {
      return Optional.of("they take a panel only under fixed effects");
    }
    if (request.weights().scale() == Scale.SPECTRAL) {
      return Optional.of("they have no eigenvalues of W to scale it by");
    }
    if (!request.varianceBy().isEmpty()) {
      return Optional.of("lm-error-het, which --variance-by is for, needs the data in memory");
    }

    if (request.id() == null && request.uses().traces().contains(Uses.Trace.IDS)) {
      return Optional.of("their rows have no order, so results for each row need --id");
    }
    if (request.uses().allNeighbours()) {
      return Optional.of("they hold only the complete rows, and so take no --all-neighbours");
    }
    if (request.uses().places() != null) {
      return Optional.of(
          "the spatial index behind a correlogram and Conley's standard errors is on the driver");
    }
    WeightsSource weights = request.weights().source();
    return request.id() == null
            && !(weights instanceof GroupedWeights || weights instanceof NoWeights)
        ? Optional.of("their rows have no order, so weights other than groups need --id")
        : Optional.empty();
  }

  /**
   * Reads the data into shards and fits each outcome. There must be no {@link #obstacle}. {@code
   * edges} holds the request's weights, if the executors can read them.
   *
   * @param onDataRows whether the sample's {@link Equation} will be fitted again
   */
  public static OutcomeSamples<FittedSample> build(
      ClusterJobs cluster,
      SampleInputs asked,
      LargeTable table,
      Optional<EdgeTable> edges,
      boolean onDataRows,
      Notes notes) {
    return read(cluster, asked, table, edges, onDataRows, notes).fitted();
  }

  /** Reads the data into shards as {@link #build} does, but fits nothing. */
  public static Arranged arrange(
      ClusterJobs cluster,
      SampleInputs asked,
      LargeTable table,
      Optional<EdgeTable> edges,
      Notes notes) {
    return read(cluster, asked, table, edges, true, notes).unfitted();
  }

  private static ShardedRegression read(
      ClusterJobs cluster,
      SampleInputs asked,
      LargeTable table,
      Optional<EdgeTable> edges,
      boolean onDataRows,
      Notes notes) {
    Table head = table.head(notes);
    SampleInputs request = asked.on(head);
    Optional<EdgeTable> links =
        edges.filter(each -> !each.pointsElsewhere(head.names(), request.id()));
    ScannedTable scanned =
        new ScannedTable(cluster, table, head, request, links.isPresent(), notes);
    return new ShardedSamples(request, scanned, notes).assemble(links, onDataRows);
  }

  private ShardedRegression assemble(Optional<EdgeTable> edges, boolean onDataRows) {
    RowLayout layout = scanned.layout;
    Optional<LinkList> listed =
        layout.group() >= 0 || !hasWeights
            ? Optional.empty()
            : Optional.of(
                edges
                    .map(table -> table.read(scanned, units.units(), notes))
                    .orElseGet(() -> LinkList.builtOnDriver(scanned, request, notes)));
    Optional<Double> links = listed.map(list -> (list.symmetrize() ? 2.0 : 1.0) * list.count());
    ShardPlanner planner = new ShardPlanner(scanned, links.orElse(Double.NaN) / units.units());
    ShardPlan plan = planner.arrange();
    Census census = planner.census();
    if (plan.linked() && layout.id() < 0) {
      throw refusal(
          "the groups cross large levels of the effects, so their links must be listed, which needs --id");
    }
    ShardBuilder builder = ShardBuilder.of(scanned, plan, request.weights().scale() == Scale.ROW);
    Shards shards =
        plan.linked()
            ? linked(builder, listed.orElseGet(() -> GroupLinks.of(scanned, census, builder)))
            : grouped(builder);
    boolean moves =
        layout.group() >= 0 && layout.period() >= 0 && !census.nests(layout.id(), layout.group());
    if (moves) {
      notes.add(SampleChecks.GROUPS_CHANGE);
    }
    boolean steady = units.isBalanced() && !moves;
    Later<NavigableMap<Integer, Long>> counts =
        hasWeights
            ? new NeighbourCounts(scanned, units, request.weights().source(), notes)
                .ask(shards, steady)
            : Later.of(new TreeMap<>());
    long complete = scanned.rows();
    shards
        .sum(shard -> (double) shard.own())
        .map(
            rows -> {
              if (rows != complete) {
                throw new InputException(ClusterJobs.DATA_CHANGED);
              }
              return rows;
            });
    // The chunks alone know the ids that are text.
    if (!(request.uses().traces().contains(Uses.Trace.IDS) && scanned.hasTextIds())) {
      scanned.chunks().retire();
    }
    listed.ifPresent(list -> list.links().retire());
    BlockFit.Shape shape = shape(plan, census, steady, onDataRows, counts);
    return new ShardedRegression(request, scanned, shards, plan, shape, notes);
  }

  private BlockFit.Shape shape(
      ShardPlan plan,
      Census census,
      boolean steady,
      boolean onDataRows,
      Later<NavigableMap<Integer, Long>> counts) {
    RowLayout layout = scanned.layout;
    boolean forward =
        request.effects() == Effects.FIXED
            && scanned.setNames.isEmpty()
            && steady
            && !onDataRows
            && layout.root() < 0;
    List<EffectLevels> levels =
        Lists.map(scanned.sets.entrySet(), set -> census.effects(set.getKey(), set.getValue()));
    // Unless W keeps the effects, a regressor's lag depends on the part that they take out of it.
    boolean keepsEffects =
        levels.isEmpty()
            || (!plan.linked()
                && plan.dummies().isEmpty()
                && layout.group() >= 0
                && plan.level() >= 0
                && request.weights().scale() == Scale.ROW
                && census.nests(layout.group(), plan.level()));
    return new BlockFit.Shape(
        (int) scanned.rows(),
        (int) units.units(),
        scanned.periods(),
        request.effects(),
        forward,
        hasWeights,
        layout.group() >= 0,
        levels,
        plan.wideLevels().size(),
        onDataRows
            || scanned.formulas.size() > 1
            || !request.uses().traces().isEmpty()
            || layout.root() >= 0
            || !plan.crossed().isEmpty()
            || (hasWeights && !keepsEffects),
        counts);
  }

  private Shards grouped(ShardBuilder builder) {
    int count = builder.plan().addresses().count();
    int wide = builder.plan().wideGroups().size() * scanned.periods();
    Distributed<Inbox> rows =
        scanned.cluster.deliver(count, List.of(scanned.chunks().flatMap(builder::post)));
    boolean rowScaled = builder.rowScaled();
    Scatter scatter = builder.plan().scatter();
    Distributed<Block> blocks =
        scatter == Scatter.GROUPS
            ? Scattered.withWholeGroups(
                scanned.cluster, rows.flatMap(builder::askAboutGroups), count, rowScaled)
            : rows.flatMap(builder::build);
    Shards shards =
        new Shards(scanned.cluster, blocks.keep(Block.class), count, false, wide, scatter);
    if (wide > 0) {
      ByIndex sizes = WideGroups.sums(shards, List.of(Field.ones()));
      shards.change(shard -> withWholeGroups(shard, sizes, rowScaled));
    }
    return shards;
  }

  private static Block withWholeGroups(Block shard, ByIndex sizes, boolean rowScaled) {
    int[] wide = shard.neighbours().wide();
    return wide.length == 0
        ? shard
        : ShardBuilder.withWholeGroups(
            shard, wide, Indices.of(wide, group -> (int) sizes.at(group)[0]), rowScaled);
  }

  private Shards linked(ShardBuilder builder, LinkList links) {
    ClusterJobs cluster = scanned.cluster;
    Addresses addresses = builder.plan().addresses();
    int count = addresses.count();
    List<Distributed<ShuffleBlock>> senders =
        new ArrayList<>(LinkPost.of(scanned, addresses, links));
    senders.add(scanned.chunks().flatMap(builder::post));
    boolean symmetrize = links.symmetrize();
    Distributed<ShuffleBlock> announced =
        cluster
            .deliver(count, senders)
            .flatMap(own -> LinkedShard.announce(own, builder, symmetrize));
    Distributed<LinkedShard> joined =
        cluster
            .deliver(count, List.of(announced))
            .flatMap(LinkedShard::join)
            .keep(LinkedShard.class);
    Totals found =
        joined.sum(
            "joining the links to the data", (shard, totals) -> totals.merge(shard.findings()));
    links.check().accept(found);
    Distributed<Block> blocks =
        joined.flatMap(each -> each.shard().own() > 0 ? List.of(each.shard()) : List.of());
    Shards shards = new Shards(cluster, blocks, count, true, 0, Scatter.NOTHING);
    if (builder.rowScaled()) {
      Field sums = shards.shared(shards.rowSums(1));
      shards.change(shard -> rowScaled(shard, sums.on(shard)));
    }
    return shards;
  }

  private static Block rowScaled(Block shard, double[] rowSums) {
    SparseRows own = shard.neighbours().links();
    double[] divisors = Vectors.pick(rowSums, own.rowIndices());
    double[] scaled = Vectors.of(divisors.length, p -> own.values()[p] / divisors[p]);
    return shard.with(Neighbours.listed(own.withValues(scaled), shard.neighbours().exports()));
  }
}
