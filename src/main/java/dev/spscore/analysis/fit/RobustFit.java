package dev.spscore.analysis.fit;

import dev.spscore.InputException;
import dev.spscore.analysis.GroupLikelihood;
import dev.spscore.engine.Field;
import dev.spscore.engine.MemoryBlocks;
import dev.spscore.io.Notes;
import dev.spscore.likelihood.Fitter;
import dev.spscore.likelihood.ModelFit;
import dev.spscore.likelihood.Models;
import dev.spscore.likelihood.Multipliers;
import dev.spscore.likelihood.Uncertainty;
import dev.spscore.model.Design;
import dev.spscore.model.DesignFacts;
import dev.spscore.model.FittedRows;
import dev.spscore.model.FittedSample;
import dev.spscore.model.LinearFit;
import dev.spscore.model.Sample;
import dev.spscore.moments.Meat;
import dev.spscore.numeric.Interval;
import dev.spscore.option.ErrorProcess;
import dev.spscore.option.FitMethod;
import dev.spscore.option.Model;
import dev.spscore.request.Covariance;
import dev.spscore.request.Estimation;
import dev.spscore.request.Request;
import dev.spscore.result.Estimate;
import dev.spscore.robust.GroupSpillovers;
import dev.spscore.robust.HollowScores;
import dev.spscore.robust.IndependentParts;
import dev.spscore.robust.InvertedTest;
import dev.spscore.robust.LinkSpillovers;
import dev.spscore.robust.ShockSandwich;
import dev.spscore.robust.Solution;
import dev.spscore.robust.Spillovers;
import dev.spscore.shard.ShardedSamples;
import dev.spscore.support.Lazy;
import dev.spscore.support.Lists;
import dev.spscore.support.Names;
import dev.spscore.support.NumericalFailure;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.Supplier;

/** Fits a model by {@code --method robust}, in memory or on shards. */
final class RobustFit {
  private final FittedSample sample;
  private final FittedRows rows;
  private final Model model;
  private final Estimation asked;
  private final Notes notes;
  private final GroupLikelihood groups;
  private final Inference normal;
  private final Optional<Meat> clusters;

  private RobustFit(FittedSample sample, Request.Fit request, Notes notes) {
    this.sample = sample;
    this.notes = notes;
    rows = sample.rows();
    model = request.model();
    asked = request.estimation();
    groups = new GroupLikelihood(rows);
    normal = new Inference(asked.level());
    clusters =
        asked.covariance().kind() == Covariance.Kind.CLUSTER
            ? Optional.of(new ClusterMeat(sample, asked.covariance(), notes))
            : Optional.empty();
  }

  /**
   * What a robust fit takes from the weights. {@code start} is the likelihood's estimate, which is
   * mostly near the root.
   */
  private record Links(Spillovers spillovers, Optional<ModelFit> start) {}

  /**
   * Fits in memory. The likelihood uses the sample {@code given}, and everything else uses the
   * data's rows.
   */
  static FitResult inMemory(
      Sample given, Sample onDataRows, FittedSample fitted, Request.Fit request, Notes notes) {
    RobustFit fit = new RobustFit(fitted, request, notes);
    DesignFacts facts = fit.rows.facts();
    if (facts.hasGroups() && facts.hasOneMatrix() && !fit.rows.design().hasCaseWeights()) {
      return fit.run(fit::groupLinks, fit::groupMultipliers);
    }
    Lazy<Models> first = new Lazy<>(() -> new Models(given.design()));
    Lazy<Optional<ModelFit>> start =
        new Lazy<>(
            () ->
                fit.model.parameters().isEmpty()
                        || fit.model.hasShock()
                        || first.get().obstacle(fit.model).isPresent()
                    ? Optional.empty()
                    : fit.start(() -> first.get().fitsTo(given.scaledResponse())));
    Supplier<Models> models = () -> start.get().map(first.get()::covering).orElseGet(first::get);
    return fit.run(
        () ->
            new Links(
                new LinkSpillovers(
                    onDataRows.design(),
                    (MemoryBlocks) fit.rows.blocks(),
                    models.get().lagFilter(),
                    models.get().errorFilter()),
                start.get()),
        lambda -> Multipliers.of(models.get().lagFilter(), lambda, given.design().constant()));
  }

  static FitResult onShards(FittedSample sample, Request.Fit request) {
    Notes notes = new Notes();
    notes.addAll(sample.notes());
    if (sample.rows().blocks().haveGhosts() && !request.model().parameters().isEmpty()) {
      throw ShardedSamples.refusal(
          "the neighbours are listed as links, and --method robust then needs the data in memory; --method iv does not");
    }
    if (sample.rows().design().hasCaseWeights() && !request.model().parameters().isEmpty()) {
      throw ShardedSamples.refusal(
          "with case weights, --method robust needs the data in memory; --method iv does not");
    }
    RobustFit fit = new RobustFit(sample, request, notes);
    return fit.run(fit::groupLinks, fit::groupMultipliers);
  }

