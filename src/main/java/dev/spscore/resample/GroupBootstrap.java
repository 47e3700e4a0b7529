package dev.spscore.resample;

import dev.spscore.engine.Block;
import dev.spscore.engine.Blocks;
import dev.spscore.engine.Field;
import dev.spscore.engine.Later;
import dev.spscore.engine.MemoryBlocks;
import dev.spscore.engine.PerBlock;
import dev.spscore.engine.Scatter;
import dev.spscore.kernel.GroupFlips;
import dev.spscore.kernel.Kernel;
import dev.spscore.model.BlockDesign;
import dev.spscore.model.FittedRows;
import dev.spscore.model.Periods;
import dev.spscore.model.Projection;
import dev.spscore.model.TallBasis;
import dev.spscore.numeric.RandomStream;
import dev.spscore.numeric.Vectors;
import dev.spscore.statistic.MergedTests;
import dev.spscore.support.Background;
import dev.spscore.support.Indices;
import dev.spscore.support.Lists;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The wild bootstrap where groups lie within absorbed levels, in memory and on shards. For shocks
 * e, c = Q'e and T = NWQ, u'u is e'Ne − c'c, and u'Wu is e'NWNe − 2c'T'e + c'Q'WQc. So a
 * replication needs only sums of e.
 *
 * @param inner Q'WQ
 * @param lagFactor the columns of R in MWQ = ZR. The cross-products of MWQ would let a large mean
 *     cancel twice the digits.
 * @param mean Q'y
 */
