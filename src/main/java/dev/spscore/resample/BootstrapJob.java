package dev.spscore.resample;

import dev.spscore.kernel.Kernel;
import dev.spscore.likelihood.RelaxedMechanism;
import dev.spscore.numeric.RandomStream;
import dev.spscore.statistic.Battery;
import dev.spscore.statistic.Evaluator;
import dev.spscore.statistic.Outcomes;
import dev.spscore.statistic.Responses;
import dev.spscore.support.Background;
import dev.spscore.support.Indices;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;

/** Evaluates a battery on resampled responses. A row holds one statistic for each test. */
public record BootstrapJob(Battery battery, Resampler resampler, long seed, int replications)
    implements Job {
  @Override
  public int width() {
    return battery.tests().size();
  }

  @Override
  public double nanosPerReplication() {
    return battery.nanosPerResponse();
  }

  @Override
  public long scratchBytes() {
    if (flipped().isPresent()) {
      return (long) Long.BYTES * flipped().get().residuals().length;
    }
    return battery.scratchBytes(resampler.responses(new long[1]))
        + solved().map(RelaxedMechanism::scratchBytes).orElse(0L);
  }

  @Override
  public int batch() {
    return flipped().isPresent()
        ? Long.SIZE
        : solved().isPresent() || battery.runsSideBySide() ? Kernel.MOST_LANES : 1;
  }

  /** The wild shocks, if the tests need only their signs. */
  private Optional<Resampler.Wild> flipped() {
    return battery.takesSigns()
            && resampler instanceof Resampler.AboutFit about
            && about.shocks() instanceof Resampler.Wild wild
        ? Optional.of(wild)
        : Optional.empty();
  }

  /**
   * The model's mechanism, if it makes responses side by side for tests that take one at a time.
   */
  private Optional<RelaxedMechanism> solved() {
    return resampler instanceof Resampler.Transformed model
            && model.mechanism() instanceof RelaxedMechanism relaxed
        ? Optional.of(relaxed)
        : Optional.empty();
  }

  @Override
  public Worker newWorker(Kernel kernel) {
    return flipped()
        .map(wild -> flipping(wild, kernel))
        .orElseGet(() -> workerOn(battery.newEvaluator(kernel), kernel));
  }

  private Worker flipping(Resampler.Wild wild, Kernel kernel) {
    long[] keys = new long[Long.SIZE];
    long[] signs =
        new long[(Indices.range(wild.unitOfRow()) + Long.SIZE - 1) / Long.SIZE * Long.SIZE];
    Function<long[], Outcomes> tests =
        battery.forSigns(
            ((Resampler.AboutFit) resampler).coordinates(), wild.residuals(), wild.unitOfRow());
    return worker(
        kernel,
        keys,
        () -> {
          Resampler.Wild.signWords(keys, signs);
          return tests.apply(signs)::copyLane;
        });
  }

  /** A worker that reuses an evaluator of this job's battery. */
  public Worker workerOn(Evaluator evaluator, Kernel offered) {
    Kernel kernel = solved().isPresent() ? offered : evaluator.kernel();
    long[] keys = new long[kernel.lanes()];
    Responses responses = resampler.responses(keys);
    if (solved().isEmpty()) {
      return worker(kernel, keys, () -> evaluator.evaluate(responses)::copyLane);
    }
    int rows = solved().get().rows();
    double[] block = new double[rows * keys.length];
    return worker(
        kernel,
        keys,
        () -> {
          responses.fill(kernel, 0, rows, block, 0);
          return (lane, out, at) ->
              evaluator.evaluate(Responses.ofLane(block, keys.length, lane)).copyLane(0, out, at);
        });
  }

  /** The finished replications for the current keys, one in each lane. */
  @FunctionalInterface
  private interface Batch {
    void write(int lane, double[] rows, int at);
  }

  private Worker worker(Kernel kernel, long[] keys, Supplier<Batch> next) {
    int width = width();
    return new Worker() {
      @Override
      public Kernel kernel() {
        return kernel;
      }

      @Override
      public double[] run(int from, int to) {
        double[] rows = new double[(to - from) * width];
        for (int first = from; first < to; first += keys.length) {
          Background.stopIfInterrupted();
          for (int lane = 0; lane < keys.length; lane++) {
            keys[lane] = RandomStream.key(seed, (long) first + lane);
          }
          Batch batch = next.get();
          for (int lane = 0; lane < keys.length && first + lane < to; lane++) {
            batch.write(lane, rows, (first - from + lane) * width);
          }
        }
        return rows;
      }
    };
  }
}
