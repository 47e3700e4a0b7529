package dev.spscore.api;

import dev.spscore.numeric.RandomStream;
import dev.spscore.option.Alternative;
import dev.spscore.option.Scheme;
import dev.spscore.report.CallText;
import dev.spscore.request.Request;
import dev.spscore.request.TestRequest;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Which tests to run, and how. Immutable: each {@code with} method returns new options. */
public final class DiagnoseOptions {

  private List<String> tests = List.of();
  private Alternative alternative = Alternative.TWO_SIDED;
  private int replications;
  private List<String> bootstrapTests = List.of();
  private @Nullable Scheme scheme;
  private long seed = RandomStream.DEFAULT_SEED;
  private double level = 0.05;
  private List<Double> bands = List.of();

  private boolean plots = true;

  private RowWishes rows = RowWishes.NONE;
  private CallText call = CallText.JAVA;

  private DiagnoseOptions() {}

  /** The default options: the usual tests for the data, two-sided at 5%, with no bootstrap. */
  public static DiagnoseOptions defaults() {
    return new DiagnoseOptions();
  }

  /** The tests to run, by name, such as {@code slm-error}, or {@code all}. */
  public DiagnoseOptions withTests(String... names) {
    return copy(changed -> changed.tests = List.of(names));
  }

  public DiagnoseOptions withAlternative(Alternative side) {
    return copy(changed -> changed.alternative = side);
  }

  /** The number of bootstrap replications; zero for none. */
  public DiagnoseOptions withBootstrap(int count) {

    return copy(changed -> changed.replications = count);
  }

  /** Narrows the bootstrap to some of the tests. */
  public DiagnoseOptions withBootstrapTests(String... names) {
    return copy(changed -> changed.bootstrapTests = List.of(names));
  }

  /**
   * The bootstrap's scheme. One that is named here is never swapped for another. The default is uu,
   * falling back to rr.
   */
  public DiagnoseOptions withScheme(Scheme chosen) {
    return copy(changed -> changed.scheme = chosen);
  }

  public DiagnoseOptions withSeed(long chosen) {
    return copy(changed -> changed.seed = chosen);
  }

  /** The significance level of the conclusion. */
  public DiagnoseOptions withLevel(double chosen) {

    return copy(changed -> changed.level = chosen);
  }

  /**
   * Adds a test for each band of distances, from zero to the first bound, from there to the next,
   * and so on.
   */
  public DiagnoseOptions withCorrelogram(double... upperBounds) {
    return copy(changed -> changed.bands = Arrays.stream(upperBounds).boxed().toList());
  }

  /**
   * Whether to gather what the HTML report's pictures need. Without the pictures, large data take
   * less time.
   */
  public DiagnoseOptions withPlots(boolean wanted) {
    return copy(changed -> changed.plots = wanted);
  }

  /** Keeps each row's residual, fitted value and effects, for {@link Result#rowFrame}. */
  public DiagnoseOptions withRows() {
    return copy(changed -> changed.rows = new RowWishes(true, rows.path()));
  }

  /**
   * Writes each row's residual, fitted value and effects to a CSV file, a new folder whose name
   * ends in {@code .parquet}, or a new {@code table:NAME}.
   */
  public DiagnoseOptions withRowsWrittenTo(String path) {
    return copy(changed -> changed.rows = new RowWishes(rows.kept(), path));
  }

  /**
   * Internal, for the command line and Python: how the diagnosis was called, so that its next step
   * is written in the same language.
   */
  public DiagnoseOptions calledAs(CallText text) {
    return copy(changed -> changed.call = text);
  }

  CallText call() {
    return call;
  }

  RowWishes rows() {
    return rows;
  }

  private DiagnoseOptions copy(Consumer<DiagnoseOptions> change) {
    DiagnoseOptions copy = new DiagnoseOptions();
    copy.tests = tests;
    copy.alternative = alternative;
    copy.replications = replications;
    copy.bootstrapTests = bootstrapTests;
    copy.scheme = scheme;
    copy.seed = seed;
    copy.level = level;
    copy.bands = bands;
    copy.plots = plots;
    copy.rows = rows;
    copy.call = call;
    change.accept(copy);
    // Building the request refuses a value out of range in the call that gave it.
    copy.request();
    return copy;
  }

  Request.Testing request() {
    return new Request.Testing(
        new TestRequest(
            tests, alternative, replications, bootstrapTests, Stream.ofNullable(scheme).toList()),
        seed,
        level,
        bands,
        plots);
  }
}
