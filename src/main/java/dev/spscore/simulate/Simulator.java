package dev.spscore.simulate;

import dev.spscore.InputException;
import dev.spscore.absorb.EffectSet;
import dev.spscore.io.ReadOptions;
import dev.spscore.model.Design;
import dev.spscore.model.Sample;
import dev.spscore.numeric.RandomStream;
import dev.spscore.numeric.Vectors;
import dev.spscore.option.Alternative;
import dev.spscore.request.Inputs;
import dev.spscore.request.Request;
import dev.spscore.request.Setting;
import dev.spscore.resample.Draws;
import dev.spscore.resample.Progress;
import dev.spscore.resample.Runner;
import dev.spscore.result.BootstrapPerformance;
import dev.spscore.result.CellResult;
import dev.spscore.result.Execution;
import dev.spscore.result.TestPerformance;
import dev.spscore.statistic.Catalogue;
import dev.spscore.statistic.NullLaw;
import dev.spscore.statistic.SpatialTest;
import dev.spscore.support.Heap;
import dev.spscore.support.Indices;
import dev.spscore.support.Lists;
import dev.spscore.support.Names;
import dev.spscore.support.Text;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.ObjIntConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Runs a study. Every cell is checked and prepared before any replication starts. */
public final class Simulator {
  private static final double MOST_NUMBERS_IN_A_CELL = 2.5e8;

  private final StudyPlan plan;
  private final @Nullable Sample own;
  private final Set<String> notes = new LinkedHashSet<>();
  private final List<Cell> cells = new ArrayList<>();
  // The cells' experiments, and then those that only supply critical values.
  private final List<Experiment> experiments = new ArrayList<>();
  private final Map<String, List<Integer>> byScenario = new HashMap<>();

  private record Cell(Map<String, Object> labels, Alternative alternative) {}

  public static StudyResult simulate(
      Request.Simulate request, Inputs inputs, Runner runner, Consumer<String> progress) {
    StudyPlan plan =
        request.file() == null
            ? StudyPlan.EMPTY
            : StudyFile.read(inputs.file(request.file(), ReadOptions.DETECT));
    for (Map.Entry<Setting, List<String>> setting : request.settings().entrySet()) {
      plan = plan.with(setting.getKey(), setting.getValue());
    }
    String folder = request.checkpoint();
    Sample own = request.design() == null ? null : request.design().read(inputs);
    Simulator current = new Simulator(plan, own);
    if (folder == null) {
      return current.run(runner, progress, null);
    }
    Checkpoint checkpoint = new Checkpoint(inputs.storage(folder), folder);
    return checkpoint
        .fingerprint()
        .filter(stored -> !stored.equals(current.fingerprint()))
        .flatMap(current::asReleased)
        .orElse(current)
        .run(runner, progress, checkpoint);
  }

  /** The same study with the default tests of the earlier release that gave that fingerprint. */
  private Optional<Simulator> asReleased(String fingerprint) {
    for (int known : Catalogue.RELEASED_SIZES) {
      Simulator earlier = new Simulator(plan, own, known);
      if (earlier.fingerprint().equals(fingerprint)) {
        earlier.notes.add(
            "The checkpoint is from a release with fewer tests, and the study keeps to those. Use a new folder to add the others.");
        return Optional.of(earlier);
      }
    }
    return Optional.empty();
  }

  /** On the user's own X and W if a sample is given. */
  Simulator(StudyPlan plan, @Nullable Sample own) {
    this(plan, own, Integer.MAX_VALUE);
  }

