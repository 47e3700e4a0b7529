package dev.spscore.benchmark;

import dev.spscore.formula.Formula;
import dev.spscore.io.InputFile;
import dev.spscore.io.LocalStorage;
import dev.spscore.io.ReadOptions;
import dev.spscore.io.table.Tables;
import dev.spscore.io.weights.WeightsFiles;
import dev.spscore.model.Sample;
import dev.spscore.option.Scale;
import dev.spscore.option.Scheme;
import dev.spscore.resample.Bootstrap;
import dev.spscore.resample.Job;
import dev.spscore.resample.LocalRunner;
import dev.spscore.resample.Progress;
import dev.spscore.sample.LinkOptions;
import dev.spscore.sample.ListedWeights;
import dev.spscore.sample.SampleInputs;
import dev.spscore.sample.Samples;
import dev.spscore.sample.Uses;
import dev.spscore.sample.WeightsSource;
import dev.spscore.statistic.PreparedTests;
import dev.spscore.statistic.SpatialTest;
import dev.spscore.statistic.TestSelection;
import dev.spscore.support.Text;
import java.util.List;
import java.util.function.Function;

/**
 * Prints the nanoseconds for one unit and replication of the rr bootstrap on a queen lattice, as
 * the best of several runs. jobs/benchmark calls it; it is not a test.
 *
 * <p>Arguments: the folder with lattice.csv and lattice.gal, the replications, the tests.
 */
public final class BootstrapBenchmark {
  private static final int RUNS = 6;

  private BootstrapBenchmark() {}

  public static void main(String[] arguments) {
    Sample sample = lattice(arguments[0]);
    int replications = Integer.parseInt(arguments[1]);
    PreparedTests prepared = new PreparedTests(sample.design());
    List<SpatialTest> tests =
        TestSelection.choose(List.of(arguments).subList(2, arguments.length), prepared, note -> {});
    Job job =
        Bootstrap.prepare(prepared, tests, List.of(Scheme.RR))
            .get(0)
            .on(prepared.models().fitsTo(sample.scaledResponse()), 1, replications)
            .job();
    double best = Double.POSITIVE_INFINITY;
    for (int run = 0; run < RUNS; run++) {
      long start = System.nanoTime();
      new LocalRunner(0)
          .run(List.of(job), new Progress(line -> {}, replications, 1), (rows, index) -> {});
      best =
          Math.min(
              best, (double) (System.nanoTime() - start) / replications / sample.design().rows());
    }
    System.out.println(Text.fixed(best, 3));
  }

  private static Sample lattice(String folder) {
    Function<String, InputFile> file =
        name -> new InputFile(new LocalStorage(), folder + "/" + name, ReadOptions.DETECT);
    WeightsSource weights =
        new ListedWeights(
            "lattice",
            notes -> WeightsFiles.read(file.apply("lattice.gal"), null, null, notes),
            LinkOptions.DEFAULT);
    return Samples.build(
        new SampleInputs(
            (wanted, notes) -> Tables.read(file.apply("lattice.csv"), wanted, notes),
            Formula.parse("y ~ x1 + x2"),
            "id",
            null,
            null,
            false,
            List.of(),
            new SampleInputs.Scaled(weights, Scale.ROW),
            null,
            Uses.NONE));
  }
}