  private Links groupLinks() {
    return new Links(
        new GroupSpillovers(rows.design(), groups.range(sample.summary().weights().scale())),
        groups.obstacle().isEmpty() ? start(groups::fitter) : Optional.empty());
  }

  private Optional<Multipliers> groupMultipliers(double lambda) {
    return groups.multipliers(sample.summary().weights().scale(), lambda);
  }

  private Optional<ModelFit> start(Supplier<Fitter> fitter) {
    try {
      return Optional.of(fitter.get().of(model.withoutContext()));
    } catch (NumericalFailure failure) {
      // The search for a root has other starting values.
      return Optional.empty();
    }
  }

  private FitResult run(Supplier<Links> links, DoubleFunction<Optional<Multipliers>> multipliers) {
    if (!rows.design().hasExactLeverages()) {
      throw new InputException(
          "--method robust needs each row's leverage, which two large sets of effects that cross do not give. For a lag use --method iv, and otherwise --model ols or slx, each with --vcov cluster:COL.");
    }
    DesignWarnings design = new DesignWarnings(sample, model);
    if (model.hasShock()) {
      LikelihoodFit.require(groups, model);
      design.aboutDummies().ifPresent(notes::add);
    }
    if (!model.parameters().isEmpty()) {
      design.aboutSpanningEffects().ifPresent(notes::add);
    }
    if (model.hasLag() && rows.design().lagDependsOnOrigin().get()) {
      notes.add(Design.originWarning("The lag and the coefficients"));
    }
    try {
      return WeakLag.isOf(model, rows)
          ? weak(multipliers)
          : model.hasShock() ? shock(multipliers) : regular(links, multipliers);
    } catch (NumericalFailure failure) {
      throw new InputException(
          "The robust %s fit failed: %s.".formatted(Names.of(model), failure.reason()), failure);
    }
  }

  private Optional<Function<List<Field>, double[][]>> meat() {
    return clusters.map(meat -> scores -> meat.of(sample.equation(), scores));
  }

  private FitResult regular(
      Supplier<Links> links, DoubleFunction<Optional<Multipliers>> multipliers) {
    Solution solution =
        model.parameters().isEmpty()
            ? HollowScores.withoutParameters(sample.equation(), meat())
            : root(links.get());
    Inference inference =
        new Inference(asked.level(), clusters.map(Meat::freedom).orElse(Double.POSITIVE_INFINITY));
    FitChecks checks = new FitChecks(sample, model, notes);
    Optional<String> shock =
        model.hasLag() && !model.hasSharedErrors()
            ? new GroupWarnings(rows, groups, model, normal).aboutLag(solution.spatial(true))
            : Optional.empty();
    shock.ifPresent(notes::add);
    if (clusters.isEmpty() && shock.isEmpty() && !model.hasSharedErrors()) {
      checks.dependence(checks.errors(solution.spatial(true), 0));
    }
    return result(
        estimates(solution, inference, multipliers, notes), Optional.empty(), Optional.empty());
  }

  private Solution root(Links links) {
    Spillovers spillovers = links.spillovers;
    if (model.hasSharedErrors() && !spillovers.keepsEffects()) {
      throw new InputException(
          "The error parameter cannot be estimated beside these effects: that takes effects that contain whole groups or periods, or unit effects in a balanced panel with the same W in each period. Allow for dependent errors by --vcov cluster:COL or conley:CUTOFF instead, with --model ols or slx, or with --model lag or durbin and --method iv.");
    }
    if (model.hasSharedErrors() && rows.design().absorbsOwnGroups().get()) {
      throw new InputException(
          "The error parameter cannot be estimated: each group has an effect of its own, which takes up all that its errors share. Leave it out of the model.");
    }
    Solution found =
        new HollowScores(
                sample.equation(), model.hasLag(), model.hasSharedErrors(), spillovers, notes)
            .solve(
                links.start.map(ModelFit::lag).orElse(0.0),
                links.start.map(ModelFit::error).orElse(0.0),
                meat())
            .orElseThrow(
                () ->
                    new NumericalFailure(
                        model.parameters().size() > 1
                            ? "its scores have no root, so the data do not tell the lag from dependent errors. Fit lag and error one at a time"
                                + (rows.facts().hasGroups()
                                    ? ", or lag-shock, which gives a set of lags"
                                    : "")
                            : "its score has no root in "
                                + spillovers.range(model.hasLag()).describe()
                                + ", so these data do not identify the spatial parameter"));
    if (Fitter.cancel(
        found.spatial(true) / spillovers.range(true).upper(),
        found.spatial(false) / spillovers.range(false).upper())) {
      notes.add(DesignWarnings.CANCELLING);
    }
    return found;
  }

  private FitResult shock(DoubleFunction<Optional<Multipliers>> multipliers) {
    ModelFit likelihood = groups.fitter().of(Model.SHOCK);
    ShockSandwich sandwich = new ShockSandwich(rows, likelihood.varianceRatio());
    Solution solution;
    double freedom;
    if (clusters.isPresent()) {
      solution = sandwich.solution(meat().orElseThrow());
      freedom = clusters.get().freedom();
    } else {
      IndependentParts parts = WeakLag.shockClusters(sample, notes);
      freedom = parts.count(rows.design().hasResidual()).get() - 1;
      solution = sandwich.solution(parts, freedom + 1);
    }
    Estimates estimates =
        estimates(solution, new Inference(asked.level(), freedom), multipliers, notes);
    return result(
        withShock(estimates, Optional.of(likelihood)), Optional.empty(), Optional.empty());
  }