  private Simulator(StudyPlan plan, @Nullable Sample own, int knownTests) {
    this.plan = plan;
    this.own = own;
    if (own != null) {
      notes.addAll(own.notes());
    }
    Map<Settings, FixedDesign> populations = new HashMap<>();
    for (Settings settings : plan.cells()) {
      FixedDesign fixed =
          populations.computeIfAbsent(
              FixedDesign.designOf(settings),
              design -> own == null ? FixedDesign.draw(design) : FixedDesign.of(own, design));
      Scenario scenario = Scenario.of(fixed, settings);
      add(Experiment.of(scenario, settings, knownTests, notes::add));
      cells.add(new Cell(labels(scenario, settings), settings.testRequest().alternative()));
    }
    for (Experiment experiment : List.copyOf(experiments)) {
      Map<Dependence, List<SpatialTest>> lacking = new LinkedHashMap<>();
      experiment.tests().stream()
          .filter(test -> nullFor(experiment, test).isEmpty())
          .forEach(
              test ->
                  lacking
                      .computeIfAbsent(
                          experiment.scenario().dependence().underNullOf(test),
                          key -> new ArrayList<>())
                      .add(test));
      lacking.forEach(
          (dependence, tests) ->
              add(
                  new Experiment(
                      experiment.scenario().with(dependence),
                      tests,
                      experiment.replications(),
                      0,
                      List.of(),
                      List.of())));
    }
  }

  private void add(Experiment experiment) {
    byScenario
        .computeIfAbsent(experiment.scenario().text(), key -> new ArrayList<>())
        .add(experiments.size());
    experiments.add(experiment);
  }

  /** The experiment that has this test under its null, on the same design and as many times. */
  private Optional<Integer> nullFor(Experiment experiment, SpatialTest test) {
    Scenario scenario = experiment.scenario();
    return byScenario
        .getOrDefault(scenario.with(scenario.dependence().underNullOf(test)).text(), List.of())
        .stream()
        .filter(
            index ->
                experiments.get(index).replications() == experiment.replications()
                    && experiments.get(index).tests().contains(test))
        .findFirst();
  }

  private static Map<String, Object> labels(Scenario scenario, Settings settings) {
    Map<String, Object> labels = new LinkedHashMap<>(scenario.fixed().labels());
    labels.put("errors", scenario.errors().text());
    if (settings.has(Setting.EFFECT_LAW)) {
      labels.put("effect_law", scenario.effectLaw().text());
    }
    if (settings.has(Setting.BETA)) {
      labels.put("beta", String.join(" ", settings.list(Setting.BETA)));
    }
    labels.put("sigma", scenario.sigma());
    labels.put("process", Names.of(Dependence.Kind.of(settings)));
    Dependence dependence = scenario.dependence();
    labels.put("lag", dependence.lag());
    if (labels.containsKey("periods")) {
      labels.put("effect_error", dependence.effectError());
    }
    labels.put("error", dependence.error());
    labels.put("variance_ratio", dependence.spillover() + dependence.effectRatio());
    labels.put("alternative", settings.text(Setting.ALTERNATIVE, "two-sided"));
    labels.put("seed", scenario.seed());
    return Collections.unmodifiableMap(labels);
  }

  private StudyResult run(
      Runner runner, Consumer<String> progress, @Nullable Checkpoint checkpoint) {
    List<SimulationJob> jobs = Lists.map(experiments, SimulationJob::new);
    double[] sizes = Vectors.of(jobs, job -> (double) job.replications() * job.width());
    if (Vectors.largestMagnitude(sizes) > MOST_NUMBERS_IN_A_CELL) {
      throw new InputException(
          "A cell's replications would give more than the limit of 250 million numbers. Ask for fewer replications or tests.");
    }
    Heap.require(12 * Vectors.sum(sizes), "Keeping the study's replications");
    double[][] rows = new double[jobs.size()][];
    String fingerprint = checkpoint == null ? "" : fingerprint();
    if (checkpoint != null) {
      checkpoint.open(fingerprint);
      Arrays.setAll(
          rows,
          index ->
              checkpoint.load(fingerprint, index, (int) sizes[index], notes::add).orElse(null));
    }
    int[] pending = Indices.where(rows.length, index -> rows[index] == null);
    if (checkpoint != null && pending.length < rows.length) {
      progress.accept(
          "Resuming from %s: %s of %s were finished."
              .formatted(
                  checkpoint.folder(),
                  rows.length - pending.length,
                  Text.count(rows.length, "cell")));
    }
    List<SimulationJob> left = Lists.of(pending, jobs::get);
    ObjIntConsumer<double[]> keep =
        (finished, position) -> {
          rows[pending[position]] = finished;
          if (checkpoint != null) {
            checkpoint.save(fingerprint, pending[position], finished);
          }
        };
    Optional<Execution> execution =
        left.isEmpty()
            ? Optional.empty()
            : Optional.of(runner.run(left, Progress.of(progress, left), keep));
    execution.ifPresent(ran -> notes.addAll(ran.notes()));
    List<CellResult> results = Lists.of(cells.size(), index -> summarize(index, jobs, rows));
    noteFailures(results);
    return new StudyResult(plan.title(), results, execution, List.copyOf(notes));
  }

