package dev.spscore.statistic;

import static java.util.Objects.requireNonNull;

import dev.spscore.engine.Later;
import dev.spscore.likelihood.Fits;
import dev.spscore.model.BlockDesign;
import dev.spscore.model.FittedRows;
import dev.spscore.option.Model;
import dev.spscore.option.Scheme;
import dev.spscore.statistic.traces.DesignTraces;
import dev.spscore.statistic.traces.RobustScores;
import dev.spscore.support.Lists;
import java.io.Serializable;
import java.util.Collection;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One test: its name, law, needs and code. An entry is written beside its formula, and listed in
 * {@link Catalogue}. Each method that describes it returns a changed copy.
 */
public final class SpatialTest implements Serializable, Cloneable {

  private final Question question;
  private final Code code;
  private String id;
  private Set<Family> families = Set.of(Family.CROSS_SECTION);
  private boolean usual = true;
  private Trust trust = Trust.CLASSICAL;
  private Set<Assumption> assumptions =
      EnumSet.of(
          Assumption.CENTRED,
          Assumption.FEW_REGRESSORS,
          Assumption.EQUAL_VARIANCES,
          Assumption.UNCORRELATED_OVER_TIME,
          Assumption.EFFECTS_WITHIN_PERIODS,
          Assumption.FREE_OF_ORIGIN,
          Assumption.SHARED_SHOCKS_REMAIN);

  private boolean bootstrappedOnRequest;
  private boolean followsOrder;
  private NullLaw law = new NullLaw.Normal(false);
  private @Nullable Function<DesignMatrices, NullLaw> lawOfDesign;
  private @Nullable Merged merged;
  private Model nullModel = Model.OLS;
  private @Nullable Model alternativeModel;
  private List<Scheme> schemes = List.of();
  private Function<PreparedTests, Optional<String>> obstacle = prepared -> Optional.empty();
  private BiFunction<PreparedTests, Fits, Map<Assumption, String>> ownChecks =
      (prepared, fits) -> Map.of();
  private BiFunction<DesignTraces, Double, Map<String, Double>> details =
      (traces, statistic) -> Map.of();

  /**
   * How much a test's null law assumes, the weakest assumptions first. A conclusion prefers the
   * earlier entries.
   */
  public enum Trust {
    ANY_VARIANCES,
    STANDARDIZED_WITH_EFFECTS,
    STANDARDIZED_OUTER_PRODUCT,
    STANDARDIZED,
    EXACT_IF_NORMAL,
    CLASSICAL
  }

  /** How the statistic is prepared from a design. */
  sealed interface Code {}

  /** A statistic that is a function of the sums over least-squares residuals. */
  record FromSums(Function<DesignMatrices, Statistic> prepare) implements Code {}

  /**
   * A statistic that takes one response at a time. The flag says whether it will be evaluated many
   * times.
   */
  record FromFits(BiFunction<PreparedTests, Boolean, FittedStatistic> prepare) implements Code {}

  /** A test's code in a form that asks only for sums that merge across shards. */
  sealed interface Merged {}

  record FromTraces(Function<DesignTraces, Statistic> prepare) implements Merged {}

  record FromScores(ToDoubleFunction<RobustScores> formula) implements Merged {}

  record FromRows(Function<BlockDesign, Later<RowStatistic>> prepare) implements Merged {}

  private SpatialTest(String id, Question question, Code code) {
    this.id = id;
    this.question = question;
    this.code = code;
  }

  /**
   * A test that is a function of the sweep's sums. It starts as a default test for cross-sections
   * with the law N(0,1), which later calls may change.
   */
  static SpatialTest fromSums(
      String id, Question question, Function<DesignMatrices, Statistic> prepare) {
    return new SpatialTest(id, question, new FromSums(prepare));
  }

  /** As {@link #fromSums}, for a test that needs less of the design, and so runs on shards too. */
  static SpatialTest fromTraces(
      String id, Question question, Function<DesignTraces, Statistic> prepare) {
    return fromSums(id, question, prepare::apply).merged(new FromTraces(prepare));
  }

  /**
   * As {@link #fromSums}, for a test that makes its own passes over the rows, and so runs on shards
   * too.
   */
  static SpatialTest fromRows(
      String id, Question question, Function<BlockDesign, Later<RowStatistic>> prepare) {
    return fromFits(
            id, question, (prepared, many) -> RowStatistic.repeated(prepare, prepared.design()))
        .law(matrices -> RowStatistic.law(prepare, matrices.design))
        .merged(new FromRows(prepare));
  }