  private FitResult weak(DoubleFunction<Optional<Multipliers>> multipliers) {
    WeakLag weak = WeakLag.of(sample, model, normal, true, notes);
    LagSet set = LagSet.of(weak.test(), weak.range(), normal);
    DoubleFunction<Solution> given = weak.moment().atGivenLag(weak.test());
    Optional<InvertedTest.Root> root = weak.test().root();
    Estimates usual =
        estimates(
            root.map(found -> weak.moment().solution(found.value(), found.slope()))
                .orElseGet(() -> given.apply(0)),
            normal,
            multipliers,
            notes);
    Estimates estimates =
        set.widen(
            root.isPresent() ? usual : usual.unknown(),
            lambda -> estimates(given.apply(lambda), normal, multipliers, new Notes()),
            normal);
    notes.addAll(weak.warnings());
    notes.addAll(GroupWarnings.aboutInterval(set, "testing every value of it"));
    if (model.hasShock()) {
      estimates =
          withShock(
              estimates,
              root.map(found -> groups.fitter().atLag(found.value(), (fit, uncertainty) -> fit)));
    }
    return result(estimates, Optional.of(set), Optional.of(weak.test().pieces()));
  }

  /** The estimates with the shock's size and σ², both taken from the likelihood. */
  private Estimates withShock(Estimates estimates, Optional<ModelFit> likelihood) {
    Map<String, Estimate> parameters = new LinkedHashMap<>(estimates.parameters());
    parameters.put(
        Uncertainty.VARIANCE_RATIO,
        new Estimate(
            likelihood.map(ModelFit::varianceRatio).orElse(Double.NaN), OptionalDouble.empty()));
    notes.add(
        "The shock's size is the likelihood's, whose standard error for it would need equal variances.");
    return new Estimates(
            parameters,
            estimates.coefficients(),
            variance(likelihood.map(ModelFit::variance).orElse(Double.NaN)),
            estimates.impacts(),
            estimates.joint())
        .withShockShare();
  }

  private Estimate variance(double scaled) {
    return new Estimate(
        scaled / rows.response().scale() / rows.response().scale(), OptionalDouble.empty());
  }

  private Estimates estimates(
      Solution solution,
      Inference inference,
      DoubleFunction<Optional<Multipliers>> multipliers,
      Notes told) {
    LinearFit linear =
        solution.estimates(
            rows.facts().names(), model.hasLag(), model.errors() == ErrorProcess.AUTOREGRESSIVE);
    Map<String, Estimate> parameters =
        Lists.byName(
            Lists.filter(model.parameters(), name -> !name.equals(Uncertainty.VARIANCE_RATIO)),
            name ->
                normal.of(
                    solution.spatial(name.equals(Uncertainty.LAG)),
                    linear.errorOf(
                        Map.of(
                            name.equals(Uncertainty.LAG) ? LinearFit.LAG : LinearFit.ERROR, 1.0))));
    return new Estimates(
        Collections.unmodifiableMap(parameters),
        Estimates.coefficients(linear, inference),
        variance(solution.squares() / rows.facts().freedom()),
        Impacts.of(linear, sample.equation().roles(), multipliers, inference, told),
        new JointLaw(linear, inference));
  }

  /** How the intervals were found, with the clusters by name. */
  private FitResult.Method method() {
    Covariance covariance = asked.covariance();
    String allowance;
    if (clusters.isPresent()) {
      allowance = MomentFit.allowance(covariance, Optional.empty(), sample.equation());
    } else if (model.hasShock()) {
      covariance = WeakLag.shockCovariance(sample);
      allowance =
          "The intervals allow for unequal variances and for any shock that a group shares. They are clustered by %s%s."
              .formatted(
                  covariance.clusters().get(0),
                  rows.facts().periods() > 1 ? ", and clusters that share a unit are joined" : "");
    } else if (rows.facts().periods() > 1) {
      covariance = Covariance.parse("cluster:" + sample.panelNames().get(0));
      allowance =
          "The intervals allow for unequal variances, and for any correlation of a unit's errors over time.";
    } else {
      covariance = Covariance.parse("robust");
      allowance = "The intervals allow for unequal variances.";
    }
    return new FitResult.Method(
        FitMethod.ROBUST, "the robust method", covariance, Optional.empty(), allowance);
  }

  private FitResult result(
      Estimates estimates, Optional<LagSet> set, Optional<List<Interval>> pieces) {
    return new FitResult(
        sample.summary(),
        model,
        method(),
        Double.NaN,
        estimates,
        asked.level(),
        set,
        pieces,
        "none",
        notes.list(),
        rows.blocks().location(),
        List.of());
  }
}