  private CellResult summarize(int index, List<SimulationJob> jobs, double[][] rows) {
    Experiment experiment = experiments.get(index);
    Dependence dependence = experiment.scenario().dependence();
    List<TestPerformance> tests = new ArrayList<>();
    for (SpatialTest test : experiment.tests()) {
      int other = nullFor(experiment, test).orElseThrow();
      Draws underNull =
          Draws.column(
              rows[other], jobs.get(other).width(), experiments.get(other).tests().indexOf(test));
      NullLaw law = experiment.scenario().fixed().prepared().law(test);
      tests.add(
          new SizeAndPower(jobs.get(index), rows[index], law, cells.get(index).alternative)
              .of(experiment, test, dependence.equals(dependence.underNullOf(test)), underNull));
    }
    return new CellResult(cells.get(index).labels, experiment.replications(), List.copyOf(tests));
  }

  private void noteFailures(List<CellResult> results) {
    Map<String, Long> counts = new LinkedHashMap<>();
    for (TestPerformance test : results.stream().flatMap(cell -> cell.tests().stream()).toList()) {
      counts.merge(
          "Replications in which "
              + test.test()
              + " was undefined, and which its figures leave out",
          (long) test.failed(),
          Long::sum);
      for (BootstrapPerformance bootstrap : test.bootstraps()) {
        String name = "the " + Names.of(bootstrap.scheme()) + " bootstrap of " + test.test();
        counts.merge(
            "Replications in which " + name + " gave no p-value",
            (long) bootstrap.failed(),
            Long::sum);
        counts.merge(
            "Replications in which " + name + " fell back to rr",
            (long) bootstrap.fellBack(),
            Long::sum);
        counts.merge("Draws of " + name + " that failed", bootstrap.failedDraws(), Long::sum);
      }
    }
    counts.forEach(
        (what, count) -> {
          if (count > 0) {
            notes.add(what + ": " + Text.whole(count) + ".");
          }
        });
  }

  /** A digest of the experiments and of the user's data. It is part of the checkpoint format. */
  private String fingerprint() {
    try {
      MessageDigest digest = MessageDigest.getInstance("SHA-256");
      experiments.forEach(
          experiment -> digest.update((experiment.text() + "\n").getBytes(StandardCharsets.UTF_8)));
      if (own != null) {
        Design design = own.design();
        // A product with a fixed vector changes with any weight, whatever form W is held in.
        double[] probe = RandomStream.uniform(0, design.rows());
        double[][] data =
            Vectors.append(
                design.specification().regressors().columns(),
                own.response(),
                design.lagWeights().times(probe),
                design.errorWeights().times(probe));
        if (design.absorbs() || !design.periods().isBalanced()) {
          Stream<int[]> codes =
              Stream.concat(
                  Stream.of(design.unitOfRow()),
                  design.specification().effectSets().stream().map(EffectSet::levelOfRow));
          data =
              Vectors.append(
                  data,
                  codes
                      .map(each -> Arrays.stream(each).asDoubleStream().toArray())
                      .toArray(double[][]::new));
        }
        for (double[] column : Vectors.append(data, design.varianceColumns())) {
          ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES * column.length);
          bytes.asDoubleBuffer().put(column);
          digest.update(bytes);
        }
      }
      return HexFormat.of().formatHex(digest.digest());
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("Every JVM has SHA-256", e);
    }
  }
}
