package dev.spscore.benchmark;

import dev.spscore.kernel.Kernels;
import dev.spscore.model.Design;
import dev.spscore.numeric.ShiftedSolver;
import dev.spscore.numeric.Vectors;
import dev.spscore.option.Scheme;
import dev.spscore.resample.Bootstrap;
import dev.spscore.resample.Job;
import dev.spscore.statistic.PreparedTests;
import dev.spscore.statistic.SpatialTest;
import dev.spscore.statistic.TestSelection;
import dev.spscore.testing.RandomCase;
import dev.spscore.weights.SparseWeights;
import dev.spscore.weights.Weights;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/**
 * The nanoseconds for one replication of a prepared bootstrap. jobs/benchmark runs it; it is not a
 * test.
 */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
public class BootstrapBenchmark {
  /** As in the baseline; the same with ids in random order; and with a lag of 0.6. */
  @Param({"lattice", "shuffled", "lagged"})
  public String design;

  /** The root of the number of units. */
  @Param("316")
  public int side;

  @Param({"RR", "WILD"})
  public Scheme scheme;

  /** One, or "default". */
  @Param("lm-error")
  public String test;

  private static final int BATCH = 64;

  private Job.Worker worker;
  private int next;

  @Setup
  public void prepare() {
    int n = side * side;
    Random random = new Random(1);
    double[][] columns = {Vectors.filled(n, 1), normal(n, random), normal(n, random)};
    Weights weights = lattice(random);
    double[] y = Vectors.plus(normal(n, random), 1, Vectors.plus(columns[1], 1, columns[2]));
    Design plain =
        new RandomCase(weights, weights, null, null, columns, y, 1).sample(null).design();
    PreparedTests prepared = new PreparedTests(plain);
    List<SpatialTest> tests =
        TestSelection.choose(
                test.equals("default") ? List.of() : List.of(test), prepared, note -> {})
            .stream()
            .filter(each -> each.isFromSums() || each.id().equals(test))
            .toList();
    double[] response =
        new ShiftedSolver(weights::multiply, design.equals("lagged") ? 0.6 : 0).solve(y);
    worker =
        Bootstrap.prepare(prepared, tests, List.of(scheme))
            .get(0)
            .on(prepared.models().fitsTo(response), 1, Integer.MAX_VALUE)
            .job()
            .newWorker(Kernels.fastest());
  }

  private static double[] normal(int n, Random random) {
    return DoubleStream.generate(random::nextGaussian).limit(n).toArray();
  }

  private Weights lattice(Random random) {
    Weights ordered = RandomCase.lattice(side, 0, true).lag();
    if (!design.equals("shuffled")) {
      return ordered;
    }
    List<Integer> order = new ArrayList<>(IntStream.range(0, side * side).boxed().toList());
    Collections.shuffle(order, random);
    return new SparseWeights(
        ordered
            .listed()
            .rows()
            .renumbered(order.stream().mapToInt(i -> i).toArray(), order.size()));
  }

  @Benchmark
  @OperationsPerInvocation(BATCH)
  public double[] replicate() {
    next += BATCH;
    return worker.run(next - BATCH, next);
  }
}
