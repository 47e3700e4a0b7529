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
import java.util.function.ObjLongConsumer;
import org.jspecify.annotations.Nullable;

/** Runs a study. Every cell is checked and prepared before any replication starts. */
public final class Simulator {
  private static final double MOST_NUMBERS_IN_A_CELL = 2.5e8;

  private final StudyPlan plan;
  private final @Nullable Sample own;
  private final Set<String> notes = new LinkedHashSet<>();
  private final List<Cell> cells = new ArrayList<>();
  // The cells' experiments, and then the experiments that only supply critical values.
  private final List<Experiment> experiments = new ArrayList<>();
  private final Map<String, List<Integer>> byScenario = new HashMap<>();

  private record Cell(Map<String, Object> labels, Alternative alternative) {}

  public static StudyResult simulate(
      Request.Simulate request, Inputs inputs, Runner runner, Consumer<String> progress) {
    StudyPlan plan =
        request.file() == null
            ? StudyPlan.EMPTY
            : StudyFile.read(inputs.file(request.file(), ReadOptions.DETECT));
    plan = plan.with(request.settings());
    String folder = request.checkpoint();
    Sample own = request.design() == null ? null : request.design().read(inputs);
    Simulator current = new Simulator(plan, own);
    if (folder == null) {
      return current.run(runner, progress, null);
    }
    Checkpoint checkpoint = new Checkpoint(inputs.storage(folder), folder);
    Simulator resumed = checkpoint.fingerprint().map(current::asReleased).orElse(current);
    return resumed.run(runner, progress, checkpoint);
  }

  /**
   * This study with the default tests of the release that gave the fingerprint, if an earlier
   * release did.
   */
  private Simulator asReleased(String fingerprint) {
    if (fingerprint.equals(fingerprint())) {
      return this;
    }
    for (int known : Catalogue.RELEASED_SIZES) {
      Simulator earlier = new Simulator(plan, own, known);
      if (earlier.fingerprint().equals(fingerprint)) {
        earlier.notes.add(
            "The checkpoint is from a release with fewer tests, and the study keeps to those. Use a new folder to add the others.");
        return earlier;
      }
    }
    return this;
  }

