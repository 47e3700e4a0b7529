package dev.spscore.api;

import dev.spscore.io.ReadOptions;
import dev.spscore.sample.Samples;
import dev.spscore.simulate.Checkpoint;
import dev.spscore.simulate.Setting;
import dev.spscore.simulate.Simulator;
import dev.spscore.simulate.StudyFile;
import dev.spscore.simulate.StudyPlan;
import dev.spscore.simulate.StudyResult;
import dev.spscore.spark.Platform;
import dev.spscore.support.Text;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A Monte Carlo study. Its keys are those of a study file, which docs/simulation.md lists.
 * Immutable: each method returns a new study.
 */
public final class Study {
  private final Function<Platform, StudyPlan> plan;
  private final @Nullable Regression own;
  private final @Nullable String checkpoint;

  private Study(
      Function<Platform, StudyPlan> plan, @Nullable Regression own, @Nullable String checkpoint) {
    this.plan = plan;
    this.own = own;
    this.checkpoint = checkpoint;
  }

  /** A study with nothing set yet. */
  public static Study create() {
    return new Study(platform -> StudyPlan.EMPTY, null, null);
  }

  /** A YAML study, on the local disk or at a Hadoop path. */
  public static Study fromFile(String path) {
    return new Study(
        platform -> StudyFile.read(platform.file(path, ReadOptions.DETECT)), null, null);
  }

  /** Sets a key in every cell. Several values make an axis, unless the key takes a list. */
  public Study set(String key, String... values) {
    Setting setting = Setting.named(key);
    List<String> texts = List.of(values);
    return new Study(plan.andThen(before -> before.with(setting, texts)), own, checkpoint);
  }

  /** As {@link #set(String, String...)}, with numbers. */
  public Study set(String key, double... values) {
    return set(key, Arrays.stream(values).mapToObj(Text::exact).toArray(String[]::new));
  }

  /** Takes X and W from a regression, and β and σ from its least-squares fit. */
  public Study withDesign(Regression regression) {
    return new Study(plan, regression, checkpoint);
  }

  /** Keeps finished cells in that folder, and resumes from it. */
  public Study withCheckpoint(String folder) {
    return new Study(plan, own, folder);
  }

  StudyResult run(Platform platform, Consumer<String> progress) {
    StudyPlan read = plan.apply(platform);
    return new Simulator(read, own == null ? null : Samples.build(own.request(platform)))
        .run(
            platform,
            progress,
            checkpoint == null ? null : new Checkpoint(platform.storage(checkpoint), checkpoint));
  }
}
