package dev.spscore.api;

import dev.spscore.InputException;
import dev.spscore.analysis.DiagnosisSettings;
import dev.spscore.numeric.RandomStream;
import dev.spscore.option.Alternative;
import dev.spscore.option.Scheme;
import dev.spscore.statistic.Catalogue;
import dev.spscore.support.Text;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Which tests to run, and how. Immutable: each {@code with} method returns new options. */
public final class DiagnoseOptions {
  private static final int MOST_REPLICATIONS = 100_000_000;

  private List<String> tests = List.of();
  private Alternative alternative = Alternative.TWO_SIDED;
  private int replications;
  private List<String> bootstrapTests = List.of();
  private @Nullable Scheme scheme;
  private long seed = RandomStream.DEFAULT_SEED;
  private double level = 0.05;

  private DiagnoseOptions() {}

  /** The usual tests for the data, two-sided at 5%, with no bootstrap. */
  public static DiagnoseOptions defaults() {
    return new DiagnoseOptions();
  }

  /** Tests by name, such as {@code slm-error}, or {@code all}. */
  public DiagnoseOptions withTests(String... names) {
    return copy(changed -> changed.tests = List.of(names));
  }

  public DiagnoseOptions withAlternative(Alternative side) {
    return copy(changed -> changed.alternative = side);
  }

  /** The number of bootstrap replications; zero for none. */
  public DiagnoseOptions withBootstrap(int count) {
    if (count < 0 || count > MOST_REPLICATIONS) {
      throw new InputException(
          "--bootstrap must be from 0 to "
              + Text.whole(MOST_REPLICATIONS)
              + ", but is "
              + Text.whole(count)
              + ".");
    }
    return copy(changed -> changed.replications = count);
  }

  /** Narrows the bootstrap to some of the tests. */
  public DiagnoseOptions withBootstrapTests(String... names) {
    return copy(changed -> changed.bootstrapTests = List.of(names));
  }

  /** A scheme that is named is never swapped. The default is uu, falling back to rr. */
  public DiagnoseOptions withScheme(Scheme chosen) {
    return copy(changed -> changed.scheme = chosen);
  }

  public DiagnoseOptions withSeed(long chosen) {
    return copy(changed -> changed.seed = chosen);
  }

  /** The significance level of the conclusion. */
  public DiagnoseOptions withLevel(double chosen) {
    if (!(chosen > 0 && chosen < 1)) {
      throw new InputException(
          "--level must be between 0 and 1, such as 0.05, but is " + Text.exact(chosen) + ".");
    }
    return copy(changed -> changed.level = chosen);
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
    change.accept(copy);
    return copy;
  }

  DiagnosisSettings settings() {
    if (replications == 0 && (scheme != null || !bootstrapTests.isEmpty())) {
      throw new InputException(
          "--scheme and --bootstrap-tests need --bootstrap, the number of replications.");
    }
    bootstrapTests.stream().filter(name -> !name.equals("all")).forEach(Catalogue::named);
    return new DiagnosisSettings(
        tests, alternative, replications, bootstrapTests, scheme, seed, level);
  }
}
