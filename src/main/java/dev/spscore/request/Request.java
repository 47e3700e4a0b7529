package dev.spscore.request;

import dev.spscore.InputException;
import dev.spscore.option.Effects;
import dev.spscore.option.FitMethod;
import dev.spscore.option.Model;
import dev.spscore.option.Scheme;
import dev.spscore.sample.GroupedWeights;
import dev.spscore.sample.Uses;
import dev.spscore.statistic.Catalogue;
import dev.spscore.statistic.Family;
import dev.spscore.statistic.SpatialTest;
import dev.spscore.support.Lists;
import dev.spscore.support.Names;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * All that one command is asked to do, as plain data. Flags, study files, the API and the gateway
 * fill the same requests. A value out of range is refused when a record is made, and what does not
 * go together by {@link #check}.
 */
public sealed interface Request extends Serializable {
  String FAMILY_IN_MEMORY =
      "--family needs the data in memory; without it, the linear model's het- tests run on shards, and allow for the unequal variances of such an outcome";

  /** Refuses whatever can be seen to be wrong before anything is read. */
  void check();

  /** Tests a regression, and draws the conclusion at the level in {@code testing}. */
  record Diagnose(RegressionRequest regression, Testing testing) implements Request {
    @Override
    public void check() {
      regression.check();
      testing.tests.check(regression.testedFamily());
      if (!testing.bands.isEmpty()
          && (regression.hasInstruments()
              || regression.effects() == Effects.RANDOM
              || regression.uses().family() != null)) {
        throw new InputException(
            "--correlogram is for least squares, with or without fixed effects, and not for instruments, random effects or --family.");
      }
      tested().check();
    }

    /** The regression to test, with the coordinates that a correlogram and the map need. */
    public RegressionRequest tested() {
      Uses uses = regression.uses().withMap(regression.mapped());
      if (testing.bands.isEmpty()) {
        regression.refuseUnusedPlaces();
        return regression.with(uses);
      }
      return regression.with(uses.withPlaces(regression.places("--correlogram")));
    }

    /** Why the tests cannot run on shards, if they cannot. */
    public Optional<String> obstacleOnShards() {
      if (regression.uses().family() != null) {
        return Optional.of(FAMILY_IN_MEMORY);
      }
      if (regression.hasInstruments()) {
        return Optional.of("the test after instruments needs the data in memory");
      }
      TestRequest asked = testing.tests;
      if (asked.replications() > 0 && regression.id() == null) {
        return Optional.of("a bootstrap's signs follow the ids there, so it needs --id");
      }
      if (asked.schemes().stream().anyMatch(scheme -> scheme != Scheme.WILD)) {
        return Optional.of(
            "the only scheme there is wild, since the others draw each residual from all the rows");
      }
      for (String name : Lists.filter(asked.tests(), each -> !each.equals("all"))) {
        SpatialTest test = Catalogue.named(name);
        if (test.obstacleOnShards().isPresent()) {
          return Optional.of("for " + test.id() + ", " + test.obstacleOnShards().get());
        }
      }
      return Optional.empty();
    }
  }

  /**
   * The part of a diagnosis that does not depend on the data.
   *
   * @param bands the upper bounds of a correlogram's distances; empty for none
   * @param plots whether to gather what a report's pictures need
   */
  record Testing(TestRequest tests, long seed, double level, List<Double> bands, boolean plots)
      implements Serializable {

    public Testing {
      for (int band = 0; band < bands.size(); band++) {
        if (!(bands.get(band) > (band == 0 ? 0 : bands.get(band - 1))
            && Double.isFinite(bands.get(band)))) {
          throw new InputException(
              "--correlogram takes positive distances in increasing order, such as 5,10,20.");
        }
      }
      Estimation.requireLevel(level);
    }
  }

  /** Fits a model. */
  record Fit(RegressionRequest regression, Model model, Estimation estimation) implements Request {
    @Override
    public void check() {
      String named = "The " + Names.of(model) + " model ";
      Effects effects = regression.effects();
      if (model.isPanel()) {
        if (regression.time() == null) {
          throw new InputException(named + "is for a panel: name its period column with --time.");
        }
        if (effects != null && effects != Effects.RANDOM) {
          throw new InputException(
              named + "has random effects, not " + Names.of(effects) + ". Leave out --effects.");
        }
      } else {
        Family family = regression.family();
        if (family == Family.RANDOM) {
          throw new InputException(
              named
                  + "has no random effects. Use --effects fixed, two-way or pooled, or one of the re models.");
        }
        if (!model.allowsFixedEffects()
            && (family != Family.CROSS_SECTION || regression.time() != null)) {
          throw new InputException(
              named + "is for a cross-section: leave out --time and any effects after a bar.");
        }
        if (regression.errorWeights() != null) {
          regression.check();
        }
      }
      estimation.check(model, regression);
      fitted().check(usesWeights());
    }

    /**
     * Whether the model is fitted by least squares or instruments, and so without a determinant.
     */
    public boolean isByMoments() {
      return (model.withoutContext() == Model.OLS && !isRobust())
          || estimation.usesInstruments(regression.hasInstruments());
    }

    public boolean usesWeights() {
      return model != Model.OLS || regression.hasLags();
    }

    /**
     * Whether the model is fitted on the data's rows, so that the shards must hold more than the
     * least-squares fit.
     */
    public boolean isOnDataRows() {
      return isByMoments() || isRobust();
    }

    public boolean isRobust() {
      return estimation.method() == FitMethod.ROBUST;
    }

    /** Why the model cannot be fitted on shards, if it cannot. */
    public Optional<String> obstacleOnShards() {
      if (regression.uses().family() != null) {
        return Optional.of(FAMILY_IN_MEMORY);
      }
      WeightsSpecification weights = fitted().weights();
      return isByMoments()
              || model.withoutContext() == Model.OLS
              || (model.allowsFixedEffects()
                  && weights != null
                  && weights.origin() instanceof WeightsOrigin.Groups)
          ? Optional.empty()
          : Optional.of(
              "the likelihood and --method robust are known there only for the models with a lag, autoregressive errors or a shock, and with --groups; --method iv takes any weights");
    }

    /**
     * The regression to fit, with the effects that the model implies, and without weights that the
     * model has no use for.
     */
    public RegressionRequest fitted() {

      WeightsSpecification forErrors = regression.errorWeights();
      boolean lags = model.hasLag() || model.hasContext() || regression.hasLags();
      WeightsSpecification weights = lags || forErrors == null ? regression.weights() : forErrors;
      Covariance covariance = estimation.covariance();
      boolean conley = covariance.kind() == Covariance.Kind.CONLEY;
      if (!conley) {
        regression.refuseUnusedPlaces();
      }
      return new RegressionRequest(
          regression.data(),
          regression.formula(),
          !usesWeights() && weights != null ? weights.unused() : weights,
          lags && model.hasSharedErrors() ? forErrors : null,
          regression.id(),
          regression.time(),
          model.isPanel() ? Effects.RANDOM : regression.effects(),
          regression.balance(),
          List.of(),
          new Uses(
              regression.uses().caseWeights(),
              conley ? regression.places("--vcov conley") : null,
              clusters(weights),
              model.hasContext() ? estimation.durbin() : null,
              estimation.allNeighbours(),
              estimation.plots() ? regression.mapped() : regression.uses().map(),
              regression.uses().by(),
              regression.uses().traces(),
              regression.uses().family()));
    }

    /**
     * The clusters of the standard errors. Least squares has no use for groups as weights, so if
     * its errors are taken as independent, it checks whether it needs the groups as clusters.
     */
    private List<GroupedWeights> clusters(@Nullable WeightsSpecification weights) {
      Covariance covariance = estimation.covariance();
      return !usesWeights()
              && !covariance.allowsDependence()
              && weights != null
              && weights.origin() instanceof WeightsOrigin.Groups groups
          ? List.of(new GroupedWeights(groups.columns()))
          : Lists.map(covariance.clusters(), text -> new GroupedWeights(List.of(text)));
    }
  }

  /**
   * Runs a study. Each cell's settings become a {@link TestRequest}, and are checked as one.
   *
   * @param settings values that override the study file's
   * @param design the user's own X and W
   */
  record Simulate(
      @Nullable String file,
      Map<Setting, List<String>> settings,
      @Nullable RegressionRequest design,
      @Nullable String checkpoint)
      implements Request {
    @Override
    public void check() {
      if (design != null) {
        design.check();
        if (design.isSeveral()) {
          throw new InputException(
              "A study takes one design, and so neither --by nor several outcomes.");
        }
        design.refuseUnusedPlaces();
        if (design.uses().caseWeights() != null && design.family() == Family.FIXED) {
          throw new InputException(
              "A study draws fixed effects without case weights. Leave out one or the other.");
        }
        if (design.uses().family() != null) {
          throw new InputException("A study draws a linear outcome, so it takes no --family.");
        }
        if (design.hasInstruments()) {
          throw new InputException(
              "A study draws only the errors, so its design cannot have instruments.");
        }
      }
    }
  }

  /** Describes weights, and writes them if there is an output. */
  record Describe(
      WeightsSpecification weights,
      @Nullable DataRequest data,
      @Nullable String id,
      @Nullable String output)
      implements Request {
    @Override
    public void check() {
      weights.check();
    }
  }
}