  /** As {@link #fromSums}, for a test that needs more of a response than the sweep's sums. */
  static SpatialTest fromFits(
      String id, Question question, BiFunction<PreparedTests, Boolean, FittedStatistic> prepare) {
    return new SpatialTest(id, question, new FromFits(prepare));
  }

  private SpatialTest with(Consumer<SpatialTest> change) {
    try {
      SpatialTest copy = (SpatialTest) clone();
      copy.assumptions = EnumSet.copyOf(assumptions);
      change.accept(copy);
      return copy;
    } catch (CloneNotSupportedException e) {
      throw new AssertionError(e);
    }
  }

  /** The same statistic under another name. */
  SpatialTest renamed(String name) {
    return with(copy -> copy.id = name);
  }

  SpatialTest on(Family... kinds) {
    return with(copy -> copy.families = Set.of(kinds));
  }

  /** Makes the test run only when it is named, or under {@code all}. */
  SpatialTest onRequest() {
    return with(copy -> copy.usual = false);
  }

  /**
   * Gives the test the upper tail of N(0,1): its statistic is signed, but it tests a variance,
   * which cannot be negative.
   */
  SpatialTest upperTail() {
    return law(new NullLaw.Normal(true));
  }

  SpatialTest chiSquared(int degreesOfFreedom) {
    return law(new NullLaw.ChiSquared(degreesOfFreedom));
  }

  SpatialTest law(NullLaw chosen) {
    return with(copy -> copy.law = chosen).with(copy -> copy.lawOfDesign = null);
  }

  /** Gives the test a null law that depends on X and W. */
  SpatialTest law(Function<DesignMatrices, NullLaw> chosen) {
    return with(copy -> copy.lawOfDesign = chosen);
  }

  SpatialTest merged(Merged same) {
    return with(copy -> copy.merged = same);
  }

  SpatialTest trusted(Trust degree) {
    return with(copy -> copy.trust = degree);
  }

  /** Declares that the statistic depends on the order of the units. */
  SpatialTest inUnitOrder() {
    return with(copy -> copy.followsOrder = true);
  }

  /** Declares that the test holds without the given assumptions, which a classical test needs. */
  SpatialTest without(Assumption... lifted) {
    return with(copy -> copy.assumptions.removeAll(List.of(lifted)));
  }

  SpatialTest assuming(Assumption more) {
    return with(copy -> copy.assumptions.add(more));
  }

  /** Sets the model that holds under the null, which is otherwise least squares. */
  SpatialTest under(Model model) {
    return with(copy -> copy.nullModel = model);
  }

  /** Gives the test the usual bootstrap, whose unrestricted schemes fit the given model. */
  SpatialTest against(Model model) {
    return with(copy -> copy.alternativeModel = model)
        .onlySchemes(Scheme.UU, Scheme.UR, Scheme.RU, Scheme.RR, Scheme.WILD);
  }

  /** Adds the scheme uf, for a statistic that takes any operator in the place of W. */
  SpatialTest filterable() {
    return with(copy -> copy.schemes = Lists.concat(schemes, List.of(Scheme.UF)));
  }

  /**
   * Limits the bootstrap to the given schemes, the default first. With none, the test has no
   * bootstrap.
   */
  SpatialTest onlySchemes(Scheme... chosen) {
    return with(copy -> copy.schemes = List.of(chosen));
  }

  /**
   * Declares the test's replications costly, so that they run only when {@code --bootstrap-tests}
   * names it.
   */
  SpatialTest bootstrappedOnRequest() {
    return with(copy -> copy.bootstrappedOnRequest = true);
  }

  /** Sets the function that says why the test cannot be run on a design, if it cannot. */
  SpatialTest unless(Function<PreparedTests, Optional<String>> reason) {
    return with(copy -> copy.obstacle = reason);
  }

  /** Sets the further figures that a report gives beside a defined statistic. */
  SpatialTest reporting(BiFunction<DesignTraces, Double, Map<String, Double>> figures) {
    return with(copy -> copy.details = figures);
  }

  /**
   * Sets the function that finds which assumptions fail, where only the test's own fit can tell.
   */
  SpatialTest checkedBy(BiFunction<PreparedTests, Fits, Map<Assumption, String>> checks) {
    return with(copy -> copy.ownChecks = checks);
  }

