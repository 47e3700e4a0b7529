package dev.spscore.api;

import dev.spscore.request.RegressionRequest;
import dev.spscore.request.Request;
import dev.spscore.request.Setting;
import dev.spscore.support.Text;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A Monte Carlo study. Its keys are those of a study file, which docs/simulation.md lists.
 * Immutable: each method returns a new study.
 */
public final class Study {
  private final Request.Simulate request;

  private Study(
      @Nullable String file,
      Map<Setting, List<String>> settings,
      @Nullable RegressionRequest design,
      @Nullable String checkpoint) {
    request = new Request.Simulate(file, settings, design, checkpoint);
  }

  /** A study with nothing set yet. */
  public static Study create() {
    return new Study(null, Map.of(), null, null);
  }

  /** A YAML study, on the local disk or at a Hadoop path. */
  public static Study fromFile(String path) {
    return new Study(path, Map.of(), null, null);
  }

  /** Sets a key in every cell. Several values make an axis, unless the key takes a list. */
  public Study set(String key, String... values) {
    Map<Setting, List<String>> settings = new LinkedHashMap<>(request.settings());
    settings.put(Setting.named(key), List.of(values));
    return new Study(request.file(), settings, request.design(), request.checkpoint());
  }

  /** Sets a key to numbers, as {@link #set(String, String...)} sets it to text. */
  public Study set(String key, double... values) {
    return set(key, Arrays.stream(values).mapToObj(Text::exact).toArray(String[]::new));
  }

  /** Takes X and W from a regression, and β and σ from its least-squares fit. */
  public Study withDesign(Regression regression) {
    return new Study(
        request.file(), request.settings(), regression.request(), request.checkpoint());
  }

  /** Keeps finished cells in the given folder, and resumes from it. */
  public Study withCheckpoint(String folder) {
    return new Study(request.file(), request.settings(), request.design(), folder);
  }

  Request.Simulate request() {
    return request;
  }
}