  /** Prepares the plan's cells, on the user's own X and W if a sample is given. */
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
              design -> own == null ? new DrawnDesign(design).draw() : FixedDesign.of(own, design));
      Scenario scenario = Scenario.of(fixed, settings);
      add(Experiment.of(scenario, settings, knownTests, notes::add));
      cells.add(new Cell(labels(scenario, settings), settings.testRequest().alternative()));
    }
    List.copyOf(experiments).forEach(this::addNulls);
  }

  /**
   * Adds experiments under the null for each of the experiment's tests that no experiment runs
   * under its null yet.
   */
  private void addNulls(Experiment experiment) {
    Scenario scenario = experiment.scenario();
    Map<Dependence, List<SpatialTest>> lacking = new LinkedHashMap<>();
    for (SpatialTest test : experiment.tests()) {
      if (nullFor(experiment, test).isEmpty()) {
        Dependence underNull = scenario.dependence().underNullOf(test);
        lacking.computeIfAbsent(underNull, key -> new ArrayList<>()).add(test);
      }
    }
    int count = experiment.replications();
    lacking.forEach(
        (underNull, tests) ->
            add(new Experiment(scenario.with(underNull), tests, count, 0, List.of(), List.of())));
  }

  private void add(Experiment experiment) {
    String scenario = experiment.scenario().text();
    byScenario.computeIfAbsent(scenario, key -> new ArrayList<>()).add(experiments.size());
    experiments.add(experiment);
  }

  /**
   * The index of an experiment that runs the test under its null, on the same design and with as
   * many replications.
   */
  private Optional<Integer> nullFor(Experiment experiment, SpatialTest test) {
    Scenario scenario = experiment.scenario();
    String underNull = scenario.with(scenario.dependence().underNullOf(test)).text();
    for (int index : byScenario.getOrDefault(underNull, List.of())) {
      Experiment other = experiments.get(index);
      if (other.replications() == experiment.replications() && other.tests().contains(test)) {
        return Optional.of(index);
      }
    }
    return Optional.empty();
  }

  private static Map<String, Object> labels(Scenario scenario, Settings settings) {
    Map<String, Object> labels = new LinkedHashMap<>(scenario.fixed().labels());
    labels.put("errors", scenario.errors().label());
    if (settings.has(Setting.EFFECT_LAW)) {
      labels.put("effect_law", scenario.effectLaw().label());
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
    for (Setting key : Lists.filter(List.of(Setting.SHOCK, Setting.CONTEXT), settings::has)) {
      labels.put(Names.of(key), settings.number(key, 0));
    }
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
      for (int at = 0; at < rows.length; at++) {
        rows[at] = checkpoint.load(fingerprint, at, (int) sizes[at], notes::add).orElse(null);
      }
    }
    int[] pending = Indices.where(rows.length, index -> rows[index] == null);
    if (checkpoint != null && pending.length < rows.length) {
      String finished = (rows.length - pending.length) + " of " + Text.count(rows.length, "cell");
      progress.accept("Resuming from " + checkpoint.folder() + ": " + finished + " were finished.");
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
    List<TestPerformance> tests = new ArrayList<>();
    for (SpatialTest test : experiment.tests()) {
      int other = nullFor(experiment, test).orElseThrow();
      int column = experiments.get(other).tests().indexOf(test);
      Draws underNull = Draws.column(rows[other], jobs.get(other).width(), column);
      NullLaw law = experiment.scenario().fixed().prepared().law(test);
      Alternative side = law.side(cells.get(index).alternative);
      tests.add(
          new SizeAndPower(jobs.get(index), rows[index], law, side)
              .of(experiment, test, underNull));
    }
    return new CellResult(cells.get(index).labels, experiment.replications(), List.copyOf(tests));
  }

  private void noteFailures(List<CellResult> results) {
    Map<String, Long> counts = new LinkedHashMap<>();
    ObjLongConsumer<String> count = (what, more) -> counts.merge(what, more, Long::sum);
    String where = "Replications in which ";
    for (TestPerformance test : results.stream().flatMap(cell -> cell.tests().stream()).toList()) {
      count.accept(
          where + test.test() + " was undefined, and which its figures leave out", test.failed());
      for (BootstrapPerformance bootstrap : test.bootstraps()) {
        String name = "the " + Names.of(bootstrap.scheme()) + " bootstrap of " + test.test();
        count.accept(where + name + " gave no p-value", bootstrap.failed());
        count.accept(where + name + " fell back to rr", bootstrap.fellBack());
        count.accept("Draws of " + name + " that failed", bootstrap.failedDraws());
      }
    }
    counts.values().removeIf(total -> total == 0);
    counts.forEach((what, total) -> notes.add(what + ": " + Text.whole(total) + "."));
  }

  /** A digest of the experiments and of the user's data. It is part of the checkpoint format. */
  private String fingerprint() {
    try {
      MessageDigest digest = MessageDigest.getInstance("SHA-256");
      for (Experiment experiment : experiments) {
        digest.update((experiment.text() + "\n").getBytes(StandardCharsets.UTF_8));
      }
      for (double[] column : own == null ? List.<double[]>of() : identifying(own)) {
        ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES * column.length);
        bytes.asDoubleBuffer().put(column);
        digest.update(bytes);
      }
      return HexFormat.of().formatHex(digest.digest());
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("Every JVM has SHA-256", e);
    }
  }

  /** The numbers of the user's data that the fingerprint covers, in its order. */
  private static List<double[]> identifying(Sample own) {
    Design design = own.design();
    List<double[]> data = new ArrayList<>(List.of(design.specification().regressors().columns()));
    data.add(own.response());
    // A product with a fixed vector changes with any weight, whatever form W is held in.
    double[] probe = RandomStream.uniform(0, design.rows());
    data.add(design.lagWeights().times(probe));
    data.add(design.errorWeights().times(probe));
    if (design.absorbs() || !design.periods().isBalanced()) {
      data.add(Vectors.of(design.unitOfRow(), unit -> unit));
      for (EffectSet set : design.specification().effectSets()) {
        data.add(Vectors.of(set.levelOfRow(), level -> level));
      }
    }
    return Lists.concat(data, List.of(design.varianceColumns()));
  }
}