public record GroupBootstrap(
    MergedTests tests,
    double[][] inner,
    double[][] lagFactor,
    double[] mean,
    PerBlock<GroupFlips> flips)
    implements Serializable {
  /**
   * With fewer rows than this for each regressor, differences such as e'Ne − c'c could lose digits.
   */
  private static final int ROWS_FOR_EACH_COLUMN = 500;

  private static final int LANES = GroupFlips.LANES;

  /**
   * One pass's sums. The rows are Q'e, T'e, e'NWNe and e'Ne, or else Σu⁴ alone; each row has a
   * value for every replication.
   */
  private record Found(double[][] rows) implements Serializable {}

  /**
   * The bootstrap for a fit, or empty where it does not apply to the design or the rows are few.
   */
  public static Optional<GroupBootstrap> of(FittedRows rows, MergedTests tests) {
    Blocks blocks = rows.blocks();
    Projection maker = rows.design().maker();
    int rank = maker.q().size();
    if (!rows.facts().absorbs()
        || blocks.isWhole()
        || !rows.design().isPlain()
        || blocks.haveGhosts()
        || blocks.wideGroups() > 0
        || blocks.scatter() == Scatter.GROUPS
        || maker.width() > rank
        || rows.facts().rowsLeft() < ROWS_FOR_EACH_COLUMN * Math.max(1, rank)) {
      return Optional.empty();
    }
    Later<BlockDesign.Nesting> obstacles = rows.design().nesting();
    List<Field> lagged = blocks.lagged(maker.q(), 1);
    List<Projection.Rest> rests = maker.rest(blocks, lagged).get();
    if (obstacles.get().crossing() > 0 || (tests.needsLagMean() && obstacles.get().uneven() > 0)) {
      return Optional.empty();
    }
    Field shocks = ShardBootstrap.shocks(rows);
    List<Field> columns = Lists.concat(maker.q(), Lists.map(lagged, maker::local));
    return Optional.of(
        new GroupBootstrap(
            tests,
            Vectors.columns(rests, Projection.Rest::coordinates),
            tests.needsLagMean()
                ? TallBasis.of(blocks, Lists.map(rests, Projection.Rest::values)).small()
                : new double[0][],
            rows.response().coordinates(),
            new PerBlock<>(
                block ->
                    new GroupFlips(
                        maker.means(block).levelOfRow(),
                        block.neighbours().groups().membership(),
                        block.neighbours().groups().linkWeights(),
                        shocks.on(block),
                        block.values(columns),
                        rank))));
  }

  private static double[][] rowsOf(GroupFlips.Sums sums) {
    return Vectors.append(sums.along(), sums.form(), sums.squares());
  }

  /**
   * Appends the statistics of the first {@code count} of the 64 replications in one word of signs.
   */
  private void evaluate(double[][] sums, double[] fourths, int count, DoubleConsumer out) {
    int rank = mean.length;
    for (int lane = 0; lane < count; lane++) {
      double[] own = Vectors.row(sums, lane);
      double[] c = Arrays.copyOf(own, rank);
      double[] alongLags = Arrays.copyOfRange(own, rank, 2 * rank);
      // u'WQ.
      double[] lagged = Vectors.plus(alongLags, -1, Vectors.dots(inner, c));
      double[] coordinates = Vectors.plus(mean, 1, c);
      FittedRows.ResidualSums residual =
          new FittedRows.ResidualSums(
              own[2 * rank + 1] - Vectors.squaredNorm(c),
              Double.NaN,
              fourths[lane],
              own[2 * rank] - Vectors.dot(c, alongLags) - Vectors.dot(c, lagged));
      FittedRows.LagSums lag =
          new FittedRows.LagSums(
              Vectors.dot(coordinates, lagged),
              Vectors.squaredNorm(Vectors.combine(lagFactor, coordinates, lagFactor.length)));
      tests
          .evaluate(new MergedTests.Moments(residual, lag, Double.NaN, coordinates))
          .forEach(test -> out.accept(test.value()));
    }
  }

  /** A row of statistics for each replication in {@code signs}, from one pass or two. */
  double[] onShards(Blocks blocks, Signs signs) {
    int words = (signs.count() + LANES - 1) / LANES;
    Found first = blocks.now(Found.class, block -> sums(block, signs, words));
    double[][] fourths =
        tests.needsHigherMoments()
            ? blocks.now(Found.class, block -> fourths(block, signs, words, first)).rows
            : new double[words][LANES];
    DoubleStream.Builder values = DoubleStream.builder();
    for (int word = 0; word < words; word++) {
      evaluate(
          ofWord(first, word),
          fourths[word],
          Math.min(LANES, signs.count() - word * LANES),
          values);
    }
    return values.build().toArray();
  }

  private Found sums(Block block, Signs signs, int words) {
    List<double[]> rows = new ArrayList<>();
    for (int word = 0; word < words; word++) {
      Collections.addAll(rows, rowsOf(flips.on(block).sums(signsOf(block, signs, word))));
    }
    return new Found(rows.toArray(double[][]::new));
  }

  private Found fourths(Block block, Signs signs, int words, Found first) {
    GroupFlips own = flips.on(block);
    return new Found(
        Vectors.columns(
            words, word -> own.fourths(signsOf(block, signs, word), ofWord(first, word))));
  }

  private long[] signsOf(Block block, Signs signs, int word) {
    return Indices.lookUp(signs.words(block, word * LANES), flips.on(block).order());
  }

  private double[][] ofWord(Found sums, int word) {
    int width = 2 * mean.length + 2;
    return Arrays.copyOfRange(sums.rows, word * width, (word + 1) * width);
  }

  /** The job for data in memory, where the signs follow the units' order. */
  public Job job(MemoryBlocks blocks, Periods periods, long seed, int replications) {
    int[] unitOfRow = periods.unitOfRow();
    List<Piece> pieces =
        blocks.map(
            block ->
                new Piece(
                    flips.on(block),
                    Indices.of(flips.on(block).order(), row -> unitOfRow[(int) block.ids()[row]])));
    return new InMemory(this, pieces, periods.units(), periods.rows(), seed, replications);
  }

  /** A block, with the unit of each of its rows. */
  private record Piece(GroupFlips flips, int[] units) implements Serializable {}

  private record InMemory(
      GroupBootstrap bootstrap,
      List<Piece> pieces,
      int units,
      int rows,
      long seed,
      int replications)
      implements Job {
    @Override
    public int width() {
      return bootstrap.tests.tests().size();
    }

    @Override
    public double nanosPerReplication() {
      return 500
          + rows
              * (0.5 + 0.15 * bootstrap.mean.length)
              * (bootstrap.tests.needsHigherMoments() ? 2 : 1);
    }

    @Override
    public long scratchBytes() {
      return (long) Long.BYTES * units;
    }

    @Override
    public int batch() {
      return LANES;
    }

    @Override
    public Worker newWorker(Kernel kernel) {
      long[] signs = new long[(units + LANES - 1) / LANES * LANES];
      return new Worker() {
        @Override
        public Kernel kernel() {
          return kernel;
        }

        @Override
        public double[] run(int from, int to) {
          DoubleStream.Builder values = DoubleStream.builder();
          for (int first = from; first < to; first += LANES) {
            Background.stopIfInterrupted();
            long start = first;
            long[] keys = Indices.longs(LANES, lane -> RandomStream.key(seed, start + lane));
            Resampler.Wild.signWords(keys, signs);
            runWord(signs, Math.min(LANES, to - first), values);
          }
          return values.build().toArray();
        }
      };
    }

    private void runWord(long[] signs, int count, DoubleConsumer out) {
      double[][] sums = new double[2 * bootstrap.mean.length + 2][LANES];
      for (Piece piece : pieces) {
        double[][] own = rowsOf(piece.flips.sums(Indices.lookUp(signs, piece.units)));
        IntStream.range(0, sums.length).forEach(row -> Vectors.addScaled(sums[row], 1, own[row]));
      }
      double[] fourths = new double[LANES];
      for (Piece piece : bootstrap.tests.needsHigherMoments() ? pieces : List.<Piece>of()) {
        Vectors.addScaled(
            fourths, 1, piece.flips.fourths(Indices.lookUp(signs, piece.units), sums));
      }
      bootstrap.evaluate(sums, fourths, count, out);
    }
  }
}
