package dev.spscore.resample;

import dev.spscore.kernel.Kernel;
import dev.spscore.numeric.RandomStream;
import dev.spscore.statistic.Battery;
import dev.spscore.statistic.Evaluator;
import dev.spscore.statistic.Outcomes;
import dev.spscore.statistic.Responses;
import dev.spscore.support.Background;

/** Evaluates a battery on resampled responses. A row holds one statistic for each test. */
public final class BootstrapJob implements Job {
  private static final long serialVersionUID = 1;

  private final Battery battery;
  private final Resampler resampler;
  private final long seed;
  private final int replications;

  BootstrapJob(Battery battery, Resampler resampler, long seed, int replications) {
    this.battery = battery;
    this.resampler = resampler;
    this.seed = seed;
    this.replications = replications;
  }

  public Battery battery() {
    return battery;
  }

  @Override
  public int replications() {
    return replications;
  }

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
    return battery.scratchBytes();
  }

  @Override
  public Worker newWorker(Kernel kernel) {
    return workerOn(battery.newEvaluator(kernel));
  }

  /** A worker that reuses an evaluator of this job's battery. */
  public Worker workerOn(Evaluator evaluator) {
    long[] keys = new long[evaluator.kernel().lanes()];
    Responses responses = resampler.responses(keys);
    int width = width();
    return new Worker() {
      @Override
      public Kernel kernel() {
        return evaluator.kernel();
      }

      @Override
      public double[] run(int from, int to) {
        double[] rows = new double[(to - from) * width];
        for (int first = from; first < to; first += keys.length) {
          Background.stopIfInterrupted();
          for (int lane = 0; lane < keys.length; lane++) {
            keys[lane] = RandomStream.key(seed, (long) first + lane);
          }
          Outcomes outcomes = evaluator.evaluate(responses);
          for (int lane = 0; lane < keys.length && first + lane < to; lane++) {
            for (int test = 0; test < width; test++) {
              rows[(first - from + lane) * width + test] = outcomes.value(test, lane);
            }
          }
        }
        return rows;
      }
    };
  }
}