  /** The failed assumptions that {@link #checkedBy} finds, each with a sentence on how it fails. */
  public Map<Assumption, String> ownFailures(PreparedTests prepared, Fits fits) {
    return ownChecks.apply(prepared, fits);
  }

  public static String list(Collection<SpatialTest> tests) {
    return Lists.join(", ", tests, SpatialTest::id);
  }

  public String id() {
    return id;
  }

  public Trust trust() {
    return trust;
  }

  public Question question() {
    return question;
  }

  public boolean hasUpperTailOnly() {
    return law instanceof NullLaw.Normal && law.upperTailOnly();
  }

  /** Whether the test looks at W₁y or W₁X. */
  public boolean involvesLag() {
    return switch (question) {
      case LAG, WHICH, DURBIN -> true;
      case JOINT -> !nullModel.isPanel();
      case ERROR,
          COMPONENTS,
          EFFECTS,
          STRUCTURE,
          ANY_UNITS,
          ASSIGNMENT,
          MISSPECIFIED,
          CORRELATED_EFFECTS,
          OVER_TIME ->
          false;
    };
  }

  public Model nullModel() {
    return nullModel;
  }

  /**
   * The model that the bootstrap's unrestricted schemes fit, or null when no scheme fits an
   * alternative.
   */
  public @Nullable Model alternativeModel() {
    return alternativeModel;
  }

  public boolean hasBootstrap() {
    return !schemes.isEmpty();
  }

  public boolean isBootstrappedOnRequest() {
    return bootstrappedOnRequest;
  }

  /**
   * The test's bootstrap schemes, the default first. With effects absorbed, no scheme fits an
   * alternative.
   */
  public List<Scheme> schemes(boolean absorbs) {
    return absorbs ? Stream.of(Scheme.WILD, Scheme.RR).filter(schemes::contains).toList() : schemes;
  }

  /**
   * Whether the test is a function of the sweep's sums, and so takes many responses side by side.
   */
  public boolean isFromSums() {
    return code instanceof FromSums;
  }

  Set<Family> families() {
    return families;
  }

  boolean isUsual() {
    return usual;
  }

  Set<Assumption> assumptions() {
    return assumptions;
  }

  Code code() {
    return code;
  }

  NullLaw lawOn(DesignMatrices matrices) {
    return lawOfDesign == null ? law : lawOfDesign.apply(matrices);
  }

  /** The test's code for shards, or empty if it cannot run there. */
  Optional<Merged> onShards() {
    return Optional.ofNullable(lawOfDesign == null || isFromRows() ? merged : null);
  }

  /** Whether the test is one of the het- tests, which take {@link RobustScores}. */
  public boolean isFromScores() {
    return merged instanceof FromScores;
  }

  /** Whether the test makes its own passes over the rows, and so is evaluated by {@link #read}. */
  public boolean isFromRows() {
    return merged instanceof FromRows;
  }

  /** Evaluates a test that makes its own passes, on the same fit as the het- tests take. */
  public Later<Reading> read(FittedRows rows) {
    return ((FromRows) requireNonNull(merged))
        .prepare()
        .apply(rows.design())
        .then(own -> own.on(rows));
  }

  /**
   * Whether the test's score is u'm alone, which leaves it undefined where a lag is the same as
   * error dependence.
   */
  public boolean isOfLagMeanAlone() {
    return question == Question.WHICH && assumptions.contains(Assumption.WEAK_ERROR);
  }

  /** Why the test cannot run on shards, if it cannot. */
  public Optional<String> obstacleOnShards() {
    String reason =
        followsOrder
            ? "shards have no order of the units to follow"
            : "more is needed than sums over shards can give";
    return onShards().isPresent() ? Optional.empty() : Optional.of(reason);
  }

  /**
   * The null law of a test that runs on shards, where the law cannot depend on the design's
   * matrices.
   */
  public NullLaw plainLaw() {
    return law;
  }

  Optional<String> obstacleOn(PreparedTests prepared) {
    return obstacle.apply(prepared);
  }

  /** Further figures that a report gives beside a defined statistic. */
  public Map<String, Double> detailsOn(DesignTraces traces, double statistic) {
    return details.apply(traces, statistic);
  }

  @Override
  public String toString() {
    return id;
  }

  // A test is serialized by name, and so stays the only object of that name.
  private Object writeReplace() {
    return new ByName(id);
  }

  private record ByName(String id) implements Serializable {
    private Object readResolve() {
      return Catalogue.named(id);
    }
  }
}
